package setupcost

import "math/bits"

// The path bound relaxes the constraint that the machine runs one batch at a time.
// Give each moment a multiplier that is not negative and never rises with time,
// and let Φ(x) be their integral over [0, x]. The batches of a schedule tile
// [0, t], so the sum of their Φ(end) − Φ(start) is Φ(t). As Φ is concave, each term
// is least when its batch is in its latest position. So for any such multipliers
//
//	batches ≥ Σ over batches of (1 + Φ(latest end) − Φ(latest start)) − Φ(t).
//
// The families no longer interact, and the least value of the sum is a shortest
// path in each (paths.go). The same holds for the jobs that a partial schedule has
// left, with t their length.

const (
	// timeBits limits the horizon that the multipliers see, so that they stay precise.
	timeBits = 24
	// maxTimeCells limits the number of multipliers, which slow the ascent down.
	maxTimeCells = 1 << 14
	// maxIntegral limits Φ(horizon), and with it every sum of costs.
	maxIntegral = 1 << 59
)

// timeMultipliers holds Φ in integers. Time is cut into cells of 1<<shift, each
// with one multiplier.
type timeMultipliers struct {
	cells []line
	shift int
}

// line is Φ within one cell. Its slope is the multiplier.
type line struct{ intercept, slope int64 }

// newTimeMultipliers covers the horizon with at most that many cells, and about
// half or more.
func newTimeMultipliers(horizon int64, cells int) timeMultipliers {
	shift := bits.Len64(uint64(horizon) / uint64(cells))
	return timeMultipliers{cells: make([]line, horizon>>shift+1), shift: shift}
}

func (t *timeMultipliers) cellWidth() int64 { return 1 << t.shift }

// integral is Φ(x).
func (t *timeMultipliers) integral(x int64) int64 {
	l := t.cells[x>>(t.shift&63)] // the mask spares a check of the shift
	return l.intercept + l.slope*x
}

// set takes the multiplier of each whole cell, in batches. Whatever they are, Φ
// comes out concave and within maxIntegral: a slope is cut to the one before it.
func (t *timeMultipliers) set(multipliers []float64) {
	slope := maxIntegral / int64(len(t.cells)) >> t.shift
	scale := unit / float64(t.cellWidth())
	var integral int64
	for cell, multiplier := range multipliers {
		wanted := multiplier * scale
		positive := wanted > 0 // false for NaN too
		if !positive {
			slope = 0
		} else if wanted < float64(slope) {
			slope = min(slope, int64(wanted))
		}
		start := int64(cell) << t.shift
		t.cells[cell] = line{intercept: integral - slope*start, slope: slope}
		integral += slope << t.shift
	}
}

// pool is a run of cells that share a multiplier, which is sum/cells.
type pool struct {
	sum   float64
	cells int
}

func (p pool) exceeds(other pool) bool {
	return p.sum*float64(other.cells) > other.sum*float64(p.cells)
}

// projectToFalling moves multipliers to the nearest ones that never rise and are
// not negative, by pooling adjacent violators. pools is empty work space.
func projectToFalling(multipliers []float64, pools []pool) {
	for _, multiplier := range multipliers {
		p := pool{sum: multiplier, cells: 1}
		for len(pools) > 0 {
			before := pools[len(pools)-1]
			if before.exceeds(p) {
				break
			}
			p.sum += before.sum
			p.cells += before.cells
			pools = pools[:len(pools)-1]
		}
		pools = append(pools, p)
	}
	for _, p := range pools {
		mean := max(p.sum/float64(p.cells), 0)
		for i := range p.cells {
			multipliers[i] = mean
		}
		multipliers = multipliers[p.cells:]
	}
}
