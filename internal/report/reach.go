package report

import (
	"math"
	"slices"

	"github.com/schedbench/schedbench/internal/analysis"
	"github.com/schedbench/schedbench/internal/report/chart"
	"github.com/schedbench/schedbench/internal/table"
)

const reachNote = "A solver handles a size if every run of that size ends by itself, within the limits, with an answer."

// ladders yields the series of a run that went on to larger sizes until its solvers gave out.
func (r *Report) ladders(yield func(*analysis.Testbed, *analysis.Series) bool) {
	const leastSizes = 3
	if !slices.ContainsFunc(r.data.Dirs, func(dir *analysis.Directory) bool { return dir.Skips }) {
		return
	}
	for _, t := range r.data.Testbeds {
		for _, series := range t.Series {
			if len(series.ByJobs) >= leastSizes && !yield(t, series) {
				return
			}
		}
	}
}

func (r *Report) largestSizes() table.Table {
	t := r.newTable("largest-sizes", "The largest size that each solver handles, and what it gives up",
		"solver", "most jobs", "median "+r.effort.milli, "next size", "ends in", "max ratio to optima", "max ratio with bounds", "guarantee")
	for testbed, series := range r.ladders {
		for _, reach := range series.Reaches() {
			size := make([]table.Cell, 4)
			if g := reach.Largest; g != nil {
				size[0], size[1] = table.Int(g.MostJobs), millisCell(g.MedianEffort(reach.Solver))
			}
			if g := reach.Next; g != nil {
				size[2], size[3] = table.Int(g.MostJobs), table.Text(reach.Stop).With(table.Warn)
			}
			t.addPart(testbed, series.Params, slices.Concat([]table.Cell{solverCell(reach.Solver)}, size,
				[]table.Cell{ratioCell(reach.ToOptimum), ratioCell(reach.ToAny), positiveCell(reach.Guarantee)})...)
		}
	}
	return t.finish(reachNote+" With no next size, it handled the largest that was run.",
		"The ratios cover its finished runs of all sizes: those with a known optimum, and then also those with only a lower bound, which overstates a ratio.")
}

// crossover is one figure with a block of bars for each ladder.
func (r *Report) crossover(p *plotter) {
	const mostBars = 100
	figure := chart.Bars{Title: "The largest size that each solver handles", Value: chart.Axis{Label: "jobs n", Scale: chart.Log, Unit: chart.Count}, Note: reachNote +
		" A pointed bar reaches the largest size that was run. Beside a bar stand its size, what ended the next, and unless the solver proved " +
		"all its answers, its worst excess over the optimum; ≤ marks one over a lower bound."}
	for t, series := range r.ladders {
		if len(figure.Bars) >= mostBars {
			figure.Note += " The table largest-sizes has further series."
			break
		}
		figure.Value.Include = append(figure.Value.Include, float64(series.ByJobs[0].MostJobs)/1.5)
		heading, exact := p.labels.text(t, series.Params), t.ExactSolvers()
		for _, reach := range series.Reaches() {
			bar := chart.Bar{Heading: heading, Name: reach.Solver.Label(), Style: p.style(reach.Solver), Value: math.NaN(), Open: reach.Next == nil, Remark: "none"}
			if heading = ""; reach.Largest != nil {
				bar.Value = float64(reach.Largest.MostJobs)
				bar.Remark = chart.Format(bar.Value)
			}
			if reach.Next != nil {
				bar.Remark += ", " + reach.Stop
			}
			if !math.IsNaN(reach.ToAny) && (reach.ToAny > 1 || !slices.Contains(exact, reach.Solver)) {
				bar.Remark += ", " + excess(reach)
			}
			figure.Bars = append(figure.Bars, bar)
		}
	}
	if len(figure.Bars) > 0 {
		p.plots = append(p.plots, plot{name: "crossover", title: figure.Title, chart: figure})
	}
}

func excess(reach analysis.Reach) string {
	text := "+" + table.Significant(100*(reach.ToAny-1), 2).String() + "%"
	if reach.ToAny != reach.ToOptimum && reach.ToAny > 1 {
		return "≤ " + text
	}
	return text
}
