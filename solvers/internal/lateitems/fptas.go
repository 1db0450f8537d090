package lateitems

import (
	"context"
	"maps"

	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/solvers/internal/core"
	"github.com/schedbench/schedbench/solvers/internal/states"
)

// FPTAS is the Bound Improvement Procedure and DP_ε of section 4: within 1+ε, in
// O(n³ log n + n³/ε²) after the min-max bound.
func FPTAS(ctx context.Context, in *problems.LateItems, opts core.Options) (problems.Solution, error) {
	meter := core.NewMeter(ctx, opts)
	s := scheme{lots: lotsOf(in, meter), meter: meter, figures: map[string]int64{}}
	early, err := s.run(opts.Eps)
	sol := problems.Solution{LowerBound: s.lower}
	if err == nil {
		sol = solution(s.lots, early, s.lower)
	}
	sol.Figures = s.counts.Figures()
	maps.Copy(sol.Figures, s.figures)
	return sol, err
}

type scheme struct {
	lots    []lot
	meter   *core.Meter
	counts  states.Counts
	lower   int64
	figures map[string]int64
}

func (s *scheme) run(eps float64) ([]int64, error) {
	s.lower = minMax(s.lots, s.meter)
	s.figures[core.FigureMinMax] = s.lower
	if err := s.improveBound(); err != nil {
		return nil, err
	}
	upper := core.MulSat(3, s.lower)
	s.figures[core.FigureLB] = s.lower
	s.figures[core.FigureUB] = upper
	if upper == 0 {
		return earlyWithin(s.lots, 0), nil
	}
	n := int64(len(s.lots))
	allowance := min(core.Allowance(eps, s.lower), problems.MaxValue)
	unit := max(1, allowance/n)
	limit := core.AddSat(core.CeilDiv(upper, unit), n)
	early, units, err := rounded(s.meter, &s.counts, s.lots, unit, limit)
	// Rounding adds less than a unit to each job of an optimal schedule.
	s.lower = max(s.lower, units*unit-n*(unit-1))
	return early, err
}

// improveBound doubles the lower bound until the optimum is at most three times it.
func (s *scheme) improveBound() error {
	for s.lower > 0 {
		unit := max(1, s.lower/int64(len(s.lots)))
		early, _, err := rounded(s.meter, &s.counts, s.lots, unit, core.MulSat(3, s.lower)/unit)
		if err != nil || early != nil {
			return err
		}
		s.lower *= 2
	}
	return nil
}
