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
	if !s.HasReleases() && !s.HasSetups() && !s.HasEarliness() {
		return &kicker{descent: &dynasearch{}, independent: true, rand: r, meter: meter}
	}
	return &kicker{descent: &blockSearch{}, rand: r, meter: meter}
}

// kick disturbs the line and descends. It goes back if the line got worse, unless
// the rule of Metropolis accepts that at the temperature.
func (k *kicker) kick(l *line, temperature float64) (err error) {
	k.saved = append(k.saved[:0], l.slots...)
	before, longest := l.cost(), l.longest
	if roll := k.rand.IntN(100); roll < 15 || roll < 60 && k.independent {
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
	if loss > k.meanLoss*temperature*k.rand.ExpFloat64() {
		l.slots, k.saved, l.longest = k.saved, l.slots, longest
	}
	return err
}

// shake makes a random move, or several where a descent undoes one too easily.
func (k *kicker) shake(l *line) {
	first, moves := l.free, 1
	if k.independent || k.rand.IntN(8) == 0 {
		moves += k.rand.IntN(4)
	}
	for range moves {
		m := k.draw(l)
		l.apply(m)
		for q := m.i; q < m.k && k.independent; q++ {
			l.slots[q].active = true
		}
		first = min(first, m.i)
	}
	if roll := k.rand.IntN(10); roll < 4 && l.shop.HasReleases() {
		if roll == 0 {
			first = 1
		}
		k.closeGaps(l, first)
	}
	l.refresh(first)
}

func (k *kicker) draw(l *line) move {
	reach := l.free
	if k.rand.IntN(2) == 0 {
		reach = min(reach, 4+k.rand.IntN(nearJobs))
	}
	span := 2 + min(k.rand.IntN(reach-1), k.rand.IntN(reach-1))
	i := 1 + k.rand.IntN(l.free-span+1)
	m, size := move{i, 0, i + span}, 1
	if l.shop.HasSetups() {
		size += k.rand.IntN(min(span-1, kickBlock))
	} else if k.rand.IntN(2) == 0 {
		return m
	}
	if m.j = m.i + size; k.rand.IntN(2) == 0 {
		m.j = m.k - size
	}
	return m
}

// closeGaps brings a released job forward wherever the machine would wait for long.
// No single move does that, since the next job's release date stops all gain.
func (k *kicker) closeGaps(l *line, first int) {
	s := l.slots
	now, patience := s[first-1].end, int64(0)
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
	const most = 7
	i := 1 + k.rand.IntN(l.free)
	// Half of the draws go by cost, since in a long line few jobs decide much.
	if total := l.slots[l.free].cost; total > 0 && k.rand.IntN(2) == 0 {
		share := k.rand.Int64N(total)
		i = sort.Search(l.free, func(q int) bool { return l.slots[q].cost > share })
	}
	at := &l.slots[i]
	id, weight := at.id, at.Weight
	fits := core.MulSat(weight, max(l.shop.Horizon-at.Due, 1)) <= problems.MaxValue/most
	if at.end > at.Due && fits && k.rand.IntN(4) > 0 {
		at.Weight *= 2 + k.rand.Int64N(most-1)
	} else {
		at.Weight = weight * k.rand.Int64N(3) / 4
	}
	at.active, l.slots[i+1].active = true, true
	l.refresh(i)
	err := k.descend(l, k.meter)
	i = slices.IndexFunc(l.slots, func(s slot) bool { return s.id == id })
	l.slots[i].Weight, l.slots[i].active, l.slots[i+1].active = weight, true, true
	l.refresh(i)
	return err
}
