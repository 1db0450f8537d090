// Package report chooses the tables and plots of an analysed dataset and writes
// them to the terminal and to files.
package report

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"sync"

	"github.com/schedbench/schedbench/internal/analysis"
	"github.com/schedbench/schedbench/internal/analysis/published"
	"github.com/schedbench/schedbench/internal/message"
	"github.com/schedbench/schedbench/internal/report/naming"
	"github.com/schedbench/schedbench/internal/table"
)

// Report is everything that the renderers draw.
type Report struct {
	// Warnings say why the figures may mislead.
	Warnings []string

	data   *analysis.Dataset
	labels labels
	effort effort
	title  string
	// verdicts are the results in a few sentences.
	verdicts []table.Cell
	// main holds the tables that answer the experiment's question.
	main, details, provenance []table.Table
	plots                     []plot
	// paperPlots counts the first plots, which show published figures.
	paperPlots int
	styles     *naming.Styles
	targets    []float64
	// instances has the columns, and bestKnown is only ever a CSV file.
	instances, bestKnown table.Table
	columns              []instanceColumn
	solvers              []*contender
	schedules            map[*analysis.Instance]bestSchedule
}

// DefaultTargets are the gaps, in per cent, to which times are taken.
var DefaultTargets = []float64{1, 0}

// New computes the report of a dataset. Targets are gaps in per cent.
func New(ctx context.Context, d *analysis.Dataset, targets []float64) *Report {
	r := &Report{data: d, labels: newLabels(d), effort: effortOf(d), Warnings: warnings(d), targets: targets}
	r.solvers = r.contenders()
	r.columns = r.instanceColumns()
	r.instances = r.instancesTable()
	var ambiguous int
	if r.bestKnown, ambiguous = r.bestKnownTable(); ambiguous > 0 {
		r.verdicts = append(r.verdicts, table.Text(fmt.Sprintf("best-known.csv leaves out %s that the directories give to different instances.", message.Count(ambiguous, "name"))))
	}
	improved := r.improved()
	r.readSchedules(ctx, improved)
	improvements, news := r.improvements(improved)

	var names, sets []string
	for _, dir := range d.Dirs {
		names, sets = append(names, dir.Manifest.Name), append(sets, dir.Manifest.Published)
	}
	r.title = "schedbench report: " + strings.Join(distinct(names), ", ")

	var curves []published.Curve
	var claims []published.Ratio
	answered := false
	for _, name := range distinct(sets) {
		set, err := published.Load(name)
		if err != nil {
			r.Warnings = append(r.Warnings, err.Error())
			continue
		}
		c := set.Compare(d)
		r.verdicts, r.main, r.details = append(r.verdicts, c.Verdicts...), append(r.main, c.Main...), append(r.details, c.Details...)
		curves, claims = append(curves, c.Curves...), append(claims, set.Ratios...)
		answered = answered || len(c.Main) > 0 && len(set.Ratios) == 0
	}
	r.verdicts = append(r.verdicts, verdicts(d, slices.Concat(r.leaders(), r.valueVerdicts(), news))...)
	// Tables and plots only read the dataset, and each takes seconds on a million runs.
	var plotting sync.WaitGroup
	plotting.Go(func() { r.choosePlots(curves, claims) })
	r.addTables(answered, improvements)
	r.addCertified()
	if len(claims) == 0 && !answered {
		r.leadWithAnswer()
	}
	r.provenance = provenance(d)
	plotting.Wait()
	r.nameFiles()
	return r
}

// addTables makes main what the experiment was evidently run for, unless
// published tables already answer it.
func (r *Report) addTables(answered bool, improvements table.Table) {
	sweep, inexact, rated := false, false, false
	for _, t := range r.data.Testbeds {
		exact := t.ExactSolvers()
		for _, pool := range t.Pools {
			sweep = sweep || sweepsEps(pool)
			rated = rated || slices.ContainsFunc(pool.Summaries, func(sum analysis.Summary) bool { return sum.Own.Count+sum.Common.Count > 0 })
			inexact = inexact || slices.ContainsFunc(pool.Solvers, func(s *analysis.Solver) bool { return !slices.Contains(exact, s) })
		}
	}
	add := func(t table.Table, main bool) {
		switch {
		case len(t.Rows) == 0:
		case main && !answered:
			r.main = append(r.main, t)
		default:
			r.details = append(r.details, t)
		}
	}
	// A family is one series with one instance of each size, and so nothing to average.
	families := true
	for g := range r.groups {
		families = families && len(g.Instances) == 1 && len(g.Testbed.Series) == 1
	}
	sideBySide, bySize := r.sideBySide(), r.ratiosBySize()
	families = families && !sweep && len(bySize.Rows) > 0
	compact := !sweep && len(sideBySide.Rows) > 0 && len(sideBySide.Rows) <= terminalRows
	add(findingsTable(r.data.Findings), false)
	gapOverview, gaps := r.gapTables()
	anytimeOverview, anytime := r.anytimeTables()
	largest := r.largestSizes()
	// Where sizes rise until the solvers give out, optima are missing by design.
	byGaps := needsGaps(r.data) && len(gapOverview.Rows) > 0 && (!rated || !sweep && !families && len(largest.Rows) == 0)
	add(r.publishedValues(), true)
	add(gapOverview, byGaps)
	add(anytimeOverview, byGaps && inexact)
	add(r.overview(), !families && (inexact || !compact) && (rated || !byGaps))
	add(bySize, families)
	add(r.overtaking(), sweep)
	add(sideBySide, compact)
	add(largest, true)
	for _, t := range []table.Table{
		improvements, r.outcomes(), r.references(), r.ratios(), gaps, anytime, r.times(), r.speedUps(), r.growthInJobs(), r.growthInEps(), r.pairedTests(), r.ranks(),
	} {
		add(t, false)
	}
}

// nameFiles makes the names of the tables and the plots unique and safe.
func (r *Report) nameFiles() {
	taken := naming.Files{}
	for _, tables := range [][]table.Table{r.main, r.details, r.provenance} {
		for i := range tables {
			tables[i].Name = taken.Claim(tables[i].Name)
		}
	}
	for i := range r.plots {
		r.plots[i].name = taken.Claim(r.plots[i].name)
	}
}

// shorten keeps the first rows, and says so.
func shorten(t table.Table, rows int) table.Table {
	if t.Len() > rows {
		t.Notes = append([]string{fmt.Sprintf("These are the first %d of %d rows; %s.csv has all.", rows, t.Len(), t.Name)}, t.Notes...)
	}
	return t.First(rows)
}

// distinct returns the values that are not zero, each once, in their order.
func distinct[T comparable](values []T) []T {
	var zero T
	var kept []T
	seen := map[T]bool{zero: true}
	for _, v := range values {
		if !seen[v] {
			seen[v], kept = true, append(kept, v)
		}
	}
	return kept
}
