package jobtable

import (
	"cmp"
	"errors"
	"math"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/schedbench/schedbench/internal/decimal"
	"github.com/schedbench/schedbench/internal/instance"
	"github.com/schedbench/schedbench/internal/instance/schema"
	"github.com/schedbench/schedbench/internal/message"
	"github.com/schedbench/schedbench/problems"
)

// calendar says when the machine is down, in seconds from --start.
type calendar struct {
	// breaks are those of the week in which it starts, so that some may be negative. They recur.
	breaks []period
	closed []period
}

// addSwitches puts the flags that only some problems honour among the columns.
func (t *jobTable) addSwitches() error {
	add := func(f field, given bool) {
		if given {
			t.columns = append(t.columns, &column{heading: heading{field: f}, index: fromOption})
		}
	}
	add(shiftsField, t.opts.Shifts != nil)
	add(closedField, t.opts.Closed != nil)
	add(afterReleaseField, t.opts.SetupAfterRelease)
	switch {
	case t.hasDowntime() && t.opts.Start == "":
		return t.errorf("--shifts and --closed need the date at which the machine starts; give --start, such as --start 2026-03-02T06:00")
	case t.opts.NoPause && !t.hasDowntime():
		return t.errorf("--no-pause keeps jobs from pausing over downtime, but there is none; give --shifts or --closed")
	}
	return nil
}

func (t *jobTable) hasDowntime() bool { return t.has(shiftsField) || t.has(closedField) }

// refuseWorkDays stops at work that is counted in days, which have 24 hours here but not in a shift plan.
func (t *jobTable) refuseWorkDays() error {
	if !t.has(shiftsField) {
		return nil
	}
	for _, c := range t.columns {
		if c.field.Unit != schema.Time || slices.Contains(datedFields, c.field) {
			continue
		}
		for job, v := range c.values {
			unit := v.unit
			if parts := spanParts(t.text(c, job)); parts != nil {
				unit = parts[0].unit
			}
			if cmp.Or(unit, c.unit, unitNamed(t.opts.TimeUnit)) >= instance.Day && !v.isZero() {
				return t.cellError(c, job, "with --shifts, a day of work could be 24 hours or one day's shifts; give this in hours")
			}
		}
	}
	return nil
}

// readCalendar reads --shifts and --closed.
func (t *jobTable) readCalendar(start moment, order dateOrder) error {
	var shifts []period
	for _, text := range t.opts.Shifts {
		periods, err := readShifts(text)
		if err != nil {
			return t.errorf("--shifts: %w", err)
		}
		shifts = append(shifts, periods...)
	}
	if shifts != nil {
		hour, minute, second := start.Clock()
		day := (int(start.Weekday()) + 6) % 7
		intoWeek := int64(day*secondsPerDay + hour*3600 + minute*60 + second)
		for _, p := range weeklyBreaks(shifts) {
			t.calendar.breaks = append(t.calendar.breaks, period{Start: p.Start - intoWeek, End: p.End - intoWeek})
		}
		t.note("the machine works %s", strings.Join(t.opts.Shifts, "; "))
	}
	for _, text := range t.opts.Closed {
		periods, err := readClosed(text, start, order)
		if err != nil {
			return t.errorf("--closed: %q %w", message.Clip(text), err)
		}
		t.calendar.closed = append(t.calendar.closed, periods...)
	}
	if t.opts.Closed != nil {
		t.note("the machine is down on %s", strings.Join(t.opts.Closed, "; "))
	}
	return nil
}

var (
	dateRange     = regexp.MustCompile(` ?\.\. ?| to | - | – `)
	errNotClosed  = errors.New("is not a day such as 2026-12-25, or a range such as 2026-12-24..2026-12-26 or \"2026-12-22 08:00..2026-12-22 12:00\"")
	errBackwards  = errors.New("ends before it starts")
	errOrderInDay = errors.New("could have the day or the month first; write it as in 2026-12-25, or give --date-order")
)

