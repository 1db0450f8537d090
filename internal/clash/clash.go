// Package clash explains why a shop has no schedule, by a small set of deadlines that cannot all be met.
//
// It is a deletion filter (Chinneck and Dravnieks, 1991) that tries large groups first.
// A deadline leaves the set only if the others are proven to clash without it, so the
// set always clashes. Where every trial is decided, none of its deadlines is needless.
package clash

import (
	"cmp"
	"context"
	"slices"

	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/solvers"
)

// The work of one trial and of all, in units of about a second.
const (
	trialWork = 1.0
	totalWork = 10.0
)

// Find returns jobs whose deadlines clash, by deadline. The shop must be infeasible.
// The end of ctx or of the work allowed only makes the set larger.
func Find(ctx context.Context, in *problems.Sequencing, memory int64) []int {
	var set []int
	for j, job := range in.Jobs {
		if job.Deadline != nil {
			set = append(set, j)
		}
	}
	slices.SortStableFunc(set, func(a, b int) int { return cmp.Compare(*in.Jobs[a].Deadline, *in.Jobs[b].Deadline) })
	f := filter{in: in, memory: memory}
	for group := len(set); group > 1; {
		group = (group + 1) / 2
		// Late deadlines are the likeliest to be needless.
		for end := len(set); end > 0 && f.work < totalWork && ctx.Err() == nil; end -= group {
			rest := slices.Concat(set[:max(end-group, 0)], set[end:])
			if len(rest) > 0 && f.clashes(ctx, rest) {
				set = rest
			}
		}
	}
	return set
}

type filter struct {
	in     *problems.Sequencing
	memory int64
	work   float64
}

// clashes reports whether those jobs' deadlines are proven to leave no schedule.
func (f *filter) clashes(ctx context.Context, deadlines []int) bool {
	trial := relax(f.in, deadlines)
	// Making and trying an instance is work too: about a microsecond for each job of the shop.
	f.work += 1e-6 * float64(len(f.in.Jobs)+len(trial.SetupMatrix)*len(trial.SetupMatrix)/100)
	if len(trial.Jobs) == 0 || trial.Feasible() == nil {
		return false
	}
	exact, _ := solvers.Find(trial.Objective, "exact")
	sol, err := exact.Solve(ctx, trial, solvers.Options{Memory: f.memory, WorkLimit: trialWork})
	f.work += sol.Work + 0.01
	return err == nil && sol.Status == problems.StatusInfeasible
}
