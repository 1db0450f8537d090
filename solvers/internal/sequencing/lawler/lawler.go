// Package lawler solves total tardiness, 1 || Σ T, by Lawler's decomposition, exactly
// or within 1+ε.
//
// Read decomposition.go first. This file has the two solvers, and the rounding.
package lawler

import (
	"context"
	"fmt"

	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/solvers/internal/core"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/shop"
)

// DP is the decomposition of Lawler (1977) for total tardiness. It is optimal, in
// O(n⁴·Σp).
func DP(ctx context.Context, in *problems.Sequencing, opts core.Options) (problems.Solution, error) {
	return solveWithin(0, shop.New(in), core.NewMeter(ctx, opts))
}

// FPTAS is the scheme of Lawler (1982): DP on times that are rounded down to a unit
// in proportion to the least possible largest tardiness. It is within 1+ε, in O(n⁷/ε).
func FPTAS(ctx context.Context, in *problems.Sequencing, opts core.Options) (problems.Solution, error) {
	return solveWithin(opts.Eps, shop.New(in), core.NewMeter(ctx, opts))
}

// scope is where the decomposition holds, given equal weights.
var scope = shop.Scope{
	Objectives: []problems.Kind{problems.KindWeightedTardiness},
	Features:   shop.ZeroTimes,
}

// check refuses a shop by the first thing in it that breaks the decomposition.
func check(s *shop.Shop) error {
	causes := (s.Features &^ scope.Features).Names()
	if !s.Alike(func(job *shop.Job) int64 { return job.Weight }) {
		causes = append(causes, "unequal weights")
	}
	if len(causes) > 0 {
		return fmt.Errorf("%w: Lawler's decomposition does not hold with %s; use exact or local", core.ErrRefused, causes[0])
	}
	return scope.Check(s)
}

func solveWithin(eps float64, s *shop.Shop, meter *core.Meter) (problems.Solution, error) {
	if err := check(s); err != nil {
		return problems.Solution{}, err
	}
	byDue, err := shop.SortedBy(s, meter, jobOf, compareByDue)
	if err != nil {
		return problems.Solution{}, err
	}
	upperBound := s.Cost(byDue)
	if upperBound == 0 {
		sol := s.Solution(byDue, 0)
		sol.Figures = figures(0, 0, 0)
		return sol, nil
	}
	weight := s.Jobs[0].Weight
	d, all := newDecomposition(s, byDue, upperBound/weight, meter)
	// No order has a smaller largest tardiness than due-date order.
	_, largest, _ := d.inOrder(all, 0)
	lowerBound := weight * largest

	d.roundDown(core.Allowance(eps, largest))
	// Shorter jobs end no later, so this too is a lower bound.
	rounded := d.solve(all, 0, 0)
	sol := problems.Solution{LowerBound: lowerBound}
	if d.err == nil {
		d.arrange(all, 0)
		order := make([]int, len(all))
		for i, at := range all {
			order[i] = byDue[at]
		}
		sol = s.Solution(order, max(weight*rounded, lowerBound))
	}
	sol.Figures = figures(len(d.known), lowerBound, upperBound)
	return sol, d.err
}

func figures(states int, lowerBound, upperBound int64) map[string]int64 {
	return map[string]int64{core.FigureStates: int64(states), core.FigureLB: lowerBound, core.FigureUB: upperBound}
}

// roundDown shortens the jobs to multiples of a unit, so that no order's total
// tardiness falls by more than the allowance. Each job loses less than a unit, and
// so the i-th end less than i units.
func (d *decomposition) roundDown(allowance int64) {
	n := int64(len(d.jobs))
	unit := core.AddSat(allowance/(n*(n+1)/2), 1)
	for i := range d.jobs {
		d.jobs[i].time -= d.jobs[i].time % unit
	}
}
