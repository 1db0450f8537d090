package chart

import (
	"image/color"
	"math"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/schedbench/schedbench/problems"
)

// More downtimes than this would be far thinner than a line.
const mostShadedDowntimes = 5000

var (
	downShade    = color.Gray{Y: 0xDC}
	pauseLine    = draw.LineStyle{Color: color.Gray{Y: 0x40}, Width: 0.6, Dashes: dashes[2]}
	deadlineInk  = colours[7]
	deadlineMark = []vg.Point{{X: -0.35, Y: -2}, {X: 0.35, Y: -2}, {X: 0.35, Y: 2}, {X: -0.35, Y: 2}}
)

// pausedWork is work for a machine with downtime: a part for each shift that the slot reaches into.
func (g Gantt) pausedWork(s problems.Slot, visit func(kind int, part span)) {
	ready := g.Shifts.Finish(s.Start, s.Setup)
	for from, to := range g.Shifts.Within(s.Start, ready) {
		visit(setupWork, span{g.time(from), g.time(to)})
	}
	kind := timelyWork
	if s.Late > 0 {
		kind = lateWork
	}
	if g.Shifts.Worked(ready) == g.Shifts.Worked(s.End) {
		visit(kind, span{g.time(s.End), g.time(s.End)})
	}
	for from, to := range g.Shifts.Within(ready, s.End) {
		visit(kind, span{g.time(from), g.time(to)})
	}
}

// downtimes returns those up to the horizon, or none if they are too many to see.
func (t timeline) downtimes() (down []span) {
	var closed int64
	for _, shift := range t.Shifts {
		if shift.Start > closed && t.time(closed) < t.horizon {
			down = append(down, span{t.time(closed), math.Min(t.time(shift.Start), t.horizon)})
		}
		closed = shift.End
	}
	if len(down) > mostShadedDowntimes {
		return nil
	}
	return down
}

func (t timeline) drawDowntime(f field) {
	for _, down := range t.down {
		left, right := f.X(f.x.share(down.from)), f.X(f.x.share(down.to))
		fillRect(f.Canvas, downShade, left, f.Min.Y+hairline, right, f.Max.Y)
		fillRect(f.Canvas, downShade, left, f.Max.Y+margin, right, f.Max.Y+margin+stripHeight)
	}
}

// pauses reports whether a dotted line joins the parts of the slot.
func (t timeline) pauses(s problems.Slot) bool {
	return len(t.rows) <= mostNamedJobs && t.Shifts.Down(s.Start, s.End) > 0
}

func (g Gantt) deadline(job int) (float64, bool) {
	if g.Deadline == nil {
		return 0, false
	}
	deadline, ok := g.Deadline(job)
	return g.time(deadline), ok
}

func (g Gantt) hasDue(job int) bool { return !g.NoDueDates && (g.LacksDue == nil || !g.LacksDue(job)) }
