package tour

import (
	"math/bits"
	"slices"

	"github.com/schedbench/schedbench/solvers/internal/sequencing/jobset"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/space"
)

// dearest confines a price. So an arc's prices add up to less than 2^52, and an order's to less than 2^61.
const dearest = 1 << (costBits + 2)

// prices is a dual solution, in scaled integers.
type prices struct {
	enter []int64
	cuts  []pricedCut
	// The rest follows from those above. leave is for each stop the least that an arc out
	// of it costs beyond them, and reduced what each allowed arc costs beyond that too.
	leave   []int64
	reduced [][]int64
	bound   int64
}

type pricedCut struct {
	*cut
	price int64
}

func newPrices(stops int) *prices {
	return &prices{enter: make([]int64, stops), leave: make([]int64, stops), reduced: square[int64](stops)}
}

func (p *prices) clone() *prices {
	c := &prices{enter: slices.Clone(p.enter), cuts: slices.Clone(p.cuts), leave: slices.Clone(p.leave), bound: p.bound}
	for _, row := range p.reduced {
		c.reduced = append(c.reduced, slices.Clone(row))
	}
	return c
}

// settle bounds the orders that keep to some arcs, and returns its work.
func (p *prices) settle(g *graph, heads [][]int) (steps int) {
	// The cuts that have an arc are those that have both its tail and its head.
	words := jobset.Words(len(p.cuts))
	byTail := make([]uint64, g.stops*words)
	byHead := make([]uint64, g.stops*words)
	p.bound = 0
	for k, c := range p.cuts {
		p.bound += c.price
		for stop := range c.tails.Members() {
			jobset.Wide(byTail[stop*words:]).Add(k)
		}
		for stop := range c.heads.Members() {
			jobset.Wide(byHead[stop*words:]).Add(k)
		}
	}
	steps = 2 * g.stops * len(p.cuts)
	for i, row := range p.reduced {
		if len(heads[i]) == 0 {
			p.bound = space.Never
			return steps
		}
		least := int64(space.Never)
		for _, j := range heads[i] {
			reduced := g.cost[i][j] - p.enter[j]
			for w, word := range byTail[i*words : (i+1)*words] {
				for word &= byHead[j*words+w]; word != 0; word &= word - 1 {
					reduced -= p.cuts[64*w+bits.TrailingZeros64(word)].price
					steps += 2
				}
			}
			row[j] = reduced
			least = min(least, reduced)
		}
		for _, j := range heads[i] {
			row[j] -= least
		}
		p.leave[i] = least
		p.bound += least + p.enter[i]
		steps += (8 + 4*words) * len(heads[i])
	}
	return steps
}
