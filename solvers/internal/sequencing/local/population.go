package local

import (
	"slices"

	"github.com/schedbench/schedbench/solvers/internal/sequencing/shop"
)

const (
	// A search has stalled after stallPerJob kicks for each job without a gain.
	// Dynasearch recovers quickly from a new start, so it waits at most quickStall.
	stallPerJob, quickStall = 12, 400
	// The pool holds poolSize orders, and is emptied after barrenStarts that add none.
	poolSize, barrenStarts = 8, 20
)

// population runs the iterated search on a whole shop. When it stalls, its order
// joins a pool, and it starts again from a cross of two orders there, or from a
// random one while the pool is not full.
type population struct {
	*kicker
	line *line
	pool []member
	// fresh says that the line awaits its first descent.
	fresh bool
	// best is the best since the last start, stalled the kicks since then, and barren
	// the starts since the pool last changed.
	best            member
	stalled, barren int
}

func newPopulation(s *shop.Shop, order []int, k *kicker) *population {
	return &population{kicker: k, line: wholeLine(s, order), fresh: true}
}

func (p *population) step() (found member, err error) {
	l := p.line
	if p.hasStalled() {
		p.restart()
	}
	if p.fresh {
		err = p.descend(l, p.meter)
	} else {
		// A long line has many places that can get worse at once, so it is kept colder.
		err = p.kick(l, warmth*min(1, nearJobs/float64(l.free)))
	}
	if !p.fresh && l.cost() >= p.best.cost {
		p.stalled++
		return member{}, err
	}
	p.best = member{l.order(nil), l.cost()}
	p.stalled = 0
	p.fresh = false
	return p.best, err
}

func (p *population) hasStalled() bool {
	return p.stalled > stallPerJob*p.line.free || p.independent && p.stalled > quickStall
}

// improve goes on from the order only if its descent beats the best since the last start.
func (p *population) improve(order []int) (member, error) {
	l := p.line
	saved := slices.Clone(l.slots)
	longest := l.longest
	l.arrange(order)
	err := p.descend(l, p.meter)
	found := member{l.order(nil), l.cost()}
	if p.fresh || found.cost >= p.best.cost {
		l.slots = saved
		l.longest = longest
	} else {
		p.best = found
		p.stalled = 0
	}
	return found, err
}

func (p *population) restart() {
	p.barren++
	if p.admit(p.best) {
		p.barren = 0
	}
	if p.barren > barrenStarts {
		p.pool = nil
		p.barren = 0
	}
	if len(p.pool) < poolSize {
		p.line.arrange(p.rand.Perm(p.line.free))
	} else {
		parents := p.rand.Perm(poolSize)
		p.line.arrange(p.cross(p.pool[parents[0]].order, p.pool[parents[1]].order))
	}
	p.fresh = true
	p.stalled = 0
}

// admit adds an order to the pool, in place of a worse one if it is full, and reports
// whether it did. Orders of equal cost count as the same.
func (p *population) admit(candidate member) bool {
	worst := 0
	for i, m := range p.pool {
		if m.cost == candidate.cost {
			return false
		}
		if m.cost > p.pool[worst].cost {
			worst = i
		}
	}
	switch {
	case len(p.pool) < poolSize:
		p.pool = append(p.pool, candidate)
	case candidate.cost < p.pool[worst].cost:
		p.pool[worst] = candidate
	default:
		return false
	}
	return true
}

// cross is the linear order crossover: a stretch of one parent keeps its places,
// and the other jobs follow the order of the second.
func (p *population) cross(a, b []int) []int {
	size := len(a)/4 + p.rand.IntN(len(a)/2+1)
	at := p.rand.IntN(len(a) - size + 1)
	stretch := a[at : at+size]
	kept := make([]bool, len(a))
	for _, j := range stretch {
		kept[j] = true
	}
	others := slices.DeleteFunc(slices.Clone(b), func(j int) bool { return kept[j] })
	return slices.Insert(others, at, stretch...)
}
