package setupcost

import (
	"cmp"
	"slices"
)

// beam builds schedules from the end, a batch at a time, and keeps the most
// promising partial ones. The batch that it puts last is as long as it can be.
// Taking that away leaves a feasible instance, so there are no dead ends.
type beam struct {
	*search
	states, next []partial
	// nodes holds a row for each state: how far each family is unscheduled.
	nodes, nextNodes []node
	moves            []move
	seen             map[uint64]move
	trail            trail
	// dropped is set once a state is lost to the width.
	dropped bool
}

// partial is a schedule's end.
type partial struct {
	// left and coarseLeft are the length of the unscheduled jobs.
	left, coarseLeft int64
	// paths sums the shortest paths through them.
	paths int64
	hash  uint64
	step  int32
}

// move puts a batch before a state.
type move struct {
	score  int64
	parent int32
	from   node
}

// lookAhead is the number of moves scored in full for each one kept.
const lookAhead = 3

// runBeam looks for a schedule with fewer batches than the best one. If it
// drops no state, the best one is optimal afterwards.
func (s *search) runBeam(width int) error {
	// The beam has a quarter of the room, for its trail, rows and moves.
	if err := s.meter.Fits(4*int64(width), int64(16*s.upper+48*len(s.first)+256)); err != nil {
		return err
	}
	b := beam{search: s, nodes: slices.Clone(s.last), seen: map[uint64]move{}}
	root := partial{left: s.horizon, coarseLeft: s.relaxed.horizon, step: noStep}
	for _, v := range s.last {
		root.paths += s.relaxed.prefix[v]
	}
	b.states = []partial{root}
	for depth := 1; depth < s.upper && len(b.states) > 0; depth++ {
		b.moves = b.moves[:0]
		for i := range b.states {
			if err := s.spend(48 * len(s.first)); err != nil {
				return err
			}
			b.addMoves(int32(i), int64(s.upper-1-depth)*unit)
		}
		b.keepBest(lookAhead * width)
		for i, m := range b.moves {
			if err := s.spend(24 * len(s.first)); err != nil {
				return err
			}
			b.moves[i].score = b.score(m)
		}
		b.keepBest(width)
		b.advance()
		for i, state := range b.states {
			if state.left == 0 && slices.Equal(b.row(int32(i)), s.first) {
				s.offer(s.sequence(b.trail.starts(state.step)))
				b.states = nil
				break
			}
		}
	}
	if !b.dropped {
		s.raise(s.upper)
	}
	return nil
}

func (b *beam) row(state int32) []node {
	return b.nodes[int(state)*len(b.first):][:len(b.first)]
}

// after returns the state that a move leads to, without its step.
func (b *beam) after(m move) partial {
	r, p := b.relaxed, b.states[m.parent]
	to := b.row(m.parent)[b.family[m.from]]
	p.left -= b.length(m.from, to)
	p.coarseLeft -= r.length(m.from, to)
	p.paths += r.prefix[m.from] - r.prefix[to]
	p.hash += mix(uint64(m.from)) - mix(uint64(to))
	return p
}

// addMoves lists a state's moves whose bound leaves at most budget to pay, each
// with a quick score.
func (b *beam) addMoves(parent int32, budget int64) {
	r, p, row := b.relaxed, b.states[parent], b.row(parent)
	start, delays := len(b.moves), int64(0)
	for f, to := range row {
		from := b.longest(to, p.left)
		if from == to {
			continue
		}
		delay := b.delay(to, p)
		delays += delay
		m := move{parent: parent, from: from}
		child := b.after(m)
		bound := child.paths - r.tariff.charge(child.coarseLeft)
		m.score = bound - delay
		if from == b.first[f] {
			// Finishing a family is never a mistake.
			b.moves = b.moves[:start]
			if bound <= budget {
				m.score = b.score(m)
				b.moves = append(b.moves, m)
			}
			return
		}
		if bound <= budget {
			b.moves = append(b.moves, m)
		}
	}
	for i := start; i < len(b.moves); i++ {
		b.moves[i].score += delays
	}
}

// score estimates the cost of the jobs that are left after a move.
func (b *beam) score(m move) int64 {
	p := b.after(m)
	score := p.paths - b.relaxed.tariff.charge(p.coarseLeft) + b.delay(m.from, p)
	for f, to := range b.row(m.parent) {
		if f != int(b.family[m.from]) {
			score += b.delay(to, p)
		}
	}
	return score
}

// delay estimates what a family's shortest path gains in cost because time
// after the state is taken: its last batch must end now, or be longer.
func (b *beam) delay(to node, p partial) int64 {
	r, first := b.relaxed, b.first[b.family[to]]
	if to == first || b.due(r.via[to], to) <= p.left {
		return 0
	}
	const longer = 4
	from := b.longest(to, p.left)
	cost := r.prefix[from] + unit + r.tariff.charge(p.coarseLeft) - r.tariff.charge(p.coarseLeft-r.length(from, to))
	for v := max(first, from-longer); v < from; v++ {
		cost = min(cost, r.through(v, to))
	}
	return cost - r.prefix[to]
}

// keepBest keeps the best moves to different states.
func (b *beam) keepBest(count int) {
	slices.SortFunc(b.moves, func(x, y move) int {
		if x.score != y.score {
			return cmp.Compare(x.score, y.score)
		}
		return cmp.Or(cmp.Compare(x.parent, y.parent), cmp.Compare(x.from, y.from))
	})
	clear(b.seen)
	kept := b.moves[:0]
	for _, m := range b.moves {
		if len(kept) == count {
			b.dropped = true
			break
		}
		hash := b.after(m).hash
		if twin, ok := b.seen[hash]; !ok || !b.sameState(m, twin) {
			b.seen[hash] = m
			kept = append(kept, m)
		}
	}
	b.moves = kept
}

func (b *beam) sameState(x, y move) bool {
	reached := func(m move, f int) node {
		if int(b.family[m.from]) == f {
			return m.from
		}
		return b.row(m.parent)[f]
	}
	for f := range b.first {
		if reached(x, f) != reached(y, f) {
			return false
		}
	}
	return true
}

// advance makes the moves.
func (b *beam) advance() {
	next, nodes := b.next[:0], b.nextNodes[:0]
	for _, m := range b.moves {
		p := b.after(m)
		p.step = b.trail.add(m.from, p.step)
		next = append(next, p)
		nodes = append(nodes, b.row(m.parent)...)
		nodes[len(nodes)-len(b.first)+int(b.family[m.from])] = m.from
	}
	b.states, b.next, b.nodes, b.nextNodes = next, b.states, nodes, b.nodes
	b.count(len(next))
}
