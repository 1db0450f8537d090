package batchdelivery

import (
	"cmp"
	"context"
	"slices"

	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/solvers/internal/core"
)

// MinMax is algorithm MW. It minimises the largest weight w* of a late job in
// O(n²). The optimum is at least w* + q, and the schedule costs at most n times
// that (Corollary 4.1).
func MinMax(ctx context.Context, in *problems.BatchDelivery, opts core.Options) (problems.Solution, error) {
	meter := core.NewMeter(ctx, opts)
	sh := newShop(in, meter)
	p, heaviest, err := sh.minMax(meter)
	if err != nil {
		return problems.Solution{}, err
	}
	sol := p.solution(heaviest + sh.cost)
	sol.Figures = map[string]int64{core.FigureMinMax: heaviest, core.FigureLB: sol.LowerBound}
	return sol, nil
}

// minMax gives up the lightest jobs one by one until FC fits the others.
func (sh *shop) minMax(meter *core.Meter) (p plan, heaviest int64, err error) {
	n := len(sh.jobs)
	byWeight := make([]int, n)
	early := make([]bool, n)
	batch := make([]int, n)
	for k := range n {
		byWeight[k] = k
		early[k] = true
	}
	meter.Charge(2 * core.SortSteps(n))
	slices.SortStableFunc(byWeight, func(a, b int) int { return cmp.Compare(sh.jobs[a].weight, sh.jobs[b].weight) })
	for _, k := range byWeight {
		if sh.pack(early, batch) {
			return sh.complete(batch), heaviest, nil
		}
		if err := meter.Spend(2 * n); err != nil {
			return plan{}, 0, err
		}
		early[k] = false
		heaviest = sh.jobs[k].weight
	}
	clear(batch)
	return sh.complete(batch), heaviest, nil
}
