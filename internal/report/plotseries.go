package report

import (
	"fmt"
	"slices"

	"github.com/schedbench/schedbench/internal/analysis"
	"github.com/schedbench/schedbench/internal/report/chart"
)

// quantity is a figure of a summary that is plotted against n and against ε.
type quantity struct {
	name, title, note string
	axis              chart.Axis
	point             func(*analysis.Summary) chart.Point
}

const effortQuantity = "time"

func (e effort) quantities() []quantity {
	return []quantity{
		{effortQuantity, e.title, e.chargeNote(), e.medianAxis(), func(sum *analysis.Summary) chart.Point {
			return chart.Point{Y: sum.Times.Median, TimedOut: sum.Times.Unfinished > 0}
		}},
		{"states", "States", "States are those of the runs that finished; a solver with none is left out.", chart.Axis{Label: "median states", Scale: chart.Log}, func(sum *analysis.Summary) chart.Point {
			return chart.Point{Y: sum.States, TimedOut: sum.Counts.Unfinished() > 0}
		}},
	}
}

// appendAt appends the solver's value on the group at x, if it has one.
func (q quantity) appendAt(points []chart.Point, x float64, g *analysis.Group, s *analysis.Solver) []chart.Point {
	sum := g.Summary(s)
	if sum == nil {
		return points
	}
	point := q.point(sum)
	point.X = x
	return appendPoint(points, point)
}

// addQuantity leaves out the solvers that count no states. One that has no time
// stays in the legend, as having no results.
func (p *plotter) addQuantity(q quantity, name, against, subject string, x chart.Axis, lines []chart.Series) {
	if q.name != effortQuantity {
		lines = slices.DeleteFunc(lines, func(s chart.Series) bool { return len(s.Points) == 0 })
	}
	p.add(q.name+"-"+name, subject, chart.XY{Title: q.title + " against " + against, Note: q.note, X: x, Y: q.axis, Series: lines, TimedOut: limitMark})
}

func (p *plotter) againstJobs(t *analysis.Testbed, series *analysis.Series) {
	if series.ByJobs[len(series.ByJobs)-1].MostJobs == 0 {
		return // a problem of the user's own has no number of jobs
	}
	for _, q := range p.effort.quantities() {
		if len(series.ByJobs) == 1 && (q.name != effortQuantity || len(series.Groups) > 1) {
			continue // one size shows no growth, and this one would pool unlike groups
		}
		var lines []chart.Series
		for _, s := range series.Solvers {
			line := p.series(s, chart.Line)
			for _, g := range series.ByJobs {
				line.Points = q.appendAt(line.Points, float64(g.MostJobs), g, s)
			}
			lines = append(lines, line)
		}
		p.addQuantity(q, "n", "n", p.labels.text(t, series.Params), chart.Axis{Label: "jobs n", Scale: chart.Log, Unit: chart.Count}, lines)
	}
}

var epsAxis = chart.Axis{Label: "ε", Scale: chart.Log}

// againstEps shows the largest group on which the schemes finished at every ε, with
// the exact solvers as level lines.
func (p *plotter) againstEps(series *analysis.Series) {
	g := series.Groups[0]
	for _, larger := range series.Groups {
		if sweepsEps(larger) && !slices.ContainsFunc(larger.Summaries, func(s analysis.Summary) bool { return s.Solver.Eps > 0 && s.Counts.Unfinished() > 0 }) {
			g = larger
		}
	}
	if !sweepsEps(g) {
		return
	}
	for _, q := range p.effort.quantities() {
		var lines []chart.Series
		var epsilons []float64
		for _, scheme := range analysis.Schemes(g.Solvers) {
			line := p.schemeSeries(scheme)
			for _, s := range scheme {
				line.Points, epsilons = q.appendAt(line.Points, s.Eps, g, s), append(epsilons, s.Eps)
			}
			lines = append(lines, line)
		}
		for _, s := range g.Testbed.ExactSolvers() {
			if line := p.series(s, chart.Line); g.Summary(s) != nil {
				line.Points = q.appendAt(q.appendAt(nil, slices.Min(epsilons), g, s), slices.Max(epsilons), g, s)
				lines = append(lines, line)
			}
		}
		p.addQuantity(q, "eps", "ε", p.labels.text(g.Testbed, g.Params), epsAxis, lines)
	}
}

// sweepsEps reports whether a scheme ran on the group with several values of ε.
func sweepsEps(g *analysis.Group) bool {
	return slices.ContainsFunc(analysis.Schemes(g.Solvers), func(scheme []*analysis.Solver) bool { return len(scheme) > 1 })
}

func (p *plotter) schemeSeries(scheme []*analysis.Solver) chart.Series {
	return chart.Series{Name: scheme[0].Method(), Style: p.style(scheme[0])}
}

// ratioAgainstSize is drawn only where some ratio is above 1.
func (p *plotter) ratioAgainstSize(t *analysis.Testbed, series *analysis.Series) {
	xy := chart.XY{
		Title: "Largest ratio against " + t.Size, Note: "Over the runs that finished. " + ratioNote, TimedOut: limitMark,
		X: chart.Axis{Label: t.Size, Scale: chart.Log}, Y: chart.Axis{Label: ratioAxis.Label, Include: []float64{1}},
	}
	largest := 1.0
	for _, s := range series.Solvers {
		line, guarantee := p.series(s, chart.Line), chart.Series{Name: "guarantee of " + s.Label(), Kind: chart.Guide}
		for _, g := range series.Groups {
			size, isNumber := analysis.Number(g.Params[t.Size])
			if sum := g.Summary(s); isNumber && sum != nil && sum.Own.Count > 0 {
				line.Points = append(line.Points, chart.Point{X: size, Y: sum.Own.Max, TimedOut: sum.Counts.Unfinished() > 0})
				guarantee.Points = appendPoint(guarantee.Points, chart.Point{X: size, Y: sum.Guarantee})
				largest = max(largest, sum.Own.Max)
			}
		}
		xy.Series = append(xy.Series, line)
		// The guarantees of schemes have a plot of their own.
		if s.Eps == 0 && slices.ContainsFunc(guarantee.Points, func(point chart.Point) bool { return point.Y > 1 }) {
			xy.Series = append(xy.Series, guarantee)
		}
		for _, claim := range p.claims {
			if claim.Solver == s.Name && !s.External {
				name := fmt.Sprintf("%g, as published for %s", claim.Factor, s.Name)
				xy.Series = append(xy.Series, chart.Series{Name: name, Kind: chart.Guide, Points: []chart.Point{{Y: claim.Factor}}})
			}
		}
	}
	guides, highest := 0, largest
	for i := range xy.Series {
		if s := &xy.Series[i]; s.Kind == chart.Guide {
			s.Style.Variant = guides
			guides++
			for _, point := range s.Points {
				highest = max(highest, point.Y)
			}
		}
	}
	if sweepsEps(series.Groups[0]) {
		xy.Y.Scale = chart.LogAboveOne
	} else if highest > 4 {
		xy.Y.Scale = chart.Log
	}
	if largest > 1 && len(series.Groups) > 1 {
		p.add("ratio-size", p.labels.text(t, series.Params), xy)
	}
}
