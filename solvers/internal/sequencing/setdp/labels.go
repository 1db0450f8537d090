package setdp

import (
	"cmp"
	"math"
	"slices"

	"github.com/schedbench/schedbench/solvers/internal/core"
)

// label is an order of some jobs, whose last job ends at a time for a cost. With
// earliness it is a linear piece of the order's cost: ending up to span later
// saves gain for each unit of time.
type label struct {
	time, cost int64
	span, gain int64
	// bound is a scaled lower bound on every order that starts so.
	bound int64
	link
}

// link is a label's last job, and the label in the layer before that it extends.
type link struct{ parent, job int32 }

func (l *label) end() int64          { return l.time + l.span }
func (l *label) least() int64        { return l.cost - l.gain*l.span }
func (l *label) at(time int64) int64 { return l.cost - l.gain*(time-l.time) }

// cut keeps the part of a label between two times.
func (l *label) cut(from, to int64) { l.time, l.cost, l.span = from, l.at(from), to-from }

// covers reports whether a label does as well as another with no span, if it may
// lose lag on its next setup, and each unit of delay costs at most weight.
func (l *label) covers(other *label, lag, weight int64) bool {
	delay := l.time - other.time + lag
	return l.cost <= other.cost && (delay <= 0 || weight < math.MaxInt64 && core.MulSat(delay, weight) <= other.cost-l.cost)
}

// envelope appends the parts of the pieces that are cheaper than all others that
// end no later. It reorders and overwrites the pieces.
func envelope(front, pieces []label) []label {
	slices.SortFunc(pieces, func(a, b label) int { return cmp.Compare(a.time, b.time) })
	// The pieces before active have begun, and those from next on have not.
	active, next, base := 0, 0, len(front)
	for now, level := int64(0), int64(math.MaxInt64); ; {
		for ; next < len(pieces) && pieces[next].time <= now; next++ {
			pieces[active] = pieces[next]
			active++
		}
		active = len(slices.DeleteFunc(pieces[:active], func(l label) bool { return l.end() < now || l.least() >= level }))
		until := int64(math.MaxInt64)
		if next < len(pieces) {
			until = pieces[next].time - 1
		}
		if active == 0 {
			if next == len(pieces) {
				return front
			}
			now = until + 1
			continue
		}
		lowest := &pieces[0]
		for k := 1; k < active; k++ {
			if l := &pieces[k]; l.at(now) < lowest.at(now) || l.at(now) == lowest.at(now) && l.gain > lowest.gain {
				lowest = l
			}
		}
		until = min(until, lowest.end())
		for k := range active {
			if l := &pieces[k]; l.gain > lowest.gain {
				until = min(until, core.AddSat(now, (l.at(now)-lowest.at(now))/(l.gain-lowest.gain)))
			}
		}
		if lowest.at(until) < level {
			if lowest.at(now) >= level {
				now += (lowest.at(now)-level)/lowest.gain + 1
			}
			part := *lowest
			part.cut(now, until)
			front, level = join(front, base, part), part.least()
		}
		now = until + 1
	}
}

// join appends a part, or lengthens the last one after base if it continues that.
func join(front []label, base int, part label) []label {
	if len(front) > base {
		last := &front[len(front)-1]
		if last.link == part.link && last.gain == part.gain && last.end()+1 == part.time && last.least()-last.gain == part.cost {
			last.span += part.span + 1
			return front
		}
	}
	return append(front, part)
}
