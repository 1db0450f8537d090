package local

import (
	"math"
	"slices"

	"github.com/schedbench/schedbench/solvers/internal/core"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/shop"
)

// slot is a job at its place in a line. The cut of a slot is the point before it.
type slot struct {
	// id indexes the line's jobs and setups.
	id int
	// paid is the setup at the cut.
	paid, end int64
	shop.Job
	// hold is the start of a job that idle time precedes, if earliness has a price,
	// and floor the later of that and its release date. Moves are priced as if no job
	// that stays in place started before its floor.
	hold, floor int64
	// own is the job's penalty.
	own int64
	// cost, slope and gaps sum up to this slot: penalties, their slopes in time, and
	// cuts with idle time.
	cost, slope int64
	gaps        int
	// push is the slope of the penalties from here to the next gap.
	push int64
	// active says that the cut is new, so that moves there may gain.
	active bool
}

func (s *slot) start() int64 { return s.end - s.Time }

func (s *slot) penalty(end int64) int64 {
	return max(end-s.Due, 0)*s.Weight + max(s.Due-end, 0)*s.Earliness
}

// gradient is a subgradient of penalty.
func (s *slot) gradient(end int64) (slope int64) {
	if end > s.Due {
		slope = s.Weight
	}
	if end < s.Due {
		slope = -s.Earliness
	}
	return slope
}

// line is a timed order under a sum of convex penalties. Slot 0 stands for what
// came before. Slots 1 to free may move; those after them may not, and the last
// stands for all that follows.
//
// Its estimates may overflow on extreme data. That only misleads the search,
// since Improver takes every cost from the Shop.
type line struct {
	shop  *shop.Shop
	slots []slot
	free  int
	// jobs holds the shop's index for each id.
	jobs []int
	// from[a][b] and into[b][a] are the setup between two ids.
	from, into [][]int64
	// longest is the longest setup paid.
	longest int64
	// breakpoints is scratch for insertIdleTime.
	breakpoints core.Heap[int64]
}

// newLine leaves the line without setup tables, and untimed.
func newLine(s *shop.Shop, last int, end int64, order []int, free int) *line {
	l := &line{shop: s, free: free, slots: make([]slot, len(order)+2), jobs: slices.Concat([]int{last}, order)}
	l.slots[0].end = end
	for i, j := range order {
		l.slots[i+1] = slot{id: i + 1, Job: s.Jobs[j], paid: s.Setup(l.jobs[i], j), active: true}
	}
	l.slots[len(order)+1].id = len(order) + 1
	return l
}

// wholeLine returns the timed line of an order of all jobs.
func wholeLine(s *shop.Shop, order []int) *line {
	l := newLine(s, shop.First, 0, order, len(order))
	l.tabulate()
	l.refresh(1)
	return l
}

// tabulate fills the setup tables. Without setups all rows are one.
func (l *line) tabulate() {
	size := len(l.slots)
	l.from = make([][]int64, size)
	l.into = make([][]int64, size)
	if !l.shop.HasSetups() {
		zeros := make([]int64, size)
		for a := range size {
			l.from[a] = zeros
			l.into[a] = zeros
		}
		return
	}
	for a := range size {
		l.from[a] = make([]int64, size)
		l.into[a] = make([]int64, size)
	}
	for a := range size - 1 {
		for b := 1; b < size-1; b++ {
			setup := l.shop.Setup(l.jobs[a], l.jobs[b])
			l.from[a][b] = setup
			l.into[b][a] = setup
		}
	}
}

func (l *line) cost() int64 { return l.slots[len(l.slots)-1].cost }

// order appends the jobs that may move.
func (l *line) order(to []int) []int {
	for i := 1; i <= l.free; i++ {
		to = append(to, l.jobs[l.slots[i].id])
	}
	return to
}

// arrange puts the jobs of a line over the whole shop in another order.
func (l *line) arrange(order []int) {
	ids := shop.Places(l.jobs[1:])
	for i, j := range order {
		l.slots[i+1] = slot{id: ids[j] + 1, Job: l.shop.Jobs[j], active: true}
	}
	l.refresh(1)
}

// refresh times the slots, of which those before first have not changed.
func (l *line) refresh(first int) {
	s := l.slots
	if l.from != nil {
		for i := first; i < len(s); i++ {
			s[i].paid = l.from[s[i-1].id][s[i].id]
		}
	}
	mayWait := l.shop.HasEarliness()
	if mayWait {
		first = 1
		l.insertIdleTime()
	}
	for i := first; i < len(s); i++ {
		before, at := &s[i-1], &s[i]
		ready := before.end + at.paid
		at.hold = 0
		if !mayWait {
			at.end = max(ready, at.Release) + at.Time
		} else if at.start() > ready {
			at.hold = at.start()
		}
		at.floor = max(at.hold, at.Release)
		at.own = at.penalty(at.end)
		at.cost = before.cost + at.own
		at.slope = before.slope + at.gradient(at.end)
		at.gaps = before.gaps
		if at.start() > ready {
			at.gaps++
		}
	}
	l.sumBackwards()
}

// sumBackwards sets each slot's push, and the longest setup.
func (l *line) sumBackwards() {
	s := l.slots
	var push, longest int64
	for i := len(s) - 1; i > 0; i-- {
		before, at := &s[i-1], &s[i]
		push += at.slope - before.slope
		at.push = push
		longest = max(longest, at.paid)
		if at.gaps > before.gaps {
			push = 0
		}
	}
	l.longest = longest
}

// insertIdleTime sets the best ends, by the method of Garey, Tarjan and Wilfong, as in
// Shop.Cost. Between its two passes a slot's hold is the work so far, and its end the
// idle time that is best for the slots so far.
func (l *line) insertIdleTime() {
	s := l.slots
	breakpoints := l.breakpoints[:0]
	earliest := s[0].end
	var work int64
	for i := 1; i < len(s); i++ {
		at := &s[i]
		earliest = max(earliest+at.paid, at.Release) + at.Time
		work += at.paid + at.Time
		// A breakpoint at less idle time than is forced never matters.
		if at.Due > earliest {
			breakpoints.Push(work-at.Due, at.Earliness+at.Weight)
		}
		for rising := at.Weight; len(breakpoints) > 0; breakpoints.Pop() {
			top := &breakpoints[0]
			if top.Value > rising {
				top.Value -= rising
				break
			}
			rising -= top.Value
		}
		at.hold = work
		at.end = earliest - work
		if len(breakpoints) > 0 {
			at.end = max(at.end, -breakpoints[0].Key)
		}
	}
	idle := int64(math.MaxInt64)
	for i := len(s) - 1; i > 0; i-- {
		idle = min(idle, s[i].end)
		s[i].end = s[i].hold + idle
	}
	l.breakpoints = breakpoints
}
