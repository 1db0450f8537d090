package biasedtardiness

import (
	"context"
	"slices"

	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/solvers/internal/core"
	"github.com/schedbench/schedbench/solvers/internal/ontime"
)

// isKnapsack reports whether a job's penalty is the same however tardy it is.
func isKnapsack(in *problems.BiasedTardiness) bool {
	return !slices.ContainsFunc(in.Jobs, func(job problems.BiasedTardinessJob) bool { return job.Weight > 0 })
}

// solveKnapsack hands such an instance to the search for on-time jobs.
func solveKnapsack(ctx context.Context, in *problems.BiasedTardiness, eps float64, opts core.Options) problems.Solution {
	group := ontime.Group{Due: in.Due, Jobs: make([]ontime.Job, len(in.Jobs))}
	for j, job := range in.Jobs {
		group.Jobs[j] = ontime.Job{ID: j, Time: job.Time, Weight: job.Bias}
	}
	result := ontime.Search(ctx, []ontime.Group{group}, eps, opts, func(early []bool) problems.Schedule {
		return core.Sequence(startingWith(in, early))
	})
	order := startingWith(in, result.Early)
	return result.Solution(core.Sequence(order), totalPenalty(in, order))
}

// startingWith returns an order in which the early jobs come first.
func startingWith(in *problems.BiasedTardiness, early []bool) []int {
	var tardy []int
	for j := range early {
		if !early[j] {
			tardy = append(tardy, j)
		}
	}
	return endingWith(in, tardy)
}
