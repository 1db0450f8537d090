package subgradient

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/schedbench/schedbench/solvers/internal/core"
)

// Each of six places takes one of six jobs, and the constraints that each job is taken once
// are relaxed. The best bound is then the cost of the best assignment, which pairs the
// jobs and places in order. With a ceiling on the last job, that is left out and its place stays empty.
func TestNewtonFindsTheValueOfAnAssignment(t *testing.T) {
	const size, empty = 6, 500.0
	cost := func(place, job int) float64 { return float64(10*job + 7*(place-job)*(place-job)) }
	for ceiling, optimum := range map[float64]float64{math.Inf(1): 150, -480: 120} {
		ceilings := []float64{1e9, 1e9, 1e9, 1e9, 1e9, ceiling}
		n := NewNewton(make([]float64, size))
		n.Restart(ceilings)
		n.Temperature = 100
		r := rand.New(rand.NewPCG(1, 1))
		// choose returns the place's best job after bonuses, or size to leave it empty.
		choose := func(place int, temperature float64) (best int, length float64) {
			best, length = size, empty-float64(temperature*core.Exponential(r))
			for job, multiplier := range n.Trial {
				if own := cost(place, job) - multiplier - float64(temperature*core.Exponential(r)); own < length {
					best, length = job, own
				}
			}
			return best, length
		}
		for range 60 {
			var bound float64
			for place, multiplier := range n.Trial {
				_, length := choose(place, 0)
				bound += multiplier + length
			}
			for range n.Samples() {
				subgradient := []int32{1, 1, 1, 1, 1, 1, 0}
				for place := range size {
					job, _ := choose(place, n.Temperature)
					subgradient[job]--
				}
				n.Add(subgradient[:size])
			}
			n.Learn(bound)
		}
		if n.Bound < optimum-0.5 || n.Bound > optimum+1e-6 || n.Best[size-1] > ceiling {
			t.Errorf("ceiling %v: the bound is %v at %v, and the optimum %v", ceiling, n.Bound, n.Best, optimum)
		}
	}
}
