package cli

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/schedbench/schedbench/internal/message"
	"github.com/schedbench/schedbench/internal/run/verify"
	"github.com/schedbench/schedbench/results"
)

// shownFailures keeps a wholly damaged directory from filling the screen.
const shownFailures = 20

func newVerifyCommand() *cobra.Command {
	var opts verify.Options
	cmd := &cobra.Command{
		Use:   "verify DIR",
		Short: "Check a run directory's schedules and certificates again",
		Long: `Check every schedule that DIR stores against its instance, which DIR stores too or
can generate, and that the best objective on record for each instance has one.
Check the certificate of every record that says it is certified.

For a problem of your own this runs the checker that DIR's manifest names, so read
that first in a directory from someone else.

Exit status: 0 if all pass, 1 if one fails or is missing, 2 if DIR is no run directory.`,
		Example: `  schedbench verify out/kress`,
		Args:    cobra.ExactArgs(1),
	}
	cmd.Flags().StringVar(&opts.CheckerDir, "checker-dir", "", "run your problem's checker in this `FOLDER` (default: where the config was)")
	cmd.RunE = func(cmd *cobra.Command, args []string) (err error) {
		opts.Dir = args[0]
		if _, err := results.ReadManifest(opts.Dir); err != nil {
			return badInput(err)
		}
		if opts.CheckerDir != "" {
			if opts.CheckerDir, err = filepath.Abs(opts.CheckerDir); err != nil {
				return badInput(err)
			}
		}
		opts.Worker = func() (*exec.Cmd, error) {
			program, err := os.Executable()
			return exec.Command(program, workerArgs...), err
		}
		opts.Note = func(text string) { say(cmd, "note", []string{text}) }
		shown := 0
		opts.Fail = func(text string) {
			if shown++; shown <= shownFailures {
				say(cmd, "failed", []string{text})
			}
		}
		tally, err := verify.Directory(cmd.Context(), opts)
		if err != nil {
			return err
		}
		if tally.Foreign > 0 {
			opts.Note(fmt.Sprintf("passed over %s of instances that the config no longer has", message.Count(tally.Foreign, "schedule")))
		}
		if tally.Unstored > 0 {
			say(cmd, "warning", []string{fmt.Sprintf("the best runs on %s are from a release that stored no schedules", message.Count(tally.Unstored, "instance"))})
		}
		if tally.Unkept > 0 {
			say(cmd, "warning", []string{fmt.Sprintf("no schedule is stored for %s; they are older than the config's keep, or a file is missing", message.Count(tally.Unkept, "run"))})
		}
		verified := message.Count(tally.Passed, "schedule")
		if tally.Certificates > 0 {
			verified += " and " + message.Count(tally.Certificates, "certificate")
		}
		fmt.Fprintf(cmd.OutOrStdout(), "%s: %s verified, %s\n", opts.Dir, verified, message.Count(tally.Failed, "failure"))
		switch {
		case tally.Failed > 0:
			return errors.New("what is stored does not bear out the records")
		case tally.Passed == 0 && tally.Unstored > 0:
			return errors.New("there is nothing to verify")
		}
		return nil
	}
	return cmd
}
