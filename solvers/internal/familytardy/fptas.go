package familytardy

import (
	"context"

	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/solvers/internal/core"
	"github.com/schedbench/schedbench/solvers/internal/ontime"
	"github.com/schedbench/schedbench/solvers/internal/states"
)

// Bounds is BOUNDS_MinSum of section 3: within a factor 2, in O(n² log n).
func Bounds(ctx context.Context, in *problems.FamilyTardy, opts core.Options) (problems.Solution, error) {
	return unlimited(ctx, in, opts, (*program).bounds)
}

// FPTAS is FPAS_MinSum of section 3: within 1+ε, in O(n² max(log n, 1/ε)).
func FPTAS(ctx context.Context, in *problems.FamilyTardy, opts core.Options) (problems.Solution, error) {
	return unlimited(ctx, in, opts, func(p *program) (*ontime.Selection, error) {
		rough, err := p.bounds()
		if err != nil || rough.Cost == 0 {
			return rough, err
		}
		fine, loss, err := p.approximate(core.Allowance(opts.Eps, p.lower), rough.Cost)
		switch {
		case err != nil:
			return nil, err
		case fine == nil:
			// Trimming lifted every cost above UB, which the paper overlooks (erratum E1).
			fine = rough
		}
		p.lower = max(p.lower, fine.Cost-loss)
		_, roughCost := p.sequence(rough)
		_, fineCost := p.sequence(fine)
		if roughCost < fineCost {
			return rough, nil
		}
		return fine, nil
	})
}

// bounds leaves LB in p.lower and returns a selection whose cost is UB ≤ 2·LB.
func (p *program) bounds() (*ontime.Selection, error) {
	chosen, err := p.minMax()
	if err != nil {
		return nil, err
	}
	for p.lower > 0 {
		// The paper's UB = min(N·opt, 4·LB) can loop for ever (erratum E2).
		chosen, _, err = p.approximate(p.lower, core.MulSat(4, p.lower))
		if err != nil {
			return nil, err
		}
		if chosen != nil {
			p.lower = max(p.lower, chosen.Cost-p.lower)
			break
		}
		p.lower *= 2
	}
	p.noteBounds(chosen.Cost)
	return chosen, nil
}

// approximate is APPROX_MinSum with e·LB = allowance and UB = limit. The loss is
// the most that its trimming can add to a cost.
func (p *program) approximate(allowance, limit int64) (chosen *ontime.Selection, loss int64, err error) {
	n := int64(p.in.Len())
	width := max(1, allowance/n)
	thin := func(_, _ int, lists []states.List) { trim(lists, width) }
	chosen, err = p.sweep(ontime.Rule{Limit: limit, Thin: thin})
	return chosen, n * (width - 1), err
}

func trim(lists []states.List, width int64) {
	for i, list := range lists {
		lists[i] = list.Trim(width)
	}
}
