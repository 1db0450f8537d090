package cli

import (
	"fmt"
	"path/filepath"
	"slices"

	"github.com/spf13/cobra"

	"github.com/schedbench/schedbench/internal/analysis"
	"github.com/schedbench/schedbench/internal/message"
	"github.com/schedbench/schedbench/internal/report"
	"github.com/schedbench/schedbench/internal/report/chart"
)

type reportFlags struct {
	out              string
	filters, groupBy []string
	formats          plotFormats
	targets          []string
	allTables        bool
	work             bool
}

// plotFormats is the flag --plot-format.
type plotFormats []string

func (f *plotFormats) add(cmd *cobra.Command) {
	cmd.Flags().StringSliceVar((*[]string)(f), "plot-format", nil, "also write the plots in these `formats`: svg, pdf")
	offer(cmd, "plot-format", chart.Formats())
}

func (f plotFormats) check() error {
	if i := slices.IndexFunc(f, func(format string) bool { return !slices.Contains(chart.Formats(), format) }); i >= 0 {
		return badInput(message.Unknown("plot format", f[i], chart.Formats()))
	}
	return nil
}

func newReportCommand() *cobra.Command {
	var f reportFlags
	cmd := &cobra.Command{
		Use:   "report DIR...",
		Short: "Turn runs into tables, plots, a workbook and a web page",
		Long: `Report analyses one or more run directories, also unfinished ones. It prints the
findings and the main table, and writes report.xlsx, index.html, the plots, each
table as CSV and LaTeX, and BibTeX into the folder report of the first directory.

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
		"keep the runs with `KEY=A,B` or KEY!=A,B; KEY is a parameter of a generator or solver, n, solver, eps, threads, problem, generator, group or instance (repeatable)")
	flags.StringSliceVar(&f.groupBy, "group-by", nil, "tell groups apart by these `parameters` only, and pool the others")
	flags.StringSliceVar(&f.targets, "target", nil, "time how soon a solver comes within these `gaps` of the best value (default 1%,0)")
	flags.BoolVar(&f.work, "work", false, "use counted work in place of time, in tables, profiles, curves and growth exponents")
	flags.BoolVar(&f.allTables, "all-tables", false, "print every table of results, and not only the main one")
	f.formats.add(cmd)
	return cmd
}

// writeReport is "schedbench report dir".
func writeReport(cmd *cobra.Command, dir string) error {
	return new(reportFlags).report(cmd, []string{dir})
}

func (f *reportFlags) percentages() ([]float64, error) {
	if len(f.targets) == 0 {
		return report.DefaultTargets, nil
	}
	var targets []float64
	for _, text := range f.targets {
		percent, err := parsePercent(text)
		if err != nil {
			return nil, badInput(fmt.Errorf("--target %q: %w", text, err))
		}
		if !slices.Contains(targets, percent) {
			targets = append(targets, percent)
		}
	}
	return targets, nil
}

func (f *reportFlags) report(cmd *cobra.Command, dirs []string) error {
	selection := analysis.Selection{GroupBy: f.groupBy, Work: f.work}
	for _, text := range f.filters {
		filter, err := analysis.ParseFilter(text)
		if err != nil {
			return badInput(err)
		}
		selection.Filters = append(selection.Filters, filter)
	}
	if err := f.formats.check(); err != nil {
		return err
	}
	targets, err := f.percentages()
	if err != nil {
		return err
	}
	data, err := analysis.Load(cmd.Context(), dirs, selection)
	if err != nil {
		return badInput(err)
	}
	r := report.New(cmd.Context(), data, targets)
	write := r.WriteText
	if f.allTables {
		write = r.WriteAllText
	}
	if err := write(cmd.OutOrStdout()); err != nil {
		return err
	}
	say(cmd, "warning", r.Warnings)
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
