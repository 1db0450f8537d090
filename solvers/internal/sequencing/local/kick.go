package local

import (
	"math/rand/v2"
	"slices"
	"sort"

	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/solvers/internal/core"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/shop"
)

const (
	// Half of the random moves span at most about nearJobs, and none takes more than kickBlock.
	nearJobs, kickBlock = 60, 15
	// warmth is the temperature, as a share of the mean loss of a kick.
	warmth = 0.15
)

// descent improves a line at its active cuts, and leaves it timed even if the meter fails.
type descent interface {
	descend(*line, *core.Meter) error
}

// kicker is the step of an iterated local search.
type kicker struct {
	descent
	// independent says that moves which do not overlap do not affect each other.
	independent bool
	rand        *rand.Rand
	meter       *core.Meter
	saved       []slot
	// meanLoss is a moving mean over the last few losses, of which there were so many.
	meanLoss, losses float64
}

func newKicker(s *shop.Shop, r *rand.Rand, meter *core.Meter) *kicker {
	if s.Within(dynasearchFeatures) {
		return &kicker{descent: &dynasearch{}, independent: true, rand: r, meter: meter}
	}
	return &kicker{descent: &blockSearch{}, rand: r, meter: meter}
}

// kick disturbs the line and descends. It goes back if the line got worse, unless
// the rule of Metropolis accepts that at the temperature.
func (k *kicker) kick(l *line, temperature float64) (err error) {
	k.saved = append(k.saved[:0], l.slots...)
	before := l.cost()
	longest := l.longest
	if k.rand.IntN(100) < k.reweighPercent() {
		err = k.reweigh(l)
	} else {
		k.shake(l)
	}
	if err == nil {
		err = k.descend(l, k.meter)
	}
	loss := float64(l.cost() - before)
	if loss > 0 {
		k.losses = min(k.losses+1, 64)
		k.meanLoss += (loss - k.meanLoss) / k.losses
	}
	if loss > k.meanLoss*temperature*core.Exponential(k.rand) {
		l.slots, k.saved = k.saved, l.slots
		l.longest = longest
	}
	return err
}

// reweighPercent is the share of kicks that reweigh. Dynasearch undoes most shakes.
func (k *kicker) reweighPercent() int {
	if k.independent {
		return 60
	}
	return 15
}

// shake makes a random move, or several where a descent undoes one too easily.
func (k *kicker) shake(l *line) {
	first := l.free
	moves := 1
	if k.independent || k.rand.IntN(8) == 0 {
		moves += k.rand.IntN(4)
	}
	for range moves {
		m := k.draw(l)
		l.apply(m)
		if k.independent {
			l.activate(m)
		}
		first = min(first, m.i)
	}
	// Four shakes in ten close gaps, one of them from the front.
	roll := k.rand.IntN(10)
	if roll < 4 && l.shop.HasReleases() {
		if roll == 0 {
			first = 1
		}
		k.closeGaps(l, first)
	}
	l.refresh(first)
}

// draw returns a random move: of a block if there are setups, or else a swap or an insertion.
func (k *kicker) draw(l *line) move {
	reach := l.free
	if k.rand.IntN(2) == 0 {
		reach = min(reach, 4+k.rand.IntN(nearJobs))
	}
	span := 2 + min(k.rand.IntN(reach-1), k.rand.IntN(reach-1))
	i := 1 + k.rand.IntN(l.free-span+1)
	end := i + span
	size := 1
	if l.shop.HasSetups() {
		size += k.rand.IntN(min(span-1, kickBlock))
	} else if k.rand.IntN(2) == 0 {
		return swap(i, end-1)
	}
	if k.rand.IntN(2) == 0 {
		return move{i, end - size, end}
	}
	return move{i, i + size, end}
}

// closeGaps brings a released job forward wherever the machine would wait for long.
// No single move does that, since the next job's release date stops all gain.
func (k *kicker) closeGaps(l *line, first int) {
	s := l.slots
	now := s[first-1].end
	var patience int64
	if k.rand.IntN(2) == 0 {
		patience = k.rand.Int64N(s[first].Time + 1)
	}
	for i := first; i <= l.free; i++ {
		setups := l.from[s[i-1].id]
		for j := i; j <= l.free; j++ {
			if s[j].Release <= now+setups[s[j].id]+patience {
				if j > i {
					l.apply(move{i, j, j + 1})
				}
				break
			}
		}
		now = max(now+setups[s[i].id], s[i].Release) + s[i].Time
	}
}

// reweigh descends while one job's weight is wrong, so that the others make room
// for it or take its place. If the job were just moved, a descent would move it back.
func (k *kicker) reweigh(l *line) error {
	i := k.drawSlot(l)
	id := l.slots[i].id
	weight := l.slots[i].Weight
	l.setWeight(i, k.wrongWeight(&l.slots[i], l.shop.Horizon))
	err := k.descend(l, k.meter)
	i = slices.IndexFunc(l.slots, func(s slot) bool { return s.id == id })
	l.setWeight(i, weight)
	return err
}

// drawSlot goes by cost half of the time, since in a long line few jobs decide much.
func (k *kicker) drawSlot(l *line) int {
	uniform := 1 + k.rand.IntN(l.free)
	total := l.slots[l.free].cost
	if total <= 0 || k.rand.IntN(2) != 0 {
		return uniform
	}
	share := k.rand.Int64N(total)
	return sort.Search(l.free, func(q int) bool { return l.slots[q].cost > share })
}

// wrongWeight mostly raises the weight of a late job, and lowers that of any other.
func (k *kicker) wrongWeight(at *slot, horizon int64) int64 {
	const mostFactor = 7
	fits := core.MulSat(at.Weight, max(horizon-at.Due, 1)) <= problems.MaxValue/mostFactor
	if at.end > at.Due && fits && k.rand.IntN(4) > 0 {
		return at.Weight * (2 + k.rand.Int64N(mostFactor-1))
	}
	return at.Weight * k.rand.Int64N(3) / 4
}

func (l *line) setWeight(i int, weight int64) {
	l.slots[i].Weight = weight
	l.slots[i].active = true
	l.slots[i+1].active = true
	l.refresh(i)
}
