package problems

import (
	"cmp"
	"math"
	"slices"
	"sort"
)

// shift is a stretch of working time, from start up to but not including end.
type shift struct {
	start, end int64
	// before is the working time of all earlier shifts.
	before int64
}

// machine times the jobs of an instance under its calendar.
type machine struct {
	*Sequencing
	// shifts are in order, with downtime between any two. The last never ends.
	shifts []shift
}

func newMachine(in *Sequencing) machine {
	downtime := slices.SortedFunc(slices.Values(in.Downtime), func(a, b Interval) int { return cmp.Compare(a.Start, b.Start) })
	var shifts []shift
	var open, worked int64
	for _, down := range downtime {
		if down.Start == down.End {
			continue
		}
		if down.Start > open {
			shifts = append(shifts, shift{open, down.Start, worked})
			worked += down.Start - open
		}
		open = max(open, down.End)
	}
	return machine{in, append(shifts, shift{open, math.MaxInt64, worked})}
}

// shiftAt returns the index of the shift that holds t, or else of the next.
func (m machine) shiftAt(t int64) int {
	return sort.Search(len(m.shifts)-1, func(i int) bool { return m.shifts[i].end > t })
}

// worked returns the working time before t.
func (m machine) worked(t int64) int64 {
	s := m.shifts[m.shiftAt(t)]
	return s.before + max(t-s.start, 0)
}

// unit returns when the unit of work begins that has so much working time before it.
func (m machine) unit(before int64) int64 {
	i := sort.Search(len(m.shifts)-1, func(i int) bool { return m.shifts[i+1].before > before })
	return m.shifts[i].start + (before - m.shifts[i].before)
}

// finish returns when work that may pause ends, if it may begin at t.
func (m machine) finish(t, work int64) int64 {
	if work == 0 {
		return t
	}
	return m.unit(m.worked(t)+work-1) + 1
}

// begin returns the latest time from which work that may pause is done by t.
func (m machine) begin(t, work int64) int64 {
	if work == 0 {
		return t
	}
	return m.unit(m.worked(t) - work)
}

// lastStretch returns how much of job j must lie in the shift in which it ends.
func (m machine) lastStretch(j int) int64 {
	if m.NoPause {
		return m.Jobs[j].Time
	}
	return min(m.Jobs[j].Time, 1)
}

// endFrom returns the first time from t on at which the calendar lets job j end.
func (m machine) endFrom(j int, t int64) int64 {
	stretch := m.lastStretch(j)
	if stretch == 0 {
		return t
	}
	for i := m.shiftAt(t - 1); ; i++ {
		end := max(t, m.shifts[i].start+stretch)
		if end <= m.shifts[i].end {
			return end
		}
	}
}

// endBy returns the last time up to t at which the calendar lets job j end. There must be one.
func (m machine) endBy(j int, t int64) int64 {
	stretch := m.lastStretch(j)
	if stretch == 0 {
		return t
	}
	for i := m.shiftAt(t); ; i-- {
		end := min(t, m.shifts[i].end)
		if end >= m.shifts[i].start+stretch {
			return end
		}
	}
}

// earliestEnd returns when job j ends, with that setup, if the machine is free from t on.
func (m machine) earliestEnd(j int, setup, t int64) int64 {
	job := &m.Jobs[j]
	if m.SetupAfterRelease {
		t = max(t, job.Release)
	}
	ready := max(m.finish(t, setup), job.Release)
	return m.endFrom(j, m.finish(ready, job.Time))
}

// latestStart returns when the slot's setup must begin for its job to end at t.
func (m machine) latestStart(slot *Slot, t int64) int64 {
	return m.begin(t, slot.Setup+m.Jobs[slot.Job].Time)
}
