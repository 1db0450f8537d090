package cli

import (
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"github.com/schedbench/schedbench/internal/analysis/compare"
	"github.com/schedbench/schedbench/internal/report/history"
)

func newHistoryCommand() *cobra.Command {
	opts := compare.Defaults
	var out string
	var formats plotFormats
	var byDate bool
	cmd := &cobra.Command{
		Use:   "history DIR...",
		Short: "Plot time and quality over builds, and mark the steps",
		Long: `History takes run directories from oldest to newest. For each problem it plots
each solver's time and quality, and rings a step wherever compare finds a change
against the build before. It prints the steps; they leave the exit status at 0.
With --work, counted work takes the place of time.`,
		Example: `  schedbench history runs/v1 runs/v2 runs/v3
  schedbench history runs/* --by-date --out trend --plot-format pdf`,
		Args:              cobra.MinimumNArgs(1),
		ValidArgsFunction: cobra.FixedCompletions(nil, cobra.ShellCompDirectiveFilterDirs),
		RunE: func(cmd *cobra.Command, dirs []string) error {
			if err := formats.check(); err != nil {
				return err
			}
			adaptThreshold(cmd, &opts)
			builds, err := loadSides(cmd, dirs)
			if err != nil {
				return err
			}
			if byDate {
				slices.SortStableFunc(builds, func(a, b *compare.Side) int { return a.Manifest.Created.Compare(b.Manifest.Created) })
			}
			h, err := history.New(builds, opts)
			if err != nil {
				return badInput(err)
			}
			say(cmd, "warning", h.Warnings)
			if err := h.WriteText(cmd.OutOrStdout()); err != nil {
				return err
			}
			if err := h.Write(out, append(formats, "png")); err != nil {
				return err
			}
			fmt.Fprintf(cmd.OutOrStdout(), "Wrote the plots and history.csv to %s.\n", out)
			return nil
		},
	}
	addCompareFlags(cmd, &opts)
	flags := cmd.Flags()
	flags.StringVar(&out, "out", "history", "write into this `folder`")
	flags.BoolVar(&byDate, "by-date", false, "order the directories by when they were started")
	formats.add(cmd)
	return cmd
}
