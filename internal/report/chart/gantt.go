package chart

import (
	"cmp"
	"image/color"
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/schedbench/schedbench/internal/worktime"
	"github.com/schedbench/schedbench/problems"
)

// Gantt draws a schedule: a strip for the machine with its batches, above a row
// for each job in the order in which they start. Past 60 jobs the rows are
// numbered and not named.
type Gantt struct {
	Title string
	// Note is small print under the chart.
	Note  string
	Slots []problems.Slot
	// Job names a job. Family names its family, and is nil where there are none.
	Job, Family func(job int) string
	// TimeLabel is "time" and DueLabel "due date", unless given.
	TimeLabel, DueLabel string
	// TimeDecimals says that times count units of 10^-TimeDecimals.
	TimeDecimals int
	// DeliveryTime, if positive, is drawn from the end of a job's batch.
	DeliveryTime int64
	// NoDueDates says that the slots' due dates mean nothing.
	NoDueDates bool
	// LacksDue, unless nil, says so of single jobs. Deadline, unless nil, gives those beside due dates.
	LacksDue func(job int) bool
	Deadline func(job int) (int64, bool)
	// Shifts is nil for a machine that never stops.
	Shifts worktime.Shifts
	// Closing is the length of a setup after the last slot.
	Closing int64
	// Clock, unless nil, puts dates on the axis of time.
	Clock *Clock
	// Empty stands in a chart without slots. It is "no schedule", unless given.
	Empty string
}

const (
	mostNamedJobs = 60
	ganttWidth    = 9 * vg.Inch
	stripHeight   = 16
	hairline      = 0.6
)

// The kinds of work, in the order in which a slot does them.
const (
	setupWork = iota
	timelyWork
	lateWork
	workKinds
)

var (
	workNames   = [workKinds]string{"setup", "on time", "late"}
	workColours = [workKinds]color.Color{color.Gray{Y: 0x99}, colours[6], colours[1]}
	batchShade  = color.Gray{Y: 0xF0}
	idleShade   = tint(colours[5], 0.8)
	releaseInk  = colours[2]
)

// span is a stretch of time in the user's units.
type span struct{ from, to float64 }

// batch is a run of slots with one batch number.
type batch struct {
	span
	name string
}

// timeline is a Gantt with what drawing it needs.
type timeline struct {
	Gantt
	rows    map[int]int // by job
	names   []plot.Tick
	batches map[int]batch
	// closing, unless nil, is the closing setup, in the row of the last job.
	closing *problems.Slot
	// horizon is the last time shown. Later due dates stand there.
	horizon float64
	// idle holds the stretches in which the machine waits, and down those in which it cannot work.
	idle, down []span
	// lastDue and lastDeadline are the latest of those dates, or -1 without any.
	lastDue, lastDeadline float64
	// released and overdue say that some job has a release date, or a due date before time 0.
	released, overdue bool
}

func (g Gantt) time(t int64) float64 { return float64(t) / math.Pow10(g.TimeDecimals) }

// work calls visit with each part of a slot. A job of no length is a part too.
func (g Gantt) work(s problems.Slot, visit func(kind int, part span)) {
	if g.Shifts.HasDowntime() {
		g.pausedWork(s, visit)
		return
	}
	ready, end := g.time(s.Start+s.Setup), g.time(s.End)
	firstLate := end - (end-ready)*float64(s.Late)/float64(max(s.Items, 1))
	if s.Setup > 0 {
		visit(setupWork, span{g.time(s.Start), ready})
	}
	if s.Late < max(s.Items, 1) {
		visit(timelyWork, span{ready, firstLate})
	}
	if s.Late > 0 {
		visit(lateWork, span{firstLate, end})
	}
}

// newTimeline gathers what the slots say.
func newTimeline(g Gantt) timeline {
	if g.Shifts == nil {
		g.Shifts = worktime.Always()
	}
	t := timeline{Gantt: g, rows: map[int]int{}, batches: map[int]batch{}, lastDue: -1, lastDeadline: -1}
	var free int64
	for _, s := range g.Slots {
		for from, to := range g.Shifts.Within(free, s.Start) {
			t.idle = append(t.idle, span{g.time(from), g.time(to)})
		}
		free = s.End
		t.addRow(s)
		t.addToBatch(s)
	}
	if g.Closing > 0 && len(g.Slots) > 0 {
		closing := g.Slots[len(g.Slots)-1]
		closing.Start = free
		closing.Setup = g.Closing
		closing.End = g.Shifts.Finish(free, g.Closing)
		t.closing = &closing
		free = closing.End
	}
	end := g.time(free) + g.time(g.DeliveryTime)
	// A distant date must not squeeze the schedule.
	t.horizon = max(end, min(max(t.lastDue, t.lastDeadline), 1.3*end))
	if t.horizon == 0 {
		t.horizon = 1
	}
	if len(g.Slots) > 0 {
		t.down = t.downtimes()
	}
	return t
}

func (t *timeline) addRow(s problems.Slot) {
	t.released = t.released || s.Release > 0
	t.overdue = t.overdue || s.Due < 0
	if t.hasDue(s.Job) {
		t.lastDue = max(t.lastDue, t.time(s.Due), 0)
	}
	if deadline, ok := t.deadline(s.Job); ok {
		t.lastDeadline = max(t.lastDeadline, deadline)
	}
	if _, ok := t.rows[s.Job]; ok {
		return
	}
	t.rows[s.Job] = len(t.rows) + 1
	if len(t.names) < mostNamedJobs {
		t.names = append(t.names, plot.Tick{Value: -float64(len(t.rows)), Label: t.rowName(s.Job)})
	}
}

