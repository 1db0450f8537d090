package cli

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"net/url"
	"slices"
	"strings"
	"time"

	"github.com/schollz/progressbar/v3"
	"github.com/spf13/cobra"

	"github.com/schedbench/schedbench/internal/input/public/sets"
	"github.com/schedbench/schedbench/internal/message"
)

// defaultMirror is a variable so that the tests can take it away.
var defaultMirror = sets.Origin.Address

func newFetchCommand() *cobra.Command {
	var data, mirror string
	cmd := &cobra.Command{
		Use:   "fetch SET...",
		Short: "Download public benchmark sets",
		Long: `Fetch downloads public benchmark sets from pinned commits on GitHub, and checks
each file's SHA-256. A config then names one as "set: orlib-wt40". No other
command uses the network.

Sets: ` + strings.Join(sets.Names(), ", ") + ".",
		Example: `  schedbench fetch orlib-wt
  schedbench run orlib-wt --out out/wt --report`,
		ValidArgs: sets.Names(),
		Args: func(_ *cobra.Command, names []string) error {
			if len(names) == 0 {
				return errors.New("name a set: " + strings.Join(sets.Names(), ", "))
			}
			return nil
		},
		RunE: func(cmd *cobra.Command, names []string) error {
			var wanted []sets.Set
			for _, name := range names {
				found, err := sets.Find(name)
				if err != nil {
					return badInput(err)
				}
				wanted = append(wanted, found...)
			}
			folder, err := sets.Folder(data)
			if err != nil {
				return badInput(err)
			}
			for _, set := range wanted {
				address, err := sets.ParseMirror(cmp.Or(mirror, defaultMirror(set.Origin)))
				if err != nil {
					return badInput(fmt.Errorf("--mirror: %w", err))
				}
				if err := fetchSet(cmd, set, address, folder); err != nil {
					return err
				}
			}
			return nil
		},
	}
	cmd.Flags().StringVar(&data, "data", "", "download into this `DIR`, in place of the cache")
	cmd.Flags().StringVar(&mirror, "mirror", "", "download from this `URL`, in place of GitHub")
	return cmd
}

func fetchSet(cmd *cobra.Command, set sets.Set, mirror *url.URL, folder string) error {
	missing := slices.DeleteFunc(slices.Clone(set.Files), func(f sets.File) bool { return f.Present(folder) })
	progress, clearBar := downloadBar(cmd.ErrOrStderr(), set.Name, missing)
	defer clearBar()
	for _, file := range missing {
		kept, err := file.Fetch(cmd.Context(), mirror, folder, progress)
		if kept != "" {
			clearBar()
			say(cmd, "warning", []string{fmt.Sprintf("%s was not the published file; it is kept as %s", file.Path, kept)})
		}
		if err != nil {
			return errors.Join(err, cmd.Context().Err())
		}
	}
	clearBar()
	if len(missing) > 0 && !set.Origin.Licensed {
		say(cmd, "note", []string{fmt.Sprintf("%s is from %s, which states no licence for the data", set.Name, set.Origin.Repository)})
	}
	fmt.Fprintf(cmd.OutOrStdout(), "%s: %d instances in %s; %s downloaded, %d already there\n",
		set.Name, set.Instances, folder, message.Count(len(missing), "file"), len(set.Files)-len(missing))
	return nil
}

// downloadBar draws only on a terminal.
func downloadBar(w io.Writer, name string, files []sets.File) (progress io.Writer, clearBar func()) {
	if len(files) == 0 || !message.OnTerminal(w) {
		return io.Discard, func() {}
	}
	var total int64
	for _, file := range files {
		total += file.Size
	}
	bar := progressbar.NewOptions64(total, progressbar.OptionSetWriter(w), progressbar.OptionSetWidth(20),
		progressbar.OptionSetDescription(name), progressbar.OptionShowBytes(true), progressbar.OptionShowCount(),
		progressbar.OptionThrottle(100*time.Millisecond), progressbar.OptionSetRenderBlankState(true))
	return heedless{bar}, func() { _ = bar.Clear() }
}

// heedless keeps a bar's faults, such as more bytes than expected, from ending a download.
type heedless struct{ bar *progressbar.ProgressBar }

func (h heedless) Write(p []byte) (int, error) {
	_ = h.bar.Add(len(p))
	return len(p), nil
}
