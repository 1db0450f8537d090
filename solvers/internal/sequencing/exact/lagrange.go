package exact

import (
	"math"
	"math/bits"

	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/solvers/internal/core"
	sequencing "github.com/schedbench/schedbench/solvers/internal/sequencing/shop"
)

// scale is the power of two by which a relaxation multiplies costs, so that its
// multipliers are fine integers and its sums cannot overflow. It may be negative.
type scale int

// scaleFor gives costs up to top so many bits.
func scaleFor(top int64, width int) scale { return scale(width - bits.Len64(uint64(top))) }

// up scales a cost, rounding down.
func (s scale) up(cost int64) int64 {
	if s < 0 {
		return cost >> -s
	}
	return cost << s
}

// down returns the least cost that a scaled bound allows.
func (s scale) down(bound int64) int64 {
	switch {
	case bound <= 0:
		return 0
	case s < 0:
		return core.MulSat(bound, 1<<min(-s, 62))
	}
	return (bound-1)>>s + 1
}

// leastPenalty is the least cost of a job that ends in a span of time.
func leastPenalty(shop *sequencing.Shop, j int, from, to int64) int64 {
	return shop.Penalty(j, max(from, min(to, shop.Jobs[j].Due)))
}

// leastTardiness is the least cost of a job that cannot end before a time.
func leastTardiness(shop *sequencing.Shop, j int, end int64) int64 {
	return leastPenalty(shop, j, min(end, shop.Horizon), problems.MaxValue)
}

// ascent is a deflected subgradient method with Polyak's step.
type ascent struct {
	multipliers []int64
	// floor and ceiling confine each multiplier.
	floor   int64
	ceiling []int64
}

// climb maximises a Lagrangian bound towards a target for at most so many steps.
// The function returns the bound at the multipliers and writes a subgradient; it
// is called last at the best multipliers, which stay in place.
func (a *ascent) climb(steps int, target func() int64, bound func(subgradient []float64) (int64, error)) error {
	n := len(a.multipliers)
	subgradient, direction := make([]float64, n), make([]float64, n)
	best, bestValue := make([]int64, n), int64(math.MinInt64)
	factor, stalled, patience := 1.0, 0, max(steps/25, 3)
	for step := range steps {
		value, err := bound(subgradient)
		if err != nil {
			return err
		}
		if stalled++; value > bestValue {
			bestValue, stalled, factor = value, 0, min(1.1*factor, 2)
			copy(best, a.multipliers)
		} else if stalled >= patience {
			factor, stalled = factor/2, 0
		}
		var norm float64
		for j, g := range subgradient {
			if step > 0 {
				g = 0.25*g + 0.75*direction[j]
			}
			if g > 0 && a.multipliers[j] >= a.ceiling[j] || g < 0 && a.multipliers[j] <= a.floor {
				g = 0
			}
			direction[j], norm = g, norm+g*g
		}
		if norm == 0 || bestValue >= target() || factor < 1e-4 {
			break
		}
		length := factor * float64(target()-bestValue) / max(norm, 1)
		for j, g := range direction {
			a.multipliers[j] = int64(max(float64(a.floor), min(float64(a.multipliers[j])+length*g, float64(a.ceiling[j]))))
		}
	}
	copy(a.multipliers, best)
	_, err := bound(subgradient)
	return err
}
