package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/schedbench/schedbench/internal/analysis"
	"github.com/schedbench/schedbench/internal/message"
	"github.com/schedbench/schedbench/internal/report/chart"
)

var primalAxis = chart.Axis{Label: "primal gap", Scale: chart.Log, Unit: chart.Percent}

func (p *plotter) proofProfile(pool *analysis.Group) {
	provers := pool.Provers()
	times, instances := sharedTimes(pool, func(_ *analysis.Instance, o *analysis.Outcome) float64 {
		if !slices.Contains(provers, o.Solver) {
			return math.NaN()
		}
		return o.TimeToProve()
	})
	if len(times) > 1 {
		p.addProfile("time-to-proof", pool, p.profile(p.effort.title+" to a proof, among exact solvers", "proven", provers, times, len(instances),
			"Proven: every repeat ended with a proof of optimality or infeasibility. A curve stays below the top by the instances left open."))
	}
}

func (p *plotter) qualityProfile(pool *analysis.Group, percent float64) {
	times, instances := sharedTimes(pool, func(in *analysis.Instance, o *analysis.Outcome) float64 {
		if in.Best().Kind == analysis.NoBest {
			return math.NaN()
		}
		return in.TimeToTarget(o, percent)
	})
	title := fmt.Sprintf("%s to come within %g%% of the best value", p.effort.title, percent)
	if percent == 0 {
		title = p.effort.title + " to reach the best value"
	}
	if len(times) > 1 {
		p.addProfile(fmt.Sprintf("time-to-within %g", percent), pool, p.profile(title, "reached", pool.Solvers, times, len(instances),
			"The "+p.effort.name+" of the first such schedule, proven or not, as the median over seeds."+bestNote(instances)))
	}
}

// addProfile draws a solver that never gets there along the bottom, unless none does.
func (p *plotter) addProfile(name string, pool *analysis.Group, xy chart.XY) {
	if !slices.ContainsFunc(xy.Series, func(s chart.Series) bool { return len(s.Points) > 0 }) {
		return
	}
	for i, s := range xy.Series {
		if len(s.Points) == 0 {
			xy.Series[i].Points = []chart.Point{{X: 1}}
		}
	}
	p.add(name, p.subject(pool), xy)
}

// gapAgainstTime draws the pool and, if they fit one figure, each of its groups.
func (p *plotter) gapAgainstTime(pool *analysis.Group) {
	if !pool.HasProgress() {
		return
	}
	_, instances := pool.SharedTries()
	whole := p.gapCurves(pool)
	whole.Title = "Gap against " + p.effort.name
	whole.Note = primalNote + " A line is the mean over seeds and instances; its band runs from each instance's best seed to its worst." + bestNote(instances)
	p.add("gap-time", p.subject(pool), whole)

	groups := slices.DeleteFunc(slices.Clone(pool.Testbed.Groups), func(g *analysis.Group) bool { return !slices.Equal(g.Solvers, pool.Solvers) })
	if len(groups) > 1 && len(groups) <= mostPanels {
		var panels []chart.XY
		for _, g := range groups {
			panels = append(panels, p.gapCurves(g))
		}
		p.addPanels("panels gap-time", whole.Title, whole.Note, pool, panels)
	}
}

func (p *plotter) gapCurves(g *analysis.Group) chart.XY {
	const points = 100
	curves := g.GapCurves(points)
	xy := chart.XY{Title: p.subject(g), X: p.effort.axis(p.effort.name), Y: primalAxis}
	xy.Y.Label = "mean primal gap on " + message.Count(curves.Instances, "instance")
	for i, s := range curves.Solvers {
		line := p.series(s, chart.Steps)
		line.Band = true
		for k, gap := range curves.Gaps[i] {
			line.Points = append(line.Points, chart.Point{X: curves.Efforts[k], Y: 100 * gap.Mean, Low: 100 * gap.Best, High: 100 * gap.Worst})
		}
		xy.Series = append(xy.Series, line)
	}
	return xy
}

func (p *plotter) addPanels(name, title, note string, pool *analysis.Group, panels []chart.XY) {
	title += ": " + p.subject(pool)
	p.plots = append(p.plots, plot{name: name + " " + p.subject(pool), title: title, chart: chart.Panels{Title: title, Note: note, Charts: chart.SharingAxes(panels)}})
}

// ranksAndPairs draws the mean ranks, and solver against solver in their order by cost.
func (p *plotter) ranksAndPairs(pool *analysis.Group) {
	solvers, instances := pool.SharedTries()
	figure := chart.Panels{Title: "Mean ranks: " + p.subject(pool), Note: p.effort.rankNote() +
		" Where Friedman's p is below 0.05, two solvers differ if their bars, each one critical difference long, do not overlap."}
	for _, ranks := range pool.Ranks() {
		order := make([]int, len(ranks.Solvers))
		for i := range order {
			order[i] = i
		}
		slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(ranks.Mean(a), ranks.Mean(b)) })
		_, friedman := ranks.Friedman()
		panel := chart.Bars{Title: fmt.Sprintf("By %s, p %s", p.effort.measure(ranks.Measure), pText(friedman)), Value: chart.Axis{
			Label: "mean rank on " + message.Count(ranks.Blocks, "instance"), Include: []float64{1, float64(len(order))},
		}}
		margin := ranks.CriticalDifference() / 2
		for place, i := range order {
			s := ranks.Solvers[i]
			panel.Bars = append(panel.Bars, chart.Bar{Name: s.Label(), Style: p.style(s), Value: ranks.Mean(i), Margin: margin, Remark: fmt.Sprintf("%.2f", ranks.Mean(i))})
			if ranks.Measure == "cost" {
				solvers[place] = s
			}
		}
		figure.Charts = append(figure.Charts, panel)
	}
	if len(figure.Charts) > 0 && len(instances) >= analysis.LeastPairs {
		p.plots = append(p.plots, plot{name: "mean-ranks " + p.subject(pool), title: figure.Title, chart: figure})
	}
	if len(solvers) > 1 && len(instances) > 0 {
		p.scatters(pool, solvers, instances)
	}
}

func pText(p float64) string {
	if p < 0.001 {
		return "< 0.001"
	}
	return fmt.Sprintf("= %.3f", p)
}
