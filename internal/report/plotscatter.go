package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/schedbench/schedbench/internal/analysis"
	"github.com/schedbench/schedbench/internal/report/chart"
)

// yardstick is what a scatter plot sets two solvers against each other by.
type yardstick struct {
	name, title, note string
	axis              chart.Axis
	value             func(*analysis.Instance, *analysis.Outcome) float64
}

var byCost = yardstick{"cost", "Cost", primalNote + " Seeds count with their mean.", primalAxis,
	func(in *analysis.Instance, o *analysis.Outcome) float64 { return 100 * in.PrimalGap(o) }}

func (e effort) yardstick() yardstick {
	return yardstick{"time", e.title, e.chargeNote(), e.axis(e.name),
		func(_ *analysis.Instance, o *analysis.Outcome) float64 { return o.Effort }}
}

// scatters takes the solvers from the best by cost to the worst.
func (p *plotter) scatters(pool *analysis.Group, solvers []*analysis.Solver, instances []*analysis.Instance) {
	// Against a solver that proves every instance, all points lie on one axis.
	inexact := slices.DeleteFunc(slices.Clone(solvers), func(s *analysis.Solver) bool { return pool.Summary(s).Counts.Proven >= len(instances) })
	if len(inexact) < 2 {
		inexact = solvers
	}
	cost := byCost
	cost.note += bestNote(instances)
	p.scatterPairs(pool, inexact, instances, cost)
	p.scatterPairs(pool, solvers, instances, p.effort.yardstick())
}

// scatterPairs has a panel for every pair of up to four solvers, and else for the first against the next six.
func (p *plotter) scatterPairs(pool *analysis.Group, solvers []*analysis.Solver, instances []*analysis.Instance, by yardstick) {
	const mostPairs = 6
	note := "A point is an instance; above the diagonal, the solver on the lower axis is better. A pair that ties everywhere has no panel. "
	firsts := solvers
	if len(solvers)*(len(solvers)-1)/2 > mostPairs {
		firsts, solvers = solvers[:1], solvers[:min(len(solvers), mostPairs+1)]
		note += "The solver with the best mean rank by cost meets the next ones; --filter solver=A,B chooses others. "
	}
	var panels []chart.XY
	for i, a := range firsts {
		for _, b := range solvers[i+1:] {
			if panel, differs := p.scatter(a, b, instances, by); differs {
				panels = append(panels, panel)
			}
		}
	}
	if len(panels) > 0 {
		p.addPanels("scatter-"+by.name, by.title+", solver against solver", note+by.note, pool, panels)
	}
}

func (p *plotter) scatter(a, b *analysis.Solver, instances []*analysis.Instance, by yardstick) (xy chart.XY, differs bool) {
	const mostPoints, cellsPerOctave = 2000, 32 // past so many points, one is enough for each cell
	points, taken := chart.Series{Kind: chart.Scatter, Style: p.style(b)}, map[[2]float64]bool{}
	var wins [3]int
	for _, in := range instances {
		x, y := by.value(in, in.Outcome(a)), by.value(in, in.Outcome(b))
		if math.IsNaN(x) || math.IsNaN(y) {
			continue
		}
		wins[1+cmp.Compare(x, y)]++
		cell := [2]float64{math.Round(cellsPerOctave * math.Log2(x)), math.Round(cellsPerOctave * math.Log2(y))}
		if len(instances) <= mostPoints || !taken[cell] {
			taken[cell], points.Points = true, append(points.Points, chart.Point{X: x, Y: y})
		}
	}
	xy = chart.XY{
		Title: fmt.Sprintf("%d above, %d on and %d below the diagonal", wins[0], wins[1], wins[2]),
		X:     by.axis, Y: by.axis, Series: []chart.Series{points}, Diagonal: true,
	}
	xy.X.Label, xy.Y.Label = by.axis.Label+" of "+a.Label(), by.axis.Label+" of "+b.Label()
	return xy, wins[0]+wins[2] > 0
}
