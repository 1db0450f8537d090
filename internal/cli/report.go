package cli

import (
	"fmt"
	"path/filepath"
	"slices"

	"github.com/spf13/cobra"

	"github.com/schedbench/schedbench/internal/analysis"
	"github.com/schedbench/schedbench/internal/chart"
	"github.com/schedbench/schedbench/internal/report"
	"github.com/schedbench/schedbench/internal/suggest"
)

func init() { commands = append(commands, newReportCommand) }

type reportFlags struct {
	out                       string
	filters, groupBy, formats []string
}

func newReportCommand() *cobra.Command {
	var f reportFlags
	cmd := &cobra.Command{
		Use:   "report DIR...",
		Short: "Turn runs into tables, plots, a workbook and a web page",
		Long: `Report analyses one or more run directories, also unfinished ones. It prints the
main tables and the verdicts, and writes report.xlsx, index.html, the plots, and
each table as CSV and LaTeX into the folder report of the first directory.

It exits with 1 if a run failed, a guarantee is broken, or a solver contradicts
another or a known optimum.`,
		Example: `  schedbench report out/kress
  schedbench report out/sweep --filter range=1e9 --filter solver=dp,fptas --out big
  schedbench report out/seed1 out/seed2 --group-by n --plot-format pdf --out paper`,
		Args:              cobra.MinimumNArgs(1),
		ValidArgsFunction: cobra.FixedCompletions(nil, cobra.ShellCompDirectiveFilterDirs),
		RunE:              f.report,
	}
	flags := cmd.Flags()
	flags.StringVar(&f.out, "out", "", "write into this `folder` instead")
	flags.StringArrayVar(&f.filters, "filter", nil,
		"keep the runs with `KEY=A,B` or KEY!=A,B; KEY is a parameter, n, solver, eps, problem, generator, group or instance (repeatable)")
	flags.StringSliceVar(&f.groupBy, "group-by", nil, "tell groups apart by these `parameters` only, and pool the others")
	flags.StringSliceVar(&f.formats, "plot-format", nil, "also write the plots in these `formats`: svg, pdf")
	_ = cmd.RegisterFlagCompletionFunc("plot-format", cobra.FixedCompletions(chart.Formats(), cobra.ShellCompDirectiveNoFileComp))
	return cmd
}

// writeReport is "schedbench report dir".
func writeReport(cmd *cobra.Command, dir string) error {
	return new(reportFlags).report(cmd, []string{dir})
}

func (f *reportFlags) report(cmd *cobra.Command, dirs []string) error {
	selection := analysis.Selection{GroupBy: f.groupBy}
	for _, text := range f.filters {
		filter, err := analysis.ParseFilter(text)
		if err != nil {
			return badInput(err)
		}
		selection.Filters = append(selection.Filters, filter)
	}
	for _, format := range f.formats {
		if !slices.Contains(chart.Formats(), format) {
			return badInput(suggest.Unknown("plot format", format, chart.Formats()))
		}
	}
	data, err := analysis.Load(cmd.Context(), dirs, selection)
	if err != nil {
		return badInput(err)
	}
	r := report.New(data)
	if err := r.WriteText(cmd.OutOrStdout()); err != nil {
		return err
	}
	for _, warning := range r.Warnings {
		fmt.Fprintln(cmd.ErrOrStderr(), "warning:", warning)
	}
	out := f.out
	if out == "" {
		out = filepath.Join(dirs[0], "report")
	}
	if err := r.Write(cmd.Context(), out, f.formats); err != nil {
		return err
	}
	fmt.Fprintf(cmd.OutOrStdout(), "Wrote %s and, beside it, index.html, plots, CSV and LaTeX.\n", filepath.Join(out, "report.xlsx"))
	return data.Findings.Err()
}
