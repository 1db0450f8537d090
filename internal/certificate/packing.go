package certificate

import (
	"cmp"
	"slices"
)

// With these limits no sum of costs reaches 2⁵⁰ in size, which is far from infinite.
const (
	unit          = 1 << 12 // the cost of a batch in the packing bound
	maxMultiplier = 1 << 30
	maxNodes      = 1 << 16
	maxArcs       = 1 << 17
	maxHorizon    = 1 << 22
	maxCells      = 1 << 25
)

// arc is a possible batch. Its length and its window of ends are in coarse time.
type arc struct {
	from, to                 int
	length, earliest, latest int64
}

// packing is the packing bound (Lemma 5).
type packing struct {
	multipliers []int64
	// While solved, cheapest has at t the least cost of a packing of [0, t] by the part's
	// arcs, and undo what it was in each arc's window before that arc.
	solved         bool
	cheapest, undo []int64
}

// startSweep has one state, the empty schedule, and the arcs that the path bound allows.
func startSweep(p *paths, cutoff int64, r *reader) *sweep {
	shift := r.number("sweep", 0, 62)
	s := &sweep{chains: p.chains, cutoff: cutoff, spend: r.spend}
	time := s.coarse(shift)
	require(len(s.family) <= maxNodes && time.horizon <= maxHorizon, "a sweep cannot have so many nodes or times")
	var cells int64
	for to, f := range s.family {
		for from := s.first[f]; from < to; from++ {
			// Rounding takes less than 1 from the jobs after each node, and nothing at shift 0.
			earliest := s.earliestEnd(from, to)>>shift - min(shift, 1)*int64(len(s.family))
			length := time.length(from, to)
			a := arc{from, to, length, max(earliest, length), time.due(from, to)}
			if a.earliest <= a.latest && p.boundWith(from, to) <= cutoff*priceUnit {
				s.arcs = append(s.arcs, a)
				cells += a.latest - a.earliest + 1
				require(len(s.arcs) <= maxArcs && cells <= maxCells, "a sweep cannot have so many arcs or ends")
			}
		}
	}
	slices.SortFunc(s.arcs, func(a, b arc) int {
		return cmp.Or(cmp.Compare(s.due(a.from, a.to), s.due(b.from, b.to)), a.from-b.from, a.to-b.to)
	})
	s.packing = packing{multipliers: make([]int64, len(s.family)), cheapest: make([]int64, time.horizon+1), undo: make([]int64, 0, cells)}
	s.states = []state{{left: s.horizon, coarseLeft: time.horizon}}
	for _, v := range s.last {
		s.rows = append(s.rows, uint16(v))
	}
	return s
}

func (s *sweep) cost(a arc) int64 { return unit + s.multipliers[a.from] - s.multipliers[a.to] }

// allows reports whether the bound leaves room for a completion.
func (s *sweep) allows(p state) bool { return p.cost+s.cheapest[p.coarseLeft] <= s.cutoff*unit }

// setMultipliers adds the changes, resumes a waiting part if this one is finished, and
// fills the table as for a knapsack.
func (s *sweep) setMultipliers(changes []int64) {
	require(len(changes) == len(s.multipliers), "the number of multipliers does not fit this instance")
	for v, old := range s.multipliers {
		require(-maxMultiplier-old <= changes[v] && changes[v] <= maxMultiplier-old, "a multiplier is too large")
		s.multipliers[v] += changes[v]
	}
	if len(s.states) == 0 {
		top := len(s.waiting) - 1
		s.part = s.waiting[top]
		s.waiting = slices.Delete(s.waiting, top, top+1)
		s.waitingBytes -= s.bytes()
	}
	for t := range s.cheapest {
		s.cheapest[t] = infinite
	}
	s.cheapest[0] = 0
	s.undo = s.undo[:0]
	for _, a := range s.arcs {
		ends := s.cheapest[a.earliest : a.latest+1]
		starts := s.cheapest[a.earliest-a.length:][:len(ends)]
		s.undo = append(s.undo, ends...)
		cost := s.cost(a)
		for i := len(ends) - 1; i >= 0; i-- {
			ends[i] = min(ends[i], starts[i]+cost)
		}
	}
	s.solved = true
	s.spend(2*len(s.cheapest) + 4*len(s.undo)) // with the pops, or the trim, that may follow
	s.dropByBound()
}

// pop removes the last arc, and leaves the table as if it had never been there.
func (s *sweep) pop() arc {
	a := s.arcs[len(s.arcs)-1]
	s.arcs = s.arcs[:len(s.arcs)-1]
	saved := len(s.undo) - int(a.latest-a.earliest+1)
	copy(s.cheapest[a.earliest:], s.undo[saved:])
	s.undo = s.undo[:saved]
	return a
}

// dropByBound removes the states that the bound rules out, or that no arcs lead to.
func (s *sweep) dropByBound() {
	reached := make([]bool, len(s.family))
	var origin int64
	for _, v := range s.first {
		reached[v] = true
		origin += s.multipliers[v]
	}
	for _, a := range s.arcs {
		reached[a.to] = reached[a.to] || reached[a.from]
	}
	s.keep(func(i int) bool {
		cost := s.states[i].batches*unit - origin
		for _, v := range s.row(i) {
			if !reached[v] {
				return false
			}
			cost += s.multipliers[v]
		}
		s.states[i].cost = cost
		return s.allows(s.states[i])
	})
}

// trim narrows each window to the ends that some state can afford.
func (s *sweep) trim() {
	// onward has at t the least cost of a state and of popped arcs from t to its start.
	onward := slices.Repeat([]int64{infinite}, len(s.cheapest))
	for _, p := range s.states {
		onward[p.coarseLeft] = min(onward[p.coarseLeft], p.cost)
	}
	arcs := s.arcs
	for len(s.arcs) > 0 {
		a := s.pop()
		cost := s.cost(a)
		tooDear := func(end int64) bool { return s.cheapest[end-a.length]+cost+onward[end] > s.cutoff*unit }
		for a.earliest <= a.latest && tooDear(a.earliest) {
			a.earliest++
		}
		for a.earliest <= a.latest && tooDear(a.latest) {
			a.latest--
		}
		starts := onward[a.earliest-a.length:]
		for i, after := range onward[a.earliest : a.latest+1] {
			starts[i] = min(starts[i], after+cost)
		}
		arcs[len(s.arcs)] = a
	}
	s.arcs = slices.DeleteFunc(arcs, func(a arc) bool { return a.earliest > a.latest })
	s.solved = false
}
