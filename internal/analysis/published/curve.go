package published

import (
	"math"
	"slices"

	"github.com/schedbench/schedbench/internal/analysis/stat"
)

// Curve is a plot of some figures against the size, ours and the paper's.
type Curve struct {
	Name, Title, XLabel, YLabel string
	// Log asks for logarithmic axes.
	Log   bool
	Lines []Line
}

// Line is one figure at each X. A value that does not exist is NaN.
type Line struct {
	Label string
	X     []float64
	Ours  []stat.Estimate
	Paper []float64
	// From and To enclose the figure where some optima are missing, and Ours is NaN
	// there. They are nil if none is.
	From, To []float64
}

// curves plots times against the number of jobs, and all else against the size.
func (r *replica) curves(suffix string) []Curve {
	var curves []Curve
	for _, p := range r.Plots {
		c := Curve{Name: p.Name, Title: p.Title + suffix, XLabel: r.Size.Param + " " + r.Size.Label, YLabel: p.Axis}
		drawn := false
		for _, label := range p.Figures {
			i, line := r.figureIndex(label), Line{Label: label}
			if measures[r.Figures[i].Measure].rests == onMachine {
				c.Log, c.XLabel = true, "jobs n"
			}
			open := slices.ContainsFunc(r.rows, func(row *row) bool { return row.results[i].open })
			for _, row := range r.rows {
				x, res := row.size, row.results[i]
				if c.Log {
					x = float64(row.instances[0].Jobs)
				}
				if open {
					line.From, line.To = append(line.From, res.from), append(line.To, res.to)
				}
				if res.open {
					res.ours, drawn = stat.Estimate{Value: math.NaN(), Margin: math.NaN()}, true
				}
				line.X, line.Ours, line.Paper = append(line.X, x), append(line.Ours, res.ours), append(line.Paper, res.paper)
				drawn = drawn || !math.IsNaN(res.ours.Value)
			}
			c.Lines = append(c.Lines, line)
		}
		if drawn {
			curves = append(curves, c)
		}
	}
	return curves
}
