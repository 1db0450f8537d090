package chart

import (
	"image/color"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

const mostShadedBatches = 200

var (
	deliveryLine = draw.LineStyle{Color: grey, Width: 1, Dashes: dashes[2]}
	// A due date off the chart is an arrow at its edge.
	dueMark, laterMark, earlierMark = markers[3], markers[6], star(3, 270, 1.35, 0.675)
)

// showsBatches is false where a second shade of grey would pass for downtime.
func (t timeline) showsBatches() bool {
	return len(t.down) == 0 && 1 < len(t.batches) && len(t.batches) <= mostShadedBatches
}

func (t timeline) showsDelivery() bool { return t.DeliveryTime > 0 && len(t.rows) <= mostNamedJobs }

// extent returns the ends of a span, far enough apart to show.
func (f *field) extent(s span) (left, right vg.Length) {
	left, right = f.X(f.x.share(s.from)), f.X(f.x.share(s.to))
	grow := max(0, 2*hairline-(right-left)) / 2
	return left - grow, right + grow
}

// drawIdle shades the waits, in the strip too. One thinner than a line would look longer than it is.
func (t timeline) drawIdle(f field) {
	for _, wait := range t.idle {
		left, right := f.X(f.x.share(wait.from)), f.X(f.x.share(wait.to))
		if right-left > hairline {
			fillRect(f.Canvas, idleShade, left, f.Min.Y+hairline, right, f.Max.Y)
			fillRect(f.Canvas, idleShade, left, f.Max.Y+margin, right, f.Max.Y+margin+stripHeight)
		}
	}
}

func (t timeline) drawBatchShades(f field) {
	for number := 2; t.showsBatches() && number <= len(t.batches); number += 2 {
		left, right := f.extent(t.batches[number].span)
		fillRect(f.Canvas, batchShade, left, f.Min.Y+hairline, right, f.Max.Y)
	}
}

func (t timeline) drawRows(f field) {
	named := len(t.rows) <= mostNamedJobs
	reach := max(1.5, 0.36*f.Size().Y/vg.Length(f.y.to-f.y.from))
	// Dates go under a thin band of work, and over thick bars.
	if !named {
		t.drawDates(f, reach)
	}
	bars := crowd{cell: hairline, taken: map[[3]int]bool{}}
	for _, s := range t.Slots {
		y := f.at(0, -float64(t.rows[s.Job])).Y
		if t.pauses(s) {
			left, right := f.extent(span{t.time(s.Start), t.time(s.End)})
			f.StrokeLine2(pauseLine, left, y, right, y)
		}
		t.parts(s, func(kind int, part span) {
			left, right := f.extent(part)
			// In a band of hairlines, setups would hide what is late.
			if named || right-left > 3*hairline || kind != setupWork && bars.admits(vg.Point{X: left, Y: y}, kind) {
				fillRect(f.Canvas, workColours[kind], left, y-reach, right, y+reach)
			}
		})
		if t.showsDelivery() {
			leaves := t.batches[s.Batch].to
			left, right := f.extent(span{leaves, leaves + t.time(t.DeliveryTime)})
			f.StrokeLine2(deliveryLine, left, y, right, y)
			f.StrokeLine2(thin(grey), right, y-reach/2, right, y+reach/2)
		}
	}
	if named {
		t.drawDates(f, reach)
	}
}

func (t timeline) drawDates(f field, reach vg.Length) {
	marks := newCrowd(len(t.Slots))
	radius, ink := min(markerRadius, reach), color.Gray{}
	if len(t.Slots) > 2000 {
		radius, ink = 0.8, color.Gray{Y: 0x80}
	}
	for _, s := range t.Slots {
		row := -float64(t.rows[s.Job])
		if at := f.at(t.time(s.Release), row); t.released && marks.admits(at, 1) {
			f.FillPolygon(releaseInk, place(circle, at, 0.85*radius))
		}
		if deadline, ok := t.deadline(s.Job); ok {
			shape := deadlineMark
			at := f.at(min(deadline, t.horizon), row)
			if deadline > t.horizon {
				shape = laterMark
				at.X += radius // so that the arrow of a due date leaves its tip in view
			}
			if marks.admits(at, 2) {
				f.FillPolygon(deadlineInk, place(shape, at, radius))
			}
		}
		due, shape := t.time(s.Due), dueMark
		if due > t.horizon {
			due, shape = t.horizon, laterMark
		} else if due < 0 {
			due, shape = -0.006*t.horizon, earlierMark
		}
		if at := f.at(due, row); t.hasDue(s.Job) && marks.admits(at, 0) {
			f.FillPolygon(ink, place(shape, at, radius))
		}
	}
}

// drawStrip draws all the work in one row, with the batches boxed and named.
func (t timeline) drawStrip(f field) {
	bottom := f.Max.Y + margin
	top := bottom + stripHeight
	f.FillText(aligned(noteFont, draw.XRight, draw.YCenter), vg.Point{X: f.Min.X - 2, Y: bottom + stripHeight/2 + 1.5}, "all")
	if len(t.Slots) > 1000 {
		t.drawShares(f, bottom)
	} else {
		for _, s := range t.Slots {
			t.parts(s, func(kind int, part span) {
				fillRect(f.Canvas, workColours[kind], f.X(f.x.share(part.from)), bottom, f.X(f.x.share(part.to)), top)
			})
		}
	}
	for number := 1; len(t.batches) <= mostShadedBatches && number <= len(t.batches); number++ {
		b := t.batches[number]
		left, right := f.extent(b.span)
		f.StrokeLines(draw.LineStyle{Color: color.Black, Width: 0.4}, rectangle(left, bottom, right, top))
		if name := shorten(smallFont, b.name, 90); smallFont.Width(name)+2 < right-left {
			f.FillText(aligned(smallFont, draw.XCenter, draw.YCenter), vg.Point{X: (left + right) / 2, Y: bottom + stripHeight/2 + 1.5}, name)
		}
	}
}

// drawShares stacks, for each moment, the shares of the kinds of work around it.
// Drawn one by one, slots thinner than a line would hide each other.
func (t timeline) drawShares(f field, bottom vg.Length) {
	const columns = 400
	width := t.horizon / columns
	var shares [columns][workKinds]float64
	for _, s := range t.Slots {
		t.parts(s, func(kind int, part span) {
			for i := int(part.from / width); i < columns && float64(i)*width < part.to; i++ {
				shares[i][kind] += min(part.to/width, float64(i+1)) - max(part.from/width, float64(i))
			}
		})
	}
	for kind := range workKinds {
		edge := []vg.Point{{X: f.X(f.x.share(0)), Y: bottom}}
		for i, share := range shares {
			y := bottom
			for _, part := range share[kind:] {
				y += vg.Length(part) * stripHeight
			}
			edge = append(edge, vg.Point{X: edge[len(edge)-1].X, Y: y}, vg.Point{X: f.X(f.x.share(float64(i+1) * width)), Y: y})
		}
		f.FillPolygon(workColours[kind], append(edge, vg.Point{X: edge[len(edge)-1].X, Y: bottom}))
	}
}
