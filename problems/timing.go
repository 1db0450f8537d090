package problems

import (
	"encoding/binary"
	"errors"
	"math"
	"slices"
)

// This file times an order at least cost where waiting can pay. Downtime and fixed
// penalties make a job's cost jump, so the least cost of a prefix is not convex in
// its end. It is still piecewise linear, and a dynamic program carries it along the
// order as a curve: the ends of the prefix that are cheaper than every earlier end.
// An end that is not on the curve is never needed, since an earlier and no dearer
// one leaves the later jobs every choice that it does.
//
// The work grows with jobs × downtimes × the jobs that wait in one block. So it is slight
// near due-date order, and greatest in a random order or with a common due date.

// span holds the times from first to last, both included.
type span struct{ first, last int64 }

// piece is a part of a curve on which the cost is linear.
type piece struct {
	span
	// cost is that at first.
	cost, slope int64
}

func (p piece) at(t int64) int64 { return p.cost + p.slope*(t-p.first) }

// curve has its pieces in order of time. Its cost falls strictly.
type curve []piece

// offer appends the part of p, which lies after all of the curve, that is cheaper than the curve.
func (c curve) offer(p piece) curve {
	if p.slope >= 0 || p.first == p.last {
		p.last = p.first
		p.slope = 0
	}
	if len(c) == 0 {
		return append(c, p)
	}
	tail := &c[len(c)-1]
	least := tail.at(tail.last)
	if p.at(p.last) >= least {
		return c
	}
	if p.cost >= least {
		first := p.first + (p.cost-least)/-p.slope + 1
		p.cost = p.at(first)
		p.first = first
	}
	step := p.cost - least
	continues := p.first == tail.last+1 &&
		(tail.slope == step || tail.first == tail.last) && (p.slope == step || p.first == p.last)
	if !continues {
		return append(c, p)
	}
	tail.last = p.last
	tail.slope = step
	return c
}

// ends is a curve without its costs, packed because one is kept for each job. It has
// the distances from each span's first to its last end, and from there to the next.
type ends []byte

func (c curve) appendEnds(packed ends) ends {
	var previous int64
	for i := 0; i < len(c); i++ {
		first := c[i].first
		for i+1 < len(c) && c[i+1].first == c[i].last+1 {
			i++
		}
		packed = binary.AppendUvarint(packed, uint64(first-previous))
		packed = binary.AppendUvarint(packed, uint64(c[i].last-first))
		previous = c[i].last
	}
	return packed
}

// cheapestBy returns the last end up to limit. There must be one.
func (e ends) cheapestBy(limit int64) int64 {
	next := func() int64 {
		distance, size := binary.Uvarint(e)
		e = e[size:]
		return int64(distance)
	}
	var last int64
	for len(e) > 0 {
		first := last + next()
		if first > limit {
			break
		}
		last = first + next()
	}
	return min(last, limit)
}

// gainsByWaiting reports whether the job's cost falls as its end nears its due date.
func (j *SequencingJob) gainsByWaiting() bool { return !j.NoDue && j.Earliness > j.Holding }

// costFrom returns the job's cost from the end t on, as far as it is linear.
func (j *SequencingJob) costFrom(t int64) piece {
	p := piece{span: span{t, math.MaxInt64}, cost: j.Holding * t, slope: j.Holding}
	switch {
	case j.NoDue:
	case t <= j.Due:
		p.last = j.Due
		p.cost += j.Earliness * (j.Due - t)
		p.slope -= j.Earliness
	default:
		p.cost += j.LateCost + j.Weight*(t-j.Due)
		p.slope += j.Weight
	}
	return p
}

// mostRemembered limits the bytes that the program keeps for its way back.
const mostRemembered = 512 << 20

var errTimingTooLarge = errors.New("timing this order at least cost takes too much memory; give each job's end")

// delay moves slots that end as early as they can to the earliest ends of least cost.
func (m machine) delay(slots []Slot) error {
	convex := len(m.Downtime) == 0
	pays := false
	for _, slot := range slots {
		job := &m.Jobs[slot.Job]
		pays = pays || job.gainsByWaiting()
		convex = convex && job.Deadline == nil && job.LateCost == 0 && job.Holding == 0
	}
	switch {
	case !pays:
		return nil
	case convex:
		m.delayConvex(slots)
		return nil
	}
	return m.delayByCurves(slots)
}

