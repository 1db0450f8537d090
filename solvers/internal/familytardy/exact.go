// The exact method is ontime.Search, whose file gives its invariant, bound and prunings.
//
// Why it solves this problem. Some optimal schedule runs the early jobs of each family
// as one batch, by due date, and the tardy jobs last (Erel and Ghosh, Observation 1).
// So a family is a group, and its limit on tardy jobs is a need for early ones.

package familytardy

import (
	"context"

	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/solvers/internal/core"
	"github.com/schedbench/schedbench/solvers/internal/ontime"
)

// Exact is optimal, by ontime.Search. At a limit it returns its best schedule
// and bound. The schedule has the early jobs by due date, and then the others.
func Exact(ctx context.Context, in *problems.FamilyTardy, opts core.Options) (problems.Solution, error) {
	return search(ctx, in, 0, opts), nil
}

// Approx is Exact stopped as soon as its bound proves a factor of 1+ε, which
// takes polynomial time.
func Approx(ctx context.Context, in *problems.FamilyTardy, opts core.Options) (problems.Solution, error) {
	return search(ctx, in, opts.Eps, opts), nil
}

var scratch core.Scratch[ontime.Job]

func search(ctx context.Context, in *problems.FamilyTardy, eps float64, opts core.Options) problems.Solution {
	jobs := scratch.Get(len(in.Jobs))
	defer scratch.Put(jobs)
	groups := groupsOf(in, jobs)
	core.NewMeter(ctx, opts).Charge(2 * core.SortSteps(len(groups)))
	if !ontime.Feasible(groups) {
		return problems.Solution{Status: problems.StatusInfeasible}
	}
	result := ontime.Search(ctx, groups, eps, opts, func(early []bool) problems.Schedule {
		schedule, _ := sequence(groupsOf(in, make([]ontime.Job, len(in.Jobs))), early)
		return schedule
	})
	return result.Solution(sequence(groups, result.Early))
}
