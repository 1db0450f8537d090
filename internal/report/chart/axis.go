package chart

import (
	"image/color"
	"math"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Scale is how an axis spaces its values.
type Scale uint8

// The scales.
const (
	Linear Scale = iota
	// Log puts values of 0 or less at a tick of their own, past a break.
	Log
	// LogAboveOne spaces 1.001, 1.01, 1.1 and 2 evenly, with 1 or less past a break.
	LogAboveOne
)

// Unit is how an axis writes its ticks.
type Unit uint8

// The units.
const (
	Number  Unit = iota
	Count        // whole numbers only
	Seconds      // 10 µs, 1 ms, 1 s
	Percent      // 50 is written 50%
)

// Axis describes an axis. Its range follows the data.
type Axis struct {
	Label string
	Scale Scale
	Unit  Unit
	// Include lists values that the range must cover, such as 0 and 100.
	Include []float64
	// Names, if any, label the values 0, 1, 2, … of a linear x axis.
	Names []string
}

// ruler is an axis fitted to data. It maps values to positions on a linear
// scale, so gonum's log scale, which panics on 0, is never used.
type ruler struct {
	Axis
	// least and most span the values; on a log scale, their excess over origin.
	least, most float64
	hasOrigin   bool
	// from and to are the positions of the ends.
	from, to, originAt float64
	// dates, unless nil, are the ticks of a horizontal axis.
	dates []plot.Tick
}

func newRuler(a Axis) *ruler {
	r := &ruler{Axis: a, least: math.Inf(1), most: math.Inf(-1)}
	for _, v := range a.Include {
		r.cover(v)
	}
	if len(a.Names) > 0 {
		r.cover(-0.3)
		r.cover(float64(len(a.Names)) - 0.7)
	}
	return r
}

func finite(v float64) bool { return !math.IsNaN(v) && !math.IsInf(v, 0) }

func (r *ruler) origin() float64 {
	if r.Scale == LogAboveOne {
		return 1
	}
	return 0
}

func (r *ruler) cover(v float64) {
	switch v -= r.origin(); {
	case !finite(v):
	case r.Scale != Linear && v <= 0:
		r.hasOrigin = true
	default:
		r.least, r.most = min(r.least, v), max(r.most, v)
	}
}

// covered returns values that span the same range. It must come before fit.
func (r *ruler) covered() []float64 {
	values := []float64{r.origin() + r.least, r.origin() + r.most}
	if r.hasOrigin {
		values = append(values, r.origin())
	}
	return values
}

// fit fixes the range, once every value is covered.
func (r *ruler) fit() {
	if r.least > r.most {
		r.least, r.most = 0.01, 1
	}
	if r.Scale == Linear {
		if r.least == 0 && r.most == 0 {
			r.most = 1
		}
		pad := 0.04 * (r.most - r.least)
		if size := math.Abs(r.most); pad <= 1e-14*size {
			pad = 0.1 * size
			if r.Unit == Count {
				pad = max(pad, 1)
			}
		}
		r.from, r.to = r.least-pad, r.most+pad
		return
	}
	r.from, r.to = math.Log10(r.least), math.Log10(r.most)
	pad := max(0.04*(r.to-r.from), (0.05-(r.to-r.from))/2)
	if r.hasOrigin {
		pad = max(pad, (1.2-(r.to-r.from))/2)
	}
	r.from, r.to = r.from-pad, r.to+pad
	if r.hasOrigin {
		span := r.to - r.from
		r.originAt = r.from - 0.11*span
		r.from = r.originAt - 0.04*span
	}
}

func (r *ruler) position(v float64) float64 {
	if r.Scale == Linear {
		return v
	}
	if v <= r.origin() {
		return r.originAt
	}
	return math.Log10(v - r.origin())
}

// share is how far along the axis a value lies, from 0 to 1.
func (r *ruler) share(v float64) float64 { return r.shareAt(r.position(v)) }

func (r *ruler) shareAt(position float64) float64 { return (position - r.from) / (r.to - r.from) }

// breakShare is where a log axis is cut between its origin and the rest.
const breakShare = 0.09

// frame draws the axes and the grid, and returns the area for the data.
func frame(c draw.Canvas, x, y *ruler, yTicks []plot.Tick) draw.Canvas {
	p := plot.New()
	p.BackgroundColor = nil
	y.apply(&p.Y, yTicks, c.Size().Y-30)
	x.apply(&p.X, nil, c.Size().X-50)
	xTicks, upright := x.horizontalTicks(p.DataCanvas(c).Size().X)
	if upright {
		for i, t := range xTicks {
			if !t.IsMinor() {
				xTicks[i].Label += "  " // gonum leaves no gap to the tick
			}
		}
		p.X.Tick.Label = aligned(smallFont, draw.XRight, draw.YCenter)
		p.X.Tick.Label.Rotation = math.Pi / 2
	}
	p.X.Tick.Marker = plot.ConstantTicks(xTicks)
	area := p.DataCanvas(c)

	grid := draw.LineStyle{Color: color.Gray{Y: 0xE4}, Width: 0.4}
	for _, t := range xTicks {
		if at := area.X(x.shareAt(t.Value)); !t.IsMinor() {
			area.StrokeLine2(grid, at, area.Min.Y, at, area.Max.Y)
		}
	}
	for _, t := range yTicks {
		if at := area.Y(y.shareAt(t.Value)); !t.IsMinor() {
			area.StrokeLine2(grid, area.Min.X, at, area.Max.X, at)
		}
	}
	p.Draw(c)
	if x.hasOrigin {
		drawBreak(area, vg.Point{X: area.X(breakShare), Y: area.Min.Y}, vg.Point{X: 1.3}, vg.Point{X: 1, Y: 3})
	}
	if y.hasOrigin {
		drawBreak(area, vg.Point{X: area.Min.X, Y: area.Y(breakShare)}, vg.Point{Y: 1.3}, vg.Point{X: 3, Y: 1})
	}
	return area
}

func (r *ruler) apply(a *plot.Axis, ticks []plot.Tick, length vg.Length) {
	a.Min, a.Max = r.from, r.to
	a.Padding = 0
	a.Label.Text = wrap(labelFont, r.Label, length, 2)
	a.Label.Padding = 4
	a.Label.TextStyle.Font = labelFont.Font
	a.Tick.Label.Font = smallFont.Font
	a.Tick.Length = 4
	a.Tick.Marker = plot.ConstantTicks(ticks)
}

func drawBreak(c draw.Canvas, at, along, across vg.Point) {
	a, b := at.Sub(along), at.Add(along)
	c.FillPolygon(color.White, []vg.Point{a.Sub(across), a.Add(across), b.Add(across), b.Sub(across)})
	c.StrokeLines(thin(color.Black), []vg.Point{a.Sub(across), a.Add(across)}, []vg.Point{b.Sub(across), b.Add(across)})
}

func sayEmpty(area draw.Canvas, s string) {
	area.FillText(aligned(sans(9.5, grey), draw.XCenter, draw.YCenter), area.Center(), s)
}
