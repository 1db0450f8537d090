package report

import (
	"math"
	"slices"
	"strconv"

	"github.com/schedbench/schedbench/internal/analysis"
	"github.com/schedbench/schedbench/internal/analysis/stat"
	"github.com/schedbench/schedbench/internal/table"
)

const findingsName = "findings"

const (
	ratioNote = "A ratio is the cost over the published or proven optimum, else over the best lower bound, which overstates it " +
		"and may take it past a guarantee that holds."
	sharedNote = "Shared: the instances on which every solver with any ratio has one. " +
		"Own: those that this solver finished, which its guarantee covers."
)

// groups yields every group of every testbed.
func (r *Report) groups(yield func(*analysis.Group) bool) {
	for _, t := range r.data.Testbeds {
		for _, g := range t.Groups {
			if !yield(g) {
				return
			}
		}
	}
}

// summaries yields every solver's summary on every group.
func (r *Report) summaries(yield func(*analysis.Group, analysis.Summary) bool) {
	for g := range r.groups {
		for _, sum := range g.Summaries {
			if !yield(g, sum) {
				return
			}
		}
	}
}

func (r *Report) overview() table.Table {
	t := r.newTable("overview", "Observed ratio beside guarantee, over all groups that have the same solvers",
		"solver", "instances", "solved", "proven", "unfinished", "shared", "shared mean", "own max", "guarantee", "own ratios against")
	for _, testbed := range r.data.Testbeds {
		for _, pool := range testbed.Pools {
			for _, sum := range pool.Summaries {
				c := sum.Counts
				t.addPart(testbed, pool.Params, solverCell(sum.Solver), table.Int(len(pool.Instances)-c.NotRun), table.Int(c.Solved), table.Int(c.Proven),
					alertCell(c.Unfinished(), table.Warn), table.Int(sum.Common.Count), ratioCell(sum.Common.Mean.Value),
					ratioCell(sum.Own.Max), positiveCell(sum.Guarantee), againstCell(sum.Own))
			}
		}
	}
	return t.finish("Unfinished: stopped by a limit, skipped or failed. "+sharedNote, ratioNote)
}

func (r *Report) outcomes() table.Table {
	t := r.newTable("outcomes", "How the runs ended, in instances", "solver", "instances", "solved", "proven", "at optimum", "cut off",
		"infeasible", "none found", "timeout", "memout", "failed", "skipped", "not run")
	for g, sum := range r.summaries {
		c := sum.Counts
		t.addGroup(g, solverCell(sum.Solver), table.Int(len(g.Instances)), table.Int(c.Solved), table.Int(c.Proven), table.Int(c.AtOptimum),
			alertCell(c.CutOff, table.Warn), table.Int(c.Infeasible), table.Int(c.None), alertCell(c.Timeout, table.Warn), alertCell(c.Memout, table.Warn),
			alertCell(c.Failed, table.Bad), alertCell(c.Skipped, table.Warn), alertCell(c.NotRun, table.Warn))
	}
	return t.finish("Solved: a checked schedule. Of those, proven: the solver proved it optimal; at optimum: it costs the optimum, "+
		"whoever proved that; cut off: it is the solver's best at a limit.", "With repeats, an instance counts as its worst repeat.")
}

func (r *Report) references() table.Table {
	t := r.newTable("references", "What is known of the optima, in instances",
		"instances", "published optimum", "proven optimum", "lower bound", "no bound", "infeasible", "optimum of 0", "largest gap")
	for g := range r.groups {
		var kinds [analysis.Infeasible + 1]int
		var gaps []float64
		zeros := 0
		for _, in := range g.Instances {
			kinds[in.Reference.Kind]++
			if in.Reference.IsOptimum() && in.Reference.Value == 0 {
				zeros++
			}
			if gap := in.Gap(); !math.IsNaN(gap) {
				gaps = append(gaps, gap)
			}
		}
		cells := []table.Cell{table.Int(len(g.Instances))}
		for _, count := range kinds {
			cells = append(cells, table.Int(count))
		}
		t.addGroup(g, append(cells, table.Int(zeros), table.Fixed(stat.Max(gaps), g.Instances[0].Decimals))...)
	}
	return t.finish("The gap is the cost of the best schedule of any solver less the reference.")
}

