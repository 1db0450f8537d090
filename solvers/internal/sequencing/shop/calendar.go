package shop

import (
	"cmp"
	"math"
	"slices"

	"github.com/schedbench/schedbench/problems"
)

// Calendar converts between the clock and working time. The zero Calendar has no
// downtime. A shift is a stretch between downtimes; the first may be empty, and the
// last never ends.
type Calendar struct {
	// Shift k runs from opens[k] up to closes[k], after worked[k] of working time.
	opens, closes, worked []int64
	// longer[k] is the next shift that is longer than shift k, and longerBefore[k] the
	// last before it, or −1.
	longer, longerBefore []int
}

// newCalendar joins the downtimes that touch or overlap.
func newCalendar(downtime []problems.Interval) Calendar {
	sorted := slices.Clone(downtime)
	sorted = slices.DeleteFunc(sorted, func(down problems.Interval) bool { return down.End <= max(down.Start, 0) })
	if len(sorted) == 0 {
		return Calendar{}
	}
	slices.SortFunc(sorted, func(a, b problems.Interval) int { return cmp.Compare(a.Start, b.Start) })

	c := Calendar{opens: []int64{0}, worked: []int64{0}}
	for _, down := range sorted {
		last := len(c.opens) - 1
		if last > 0 && down.Start <= c.opens[last] {
			c.opens[last] = max(c.opens[last], down.End)
			continue
		}
		c.closes = append(c.closes, max(down.Start, 0))
		c.opens = append(c.opens, down.End)
		c.worked = append(c.worked, c.worked[last]+c.length(last))
	}
	c.closes = append(c.closes, math.MaxInt64)
	c.linkLongerShifts()
	return c
}

func (c *Calendar) length(shift int) int64 { return c.closes[shift] - c.opens[shift] }

func (c *Calendar) linkLongerShifts() {
	count := len(c.opens)
	c.longer = make([]int, count)
	c.longerBefore = make([]int, count)
	for k := range count {
		before := k - 1
		for before >= 0 && c.length(before) <= c.length(k) {
			before = c.longerBefore[before]
		}
		c.longerBefore[k] = before
	}
	for k := count - 2; k >= 0; k-- {
		after := k + 1
		for after < count-1 && c.length(after) <= c.length(k) {
			after = c.longer[after]
		}
		c.longer[k] = after
	}
}

// lastAtMost returns the index of the last value ≤ x of a rising list, or 0.
func lastAtMost(list []int64, x int64) int {
	low := 0
	for size := len(list); size > 1; {
		half := size / 2
		if list[low+half] <= x {
			low += half
		}
		size -= half
	}
	return low
}

// shiftAt is the shift that a time lies in, or that ended last.
func (c *Calendar) shiftAt(time int64) int { return lastAtMost(c.opens, time) }

// Worked is the working time before a time. A negative time stays as it is.
func (c *Calendar) Worked(time int64) int64 {
	if c.opens == nil {
		return time
	}
	k := c.shiftAt(time)
	return c.worked[k] + min(time, c.closes[k]) - c.opens[k]
}

// Earliest is the first time by which so much working time has passed.
func (c *Calendar) Earliest(work int64) int64 {
	if c.opens == nil || work <= 0 {
		return work
	}
	return c.Latest(work-1) + 1
}

// Latest is the last time by which no more than so much working time has passed.
func (c *Calendar) Latest(work int64) int64 {
	if c.opens == nil {
		return work
	}
	k := lastAtMost(c.worked, work)
	return c.opens[k] + work - c.worked[k]
}

// Advance is the end of work that may begin at a time, and pauses over downtime.
func (c *Calendar) Advance(time, length int64) int64 {
	if c.opens == nil || length == 0 {
		return time + length
	}
	return c.Earliest(c.Worked(time) + length)
}

// Retreat is the last time from which Advance ends by a time. It is negative if there is none.
func (c *Calendar) Retreat(time, length int64) int64 {
	if c.opens == nil || length == 0 {
		return time - length
	}
	return c.Latest(c.Worked(time) - length)
}

// firstFit is the first time, from a given one on, at which work of positive length
// can begin and not be interrupted.
func (c *Calendar) firstFit(time, length int64) int64 {
	k := c.shiftAt(time)
	if length <= c.closes[k]-time {
		return time
	}
	k++
	for c.length(k) < length {
		k = c.longer[k]
	}
	return c.opens[k]
}

// lastFit is the last time at which such work can begin, to end by a given time. It is
// negative if there is none.
func (c *Calendar) lastFit(time, length int64) int64 {
	k := c.shiftAt(time)
	begin := min(time, c.closes[k]) - length
	if begin >= c.opens[k] {
		return begin
	}
	k--
	for k >= 0 && c.length(k) < length {
		k = c.longerBefore[k]
	}
	if k < 0 {
		return -1
	}
	return c.closes[k] - length
}

// nextChange is the first time after a given one at which a shift opens or closes.
func (c *Calendar) nextChange(time int64) int64 {
	if c.opens == nil {
		return math.MaxInt64
	}
	k := c.shiftAt(time)
	if time < c.closes[k] {
		return c.closes[k]
	}
	return c.opens[k+1]
}

// works reports whether the machine works from a time to the next.
func (c *Calendar) works(time int64) bool {
	return c.opens == nil || time < c.closes[c.shiftAt(time)]
}
