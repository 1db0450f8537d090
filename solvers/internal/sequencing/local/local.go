package local

import (
	"context"
	"math"

	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/solvers/internal/core"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/shop"
)

const (
	// ParamIterations limits Local.
	ParamIterations = "iterations"
	// FigureIterations says how many it completed.
	FigureIterations = "iterations"
)

// Scope is what the search handles.
var Scope = shop.Everything

// classic is what lines and chains handle. Their moves take every order to be feasible.
var classic = shop.Scope{
	Objectives: []problems.Kind{
		problems.KindWeightedTardiness, problems.KindEarlinessTardiness, problems.KindCompletionTime,
		problems.KindTardyJobs, problems.KindMaxTardiness,
	},
	Features: shop.Classic,
}

// Local runs an Improver for the given iterations, or else until the deadline. With
// neither it takes a number of iterations that depends only on the number of jobs.
func Local(ctx context.Context, in *problems.Sequencing, opts core.Options) (problems.Solution, error) {
	return solve(ctx, shop.New(in), opts)
}

func solve(ctx context.Context, s *shop.Shop, opts core.Options) (problems.Solution, error) {
	if err := Scope.Check(s); err != nil {
		return problems.Solution{}, err
	}
	limit := iterationLimit(ctx, opts, len(s.Jobs))
	im := NewImprover(s, opts.Seed, core.NewMeter(ctx, opts))
	im.OnBetter = func(cost int64) {
		im.shop.Hand(opts, cost, im.best.order)
		opts.Report(cost, im.bound)
	}
	if im.best.cost != shop.Infeasible {
		im.OnBetter(im.best.cost)
	}

	var done int64
	var stopped error
	for done < limit && !im.Solved() {
		stopped = im.Run(1)
		if stopped != nil {
			break
		}
		done++
	}
	sol := problems.Solution{Status: problems.StatusNone}
	if im.best.cost != shop.Infeasible {
		sol = core.Bounded(im.shop.Schedule(im.best.order), im.best.cost, im.bound)
	}
	sol.CutOff = stopped != nil && !im.Solved()
	sol.Figures = map[string]int64{FigureIterations: done}
	return sol, nil
}

func iterationLimit(ctx context.Context, opts core.Options, jobs int) int64 {
	if given := opts.Count(ParamIterations); given != 0 {
		return given
	}
	if core.NewMeter(ctx, opts).Limited() {
		return math.MaxInt64
	}
	// The number falls again for long orders, where an iteration takes longer.
	n := int64(jobs)
	return min(n*n, 2000, max(400_000/n, 100))
}
