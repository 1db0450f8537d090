package setupcost

import "slices"

// ascent looks for multipliers with a high bound by the volume algorithm of
// Barahona and Anbil, a deflected subgradient method. The caller takes a trial
// point from propose, writes its subgradient to gradient, and calls learn.
//
// Products are wrapped in float64(), which forbids fused multiply-adds, so that
// every processor takes the same steps.
type ascent struct {
	// point has the bound best.
	point []float64
	best  int64
	// direction is a running mean of the subgradients.
	trial, gradient, direction []float64
	// pace is the step as a share of Polyak's.
	pace            float64
	steps, failures int
}

func newAscent(start []float64, pace float64) *ascent {
	n := len(start)
	return &ascent{
		point: slices.Clone(start), best: -unreachable, pace: pace,
		trial: make([]float64, n), gradient: make([]float64, n), direction: make([]float64, n),
	}
}

// propose steps towards the bound aim. The first trial is the start.
func (a *ascent) propose(aim int64) []float64 {
	norm := 1e-3
	for _, d := range a.direction {
		norm += float64(d * d)
	}
	size := a.pace * float64(aim-a.best) / unit / norm
	for i, d := range a.direction {
		a.trial[i] = a.point[i] + float64(size*d)
	}
	return a.trial
}

// learn takes the bound of the last trial.
func (a *ascent) learn(bound int64) {
	memory := min(0.95, float64(a.steps)/float64(a.steps+1))
	for i, g := range a.gradient {
		a.direction[i] = g + float64(memory*(a.direction[i]-g))
	}
	a.steps++
	if bound > a.best {
		copy(a.point, a.trial)
		a.best, a.pace, a.failures = bound, min(a.pace*1.15, 16), 0
	} else if a.failures++; a.failures == 10 {
		a.pace, a.failures = a.pace*0.7, 0
	}
}
