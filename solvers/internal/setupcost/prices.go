package setupcost

import (
	"math/bits"
	"slices"
)

// The lower bounds price machine time. Let the price never rise with time, and
// let Φ(x) be the price of the interval [0, x]. A batch costs least in its latest
// position, and the batches of a schedule tile [0, t]. So
//
//	batches ≥ Σ over batches of (1 + Φ(latest end) − Φ(latest start)) − Φ(t),
//
// and the least value of the sum is a shortest path in each family. This holds
// for any such prices. Floating point only chooses them: bounds are computed in
// integers, without rounding.
const (
	// unit is the cost of one batch.
	unit = 1 << 28
	// timeBits limits the horizon that prices see, so that they stay precise.
	timeBits = 24
	// maxCharge limits Φ(horizon), and with it every sum of costs.
	maxCharge = 1 << 59
	// unreachable exceeds every cost, and can be added to one.
	unreachable = 1 << 61
)

// batchesFor rounds a bound up to whole batches.
func batchesFor(bound int64) int { return int((max(bound, 0) + unit - 1) / unit) }

// coarseTiming divides a long horizon by a power of two. Lengths and deadlines
// round down, so every feasible schedule stays feasible and bounds carry over.
func coarseTiming(c *chains) *timing {
	shift := bits.Len64(uint64(c.horizon)) - timeBits
	if shift <= 0 {
		return &c.timing
	}
	t := &timing{work: make([]int64, len(c.work)), lead: make([]int64, len(c.work))}
	for f, first := range c.first {
		for v := first; v < c.last[f]; v++ {
			t.work[v+1] = t.work[v] + c.length(v, v+1)>>shift
		}
		t.horizon += t.work[c.last[f]]
	}
	for f, last := range c.last {
		t.lead[last] = t.horizon - t.work[last]
		for v := last - 1; v >= c.first[f]; v-- {
			t.lead[v] = min(t.lead[v+1], c.due(v, v+1)>>shift-t.work[v+1])
		}
	}
	return t
}

// grid cuts the horizon into cells, each with one price.
type grid struct {
	// edges runs from 0 to the horizon.
	edges []int64
	// index gives the cell of each time, shifted right.
	index []int32
	shift int
}

// newGrid takes rising edges. All but the last are multiples of 1<<shift.
func newGrid(edges []int64, shift int) *grid {
	g := &grid{edges: edges, shift: shift, index: make([]int32, edges[len(edges)-1]>>shift+1)}
	cell := 0
	for i := range g.index {
		if cell+1 < g.cells() && edges[cell+1] <= int64(i)<<shift {
			cell++
		}
		g.index[i] = int32(cell)
	}
	return g
}

// evenGrid has at most the given number of cells, and about half or more.
func evenGrid(horizon int64, cells int) *grid {
	shift := bits.Len64(uint64(horizon) / uint64(cells))
	edges := []int64{0}
	for edge := int64(1) << shift; edge < horizon; edge += 1 << shift {
		edges = append(edges, edge)
	}
	return newGrid(append(edges, max(horizon, 1)), shift)
}

func (g *grid) cells() int { return len(g.edges) - 1 }

func (g *grid) cell(x int64) int32 { return g.index[x>>(g.shift&63)] }

// line is Φ within one cell.
type line struct{ base, slope int64 }

func (l line) at(x int64) int64 { return l.base + l.slope*x }

// tariff is Φ, a concave function.
type tariff struct {
	*grid
	lines []line
}

func newTariff(g *grid) tariff { return tariff{g, make([]line, g.cells())} }

func (t *tariff) charge(x int64) int64 { return t.lines[t.cell(x)].at(x) }

// set takes the prices of the first cells, in batches per unit of time, and
// makes later time free. Whatever they are, the result is a valid tariff.
func (t *tariff) set(prices []float64) {
	slope := maxCharge / t.edges[t.cells()]
	var sum int64
	for cell := range t.lines {
		if cell >= len(prices) || !(prices[cell] > 0) {
			slope = 0
		} else if price := prices[cell] * unit; price < float64(slope) {
			slope = min(slope, int64(price))
		}
		t.lines[cell] = line{base: sum - slope*t.edges[cell], slope: slope}
		sum += slope * (t.edges[cell+1] - t.edges[cell])
	}
}

// pricesOn returns the tariff's mean price in each cell of another grid.
func (t *tariff) pricesOn(g *grid) []float64 {
	prices := make([]float64, g.cells())
	for cell := range prices {
		from, to := g.edges[cell], g.edges[cell+1]
		prices[cell] = float64(t.charge(to)-t.charge(from)) / float64(to-from) / unit
	}
	return slices.Clip(prices)
}
