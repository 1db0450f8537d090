package local

import (
	"context"
	"math"

	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/solvers/internal/core"
)

const (
	// ParamIterations limits Local.
	ParamIterations = "iterations"
	// FigureIterations says how many it completed.
	FigureIterations = "iterations"
)

// Local runs an Improver for the given iterations, or else until the deadline. With
// neither it takes a number of iterations that depends only on the number of jobs.
func Local(ctx context.Context, in *problems.Sequencing, opts core.Options) (problems.Solution, error) {
	limit := opts.Count(ParamIterations)
	if _, timed := ctx.Deadline(); limit == 0 && timed {
		limit = math.MaxInt64
	} else if limit == 0 {
		limit = defaultIterations(len(in.Jobs))
	}
	im := NewImprover(NewShop(in), opts.Seed, core.NewMeter(ctx, opts))
	im.OnBetter = func(cost int64) { opts.Report(cost, im.bound) }
	im.OnBetter(im.best.cost)
	var done int64
	var err error
	for done < limit && !im.solved() {
		if err = im.Run(1); err != nil {
			break
		}
		done++
	}
	if im.solved() {
		im.bound = im.best.cost
	}
	sol := core.Bounded(core.Sequence(im.best.order), im.best.cost, im.bound)
	sol.CutOff = err != nil && !im.solved()
	sol.Figures = map[string]int64{FigureIterations: done}
	return sol, nil
}

// defaultIterations falls again for long orders, where an iteration takes longer.
func defaultIterations(jobs int) int64 {
	n := int64(jobs)
	return min(n*n, 2000, max(400_000/n, 100))
}
