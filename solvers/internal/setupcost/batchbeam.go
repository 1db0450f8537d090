package setupcost

import (
	"cmp"
	"slices"

	"github.com/schedbench/schedbench/solvers/internal/labels"
)

// The batch beam builds schedules from the end, one batch at each stage.
//
// Invariant. After stage k every state is a feasible end of a schedule with k
// batches. Unless a state has been lost to the width: if a schedule beats the best
// one, some state can be completed to an optimal schedule.
//
// Bound. A state's batches, plus the path bound of the jobs that it has left.
//
// Pruning. Taking jobs out of a schedule keeps it on time and adds no batch. So a
// state with fewer jobs left is never worse, and no state is a dead end.
//   - Of the batches of a family that can end now, only the longest is tried. It
//     leaves the fewest jobs.
//   - If one of them finishes its family, no other is tried. In any completion that
//     family takes at least one batch, and moving all its jobs here delays no other.
//   - A state goes if its bound is above the cutoff.
//   - Of the states of a stage that have the same jobs left, one is kept.

// batchBeam is one run of the search.
type batchBeam struct {
	*search
	states []partial
	// rows holds, for each state and family, the node before which the family is
	// unscheduled.
	rows  []node
	moves []move
	// histories holds the first node of each batch.
	histories labels.Store
	// truncated is set once a state is lost to the width.
	truncated bool
	// Work space.
	spareStates []partial
	spareRows   []node
	seen        map[uint64]move
}

// partial is the end of a schedule.
type partial struct {
	// left is the length of the unscheduled jobs, and pathLeft the same in the
	// coarse time of the path bound.
	left, pathLeft int64
	// pathCost sums the shortest paths through them.
	pathCost int64
	// hash is equal for states with equal rows.
	hash    uint64
	history labels.Ref
}

// move puts before the state parent the batch that starts at the node from.
type move struct {
	// score estimates the cost of the jobs that are then left. It is no bound.
	score  int64
	parent int32
	from   node
}

const (
	// lookAhead is the number of moves scored in full for each one kept.
	lookAhead = 3
	// longerBatches is how many longer last batches penalty tries.
	longerBatches = 4
)

// runBatchBeam looks for a schedule with fewer batches than the best one. If it
// loses no state to the width, the best one is optimal afterwards.
func (s *search) runBatchBeam(width int) error {
	// The beam has a quarter of the room, for its histories, rows and moves.
	bytesPerState := int64(16*s.upper + 48*s.familyCount() + 256)
	if err := s.meter.Fits(4*int64(width), bytesPerState); err != nil {
		return err
	}
	b := newBatchBeam(s)
	for batches := 1; batches < s.upper && len(b.states) > 0; batches++ {
		if err := b.chooseMoves(batches, width); err != nil {
			return err
		}
		b.makeMoves()
		if complete, ok := b.findComplete(); ok {
			s.offer(s.sequence(b.histories.Path(complete.history)))
			break
		}
	}
	if !b.truncated {
		s.declareOptimal()
	}
	return nil
}

// newBatchBeam starts from the empty schedule.
func newBatchBeam(s *search) *batchBeam {
	empty := partial{left: s.horizon, pathLeft: s.paths.horizon}
	for _, v := range s.last {
		empty.pathCost += s.paths.prefix[v]
	}
	return &batchBeam{search: s, states: []partial{empty}, rows: slices.Clone(s.last), seen: map[uint64]move{}}
}

func (b *batchBeam) row(state int32) []node {
	families := b.familyCount()
	return b.rows[int(state)*families:][:families]
}

// findComplete returns a state that has no job left.
func (b *batchBeam) findComplete() (partial, bool) {
	for i, p := range b.states {
		if p.left == 0 && slices.Equal(b.row(int32(i)), b.first) {
			return p, true
		}
	}
	return partial{}, false
}

// chooseMoves lists the best moves to states with that many batches: first by a
// quick score, and the best of those by a full one.
func (b *batchBeam) chooseMoves(batches, width int) error {
	budget := b.cutoff() - int64(batches)*unit
	b.moves = b.moves[:0]
	for i := range b.states {
		if err := b.spend(48 * b.familyCount()); err != nil {
			return err
		}
		b.addMoves(int32(i), budget)
	}
	b.keepBest(lookAhead * width)
	for i, m := range b.moves {
		if err := b.spend(24 * b.familyCount()); err != nil {
			return err
		}
		b.moves[i].score = b.fullScore(m)
	}
	b.keepBest(width)
	return nil
}

