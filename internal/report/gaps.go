package report

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/schedbench/schedbench/internal/analysis"
	"github.com/schedbench/schedbench/internal/table"
)

const (
	gapNote = "A gap is the excess of a cost over the published optimum or the best known value, or without one over the best schedule " +
		"that any solver found, in per cent of that value. To a value of 0, only a cost of 0 has a gap."
	primalNote = "The primal gap is the excess of a cost over the best value, or over a schedule that beats it, as a share of that cost, and 100% without a schedule."
)

func gapCell(percent float64) table.Cell { return table.Fixed(percent, 3) }

func shareCell(count, of int) table.Cell { return table.Fixed(100*float64(count)/float64(of), 1) }

// pools yields every pool of every testbed.
func (r *Report) pools(yield func(*analysis.Group) bool) {
	for _, t := range r.data.Testbeds {
		for _, pool := range t.Pools {
			if !yield(pool) {
				return
			}
		}
	}
}

// poolsAndGroups yields each testbed's pools and then its groups, each once.
func (r *Report) poolsAndGroups(yield func(*analysis.Group) bool) {
	for _, t := range r.data.Testbeds {
		for _, g := range distinct(slices.Concat(t.Pools, t.Groups)) {
			if !yield(g) {
				return
			}
		}
	}
}

// needsGaps reports whether ratios to optima leave part of the question open:
// there are published values or seeds, or rivals where an optimum is missing.
func needsGaps(d *analysis.Dataset) bool {
	for in := range d.Instances {
		switch in.Best().Kind {
		case analysis.BestPublishedOptimum, analysis.BestKnown:
			return true
		case analysis.BestFound:
			if len(in.Runs()) > 1 { // a lone run's gap to itself says nothing
				return true
			}
		}
		if slices.ContainsFunc(in.Outcomes, func(o analysis.Outcome) bool { return o.Worst.Seeded && !o.Proven && len(o.Runs) > 1 }) {
			return true
		}
	}
	return false
}

func (r *Report) gapTables() (overview, byGroup table.Table) {
	header := []string{"solver", "instances", "shared", "best gap %", "mean gap %", "worst gap %", "max gap %", "reached", "by % of runs", "beaten", "gaps to"}
	tables := [...]*labelledTable{
		r.newTable("gap-overview", "Gaps to the best values, over all groups that have the same solvers", header...),
		r.newTable("gaps", "Gaps to the best values", header...),
	}
	for pool := range r.pools {
		for _, cells := range gapRows(pool) {
			tables[0].addPart(pool.Testbed, pool.Params, cells...)
		}
	}
	for g := range r.groups {
		for _, cells := range gapRows(g) {
			tables[1].addGroup(g, cells...)
		}
	}
	notes := []string{gapNote, "Best, mean and worst are over a solver's seeds or repeats, then averaged over the shared instances, " +
		"on which every solver with any gap has one. Max: of any run on those. Reached, beaten: the instances on which some run did so."}
	return tables[0].finish(notes...), tables[1].finish(notes...)
}

func gapRows(g *analysis.Group) [][]table.Cell {
	sums := g.GapSummaries()
	if !slices.ContainsFunc(sums, func(sum analysis.GapSummary) bool { return sum.Instances > 0 }) {
		return nil
	}
	var rows [][]table.Cell
	for _, sum := range sums {
		rows = append(rows, []table.Cell{
			solverCell(sum.Solver), table.Int(sum.Instances), table.Int(sum.Shared),
			gapCell(sum.Gap.Best), gapCell(sum.Gap.Mean), gapCell(sum.Gap.Worst), gapCell(sum.Max),
			table.Int(sum.Reached), shareCell(sum.Hits, sum.Runs), alertCell(sum.Beaten, table.Good), table.Text(bestKinds(sum.Against)),
		})
	}
	return rows
}

