package tour

import (
	"cmp"
	"math/bits"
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
	// freeOut and freeIn have the other end of an arc at each stop that costs nothing more,
	// or else a stop that is never left. Most stops need no search while that end is left.
	freeOut, freeIn []int
	// own sums the prices of entering and leaving the jobs.
	own jobset.Sums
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
	own := make([]int64, g.depot)
	for j := range own {
		own[j] = p.enter[j] + p.leave[j]
	}
	r.own = jobset.NewSums(own)
	r.freeOut = freeEnds(r.out)
	r.freeIn = freeEnds(r.in)
	return r
}

func freeEnds(lists [][]neighbour) []int {
	ends := slices.Repeat([]int{len(lists)}, len(lists))
	for stop, list := range lists {
		if len(list) > 0 && list[0].reduced == 0 {
			ends[stop] = list[0].stop
		}
	}
	return ends
}

// NewBound implements space.Relaxation.
func (r *relaxation) NewBound() space.Bound {
	stops := r.graph.stops
	return &rest{relaxation: r, left: jobset.NewWide(stops + 1), leave: make([]int64, stops), enter: make([]int64, stops)}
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
	list         []int
	steps        int
}

// Enter implements space.Bound.
func (r *rest) Enter(left jobset.Wide) (steps int) {
	clear(r.left)
	copy(r.left, left)
	r.total = r.own.Of(left) + r.prices.enter[r.graph.depot]
	r.ahead = r.ahead[:0]
	for _, c := range r.prices.cuts {
		switch {
		case r.left.Meets(c.sources):
			r.total += c.price
		case c.targets != nil && isWithin(c.targets, r.left):
			r.ahead = append(r.ahead, c)
		}
	}
	r.steps = 8*len(r.prices.cuts) + 10*len(r.ahead) + 8*left.Count()
	r.left.Add(r.graph.depot)
	var largest int64
	clear(r.leave)
	clear(r.enter)
	for _, i := range r.stranded(left, r.freeOut) {
		r.leave[i] = r.leastOut(i)
		r.total += r.leave[i]
		largest = max(largest, r.leave[i])
	}
	for _, j := range r.stranded(r.left, r.freeIn) {
		r.enter[j] = r.leastIn(j, largest)
		r.total += r.enter[j]
	}
	return r.steps
}

// stranded lists those of some stops whose free arc is gone. The list lasts until the next call.
func (r *rest) stranded(stops jobset.Wide, free []int) []int {
	list, left := r.list[:0], r.left
	for k, word := range stops {
		for ; word != 0; word &= word - 1 {
			if stop := 64*k + bits.TrailingZeros64(word); !left.Has(free[stop]) {
				list = append(list, stop)
			}
		}
	}
	r.list = list
	return list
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
