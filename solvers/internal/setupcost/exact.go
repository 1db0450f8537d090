package setupcost

import (
	"context"

	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/solvers/internal/core"
)

// Exact finds a schedule with the fewest batches. At a limit it returns the
// best one so far, with a lower bound.
func Exact(ctx context.Context, in *problems.SetupCost, opts core.Options) (problems.Solution, error) {
	// The first schedule is worth having even if time is already up.
	families, feasible, err := tightFamilies(in, core.NewMeter(context.WithoutCancel(ctx), opts))
	if err != nil {
		return problems.Solution{}, err
	}
	if !feasible {
		return infeasible(), nil
	}
	s := newSearch(families, core.NewMeter(ctx, opts), func(upper, lower int) {
		opts.Report(in.Cost*int64(upper), in.Cost*int64(lower))
	})
	cutOff := in.Cost > 0 && s.run() != nil && s.lower < s.upper
	sol := solution(in, s.best, s.lower)
	sol.CutOff = cutOff
	sol.Figures = map[string]int64{core.FigureStates: s.states, core.FigurePeakStates: s.peakStates}
	return sol, nil
}

// search holds what the parts of Exact share.
type search struct {
	*chains
	meter   *core.Meter
	relaxed *relaxation
	// best has upper batches, and no schedule has fewer than lower.
	best               []job
	upper, lower       int
	report             func(upper, lower int)
	states, peakStates int64
}

func newSearch(families [][]job, meter *core.Meter, report func(upper, lower int)) *search {
	s := &search{chains: newChains(families), meter: meter, lower: len(families), report: report}
	if s.best = gtdSequence(families); !onTime(s.best) {
		s.best = eddSequence(families)
		s.lower++ // Lemma 5
	}
	s.upper = countBatches(s.best)
	report(s.upper, s.lower)
	return s
}

// offer keeps a feasible sequence if it is the best so far.
func (s *search) offer(sequence []job) {
	if batches := countBatches(sequence); batches < s.upper {
		s.best, s.upper = sequence, batches
		s.report(s.upper, s.lower)
	}
}

// raise records that no schedule has fewer batches.
func (s *search) raise(lower int) {
	if lower > s.lower {
		s.lower = lower
		s.report(s.upper, s.lower)
	}
}

func (s *search) count(states int) {
	s.states += int64(states)
	s.peakStates = max(s.peakStates, int64(states))
}

// run returns nil once the bounds meet, or else the limit that stopped it.
func (s *search) run() error {
	if s.lower == s.upper {
		return nil
	}
	sequence, err := alg1Sequence(s.families, s.meter)
	if err != nil {
		return err
	}
	s.offer(sequence)
	s.relaxed = newRelaxation(s.chains, s.meter)
	g := evenGrid(s.relaxed.horizon, 2*len(s.work))
	a := newAscent(g)
	bound, err := a.run(make([]float64, g.cells()), climb{oracle: s.relaxed.solve, end: s.relaxed.horizon,
		enough: int64(s.upper-1) * unit, aim: int64(s.upper) * unit, steps: 1000, pace: 0.1, memory: 0.95, patience: 10}, s.meter)
	s.raise(batchesFor(bound))
	if err != nil {
		return err
	}
	if _, _, err := s.relaxed.solve(&a.tariff, nil); err != nil {
		return err
	}
	for width := 1; s.lower < s.upper; width *= 4 {
		if !s.beamFits(width) {
			return core.ErrMemory
		}
		s.peakStates = 0
		if err := s.runBeam(width); err != nil {
			return err
		}
		if s.peakStates < int64(width) {
			s.raise(s.upper)
		}
	}
	return nil
}
