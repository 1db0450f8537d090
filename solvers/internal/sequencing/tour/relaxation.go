package tour

import (
	"cmp"
	"slices"

	"github.com/schedbench/schedbench/solvers/internal/sequencing/jobset"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/space"
)

// relaxation bounds the rest of an order by the root's prices: those of the stops that are
// left and of the cuts that must still be crossed. To them it adds the least reduced cost
// out of each job left, and then what remains of the least into each.
type relaxation struct {
	graph  *graph
	prices *prices
	// out and in have the live arcs at each stop, cheapest first.
	out, in [][]neighbour
}

type neighbour struct {
	stop    int
	reduced int64
}

func newRelaxation(g *graph, p *prices) *relaxation {
	r := &relaxation{graph: g, prices: p, out: make([][]neighbour, g.stops), in: make([][]neighbour, g.stops)}
	for i, heads := range g.heads[:g.depot] {
		for _, j := range heads {
			// A lower cost is safe, and keeps the sums in range.
			reduced := min(p.reduced[i][j], one)
			r.out[i] = append(r.out[i], neighbour{j, reduced})
			r.in[j] = append(r.in[j], neighbour{i, reduced})
		}
	}
	for _, list := range slices.Concat(r.out, r.in) {
		slices.SortStableFunc(list, func(a, b neighbour) int { return cmp.Compare(a.reduced, b.reduced) })
	}
	return r
}

// NewBound implements space.Relaxation.
func (r *relaxation) NewBound() space.Bound {
	stops := r.graph.stops
	return &rest{relaxation: r, left: r.graph.newSet(), leave: make([]int64, stops), enter: make([]int64, stops)}
}

// rest is the bound for one set of jobs.
type rest struct {
	*relaxation
	// left has the jobs and the depot.
	left jobset.Wide
	// total counts an arc into every job left, and ahead has the cuts that depend on the next.
	total int64
	ahead []pricedCut
	// leave and enter are the reduced costs that the total has for each stop.
	leave, enter []int64
	steps        int
}

// Enter implements space.Bound.
func (r *rest) Enter(left jobset.Wide) (steps int) {
	clear(r.left)
	copy(r.left, left)
	r.total = 0
	r.ahead = r.ahead[:0]
	for _, c := range r.prices.cuts {
		switch {
		case r.left.Meets(c.sources):
			r.total += c.price
		case c.targets != nil && isWithin(c.targets, r.left):
			r.ahead = append(r.ahead, c)
		}
	}
	r.steps = 5*len(r.prices.cuts) + 10*len(r.ahead)
	r.left.Add(r.graph.depot)
	var largest int64
	for i := range left.Members() {
		r.leave[i] = r.leastOut(i)
		r.total += r.prices.leave[i] + r.leave[i]
		largest = max(largest, r.leave[i])
	}
	for j := range r.left.Members() {
		r.enter[j] = r.leastIn(j, largest)
		r.total += r.prices.enter[j] + r.enter[j]
	}
	return r.steps
}

func (r *rest) leastOut(i int) int64 {
	for _, next := range r.out[i] {
		r.steps += 6
		if r.left.Has(next.stop) {
			return next.reduced
		}
	}
	return one
}

// leastIn takes the most that any job's leave has used of its arcs.
func (r *rest) leastIn(j int, largest int64) int64 {
	least := int64(one)
	for _, last := range r.in[j] {
		r.steps += 6
		if least == 0 || last.reduced-largest >= least {
			break
		}
		if r.left.Has(last.stop) {
			least = min(least, last.reduced-r.leave[last.stop])
		}
	}
	return least
}

// After implements space.Bound.
func (r *rest) After(j int, end int64) int64 {
	bound := r.total - r.prices.enter[j] - r.enter[j]
	for _, c := range r.ahead {
		if c.tails.Has(j) {
			bound += c.price
		}
	}
	bound = max(bound, 0)
	if r.graph.shop.IsBottleneck() {
		bound += r.graph.scale.Up(end)
	}
	return min(bound, space.Never)
}

func isWithin(part, whole jobset.Wide) bool {
	for k, word := range part {
		if word&^whole[k] != 0 {
			return false
		}
	}
	return true
}