func (t *timeline) addToBatch(s problems.Slot) {
	if s.Batch == 0 {
		return
	}
	b, ok := t.batches[s.Batch]
	if !ok {
		b.from = t.time(s.Start)
		b.name = strconv.Itoa(s.Batch)
		if t.Family != nil {
			b.name = t.Family(s.Job)
		}
	}
	b.to = t.time(s.End)
	t.batches[s.Batch] = b
}

// parts is work, and after the last slot the closing setup too.
func (t timeline) parts(s problems.Slot, visit func(kind int, part span)) {
	t.work(s, visit)
	if t.closing == nil || t.closing.Job != s.Job {
		return
	}
	for from, to := range t.Shifts.Within(t.closing.Start, t.closing.End) {
		visit(setupWork, span{t.time(from), t.time(to)})
	}
}

func (g Gantt) layout() page {
	t := newTimeline(g)
	names := t.names
	x := &ruler{Axis: Axis{Label: cmp.Or(g.TimeLabel, "time")}, from: -0.005 * t.horizon, to: 1.015 * t.horizon}
	if t.released || t.overdue {
		x.from = -0.015 * t.horizon // room for marks at time 0
	}
	if g.TimeDecimals == 0 {
		x.Unit = Count
	}
	if g.Clock != nil {
		x.dates = g.Clock.ticks(x.to)
	}
	if x.dates != nil {
		x.Label = "from " + g.Clock.Start.Format("Monday 2 January 2006, 15:04")
	}
	jobs := float64(max(len(t.rows), 1))
	y := &ruler{from: -jobs - 0.6, to: -0.4}
	height := 62 + vg.Length(max(12*jobs, min(20*jobs, 240)))
	if jobs > mostNamedJobs {
		y.Label, y.Unit, height = "job, in order of start", Count, 5*vg.Inch
		y.from, y.to = -1.01*jobs-0.5, 0.01*jobs-0.5
		names = y.evenTicks(1, jobs, mostTicks)
		for i := range names {
			names[i].Value *= -1
		}
	}
	return page{g.Title, g.Note, t.legend(), ganttWidth, height, func(c draw.Canvas) {
		f := field{Canvas: frame(draw.Crop(c, 0, 0, 0, -stripHeight-margin), x, y, names), x: x, y: y}
		if len(g.Slots) == 0 {
			sayEmpty(f.Canvas, cmp.Or(g.Empty, "no schedule"))
			return
		}
		t.drawBatchShades(f)
		t.drawDowntime(f)
		t.drawIdle(f)
		t.drawRows(f)
		t.drawStrip(f)
	}}
}

func (g Gantt) rowName(job int) string {
	if g.Family == nil {
		return shorten(smallFont, g.Job(job), 130)
	}
	return shorten(smallFont, g.Job(job), 90) + " (" + shorten(smallFont, g.Family(job), 70) + ")"
}

func (t timeline) legend() []entry {
	var legend []entry
	swatch := func(name string, fill color.Color) {
		legend = append(legend, entry{name, func(c draw.Canvas, at vg.Point) { fillRect(c, fill, at.X-8, at.Y-4, at.X+8, at.Y+4) }})
	}
	var present [workKinds]bool
	for _, s := range t.Slots {
		t.parts(s, func(kind int, _ span) { present[kind] = true })
	}
	for kind, name := range workNames {
		if kind == timelyWork && t.NoDueDates {
			name = "work"
		}
		if present[kind] {
			swatch(name, workColours[kind])
		}
	}
	if len(t.idle) > 0 {
		swatch("idle", idleShade)
	}
	if len(t.down) > 0 {
		swatch("downtime", downShade)
	}
	if slices.ContainsFunc(t.Slots, t.pauses) {
		legend = append(legend, entry{"paused", func(c draw.Canvas, at vg.Point) { strokeSample(c, pauseLine, at) }})
	}
	if t.showsBatches() {
		swatch("every other batch", batchShade)
	}
	if t.showsDelivery() {
		legend = append(legend, entry{"delivery", func(c draw.Canvas, at vg.Point) { strokeSample(c, deliveryLine, at) }})
	}
	mark := func(name string, ink color.Color, shape []vg.Point) {
		legend = append(legend, entry{name, func(c draw.Canvas, at vg.Point) { c.FillPolygon(ink, place(shape, at, markerRadius)) }})
	}
	if t.released {
		mark("release date", releaseInk, circle)
	}
	due := cmp.Or(t.DueLabel, "due date")
	if t.lastDue >= 0 {
		mark(due, color.Black, dueMark)
	}
	if t.overdue {
		mark("earlier "+due, color.Black, earlierMark)
	}
	if t.lastDue > t.horizon {
		mark("later "+due, color.Black, laterMark)
	}
	if t.lastDeadline >= 0 {
		mark("deadline", deadlineInk, deadlineMark)
	}
	if t.lastDeadline > t.horizon {
		mark("later deadline", deadlineInk, laterMark)
	}
	return legend
}
