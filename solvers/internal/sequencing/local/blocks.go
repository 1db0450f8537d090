package local

import (
	"math"
	"slices"

	"github.com/schedbench/schedbench/solvers/internal/core"
)

const (
	// A block has up to shortBlock jobs or, with setups, up to longBlock whole batches.
	shortBlock, longBlock = 2, 12
	// pastGap is how many slots a move may reach beyond idle time, where no estimate holds.
	pastGap = 6
	// One descent in learnEvery has no allowance. Of each sample of its moves, the
	// allowance lets passing per cent through.
	learnEvery, sample, passing = 32, 256, 90
)

// blockSearch descends by swaps and by moves of a block of jobs, at active cuts
// only. It prices a move in full only if tangents to the convex costs of its
// pieces leave room for a gain.
type blockSearch struct {
	*line
	// allowance is the most setup time that a move may add. As in Subramanian and
	// Farias (2017), it is learnt from the moves of descents without one.
	allowance, learnt int64
	// added is the sample so far, and taught says that one was completed.
	added    []int64
	taught   bool
	descents int

	// The best move at the cut in hand, its change of cost, and of setup time.
	best         move
	delta, extra int64
	// steps counts the moves and slots looked at for the cut.
	steps int
	// cuts is scratch for openings.
	cuts []int
}

func (b *blockSearch) descend(l *line, meter *core.Meter) error {
	learning := !b.taught || b.descents%learnEvery == 0
	b.descents++
	b.line = l
	b.allowance = b.learnt
	if learning {
		b.allowance = math.MaxInt64 / 4
	}
	b.cuts = slices.Grow(b.cuts[:0], len(l.slots))[:len(l.slots)]
	// It goes round the cuts until it has passed them all without a move.
	quiet := 0
	for cut := 1; quiet <= l.free; cut = cut%(l.free+1) + 1 {
		quiet++
		if !l.slots[cut].active {
			continue
		}
		l.slots[cut].active = false
		before := l.cost()
		b.scan(cut)
		switch {
		case b.best.exists():
			l.apply(b.best)
			l.refresh(b.best.i)
			if l.cost() > min(before, before+b.delta) {
				return meter.Spend(stepsPerMove * b.steps) // the sums overflow, and could lead round in a circle
			}
			if learning && l.shop.HasSetups() {
				b.learn(b.extra)
			}
			quiet = 0
		case l.shop.HasEarliness() && b.retimed(cut):
			quiet = 0
		}
		if err := meter.Spend(stepsPerMove * (b.steps + len(l.slots))); err != nil {
			return err
		}
	}
	return nil
}

// learn sets the allowance so that most moves that gain would pass.
func (b *blockSearch) learn(extra int64) {
	b.added = append(b.added, extra)
	if len(b.added) < sample {
		return
	}
	slices.Sort(b.added)
	b.learnt = max(b.added[sample*passing/100], 0)
	b.added = b.added[:0]
	b.taught = true
}

// scan finds the best move of a job or block that borders on the cut.
func (b *blockSearch) scan(cut int) {
	b.best = move{}
	b.delta = 0
	b.extra = 0
	b.steps = 0
	b.fills(cut)
	b.blocks(cut, 1)
	b.blocks(cut, -1)
}

// blocks tries the blocks after the cut if side is 1, and those before it if side is −1.
func (b *blockSearch) blocks(cut, side int) {
	s := b.slots
	batches := 0
	for other := cut + side; other >= 1 && other <= b.free+1 && batches < longBlock; other += side {
		i, j := min(cut, other), max(cut, other)
		isLong := j-i > shortBlock
		if s[j-1].gaps > s[i].gaps || isLong && !b.shop.HasSetups() {
			return
		}
		endsBatch := s[other].Family != s[other-1].Family || other == 1 || other > b.free
		if endsBatch {
			batches++
		} else if isLong {
			continue
		}
		// A neighbour that is still active will try the same block.
		if s[other].active {
			continue
		}
		b.later(i, j)
		b.earlier(i, j)
		if j-i == 1 {
			b.swaps(i)
		}
	}
}

// limit is the change of cost that a move must stay below. Among equals, less
// setup time wins, which leads across the plateaus where jobs are on time.
func (b *blockSearch) limit(extra int64) int64 {
	if extra < b.extra {
		return b.delta + 1
	}
	return b.delta
}

// price keeps a move, which adds extra setup time, if it is the best at the cut.
func (b *blockSearch) price(m move, extra int64) {
	b.steps += m.k - m.i
	limit := b.limit(extra)
	delta := b.change(m, limit)
	if delta < limit {
		b.best = m
		b.delta = delta
		b.extra = extra
	}
}

// retimed tries the shortest moves across a cut near idle time, each under its best
// timing, and keeps the first that gains. There fixed floors misjudge a move most.
func (b *blockSearch) retimed(cut int) bool {
	s := b.slots
	before := b.cost()
	if cut > b.free || s[min(cut+2, b.free+1)].gaps == s[max(cut-3, 0)].gaps {
		return false
	}
	var saved [4]slot
	for _, m := range [...]move{{cut - 1, cut, cut + 1}, {cut - 1, cut, cut + 2}, {cut - 2, cut, cut + 1}, swap(cut-1, cut+1)} {
		if m.i < 1 || m.k > b.free+1 {
			continue
		}
		copy(saved[:], s[m.i:m.k+1])
		b.apply(m)
		b.steps += 8 * len(s)
		b.refresh(m.i)
		if b.cost() < before {
			return true
		}
		copy(s[m.i:m.k+1], saved[:])
	}
	b.refresh(1)
	return false
}
