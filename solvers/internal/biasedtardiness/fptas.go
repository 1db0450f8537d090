package biasedtardiness

import (
	"context"
	"slices"

	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/solvers/internal/core"
	"github.com/schedbench/schedbench/solvers/internal/states"
)

// FPTAS is Algorithm 2 with the repairs of errata M4 and M5: no test (b), and a
// lower bound that is doubled from the min-max penalty until the optimum is at
// most three times it. It is within 1+ε, in O(n³ log n + n³/ε).
func FPTAS(ctx context.Context, in *problems.BiasedTardiness, opts core.Options) (problems.Solution, error) {
	p := newProgram(in, core.NewMeter(ctx, opts), false)
	best, least, err := minMax(in, p.meter)
	if err != nil {
		return problems.Solution{}, err
	}
	lb := least
	if lb > 0 {
		best, lb, err = p.scheme(lb, opts.Eps)
	}
	sol := problems.Solution{LowerBound: lb}
	if err == nil {
		sol = solution(in, best, lb)
	}
	sol.Figures = p.counts.Figures()
	sol.Figures[core.FigureMinMax] = least
	sol.Figures[core.FigureLB] = lb
	sol.Figures[core.FigureUB] = core.MulSat(3, lb)
	return sol, err
}

// scheme is steps 3 and 4 of the repair. The bound is valid even with an error.
func (p *program) scheme(lb int64, eps float64) (best []int, raised int64, err error) {
	n := int64(len(p.order))
	for ; ; lb *= 2 {
		best, err = p.solve(trimmed(lb/n+1, core.MulSat(3, lb)))
		if err != nil {
			return nil, lb, err
		}
		if best != nil && totalPenalty(p.in, best) <= core.MulSat(3, lb) {
			break
		}
	}
	width := core.AddSat(core.Allowance(eps, lb)/n, 1)
	fine, err := p.solve(trimmed(width, core.MulSat(3, lb)))
	if fine != nil && totalPenalty(p.in, fine) < totalPenalty(p.in, best) {
		best = fine
	}
	return best, lb, err
}

// trimmed keeps the state of least time in each bucket of costs up to limit,
// unless it is dominated. A stage adds less than width to the cost.
func trimmed(width, limit int64) sieve {
	return func(list []states.State) []states.State {
		front := list[:0]
		most := limit
		for _, s := range list {
			if s.Cost <= most {
				front = append(front, s)
				most = s.Cost - 1
			}
		}
		return states.List(front).Trim(width)
	}
}

// minMax minimises the largest penalty by Lawler's backward rule, in O(n²).
func minMax(in *problems.BiasedTardiness, meter *core.Meter) (order []int, largest int64, err error) {
	open := endingWith(in, nil)
	var tail []int
	for tardiness := overrun(in); tardiness > 0; {
		if err := meter.Spend(4 * len(open)); err != nil {
			return nil, 0, err
		}
		next, least := 0, int64(never)
		for at, j := range open {
			cost := penalty(in.Jobs[j], tardiness)
			if cost < least {
				next, least = at, cost
			}
		}
		largest = max(largest, least)
		tardiness -= in.Jobs[open[next]].Time
		tail = append(tail, open[next])
		open = slices.Delete(open, next, next+1)
	}
	return endingWith(in, tail), largest, nil
}
