package batchdelivery

import (
	"context"

	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/solvers/internal/core"
)

// FPTAS is the scheme of section 4, MW, RB and ADP, with the repairs of errata S5,
// S6 and S8. It is within 1+ε, in O(n⁴ log n + n⁴/ε).
func FPTAS(ctx context.Context, in *problems.BatchDelivery, opts core.Options) (problems.Solution, error) {
	meter := core.NewMeter(ctx, opts)
	p := &program{shop: newShop(in, meter), meter: meter}
	best, heaviest, err := p.minMax(p.meter)
	if err != nil {
		return problems.Solution{}, err
	}
	first := heaviest + p.cost // v′
	lb, ub := first, first
	if first > 0 {
		lb, ub, err = p.rangeAndBound(first)
		if err == nil {
			best, err = p.approximate(lb, opts.Eps)
		}
	}
	sol := problems.Solution{LowerBound: max(lb, first)}
	if err == nil {
		sol = best.solution(sol.LowerBound)
	}
	sol.Figures = p.counts.Figures()
	sol.Figures[core.FigureMinMax] = heaviest
	sol.Figures[core.FigureLB] = lb
	sol.Figures[core.FigureUB] = ub
	return sol, err
}

// rangeAndBound is algorithm RB. From first ≤ optimum ≤ n·first it finds bounds
// with ub ≤ 2·lb. They are valid even with an error.
func (p *program) rangeAndBound(first int64) (lb, ub int64, err error) {
	n := int64(len(p.jobs))
	lb = first
	ub = min(core.MulSat(n, first), problems.MaxValue)
	// R(u, 1/4) shows either that the optimum is at most u, or that it is above 3u/4.
	r := func(u int64) (atMost bool) {
		var c completion
		c, err = p.run(u/4/n+1, u)
		if err != nil {
			return false
		}
		if c.cost == never {
			lb = u - u/4 + 1
			return false
		}
		ub = u
		return true
	}
	u := ub / 2
	for r(u) {
		u /= 2
	}
	if err == nil {
		r(u + u/2)
	}
	return lb, ub, err
}

// approximate is algorithm ADP, given lb ≤ optimum ≤ 2·lb.
func (p *program) approximate(lb int64, eps float64) (plan, error) {
	allowance := min(core.Allowance(eps, lb), problems.MaxValue)
	limit := min(core.AddSat(2*lb, allowance), problems.MaxValue)
	c, err := p.run(allowance/int64(len(p.jobs))+1, limit)
	if err != nil {
		return plan{}, err
	}
	return p.schedule(c), nil
}
