package cli

import (
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"github.com/schedbench/schedbench/internal/chart"
	"github.com/schedbench/schedbench/internal/compare"
	"github.com/schedbench/schedbench/internal/history"
	"github.com/schedbench/schedbench/internal/suggest"
)

func init() { commands = append(commands, newHistoryCommand) }

func newHistoryCommand() *cobra.Command {
	opts := compare.Defaults
	var out string
	var formats []string
	var byDate bool
	cmd := &cobra.Command{
		Use:   "history DIR...",
		Short: "Plot time and quality over builds, and mark the steps",
		Long: `History takes run directories from oldest to newest. For each problem it plots
each solver's time and quality, and rings a step wherever compare finds a change
against the build before. It prints the steps; they leave the exit status at 0.`,
		Example: `  schedbench history runs/v1 runs/v2 runs/v3
  schedbench history runs/* --by-date --out trend --plot-format pdf`,
		Args:              cobra.MinimumNArgs(1),
		ValidArgsFunction: cobra.FixedCompletions(nil, cobra.ShellCompDirectiveFilterDirs),
		RunE: func(cmd *cobra.Command, dirs []string) error {
			for _, format := range formats {
				if !slices.Contains(chart.Formats(), format) {
					return badInput(suggest.Unknown("plot format", format, chart.Formats()))
				}
			}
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
			printWarnings(cmd, h.Warnings)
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
	addClockFlag(cmd)
	flags := cmd.Flags()
	flags.StringVar(&out, "out", "history", "write into this `folder`")
	flags.BoolVar(&byDate, "by-date", false, "order the directories by when they were started")
	flags.StringSliceVar(&formats, "plot-format", nil, "also write the plots in these `formats`: svg, pdf")
	_ = cmd.RegisterFlagCompletionFunc("plot-format", cobra.FixedCompletions(chart.Formats(), cobra.ShellCompDirectiveNoFileComp))
	return cmd
}
