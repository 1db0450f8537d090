package biasedtardiness

import (
	"math"

	"github.com/schedbench/schedbench/solvers/internal/core"
)

// maxRestarts bounds the work of findPrices. Prices that are not the best still
// give a valid bound.
const maxRestarts = 64

// point is a price and the time left to fill, before some item.
type point struct{ price, left float64 }

// shooter follows the optimality conditions of the fractional problem: an item is
// tardy if its flat cost is below the price of its time, and the price falls by
// the time left times the rise in rate.
type shooter struct {
	flat, time, rate []float64
	// cheapest[k] is the least price that makes an item from k on tardy.
	cheapest []float64
}

func (s *shooter) step(k int, at point) point {
	if s.flat[k] < at.price*s.time[k] {
		at.left -= s.time[k]
	}
	at.price -= (s.rate[k+1] - s.rate[k]) * max(at.left, 0)
	return at
}

// fills reports whether the items from k on fill the time left.
func (s *shooter) fills(k int, at point) bool {
	for ; at.left > 0 && at.price > s.cheapest[k]; k++ {
		at = s.step(k, at)
	}
	return at.left <= 0
}

// narrow bisects between a point that does not fill the period and one that does.
func (s *shooter) narrow(k int, lo, hi point, meter *core.Meter) (point, point, error) {
	for range 256 {
		if hi.price-lo.price <= 1e-9*hi.price && lo.left-hi.left <= 1e-6*s.time[k] {
			break
		}
		if err := meter.Spend(len(s.time) - k); err != nil {
			return lo, hi, err
		}
		if mid := (point{(lo.price + hi.price) / 2, (lo.left + hi.left) / 2}); s.fills(k, mid) {
			hi = mid
		} else {
			lo = mid
		}
	}
	return lo, hi, nil
}

// findPrices solves the fractional problem by shooting: it bisects for the first
// price. The two ends of the bracket part ways at a fractional item, and there it
// bisects again. The prices are not negative, and fall only where the rate rises.
func findPrices(items []item, rate []float64, overrun float64, meter *core.Meter) (price, left []float64, err error) {
	n := len(items)
	s := shooter{make([]float64, n), make([]float64, n), rate, make([]float64, n+1)}
	s.cheapest[n] = math.Inf(1)
	var dearest float64
	for k := n - 1; k >= 0; k-- {
		s.flat[k], s.time[k] = items[k].flat(), float64(items[k].time)
		s.cheapest[k] = min(s.cheapest[k+1], s.flat[k]/s.time[k])
		dearest = max(dearest, s.flat[k]/s.time[k])
	}
	lo, hi, err := s.narrow(0, point{0, overrun}, point{2*(dearest+rate[n]*overrun) + 1, overrun}, meter)
	price, left = make([]float64, n+1), make([]float64, n+1)
	price[0], left[0] = lo.price, overrun
	restarts := 0
	for k := 0; k < n && err == nil; k++ {
		lo, hi = s.step(k, lo), s.step(k, hi)
		// Items of one rate meet one price, so they are settled together.
		if rise := rate[k+1] - rate[k]; rise > 0 && lo.left-hi.left > s.time[k]*1e-3 && restarts < maxRestarts {
			restarts++
			lo, hi, err = s.narrow(k+1, lo, hi, meter)
		}
		price[k+1], left[k+1] = price[k], lo.left
		if rate[k+1] > rate[k] {
			// Below the cheapest item a lower price gains nothing.
			price[k+1] = min(price[k], max(lo.price, s.cheapest[k+1]))
		}
	}
	return price, left, err
}
