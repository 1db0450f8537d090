package biasedtardiness

import (
	"math"

	"github.com/schedbench/schedbench/solvers/internal/core"
)

// maxRestarts bounds the work of findMultipliers. Multipliers that are not the best
// still give a valid bound.
const maxRestarts = 64

// point is a multiplier and the time left to fill, before some item.
type point struct{ multiplier, left float64 }

// shooter follows the optimality conditions of the fractional problem: an item is
// tardy if its flat cost is below the multiplier of its time, and the multiplier falls by
// the time left times the rise in rate.
type shooter struct {
	flat, time, rate []float64
	// cheapest[k] is the least multiplier that makes an item from k on tardy.
	cheapest []float64
}

func (s *shooter) step(k int, at point) point {
	if s.flat[k] < at.multiplier*s.time[k] {
		at.left -= s.time[k]
	}
	at.multiplier -= float64((s.rate[k+1] - s.rate[k]) * max(at.left, 0))
	return at
}

// fills reports whether the items from k on fill the time left.
func (s *shooter) fills(k int, at point) bool {
	for ; at.left > 0 && at.multiplier > s.cheapest[k]; k++ {
		at = s.step(k, at)
	}
	return at.left <= 0
}

// bisect closes in between a point that does not fill the period and one that does.
func (s *shooter) bisect(k int, lo, hi point, meter *core.Meter) (point, point, error) {
	for range 256 {
		sameMultiplier := hi.multiplier-lo.multiplier <= 1e-9*hi.multiplier
		sameTime := lo.left-hi.left <= 1e-6*s.time[k]
		if sameMultiplier && sameTime {
			break
		}
		if err := meter.Spend(2 * (len(s.time) - k)); err != nil {
			return lo, hi, err
		}
		mid := point{(lo.multiplier + hi.multiplier) / 2, (lo.left + hi.left) / 2}
		if s.fills(k, mid) {
			hi = mid
		} else {
			lo = mid
		}
	}
	return lo, hi, nil
}

// findMultipliers solves the fractional problem by shooting: it bisects for the first
// multiplier. The two ends of the bracket part ways at a fractional item, and there
// it bisects again. The multipliers are not negative, and fall only where the rate rises.
func findMultipliers(items []item, rate []float64, overrun float64, meter *core.Meter) (multiplier, left []float64, err error) {
	n := len(items)
	s := shooter{flat: make([]float64, n), time: make([]float64, n), rate: rate, cheapest: make([]float64, n+1)}
	s.cheapest[n] = math.Inf(1)
	var dearest float64
	for k := n - 1; k >= 0; k-- {
		s.flat[k] = items[k].flat()
		s.time[k] = float64(items[k].time)
		s.cheapest[k] = min(s.cheapest[k+1], s.flat[k]/s.time[k])
		dearest = max(dearest, s.flat[k]/s.time[k])
	}
	// At this multiplier every item is tardy.
	ample := float64(2*(dearest+float64(rate[n]*overrun))) + 1
	lo, hi, err := s.bisect(0, point{0, overrun}, point{ample, overrun}, meter)
	multiplier = make([]float64, n+1)
	left = make([]float64, n+1)
	multiplier[0] = lo.multiplier
	left[0] = overrun
	restarts := 0
	for k := 0; k < n && err == nil; k++ {
		lo, hi = s.step(k, lo), s.step(k, hi)
		// Items of one rate meet one multiplier, so they are settled together.
		rises := rate[k+1] > rate[k]
		parted := lo.left-hi.left > s.time[k]*1e-3
		if rises && parted && restarts < maxRestarts {
			restarts++
			lo, hi, err = s.bisect(k+1, lo, hi, meter)
		}
		left[k+1] = lo.left
		multiplier[k+1] = multiplier[k]
		if rises {
			// Below the cheapest item a lower multiplier gains nothing.
			multiplier[k+1] = min(multiplier[k], max(lo.multiplier, s.cheapest[k+1]))
		}
	}
	return multiplier, left, err
}