// bestKinds says what gaps were taken to.
func bestKinds(counts [analysis.NoBest]int) string {
	var parts []string
	for kind, count := range counts {
		if name := analysis.BestKind(kind).String(); count > 1 {
			parts = append(parts, strconv.Itoa(count)+" "+strings.Replace(name, "optimum", "optima", 1))
		} else if count == 1 {
			parts = append(parts, "1 "+name)
		}
	}
	return strings.Join(parts, ", ")
}

// bestNote tells under a plot what its gaps are taken to.
func bestNote(instances []*analysis.Instance) string {
	return " Best values: " + bestKinds(analysis.CountBest(instances)) + "."
}

func (r *Report) anytimeTables() (overview, byGroup table.Table) {
	e := r.effort
	header := []string{"solver", "instances", "limit " + e.unit, "primal integral " + e.unit, "best seed " + e.unit, "worst seed " + e.unit}
	for _, percent := range r.targets {
		header = append(header, fmt.Sprintf("within %g%%: %% of runs", percent), fmt.Sprintf("within %g%%: median %s", percent, e.milli))
	}
	header = append(header, "gaps to")
	tables := [...]*labelledTable{
		r.newTable("anytime-overview", "How soon the schedules are good, over all groups that have the same solvers", header...),
		r.newTable("anytime", "How soon the schedules are good", header...),
	}
	anytime := map[*analysis.Testbed]bool{}
	for pool := range r.pools {
		if pool.HasProgress() {
			anytime[pool.Testbed] = true
			for _, sum := range pool.AnytimeSummaries(r.targets) {
				tables[0].addPart(pool.Testbed, pool.Params, anytimeCells(sum)...)
			}
		}
	}
	for g := range r.groups {
		if anytime[g.Testbed] {
			for _, sum := range g.AnytimeSummaries(r.targets) {
				tables[1].addGroup(g, anytimeCells(sum)...)
			}
		}
	}
	notes := []string{
		primalNote + " Its integral runs to the longest " + e.name + " limit on the instance; less is better.",
		"Within: of the best value. The median is over seeds and then instances, and empty unless more than half get there.",
	}
	return tables[0].finish(notes...), tables[1].finish(notes...)
}

func anytimeCells(sum analysis.AnytimeSummary) []table.Cell {
	cells := []table.Cell{
		solverCell(sum.Solver), table.Int(sum.Instances), positiveCell(sum.Horizon),
		table.Significant(sum.Integral.Mean, 3), table.Significant(sum.Integral.Best, 3), table.Significant(sum.Integral.Worst, 3),
	}
	for _, target := range sum.Targets {
		if math.IsInf(target.Effort, 1) {
			target.Effort = math.NaN()
		}
		cells = append(cells, shareCell(target.Hits, sum.Runs), millisCell(target.Effort))
	}
	return append(cells, table.Text(bestKinds(sum.Against)))
}

func (e effort) rankNote() string {
	return "On each instance the best solver has rank 1, and ties share their mean rank. " +
		"A solver is last by cost if a repeat has no schedule, and by " + e.name + " if one did not finish."
}

func (r *Report) ranks() table.Table {
	t := r.newTable("ranks", "Mean ranks and Friedman's test", "instances", "measure", "solver", "mean rank", "critical difference", "chi-squared", "p")
	for g := range r.poolsAndGroups {
		for _, ranks := range g.Ranks() {
			test := make([]table.Cell, 3)
			if ranks.Blocks >= analysis.LeastPairs {
				statistic, p := ranks.Friedman()
				test = []table.Cell{table.Fixed(ranks.CriticalDifference(), 2), table.Fixed(statistic, 2), table.Significant(p, 2)}
			}
			for i, s := range ranks.Solvers {
				t.addGroup(g, append([]table.Cell{table.Int(ranks.Blocks), table.Text(r.effort.measure(ranks.Measure)), solverCell(s), table.Fixed(ranks.Mean(i), 2)}, test...)...)
			}
		}
	}
	return t.finish(r.effort.rankNote(), "A small p says that the solvers are not all alike. Two then differ at the 5% level if their mean ranks are "+
		"further apart than Nemenyi's critical difference.", "A row with an empty parameter pools all its values. Fewer than 6 instances get no test.")
}
