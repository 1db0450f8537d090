package setupcost

import (
	"gonum.org/v1/gonum/floats"

	"github.com/schedbench/schedbench/solvers/internal/subgradient"
)

const (
	// The ascent of the path bound starts at pathFirstPace, and ends at pathLastPace or
	// after pathSteps.
	pathFirstPace = 0.1
	pathLastPace  = 0.01
	pathSteps     = 1000
	// On a large instance the ascent takes a while, so a greedy schedule is built
	// after firstGreedyStep steps, and each time that their number has doubled.
	firstGreedyStep = 32
	// pathBytesPerNode covers the relaxation and its ascent.
	pathBytesPerNode = 256
)

// newAscent starts the volume algorithm as both bounds use it, on multipliers in batches.
func newAscent(start []float64, pace float64) *subgradient.Ascent {
	rule := subgradient.Volume{
		Unit:     unit,
		Memory:   0.95,
		Damping:  1e-3,
		Pace:     pace,
		Growth:   1.15,
		MaxPace:  16,
		Decay:    0.7,
		Patience: 10,
	}
	return rule.Start(start)
}

// ascendPathBound looks for the multipliers with the highest path bound, and
// leaves search.paths solved for them.
func (s *search) ascendPathBound() error {
	if err := s.meter.Fits(int64(s.nodeCount()), pathBytesPerNode); err != nil {
		return err
	}
	r := newPathRelaxation(s.chains, s.spend)
	s.paths = r
	start := make([]float64, len(r.multipliers.cells))
	if err := s.runGreedy(start); err != nil {
		return err
	}
	s.guessMultipliers(start)
	if err := r.scaleDown(start); err != nil {
		return err
	}

	a := newAscent(start, pathFirstPace)
	s.pathMultipliers = a.Best
	pools := make([]pool, 0, len(start))
	nextGreedyStep := firstGreedyStep
	for !s.solved() && a.Steps < pathSteps && a.Pace > pathLastPace {
		trial := a.Propose(int64(s.upper) * unit)
		projectToFalling(trial, pools)
		if err := r.solve(trial); err != nil {
			return err
		}
		r.subgradient(a.Subgradient)
		a.Learn(r.bound)
		s.raise(batchesFor(r.bound))
		if a.Steps == nextGreedyStep {
			nextGreedyStep *= 2
			if err := s.runGreedy(a.Best); err != nil {
				return err
			}
		}
	}
	return r.solve(a.Best)
}

// runGreedy runs a batch beam of width 1, guided by these multipliers.
func (s *search) runGreedy(multipliers []float64) error {
	if err := s.paths.solve(multipliers); err != nil {
		return err
	}
	return s.runBatchBeam(1)
}

// guessMultipliers follows the rule of thumb of lot sizing, that the number of
// batches varies inversely with slack. At each batch of the best schedule beyond a
// family's first, the multiplier falls by one batch over the slack there.
func (s *search) guessMultipliers(multipliers []float64) {
	r := s.paths
	cells := len(multipliers)

	// Count those batches in each cell.
	falls := make([]float64, cells)
	started := make([]bool, s.familyCount())
	cellsPerTime := float64(cells-1) / float64(s.horizon+1)
	var now int64
	for i, j := range s.best {
		if started[j.family] && j.family != s.best[i-1].family {
			falls[int(float64(now)*cellsPerTime)]++
		}
		started[j.family] = true
		now += j.time
	}

	// Divide by the slack: the time so far less the work that is due by then. It is
	// in cells, and taken to be at least one mean job.
	workDue := make([]float64, cells)
	for f, first := range s.first {
		for v := first; v < s.last[f]; v++ {
			cell := r.due(v, v+1) >> r.multipliers.shift
			workDue[cell] += float64(r.length(v, v+1))
		}
	}
	width := float64(r.multipliers.cellWidth())
	meanJob := float64(cells) / float64(len(s.best))
	var slack float64
	for cell := range falls {
		slack += 1 - workDue[cell]/width
		falls[cell] /= max(slack, meanJob)
	}

	// A multiplier is the sum of the falls that are still to come.
	var sum float64
	for cell := cells - 1; cell >= 0; cell-- {
		sum += falls[cell]
		multipliers[cell] = sum
	}
}

// scaleDown shrinks the multipliers as long as that raises the bound. The rule of
// thumb makes them too high where batches are short.
func (r *pathRelaxation) scaleDown(multipliers []float64) error {
	const factor = 0.7
	best := int64(-unreachable)
	for {
		if err := r.solve(multipliers); err != nil {
			return err
		}
		if r.bound <= best {
			floats.Scale(1/factor, multipliers)
			return nil
		}
		best = r.bound
		floats.Scale(factor, multipliers)
	}
}
