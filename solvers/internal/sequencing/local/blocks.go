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
	added             []int64
	descents          int
	taught            bool

	// The best move at the cut in hand, its change of cost, and of setup time.
	best         move
	delta, extra int64
	steps        int
	cuts         []int
}

func (b *blockSearch) descend(l *line, meter *core.Meter) error {
	learning := !b.taught || b.descents%learnEvery == 0
	if b.line, b.allowance, b.descents = l, b.learnt, b.descents+1; learning {
		b.allowance = math.MaxInt64 / 4
	}
	b.cuts = slices.Grow(b.cuts[:0], len(l.slots))[:len(l.slots)]
	for cut, quiet := 1, 0; quiet <= l.free; cut, quiet = cut%(l.free+1)+1, quiet+1 {
		if !l.slots[cut].active {
			continue
		}
		l.slots[cut].active = false
		before := l.cost()
		if b.scan(cut); b.best.k > 0 {
			l.apply(b.best)
			if l.refresh(b.best.i); l.cost() > min(before, before+b.delta) {
				return meter.Spend(b.steps) // the sums overflow, and could lead round in a circle
			}
			if quiet = -1; learning && l.shop.HasSetups() {
				b.learn(b.extra)
			}
		} else if l.shop.HasEarliness() && b.retimed(cut) {
			quiet = -1
		}
		if err := meter.Spend(b.steps + len(l.slots)); err != nil {
			return err
		}
	}
	return nil
}

// learn sets the allowance so that most moves that gain would pass.
func (b *blockSearch) learn(extra int64) {
	if b.added = append(b.added, extra); len(b.added) == sample {
		slices.Sort(b.added)
		b.learnt, b.added, b.taught = max(b.added[sample*passing/100], 0), b.added[:0], true
	}
}

// scan finds the best move of a job or block that borders on the cut.
func (b *blockSearch) scan(cut int) {
	b.best, b.delta, b.extra, b.steps = move{}, 0, 0, 0
	s := b.slots
	b.fills(cut)
	for _, side := range [2]int{1, -1} {
		for other, batches := cut+side, 0; other >= 1 && other <= b.free+1 && batches < longBlock; other += side {
			i, j := min(cut, other), max(cut, other)
			if s[j-1].gaps > s[i].gaps || j-i > shortBlock && !b.shop.HasSetups() {
				break
			}
			if s[other].Family != s[other-1].Family || other == 1 || other > b.free {
				batches++
			} else if j-i > shortBlock {
				continue
			}
			// A neighbour that is still active will try the same block.
			if !s[other].active {
				b.later(i, j)
				b.earlier(i, j)
				if j-i == 1 {
					b.swaps(i)
				}
			}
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

func (b *blockSearch) price(m move, extra int64) {
	b.steps += m.k - m.i
	if delta := b.change(m, b.limit(extra)); delta < b.limit(extra) {
		b.best, b.delta, b.extra = m, delta, extra
	}
}

// retimed tries the shortest moves across a cut near idle time, each under its best
// timing, and keeps the first that gains. There fixed floors misjudge a move most.
func (b *blockSearch) retimed(cut int) bool {
	s, before := b.slots, b.cost()
	if cut > b.free || s[min(cut+2, b.free+1)].gaps == s[max(cut-3, 0)].gaps {
		return false
	}
	var saved [4]slot
	for _, m := range [...]move{{cut - 1, cut, cut + 1}, {cut - 1, cut, cut + 2}, {cut - 2, cut, cut + 1}, {cut - 1, 0, cut + 2}} {
		if m.i < 1 || m.k > b.free+1 {
			continue
		}
		copy(saved[:], s[m.i:m.k+1])
		b.apply(m)
		b.steps += 8 * len(s)
		if b.refresh(m.i); b.cost() < before {
			return true
		}
		copy(s[m.i:m.k+1], saved[:])
	}
	b.refresh(1)
	return false
}
