package setupcost

import "github.com/schedbench/schedbench/solvers/internal/core"

// span is a batch in its latest position.
type span struct{ start, end int64 }

// oracle returns the bound that a tariff gives, and appends the batches of the
// shortest paths behind it.
type oracle func(t *tariff, batches []span) (int64, []span, error)

// ascent looks for prices with a high bound by the volume algorithm of Barahona
// and Anbil, a deflected subgradient method. It moves the prices themselves, not
// their differences, which conditions the problem far better.
//
// Products are wrapped in float64(), which forbids fused multiply-adds, so that
// every processor takes the same steps.
type ascent struct {
	tariff tariff
	// excess is the share by which the last paths overbook each cell, and
	// direction its running mean.
	excess, direction, trial []float64
	covers                   []int32
	batches                  []span
	pools                    []pooled
}

func newAscent(g *grid) *ascent {
	n := g.cells()
	return &ascent{
		tariff: newTariff(g), covers: make([]int32, n+1),
		excess: make([]float64, n), direction: make([]float64, n), trial: make([]float64, n),
	}
}

// climb is the task of one ascent.
type climb struct {
	oracle oracle
	// end is the length of the work to be scheduled.
	end int64
	// The ascent stops above enough. Its steps aim at aim, which is higher.
	enough, aim int64
	steps       int
	// pace is the first step as a share of Polyak's, and memory the weight of
	// the old direction in the new.
	pace, memory float64
	// patience is the number of failed steps after which the pace drops.
	patience int
}

// run improves prices in place and returns their bound, which is valid also
// with an error. It leaves a.tariff set to them.
func (a *ascent) run(prices []float64, c climb, meter *core.Meter) (int64, error) {
	n := int(a.tariff.cell(c.end)) + 1
	clear(prices[n:])
	prices = prices[:n]
	direction, trial, edges := a.direction[:n], a.trial[:n], a.tariff.edges
	defer a.tariff.set(prices)
	best, err := a.try(prices, c)
	if err != nil {
		return 0, err
	}
	copy(direction, a.excess)
	pace, failures := c.pace, 0
	for step := 0; step < c.steps && best <= c.enough && pace > c.pace/1000; step++ {
		if err := meter.Spend(4 * n); err != nil {
			return best, err
		}
		norm := 1.0
		for i, d := range direction {
			norm += float64(d * d * float64(edges[i+1]-edges[i]))
		}
		size := pace * float64(c.aim-best) / unit / norm
		for i, d := range direction {
			trial[i] = prices[i] + float64(size*d)
		}
		a.makeFalling(trial)
		bound, err := a.try(trial, c)
		if err != nil {
			return best, err
		}
		memory := min(c.memory, float64(step+1)/float64(step+2))
		for i, e := range a.excess[:n] {
			direction[i] = e + float64(memory*(direction[i]-e))
		}
		if bound > best {
			best, failures = bound, 0
			copy(prices, trial)
			pace = min(pace*1.2, 2)
		} else if failures++; failures >= c.patience {
			pace, failures = pace*0.7, 0
		}
	}
	return best, nil
}

// try returns the bound of some prices and sets a.excess.
func (a *ascent) try(prices []float64, c climb) (bound int64, err error) {
	t := &a.tariff
	t.set(prices)
	if bound, a.batches, err = c.oracle(t, a.batches[:0]); err != nil {
		return 0, err
	}
	excess, covers := a.excess, a.covers
	clear(excess)
	clear(covers)
	book := func(s span, sign int32) {
		from, to := t.cell(s.start), t.cell(s.end)
		covers[from] += sign
		covers[to] -= sign
		excess[from] -= float64(int64(sign) * (s.start - t.edges[from]))
		excess[to] += float64(int64(sign) * (s.end - t.edges[to]))
	}
	book(span{0, c.end}, -1)
	for _, s := range a.batches {
		// Time after the end is free, like the last cell.
		book(span{min(s.start, c.end), min(s.end, c.end)}, 1)
	}
	var cover int32
	for i := range prices {
		cover += covers[i]
		excess[i] = excess[i]/float64(t.edges[i+1]-t.edges[i]) + float64(cover)
	}
	return bound, nil
}

// pooled is a run of cells that share a price.
type pooled struct {
	sum, width float64
	end        int
}

// makeFalling moves prices to the nearest ones that never rise and are not
// negative, by pooling adjacent violators.
func (a *ascent) makeFalling(prices []float64) {
	pools, edges := a.pools[:0], a.tariff.edges
	for i, price := range prices {
		width := float64(edges[i+1] - edges[i])
		p := pooled{float64(price * width), width, i + 1}
		for len(pools) > 0 {
			before := pools[len(pools)-1]
			if before.sum*p.width > p.sum*before.width {
				break
			}
			p.sum += before.sum
			p.width += before.width
			pools = pools[:len(pools)-1]
		}
		pools = append(pools, p)
	}
	i := 0
	for _, p := range pools {
		for price := max(p.sum/p.width, 0); i < p.end; i++ {
			prices[i] = price
		}
	}
	a.pools = pools
}