// readClosed reads days and ranges, with commas between them. A range includes its last day, unless that has a time.
func readClosed(text string, start moment, order dateOrder) (periods []period, err error) {
	parts := []string{text}
	if !isDate(dateRange.Split(text, 2)[0]) || strings.Count(text, "..") > 0 {
		parts = strings.Split(text, ",")
	}
	for _, part := range parts {
		var ends []moment
		for _, end := range dateRange.Split(strings.TrimSpace(part), 2) {
			if order == "" && readBothWays(end).ambiguous {
				return nil, errOrderInDay
			}
			date, err := readDate(end, cmp.Or(readBothWays(end).shows, order), start.Location())
			if err != nil {
				return nil, errNotClosed
			}
			ends = append(ends, date)
		}
		first, last := ends[0], ends[len(ends)-1]
		p := period{Start: first.Unix() - start.Unix(), End: last.Unix() - start.Unix()}
		if !last.hasClock {
			p.End += secondsPerDay
		}
		switch {
		case len(ends) == 1 && first.hasClock:
			return nil, errNotClosed
		case p.End <= p.Start:
			return nil, errBackwards
		}
		periods = append(periods, p)
	}
	return periods, nil
}

// inUnits returns seconds in the unit of the table's times, rounded down if need be.
func (t *jobTable) inUnits(seconds int64) value {
	n, exact := decimal.FromInt(1000*seconds).Over(t.unit.Milliseconds(), MaxDecimals)
	return value{number: n, inexact: !exact}
}

// calendarEdges returns the times that the scale must be able to hold. Those of later weeks need no more decimals.
func (t *jobTable) calendarEdges() (edges []value) {
	for _, p := range slices.Concat(t.calendar.breaks, t.calendar.closed) {
		edges = append(edges, t.inUnits(p.Start), t.inUnits(p.End))
	}
	return edges
}

// workload bounds what any order of the jobs needs, in seconds.
type workload struct {
	jobs int
	// ready is the last time for which a job may wait.
	ready float64
	// work is the sum of the processing times. longest is the largest, which longestJob has.
	work, longest float64
	longestJob    int
	// setup is the longest of any kind.
	setup float64
}

func (t *jobTable) workload() workload {
	w := workload{jobs: len(t.jobs)}
	seconds := func(c *column, i int) float64 { return c.at(i).number.Float() * t.unit.Seconds() }
	for _, c := range t.columns {
		waits := c.field == schema.Release || c.field == schema.Due && t.uses(t.problem, schema.Earliness)
		switch {
		case c.field == schema.Processing:
			for job := range t.jobs {
				w.work += seconds(c, job)
				if seconds(c, job) > w.longest {
					w.longest = seconds(c, job)
					w.longestJob = job
				}
			}
		case waits:
			for i := range c.values {
				w.ready = max(w.ready, seconds(c, i))
			}
		case c.field.Unit == schema.Time && !slices.Contains(datedFields, c.field):
			for i := range c.values {
				w.setup = max(w.setup, seconds(c, i))
			}
		}
	}
	return w
}

// slack, in seconds, covers the errors of floating point.
const slack = 1e-3

// latestEnd returns a time by which every order is done if no job waits without
// cause, or +Inf if that is after the last of the downtimes. It gives each job the
// longest setup and, where work cannot pause, the longest processing time too.
func (w workload) latestEnd(down []period, noPause bool) float64 {
	now := w.ready
	// spend lets so much working time pass, in one stretch if it cannot pause.
	spend := func(seconds float64, pauses bool) {
		for ; len(down) > 0; down = down[1:] {
			stretch := max(float64(down[0].Start)-now, 0)
			if stretch >= seconds-slack && stretch > 0 {
				now += seconds
				return
			}
			if pauses {
				seconds -= stretch
			}
			now = max(now, float64(down[0].End))
		}
		now = math.Inf(1)
	}
	if !noPause {
		spend(w.work+float64(w.jobs+1)*w.setup, true)
		return now
	}
	for range w.jobs {
		spend(w.setup, true)
		spend(w.longest, false)
	}
	spend(w.setup, true)
	return now
}

