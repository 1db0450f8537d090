package biasedtardiness

import (
	"math"

	"github.com/schedbench/schedbench/solvers/internal/core"
)

// item is a job that can be tardy. Its time is positive, and cut to the overrun.
type item struct {
	time, weight, bias int64
	index              int
}

func (it item) penalty(tardiness int64) int64 { return it.bias + it.weight*tardiness }

// relaxation bounds the cost of filling the tardy period from its end with items
// in WLPT order.
//
// An item with rate ρ = w/p that ends at R and starts at R′ after the due date
// costs u + wp/2 + ρ(R² − R′²)/2. As the rates rise, the squares add up to a
// convex function, which tangents turn into a falling multiplier of time.
// So with R still to fill, the items from k on cost at least
//
//	base[k] + multiplier[k]·R + rate[k]·R²/2 + the straddling item's term.
//
// That holds for any falling multipliers, and for rates cut off at any ceiling.
type relaxation struct {
	items                  []item
	overrun                float64
	rate, multiplier, base []float64 // one for each item and one for the end
	// margin is more than the rounding errors in any bound.
	margin float64
}

// flat is the part of an item's penalty that does not depend on its place.
func (it item) flat() float64 {
	return float64(it.bias) + float64(float64(it.weight)*float64(it.time)/2)
}

// reduced is what it adds to the bound to make item k tardy or, if negative,
// what it saves.
func (r *relaxation) reduced(k int) float64 {
	return r.items[k].flat() - float64(r.multiplier[k]*float64(r.items[k].time))
}

// rest bounds the cost of the items from k on, but for the straddling item's term.
func (r *relaxation) rest(k int, left float64) float64 {
	return r.base[k] + float64(left*(r.multiplier[k]+float64(r.rate[k]*left/2)))
}

// straddling is the term of item k once it is known to straddle. It is concave
// in the item's tardiness, so least at one end.
func (r *relaxation) straddling(k int) float64 {
	it := r.items[k]
	end := len(r.items)
	at := func(tardiness int64) float64 {
		cost := float64(float64(it.penalty(tardiness)) * (1 - roundoff))
		counted := float64(r.rest(end, float64(tardiness)) * (1 + roundoff))
		return cost - counted
	}
	return min(at(1), at(it.time))
}

// reserved is the term of item k while base still counts on it as tardy.
func (r *relaxation) reserved(k int) float64 { return r.straddling(k) - min(r.reduced(k), 0) }

// root bounds all schedules.
func (r *relaxation) root() float64 {
	term := math.Inf(1)
	for k := range r.items {
		term = min(term, r.reserved(k))
	}
	return r.rest(0, r.overrun) + term - r.margin
}

// roundoff is 256 units in the last place: no number here takes more than a few
// dozen roundings, since the one long sum is compensated.
const roundoff = 0x1p-45

// relax returns the strongest of a few relaxations, and a lower bound on the optimum.
func relax(items []item, overrun int64, meter *core.Meter) (*relaxation, float64, error) {
	free, left, err := newRelaxation(items, overrun, math.Inf(1), meter)
	if err != nil {
		return nil, 0, err
	}
	// Moving the straddling item's tardy part to its WLPT place saves cost, so
	// fractional items need no term for it.
	lb := free.rest(0, free.overrun) - free.margin

	// A ceiling on the rates keeps that term from falling far below zero. It costs
	// little where about one item is left to place.
	var longest int64
	for _, it := range items {
		longest = max(longest, it.time)
	}
	best, bestRoot := free, free.root()
	ceiling := free.rate[len(items)]
	for _, share := range []float64{0.125, 0.5, 2} {
		k := 0
		for k < len(items) && left[k+1] > share*float64(longest) {
			k++
		}
		if free.rate[k] == ceiling {
			continue
		}
		ceiling = free.rate[k]
		capped, _, err := newRelaxation(items, overrun, ceiling, meter)
		if err != nil {
			return nil, lb, err
		}
		root := capped.root()
		if root > bestRoot {
			best, bestRoot = capped, root
		}
	}
	return best, max(lb, bestRoot), nil
}

// newRelaxation also returns the time left before each item in the fractional optimum.
func newRelaxation(items []item, overrun int64, ceiling float64, meter *core.Meter) (*relaxation, []float64, error) {
	n := len(items)
	r := &relaxation{items: items, overrun: float64(overrun), rate: make([]float64, n+1), base: make([]float64, n+1)}
	var rate float64
	for k, it := range items {
		rate = min(max(rate, float64(it.weight)/float64(it.time)), ceiling)
		r.rate[k] = rate
	}
	r.rate[n] = rate
	multipliers, left, err := findMultipliers(items, r.rate, r.overrun, meter)
	if err != nil {
		return nil, nil, err
	}
	r.multiplier = multipliers
	r.addUp()
	return r, left, nil
}

// addUp sets base and margin from the multipliers.
func (r *relaxation) addUp() {
	// lost is the compensation of Kahan's summation. size bounds what the terms cancel.
	var sum, lost, size float64
	for k := len(r.items) - 1; k >= 0; k-- {
		term := min(r.reduced(k), 0)
		fall := r.multiplier[k] - r.multiplier[k+1]
		if fall > 0 {
			term -= fall * fall / (2 * (r.rate[k+1] - r.rate[k]))
		}
		term -= lost
		next := sum + term
		lost = next - sum - term
		sum = next
		r.base[k] = sum
		size += float64(r.multiplier[k] * float64(r.items[k].time))
	}
	r.margin = float64(roundoff * (size - sum + float64(r.multiplier[0]*r.overrun)))
}
