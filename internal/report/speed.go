package report

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/schedbench/schedbench/internal/analysis"
	"github.com/schedbench/schedbench/internal/table"
)

// sideBySideSolvers is the most solvers that fit a page with two columns each.
const sideBySideSolvers = 6

func (r *Report) times() table.Table {
	e := r.effort
	t := r.newTable("times", e.title+", memory and states", "solver", "shared instances", "unfinished",
		"median "+e.milli, "shifted geo. mean "+e.milli, "max "+e.milli, "peak MiB", "median states")
	for g, sum := range r.summaries {
		times := sum.Times
		t.addGroup(g, solverCell(sum.Solver), table.Int(times.Count), alertCell(times.Unfinished, table.Warn),
			millisCell(times.Median), millisCell(times.Shifted), millisCell(times.Max), memoryCell(sum.PeakBytes), table.Fixed(sum.States, 0))
	}
	return t.finish(e.covers+" the instances that every solver ran that ran any in the group. "+e.chargeNote(),
		fmt.Sprintf("The geometric mean is shifted by %g %s. Memory is the largest of any run. States cover the runs that finished.", analysis.TimeShift/millisecond, e.milli))
}

// sideBySide has no rows if there are too many solvers.
func (r *Report) sideBySide() table.Table {
	var names []string
	for _, sum := range r.summaries {
		if name := sum.Solver.Label(); !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	if len(names) > sideBySideSolvers {
		return table.Table{}
	}
	t := r.newTable("side-by-side", "Median "+r.effort.name+" and peak memory, side by side", "of")
	for _, name := range names {
		t.Header = append(t.Header, name+" "+r.effort.milli, name+" MiB")
	}
	for g := range r.groups {
		cells := make([]table.Cell, len(t.Header))
		shared := 0
		for _, sum := range g.Summaries {
			column := 1 + 2*slices.Index(names, sum.Solver.Label())
			cells[column], cells[column+1] = timeOrFate(sum), memoryCell(sum.PeakBytes)
			shared = max(shared, sum.Times.Count)
		}
		cells[0] = table.Int(shared)
		t.addGroup(g, cells...)
	}
	return t.finish("Of: the number of instances. In brackets: how many runs did not finish. Cut off: stopped by the limit with a schedule but no proof. " + r.effort.chargeNote())
}

// timeOrFate is the median time, or what became of the runs if none finished.
func timeOrFate(sum analysis.Summary) table.Cell {
	c, times := sum.Counts, sum.Times
	switch {
	case times.Count > 0 && times.Unfinished == 0:
		return millisCell(times.Median)
	case times.Unfinished < times.Count:
		return table.Text(fmt.Sprintf("%s (%d)", millisCell(times.Median), times.Unfinished)).With(table.Warn)
	case c.Unfinished() == 0:
		return table.Cell{}
	}
	for fate, count := range map[string]int{"cut off": c.CutOff, "timeout": c.Timeout, "memout": c.Memout, "failed": c.Failed, "skipped": c.Skipped} {
		if count == c.Unfinished() {
			return table.Text(fate).With(table.Warn)
		}
	}
	return table.Text("unfinished").With(table.Warn)
}

func (r *Report) overtaking() table.Table {
	var epsilons []float64
	for _, sum := range r.summaries {
		epsilons = append(epsilons, sum.Solver.Eps)
	}
	epsilons = distinct(epsilons)
	slices.SortFunc(epsilons, func(a, b float64) int { return cmp.Compare(b, a) })
	t := r.newTable("overtaking", "Where a scheme "+r.effort.ahead+" than an exact solver", "scheme", "against")
	for _, eps := range epsilons {
		t.Header = append(t.Header, fmt.Sprintf("ε=%g", eps))
	}
	for _, testbed := range r.data.Testbeds {
		for _, exact := range testbed.ExactSolvers() {
			for _, series := range testbed.Series {
				if !slices.Contains(series.Solvers, exact) {
					continue
				}
				for _, scheme := range analysis.Schemes(series.Solvers) {
					cells := make([]table.Cell, len(t.Header))
					cells[0], cells[1] = table.Text(scheme[0].Method()), solverCell(exact)
					for _, s := range scheme {
						cells[2+slices.Index(epsilons, s.Eps)] = leadCell(series.Lead(s, exact), testbed.Size)
					}
					t.addPart(testbed, series.Params, cells...)
				}
			}
		}
	}
	return t.finish("A size counts if the scheme " + r.effort.ahead + " on most of the instances that either finished. Always and never speak of the sizes " +
		"that have such instances. Mixed: only some middle sizes count.")
}

func leadCell(lead analysis.Lead, size string) table.Cell {
	switch {
	case lead.Decided == 0:
		return table.Text("unknown")
	case lead.Ahead == 0:
		return table.Text("never")
	case lead.Ahead == lead.Decided:
		return table.Text("always").With(table.Good)
	case lead.From != nil:
		return table.Text(size + " ≥ " + lead.From.Params[size]).With(table.Good)
	case lead.Until != nil:
		return table.Text(size + " ≤ " + lead.Until.Params[size])
	}
	return table.Text("mixed")
}

func (r *Report) speedUps() table.Table {
	t := r.newTable("speed-ups", "Schemes against exact solvers, instance by instance",
		"scheme", "against", "scheme first", "exact first", "neither finished", "both finished", "median speed-up")
	for _, testbed := range r.data.Testbeds {
		for _, exact := range testbed.ExactSolvers() {
			for _, g := range testbed.Groups {
				for _, s := range slices.Concat(analysis.Schemes(g.Solvers)...) {
					if race := g.Race(s, exact); race.Wins+race.Losses+race.Open > 0 {
						t.addGroup(g, solverCell(s), solverCell(exact), table.Int(race.Wins), table.Int(race.Losses),
							alertCell(race.Open, table.Warn), table.Int(race.Both), table.Significant(race.SpeedUp, 3))
					}
				}
			}
		}
	}
	return t.finish("The speed-up is the exact solver's " + r.effort.name + " over the scheme's, on the instances where both finished.")
}

func (r *Report) growthHeader(x string) []string {
	return []string{"solver", "points", x + " from", "to", "left out", r.effort.name + " exponent", "± 95%", "proven", "states exponent", "states ± 95%"}
}

func growthCells(name string, g analysis.Growth) []table.Cell {
	return []table.Cell{
		table.Text(name), table.Int(g.Points), positiveCell(g.From), positiveCell(g.To), alertCell(g.Left, table.Warn),
		table.Fixed(g.Time.Value, 2), table.Fixed(g.Time.Margin, 2), positiveCell(g.Proven), table.Fixed(g.States.Value, 2), table.Fixed(g.States.Margin, 2),
	}
}

var growthNotes = []string{
	"The slope of the medians on logarithmic axes, by least squares. A point with a run that did not finish is left out; two points give no interval.",
	"Proven: the exponent of the worst-case time bound, logarithms and other parameters aside; empty if there is no polynomial bound.",
}

func (r *Report) growthInJobs() table.Table {
	t := r.newTable("growth-in-n", "Growth in the number of jobs n", r.growthHeader("n")...)
	for _, testbed := range r.data.Testbeds {
		for _, series := range testbed.Series {
			for _, growth := range series.GrowthInJobs() {
				t.addPart(testbed, series.Params, growthCells(growth.Solver.Label(), growth)...)
			}
		}
	}
	return t.finish(growthNotes...)
}

func (r *Report) growthInEps() table.Table {
	t := r.newTable("growth-in-eps", "Growth in 1/ε", r.growthHeader("1/ε")...)
	for g := range r.groups {
		for _, growth := range g.GrowthInEps() {
			t.addGroup(g, growthCells(growth.Solver.Method(), growth)...)
		}
	}
	return t.finish(growthNotes...)
}