// weeks returns the downtime of so many weeks, in order.
func (c calendar) weeks(count int64) []period {
	var down []period
	for week := range count {
		for _, p := range c.breaks {
			down = append(down, period{Start: p.Start + week*secondsPerWeek, End: p.End + week*secondsPerWeek})
		}
	}
	end := down[len(down)-1].End
	return slices.DeleteFunc(merge(append(down, c.closed...)), func(p period) bool { return p.Start >= end })
}

// downtime returns the periods as far ahead as any schedule needs, and a week more.
func (t *jobTable) downtime() ([]period, error) {
	c := t.calendar
	if c.breaks == nil {
		return merge(slices.Clone(c.closed)), nil
	}
	w := t.workload()
	if t.opts.NoPause {
		if err := t.requireStretch(w); err != nil {
			return nil, err
		}
	}
	for weeks := int64(4); ; weeks *= 2 {
		down := c.weeks(weeks)
		end := w.latestEnd(down, t.opts.NoPause) + secondsPerWeek
		if end < float64((weeks-1)*secondsPerWeek) {
			down = slices.DeleteFunc(down, func(p period) bool { return float64(p.Start) > end })
			if len(down) <= schema.MaxIntervals {
				return down, nil
			}
		}
		if weeks*int64(len(c.breaks)) > 2*schema.MaxIntervals {
			return nil, t.errorf("--shifts: the jobs may reach so far ahead that there would be more than the limit of %d breaks; check the unit of the times, and the last dates", schema.MaxIntervals)
		}
	}
}

// requireStretch stops at a job that is longer than the machine ever works without a break.
func (t *jobTable) requireStretch(w workload) error {
	down := calendar{breaks: t.calendar.breaks}.weeks(3)
	var longest int64
	for i := 1; i < len(down); i++ {
		longest = max(longest, down[i].Start-down[i-1].End)
	}
	if w.longest <= float64(longest)+slack {
		return nil
	}
	asSpan := func(seconds float64) time.Duration { return time.Duration(min(seconds, math.MaxInt32)) * time.Second }
	return t.cellError(t.column(schema.Processing), w.longestJob, "job %q takes %s and fits between no two downtimes, which are at most %s apart; split it, or leave out --no-pause",
		message.Clip(t.jobName(w.longestJob)), asSpan(math.Ceil(w.longest-slack)), asSpan(float64(longest)))
}

// fillCalendar sets the instance's downtime and switches. A downtime that the scale
// cannot hold is shortened, so that work which fills a shift exactly still fits.
func (t *jobTable) fillCalendar(s scale, in problems.Instance) error {
	for _, f := range t.problem.Flags {
		*f.Flipped(in) = f.Field == schema.Resumable && t.opts.NoPause || f.Field == schema.SetupAfterRelease && t.opts.SetupAfterRelease
	}
	if !t.hasDowntime() {
		return nil
	}
	down, err := t.downtime()
	if err != nil {
		return err
	}
	// floor returns a time on the scale, rounded down.
	floor := func(seconds int64) (int64, bool) {
		n, _ := t.inUnits(seconds).number.Over(1, s.time)
		return n.Truncate(s.time)
	}
	var scaled []period
	for _, p := range down {
		negatedStart, _ := floor(-p.Start)
		end, fits := floor(p.End)
		if !fits || end > problems.MaxValue {
			return t.errorf("the downtime reaches past %d, where sums could overflow int64%s", problems.MaxValue, s.advice())
		}
		if -negatedStart < end {
			scaled = append(scaled, period{Start: -negatedStart, End: end})
		}
	}
	t.problem.Intervals[0].Set(in, scaled)
	return nil
}