func (m machine) delayByCurves(slots []Slot) error {
	useful := make([]ends, len(slots))
	remembered := 0
	before := curve{{}} // the empty prefix ends at 0, for nothing
	var spare curve
	var packed ends
	for i, window := range m.windows(slots) {
		before, spare = m.extend(before, &slots[i], window, spare[:0]), before
		packed = before.appendEnds(packed[:0])
		useful[i] = slices.Clone(packed)
		remembered += len(packed)
		if remembered > mostRemembered {
			return errTimingTooLarge
		}
	}
	limit := MaxValue
	for i := range slices.Backward(slots) {
		slots[i].End = useful[i].cheapestBy(limit)
		limit = m.latestStart(&slots[i], slots[i].End)
	}
	// The windows may have held back a job to which its end is all the same.
	var free int64
	for i := range slots {
		slot := &slots[i]
		job := &m.Jobs[slot.Job]
		earliest := m.earliestEnd(slot.Job, slot.Setup, free)
		if job.costFrom(earliest).cost <= job.costFrom(slot.End).cost {
			slot.End = earliest
		}
		free = slot.End
	}
	return nil
}

// windows returns for each slot the ends among which some cheapest timing lies.
//
// The earlier of two timings, job by job, is a timing, and so is the later. The last
// ends are those of the earliest timing in which no job could gain by waiting more, so
// moving jobs back to them costs nothing. The first ends are those of the latest timing
// in which no job's cost has begun to rise, so moving jobs on to them costs nothing.
func (m machine) windows(slots []Slot) []span {
	windows := make([]span, len(slots))
	var free int64
	for i, slot := range slots {
		job := &m.Jobs[slot.Job]
		free = m.earliestEnd(slot.Job, slot.Setup, free)
		if job.gainsByWaiting() {
			free = m.endFrom(slot.Job, max(free, job.Due))
		}
		windows[i].last = min(free, job.latestEnd())
	}
	limit := MaxValue
	for i, slot := range slices.Backward(slots) {
		first := min(limit, windows[i].last)
		if cost := m.Jobs[slot.Job].costFrom(slot.End); cost.slope > 0 {
			first = slot.End
		} else {
			first = m.shifts.EndBy(min(first, cost.last), m.lastStretch(slot.Job))
		}
		windows[i].first = first
		limit = m.latestStart(&slot, first)
	}
	return windows
}

// extend appends to next the curve of the prefix that ends with the slot.
func (m machine) extend(before curve, slot *Slot, window span, next curve) curve {
	job := &m.Jobs[slot.Job]
	for t := window.first; t <= window.last; {
		start := m.startFrom(slot, t)
		last := min(start.last, window.last)
		for t <= last {
			free := start.at(t)
			for len(before) > 1 && before[1].first <= free {
				before = before[1:]
			}
			prefix := before[0]
			p := job.costFrom(t)
			p.cost += prefix.at(min(free, prefix.last))
			p.last = min(p.last, last)
			switch {
			case start.slope == 0:
			case free < prefix.last:
				p.last = min(p.last, t+(prefix.last-free))
				p.slope += prefix.slope
			case len(before) > 1:
				p.last = min(p.last, t+(before[1].first-1-free))
			}
			next = next.offer(p)
			t = p.last + 1
		}
		t = m.endFrom(slot.Job, t)
	}
	return next
}

// startFrom returns latestStart, in place of a cost, from the possible end t on, as
// far as it is linear and the ends are possible.
func (m machine) startFrom(slot *Slot, t int64) piece {
	processing := m.Jobs[slot.Job].Time
	start := piece{span: span{t, t}, cost: m.latestStart(slot, t)}
	now := m.shifts.At(t)
	switch {
	case slot.Setup+processing == 0:
		start.last = MaxValue
		start.slope = 1
	case t >= now.Start:
		then := m.shifts.At(start.cost)
		start.last = t + min(now.End-t, then.End-1-start.cost)
		start.slope = 1
	case processing == 0:
		start.last = now.Start // only such a job can end during downtime
	}
	return start
}
