// Package worktime converts between the clock and the working time of a machine
// with downtime. It is the checker's arithmetic, so no solver may use it.
package worktime

import (
	"cmp"
	"iter"
	"math"
	"slices"
	"sort"
)

// Shift is a stretch of working time, from Start up to but not including End.
type Shift struct {
	Start, End int64
	// before is the working time of all earlier shifts.
	before int64
}

// Shifts are in order, with downtime between any two. The last never ends. Times count from 0.
type Shifts []Shift

// Between returns the shifts that the downtimes leave, which may overlap and come in any order.
func Between[I ~struct{ Start, End int64 }](downtime []I) Shifts {
	type interval struct{ Start, End int64 }
	var sorted []interval
	for _, given := range downtime {
		if down := interval(given); down.Start < down.End {
			sorted = append(sorted, down)
		}
	}
	slices.SortFunc(sorted, func(a, b interval) int { return cmp.Compare(a.Start, b.Start) })
	var shifts Shifts
	var open, worked int64
	for _, down := range sorted {
		if down.Start > open {
			shifts = append(shifts, Shift{open, down.Start, worked})
			worked += down.Start - open
		}
		open = max(open, down.End)
	}
	return append(shifts, Shift{open, math.MaxInt64, worked})
}

// Always returns the shifts of a machine without downtime.
func Always() Shifts { return Shifts{{End: math.MaxInt64}} }

// HasDowntime reports whether the machine ever stops.
func (s Shifts) HasDowntime() bool { return s[len(s)-1].Start > 0 }

func (s Shifts) index(t int64) int {
	return sort.Search(len(s)-1, func(i int) bool { return s[i].End > t })
}

// At returns the shift that holds t, or else the next.
func (s Shifts) At(t int64) Shift { return s[s.index(t)] }

// Worked returns the working time before t.
func (s Shifts) Worked(t int64) int64 {
	shift := s.At(t)
	return shift.before + max(t-shift.Start, 0)
}

// Down returns the downtime between two times.
func (s Shifts) Down(from, to int64) int64 { return to - from - (s.Worked(to) - s.Worked(from)) }

// unit returns when the unit of work begins that has so much working time before it.
func (s Shifts) unit(before int64) int64 {
	i := sort.Search(len(s)-1, func(i int) bool { return s[i+1].before > before })
	return s[i].Start + (before - s[i].before)
}

// Finish returns when work that may pause ends, if it may begin at t. Work of length 0 does not wait.
func (s Shifts) Finish(t, work int64) int64 {
	if work == 0 || !s.HasDowntime() {
		return t + work
	}
	return s.unit(s.Worked(t)+work-1) + 1
}

// Begin returns the latest time from which work that may pause is done by t. There must be one.
func (s Shifts) Begin(t, work int64) int64 {
	if work == 0 || !s.HasDowntime() {
		return t - work
	}
	return s.unit(s.Worked(t) - work)
}

// EndFrom returns the first time from t on that ends a stretch of so much unbroken work.
func (s Shifts) EndFrom(t, stretch int64) int64 {
	if stretch == 0 {
		return t
	}
	for i := s.index(t - 1); ; i++ {
		end := max(t, s[i].Start+stretch)
		if end <= s[i].End {
			return end
		}
	}
}

// EndBy returns the last time up to t that ends a stretch of so much unbroken work. There must be one.
func (s Shifts) EndBy(t, stretch int64) int64 {
	if stretch == 0 {
		return t
	}
	for i := s.index(t); ; i-- {
		end := min(t, s[i].End)
		if end >= s[i].Start+stretch {
			return end
		}
	}
}

// Within yields the start and end of each stretch of working time between two times.
func (s Shifts) Within(from, to int64) iter.Seq2[int64, int64] {
	return func(yield func(start, end int64) bool) {
		for _, shift := range s[s.index(from):] {
			start := max(from, shift.Start)
			if start >= to || !yield(start, min(to, shift.End)) {
				return
			}
		}
	}
}
