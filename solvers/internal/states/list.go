// Package states holds the Pareto lists of partial schedules that the dynamic
// programs of several problems share, and the trail that turns a final state
// back into its decisions. Read list.go first.
package states

import (
	"math"
	"sort"
)

// State is a partial schedule: the length of its early part, and its cost.
type State struct {
	Time, Cost int64
	// Path belongs to the Trail. It is 0 in the first state.
	Path Path
}

// List is a Pareto front: times strictly rise and costs strictly fall, so the
// last state is the cheapest.
type List []State

// Move is what one decision adds to a state.
type Move struct {
	Time, Cost int64
	// Mark comes from Trail.Mark.
	Mark Path
}

// After returns the state that the move leads to.
func (s State) After(m Move) State {
	return State{Time: s.Time + m.Time, Cost: s.Cost + m.Cost, Path: s.Path | m.Mark}
}

// Until returns the part of l whose times are at most limit.
func (l List) Until(limit int64) List {
	if len(l) == 0 || l[len(l)-1].Time <= limit {
		return l
	}
	// A bisection without branches, since the knapsack search makes thousands.
	at := 0
	for size := len(l); size > 1; size -= size / 2 {
		var step int
		if l[at+size/2-1].Time <= limit {
			step = -1
		}
		at += size / 2 & step
	}
	return l[:at]
}

// Costing returns the part of l whose costs are at most limit.
func (l List) Costing(limit int64) List {
	return l[sort.Search(len(l), func(i int) bool { return l[i].Cost <= limit }):]
}

// Merge returns the undominated states among a after moveA and b after moveB,
// in linear time. Of two equal states it keeps a's. It reuses the memory of
// dst, which must overlap neither.
func Merge(dst, a List, moveA Move, b List, moveB Move) List {
	size := len(a) + len(b)
	if cap(dst) < size {
		dst = make(List, size, size+size/4)
	}
	dst = dst[:size]
	// dst has n states so far, and the next of a and b are at i and j.
	n, i, j := 0, 0, 0
	cheapest := int64(math.MaxInt64)
	// Which list is next is as good as random, so masks take the place of branches:
	// x>>63 is −1, all ones, if x is negative, and otherwise 0.
	for i < len(a) && j < len(b) {
		s, other := a[i].After(moveA), b[j].After(moveB)
		ahead := other.Time - s.Time
		// s becomes b's state if that is earlier, or as early and cheaper.
		fromB := (ahead + (other.Cost-s.Cost)>>63) >> 63
		s.Time += ahead & fromB
		s.Cost += (other.Cost - s.Cost) & fromB
		s.Path ^= (s.Path ^ other.Path) & Path(fromB)
		// A list advances unless its state is the later one.
		i += 1 + int(ahead>>63)
		j += 1 + int(-ahead>>63)
		// A dominated state is overwritten by the next.
		dst[n] = s
		var kept int
		if s.Cost < cheapest {
			kept = 1
		}
		n += kept
		cheapest = min(cheapest, s.Cost)
	}
	rest, move := a[i:], moveA
	if j < len(b) {
		rest, move = b[j:], moveB
	}
	for _, s := range rest {
		s = s.After(move)
		if s.Cost < cheapest {
			dst[n] = s
			n++
		}
	}
	return dst[:n]
}

// Push appends s unless it is dominated, for moves that depend on the state.
// No state of l may have a later time than s.
func (l List) Push(s State) List {
	if last := len(l) - 1; last >= 0 {
		if l[last].Cost <= s.Cost {
			return l
		}
		if l[last].Time == s.Time {
			l = l[:last]
		}
	}
	return append(l, s)
}

// Trim keeps, in place, the shortest state of each cost interval
// [k·width, (k+1)·width). A dropped state leaves one that is shorter and dearer
// by at most width − 1, so a width of 1 or less drops nothing.
func (l List) Trim(width int64) List {
	if width <= 1 {
		return l
	}
	n := 0
	// floor is where the interval of the last state kept begins.
	floor := int64(math.MaxInt64)
	for _, s := range l {
		if s.Cost >= floor {
			continue
		}
		// Dense lists go on in the next interval, which spares a division.
		if n > 0 && s.Cost >= floor-width {
			floor -= width
		} else {
			floor = s.Cost - s.Cost%width
		}
		l[n] = s
		n++
	}
	return l[:n]
}
