package setupcost

import "math/bits"

// The first lower bound prices machine time. Let the price never rise with time, and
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
	// maxPrices limits the cells of a tariff, which slow the ascent down.
	maxPrices = 1 << 14
	// maxCharge limits Φ(horizon), and with it every sum of costs.
	maxCharge = 1 << 59
	// unreachable exceeds every cost, and can be added to one.
	unreachable = 1 << 61
)

// batchesFor rounds a bound up to whole batches.
func batchesFor(bound int64) int { return int((max(bound, 0) + unit - 1) / unit) }

// tariff is Φ, a concave function. Time is cut into cells of 1<<shift, each with
// one price.
type tariff struct {
	lines []line
	shift int
}

// line is Φ within one cell.
type line struct{ base, slope int64 }

// newTariff covers the horizon with at most that many cells, and about half or more.
func newTariff(horizon int64, cells int) tariff {
	shift := bits.Len64(uint64(horizon) / uint64(cells))
	return tariff{make([]line, horizon>>shift+1), shift}
}

func (t *tariff) charge(x int64) int64 {
	l := t.lines[x>>(t.shift&63)]
	return l.base + l.slope*x
}

// set takes the price of each whole cell, in batches. Whatever they are, the
// result is a valid tariff.
func (t *tariff) set(prices []float64) {
	slope := maxCharge / int64(len(t.lines)) >> t.shift
	scale := unit / float64(int64(1)<<t.shift)
	var sum int64
	for cell, price := range prices {
		if price *= scale; !(price > 0) {
			slope = 0
		} else if price < float64(slope) {
			slope = min(slope, int64(price))
		}
		t.lines[cell] = line{base: sum - slope*int64(cell)<<t.shift, slope: slope}
		sum += slope << t.shift
	}
}

// pooled is a run of cells that share a price.
type pooled struct {
	sum   float64
	cells int
}

// makeFalling moves prices to the nearest ones that never rise and are not
// negative, by pooling adjacent violators. pools is work space.
func makeFalling(prices []float64, pools []pooled) {
	for _, price := range prices {
		p := pooled{price, 1}
		for len(pools) > 0 {
			before := pools[len(pools)-1]
			if before.sum*float64(p.cells) > p.sum*float64(before.cells) {
				break
			}
			p = pooled{p.sum + before.sum, p.cells + before.cells}
			pools = pools[:len(pools)-1]
		}
		pools = append(pools, p)
	}
	for _, p := range pools {
		price := max(p.sum/float64(p.cells), 0)
		for i := range p.cells {
			prices[i] = price
		}
		prices = prices[p.cells:]
	}
}
