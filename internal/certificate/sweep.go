package certificate

import "slices"

// A completion of a state is a canonical schedule of the jobs that it has left, made
// of undecided arcs, with which it has at most cutoff batches.
//
// Invariant (Lemma 6). If a schedule has at most cutoff batches, some state has a
// completion. Each completion of a state uses only the arcs of its part, each within
// its window. So no such schedule exists once no state is left.

// maxHeldBytes limits the states and arcs of all parts together.
const maxHeldBytes = 1 << 29

// state is the end of a schedule. left is the length of the other jobs, and cost what
// the packing bound adds to the cheapest packing of coarseLeft.
type state struct{ batches, left, coarseLeft, cost int64 }

// part is a list of states, with the undecided arcs that they may use.
type part struct {
	arcs   []arc
	states []state
	rows   []uint16 // for each state and family, the node before which jobs are left
}

func (p *part) bytes() int { return 128 + 40*len(p.arcs) + 32*len(p.states) + 2*len(p.rows) }

type sweep struct {
	*chains
	packing
	part
	cutoff       int64
	waiting      []part
	waitingBytes int
	spend        func(work int)
}

func (s *sweep) row(i int) []uint16 { return s.rows[i*len(s.first):][:len(s.first)] }

func (s *sweep) step(word string, numbers []int64) {
	require(word != "end", "a state is left that nothing rules out")
	require(word == "multipliers" || s.solved && len(s.states) > 0, "multipliers must come first")
	switch {
	case word == "multipliers":
		s.setMultipliers(numbers)
	case word == "drop" && len(numbers) == 0:
		s.dropByBound()
	case word == "trim" && len(numbers) == 0:
		s.trim()
	case word == "batch" && len(s.arcs) > 0:
		s.decideLastArc(numbers)
	case word == "dominated" && len(numbers)%2 == 0:
		s.dropDominated(numbers)
	default:
		require(word == "split" && len(numbers) == 1, "there is no such step here")
		s.split(numbers[0])
	}
}

// decideLastArc adds the listed states that use the last arc, and requires that the bound
// rules out all others. gaps has the number of states to pass before each next parent.
func (s *sweep) decideLastArc(gaps []int64) {
	s.spend(4 * len(s.states))
	a := s.pop()
	family := s.family[a.from]
	earliest, latest := s.earliestEnd(a.from, a.to), s.due(a.from, a.to)
	previous := -1
	for i := range len(s.states) {
		if int(s.rows[i*len(s.first)+family]) != a.to {
			continue
		}
		p := s.states[i]
		if p.left < earliest || p.left > latest || p.coarseLeft < a.earliest || p.coarseLeft > a.latest {
			continue
		}
		child := state{p.batches + 1, p.left - s.length(a.from, a.to), p.coarseLeft - a.length, p.cost + s.cost(a)}
		if len(gaps) == 0 || gaps[0] != int64(i-previous-1) {
			require(!s.allows(child), "a state with this batch is neither listed nor ruled out")
			continue
		}
		gaps = gaps[1:]
		previous = i
		s.states = append(s.states, child)
		s.rows = append(s.rows, s.row(i)...)
		s.row(len(s.states) - 1)[family] = uint16(a.from)
		s.requireRoom()
	}
	require(len(gaps) == 0, "a listed state cannot take this batch")
}

// dropDominated takes pairs: the gap before a state that goes, and the offset from it to
// one that has not gone, and has no more batches and no more jobs left in any family.
func (s *sweep) dropDominated(pairs []int64) {
	count := int64(len(s.states))
	gone := make([]bool, count)
	i := int64(-1)
	for pair := range slices.Chunk(pairs, 2) {
		gap, offset := pair[0], pair[1]
		require(0 <= gap && gap < count-i-1, "there is no such state")
		i += gap + 1
		gone[i] = true
		require(-i <= offset && offset < count-i && !gone[i+offset], "there is no such dominating state")
		require(s.states[i+offset].batches <= s.states[i].batches, "the dominating state has more batches")
		for f, v := range s.row(int(i + offset)) {
			require(v <= s.row(int(i))[f], "the dominating state has more jobs left")
		}
	}
	s.keep(func(i int) bool { return !gone[i] })
}

// split lets the states wait that are past a node in its family.
func (s *sweep) split(node int64) {
	require(0 <= node && node < int64(len(s.family)), "there is no such node")
	later := part{arcs: slices.Clone(s.arcs)}
	s.keep(func(i int) bool {
		waits := int64(s.row(i)[s.family[node]]) > node
		if waits {
			later.states = append(later.states, s.states[i])
			later.rows = append(later.rows, s.row(i)...)
		}
		return !waits
	})
	s.waiting = append(s.waiting, later)
	s.waitingBytes += later.bytes()
	s.requireRoom()
}

func (s *sweep) requireRoom() {
	require(s.waitingBytes+s.bytes() <= maxHeldBytes, "it takes more memory than a check is allowed")
}

// keep removes the states that fail a test, and leaves the others in order.
func (s *sweep) keep(test func(i int) bool) {
	s.spend(s.bytes() + len(s.family))
	kept := 0
	for i := range s.states {
		if test(i) {
			s.states[kept] = s.states[i]
			copy(s.row(kept), s.row(i))
			kept++
		}
	}
	s.states = s.states[:kept]
	s.rows = s.rows[:kept*len(s.first)]
}
