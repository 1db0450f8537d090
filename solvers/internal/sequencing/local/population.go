package local

import "slices"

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

// member is an order with its cost.
type member struct {
	order []int
	cost  int64
}

func newPopulation(shop *Shop, order []int, k *kicker) *population {
	l := newLine(shop, First, 0, order, len(order))
	l.tabulate()
	l.refresh(1)
	return &population{kicker: k, line: l, fresh: true}
}

func (p *population) step() (found member, err error) {
	l := p.line
	if p.stalled > stallPerJob*l.free || p.independent && p.stalled > quickStall {
		p.restart()
	}
	if p.fresh {
		err = p.descend(l, p.meter)
	} else {
		// A long line has many places that can get worse at once, so it is kept colder.
		err = p.kick(l, warmth*min(1, nearJobs/float64(l.free)))
	}
	if p.stalled++; p.fresh || l.cost() < p.best.cost {
		p.best, p.stalled, p.fresh = member{l.order(nil), l.cost()}, 0, false
		found = p.best
	}
	return found, err
}

func (p *population) improve(order []int) (member, error) {
	l := p.line
	saved, longest := slices.Clone(l.slots), l.longest
	l.arrange(order)
	err := p.descend(l, p.meter)
	found := member{l.order(nil), l.cost()}
	if p.fresh || found.cost >= p.best.cost {
		l.slots, l.longest = saved, longest
	} else {
		p.best, p.stalled = found, 0
	}
	return found, err
}

func (p *population) restart() {
	worst := 0
	for i, m := range p.pool {
		if m.cost > p.pool[worst].cost {
			worst = i
		}
	}
	switch p.barren++; {
	case slices.ContainsFunc(p.pool, func(m member) bool { return m.cost == p.best.cost }):
	case len(p.pool) < poolSize:
		p.pool, p.barren = append(p.pool, p.best), 0
	case p.best.cost < p.pool[worst].cost:
		p.pool[worst], p.barren = p.best, 0
	}
	if p.barren > barrenStarts {
		p.pool, p.barren = nil, 0
	}
	if len(p.pool) < poolSize {
		p.line.arrange(p.rand.Perm(p.line.free))
	} else {
		parents := p.rand.Perm(poolSize)
		p.line.arrange(p.cross(p.pool[parents[0]].order, p.pool[parents[1]].order))
	}
	p.fresh, p.stalled = true, 0
}

// cross is the linear order crossover: a stretch of one parent keeps its places,
// and the other jobs follow the order of the second.
func (p *population) cross(a, b []int) []int {
	size := len(a)/4 + p.rand.IntN(len(a)/2+1)
	at := p.rand.IntN(len(a) - size + 1)
	kept := make([]bool, len(a))
	for _, j := range a[at : at+size] {
		kept[j] = true
	}
	return slices.Insert(slices.DeleteFunc(slices.Clone(b), func(j int) bool { return kept[j] }), at, a[at:at+size]...)
}
