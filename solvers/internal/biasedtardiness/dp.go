package biasedtardiness

import (
	"context"

	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/solvers/internal/core"
	"github.com/schedbench/schedbench/solvers/internal/states"
)

// DP is Algorithm 1 with the repairs of errata M7 and M8. It is exact, in O(n²d).
func DP(ctx context.Context, in *problems.BiasedTardiness, opts core.Options) (problems.Solution, error) {
	p := newProgram(in, core.NewMeter(ctx, opts), true)
	p.trace = newTrace(in, opts)
	order, err := p.solve(cheapestPerTime)
	if err != nil {
		return problems.Solution{Figures: p.counts.Figures()}, err
	}
	sol := solution(in, order, totalPenalty(in, order))
	sol.Figures = p.counts.Figures()
	sol.Trace = p.trace
	if sol.Trace != nil {
		sol.Trace["sequence"] = formatSequence(in, order)
	}
	return sol, nil
}

// cheapestPerTime is the paper's only dominance. A state with less time and
// cost dominates no other, since it may fail test (b) where the other passes.
func cheapestPerTime(list []states.State) []states.State {
	kept := list[:0]
	last := int64(-1)
	for _, s := range list {
		if s.Time != last {
			kept = append(kept, s)
			last = s.Time
		}
	}
	return kept
}