// after returns the state that a move leads to, with the history of its parent.
func (b *batchBeam) after(m move) partial {
	to := b.row(m.parent)[b.family[m.from]]
	p := b.states[m.parent]
	p.left -= b.length(m.from, to)
	p.pathLeft -= b.paths.length(m.from, to)
	p.pathCost += b.paths.prefix[m.from] - b.paths.prefix[to]
	p.hash += splitMix(uint64(m.from)) - splitMix(uint64(to))
	return p
}

// remainingBound is the path bound of the jobs that a state has left.
func (b *batchBeam) remainingBound(p partial) int64 {
	return p.pathCost - b.paths.multipliers.integral(p.pathLeft)
}

// addMoves lists a state's moves after which the remaining bound is within a
// budget. Their quick score is that bound, plus the penalties that the other
// families have before the move.
func (b *batchBeam) addMoves(parent int32, budget int64) {
	p := b.states[parent]
	firstMove := len(b.moves)
	var penalties int64
	for f, to := range b.row(parent) {
		from := b.longest(to, p.left)
		if from == to {
			continue
		}
		m := move{parent: parent, from: from}
		bound := b.remainingBound(b.after(m))
		if from == b.first[f] {
			// The move finishes a family, so it replaces all others.
			b.moves = b.moves[:firstMove]
			if bound <= budget {
				m.score = b.fullScore(m)
				b.moves = append(b.moves, m)
			}
			return
		}
		penalty := b.penalty(to, p)
		penalties += penalty
		if bound <= budget {
			m.score = bound - penalty
			b.moves = append(b.moves, m)
		}
	}
	for i := firstMove; i < len(b.moves); i++ {
		b.moves[i].score += penalties
	}
}

// fullScore is the remaining bound after a move, plus the penalties of all families then.
func (b *batchBeam) fullScore(m move) int64 {
	p := b.after(m)
	moved := int(b.family[m.from])
	score := b.remainingBound(p)
	for f, to := range b.row(m.parent) {
		if f == moved {
			to = m.from
		}
		score += b.penalty(to, p)
	}
	return score
}

// penalty estimates what the path bound overlooks in the family that is unscheduled
// before a node. Its shortest path may put the last batch in time that the state has
// taken. That batch must then end where the state starts, or be longer.
func (b *batchBeam) penalty(to node, p partial) int64 {
	r := b.paths
	first := b.first[b.family[to]]
	if to == first || b.due(r.via[to], to) <= p.left {
		return 0
	}
	from := b.longest(to, p.left)
	start := p.pathLeft - r.length(from, to)
	cost := r.prefix[from] + unit + r.multipliers.integral(p.pathLeft) - r.multipliers.integral(start)
	for v := max(first, from-longerBatches); v < from; v++ {
		cost = min(cost, r.through(v, to))
	}
	return cost - r.prefix[to]
}

func compareMoves(x, y move) int {
	if x.score != y.score {
		return cmp.Compare(x.score, y.score)
	}
	return cmp.Or(cmp.Compare(x.parent, y.parent), cmp.Compare(x.from, y.from))
}

// keepBest keeps the best moves to different states, in order of score.
func (b *batchBeam) keepBest(count int) {
	slices.SortFunc(b.moves, compareMoves)
	clear(b.seen)
	kept := b.moves[:0]
	for _, m := range b.moves {
		if len(kept) == count {
			b.truncated = true
			break
		}
		hash := b.after(m).hash
		if earlier, ok := b.seen[hash]; ok && b.sameState(m, earlier) {
			continue
		}
		b.seen[hash] = m
		kept = append(kept, m)
	}
	b.moves = kept
}

// sameState reports whether two moves leave the same jobs.
func (b *batchBeam) sameState(x, y move) bool {
	reached := func(m move, f int) node {
		if int(b.family[m.from]) == f {
			return m.from
		}
		return b.row(m.parent)[f]
	}
	for f := range b.familyCount() {
		if reached(x, f) != reached(y, f) {
			return false
		}
	}
	return true
}

// makeMoves replaces the states by those that the moves lead to.
func (b *batchBeam) makeMoves() {
	states := b.spareStates[:0]
	rows := b.spareRows[:0]
	for _, m := range b.moves {
		p := b.after(m)
		p.history = b.histories.Add(p.history, int(m.from))
		states = append(states, p)
		rowStart := len(rows)
		rows = append(rows, b.row(m.parent)...)
		rows[rowStart+int(b.family[m.from])] = m.from
	}
	b.states, b.spareStates = states, b.states
	b.rows, b.spareRows = rows, b.rows
	b.counts.Add(int64(len(states)))
}