func (r *Report) ratios() table.Table {
	t := r.newTable("ratios", "Cost over the reference", "solver", "solved", "no ratio", "shared", "mean", "± 95%", "max", "against",
		"own", "own mean", "own max", "guarantee", "own against")
	for g, sum := range r.summaries {
		t.addGroup(g, solverCell(sum.Solver), table.Int(sum.Counts.Solved), alertCell(sum.Counts.NoRatio, table.Warn),
			table.Int(sum.Common.Count), ratioCell(sum.Common.Mean.Value), ratioCell(sum.Common.Mean.Margin), ratioCell(sum.Common.Max), againstCell(sum.Common),
			table.Int(sum.Own.Count), ratioCell(sum.Own.Mean.Value), ratioCell(sum.Own.Max), positiveCell(sum.Guarantee), againstCell(sum.Own))
	}
	return t.finish(ratioNote, sharedNote, "No ratio: a positive cost against an optimum of 0, or against no bound at all. A cost of 0 has the ratio 1.")
}

// ratiosBySize has no rows if the sizes are too many for a column each.
func (r *Report) ratiosBySize() table.Table {
	const mostSizes = 12
	var sizes []float64
	for g := range r.groups {
		if size, ok := analysis.Number(g.Params[g.Testbed.Size]); ok {
			sizes = append(sizes, size)
		}
	}
	slices.Sort(sizes)
	if sizes = slices.Compact(sizes); len(sizes) < 2 || len(sizes) > mostSizes {
		return table.Table{}
	}
	t := r.newTable("ratio-by-size", "Largest ratio against size", "solver", "by")
	for _, size := range sizes {
		t.Header = append(t.Header, strconv.FormatFloat(size, 'f', -1, 64))
	}
	t.Header = append(t.Header, "against")
	for _, testbed := range r.data.Testbeds {
		exact := testbed.ExactSolvers()
		for _, series := range testbed.Series {
			for _, s := range series.Solvers {
				cells := make([]table.Cell, len(t.Header))
				var all analysis.Ratios
				for _, g := range series.Groups {
					size, ok := analysis.Number(g.Params[testbed.Size])
					if sum := g.Summary(s); ok && sum != nil {
						cells[2+slices.Index(sizes, size)] = ratioCell(sum.Own.Max)
						all.Count += sum.Own.Count
						for kind, count := range sum.Own.Against {
							all.Against[kind] += count
						}
					}
				}
				if all.Count > 0 && !slices.Contains(exact, s) {
					cells[0], cells[1], cells[len(cells)-1] = solverCell(s), table.Text(testbed.Size), againstCell(all)
					t.addPart(testbed, series.Params, cells...)
				}
			}
		}
	}
	return t.finish("Over the runs that finished. A solver that proved all its answers optimal has no row.")
}

func findingsTable(findings analysis.Findings) table.Table {
	t := table.Table{
		Name: findingsName, Title: "Failed runs, broken guarantees and contradictions",
		Header: []string{"finding", "instance", "solver", "repeat", "detail"},
	}
	for _, f := range findings.List {
		t.Add(table.Text(string(f.Kind)).With(table.Bad), table.Text(f.Instance), table.Text(f.Solver), table.Int(f.Repeat), table.Text(f.Detail))
	}
	return t
}

func (r *Report) pairedTests() table.Table {
	t := r.newTable("paired-tests", "Wilcoxon signed-rank tests between solvers",
		"instances", "measure", "solver A", "solver B", "pairs", "A better", "B better", "p", "adjusted p", "better")
	for g := range r.poolsAndGroups {
		for _, test := range g.PairedTests() {
			better := table.Text("not shown")
			if s := test.Better(); s != nil {
				better = solverCell(s).With(table.Good)
			}
			t.addGroup(g, table.Int(len(g.Instances)), table.Text(r.effort.measure(test.Measure)), solverCell(test.A), solverCell(test.B), table.Int(test.Pairs),
				table.Int(test.Rank.Negative), table.Int(test.Rank.Positive), table.Significant(test.Rank.P, 2), table.Significant(test.Adjusted, 2), better)
		}
	}
	return t.finish("Two-sided, on relative differences, one pair an instance. Holm's method adjusts for all the tests of a group, at the level 5%.",
		"A row with an empty parameter pools all its values. Fewer than 6 pairs can show nothing and get no row.",
		"Costs are paired where both solvers have a schedule. A run that did not finish never counts as the faster.")
}
