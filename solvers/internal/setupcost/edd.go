package setupcost

import (
	"context"

	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/solvers/internal/core"
)

// EDD runs the jobs in order of their deadlines as given, in O(n log n). That
// order is feasible if any is (Kress et al., Lemma 3), and can have n/2 times
// the fewest batches (Lemma 4).
func EDD(ctx context.Context, in *problems.SetupCost, opts core.Options) (problems.Solution, error) {
	jobs, err := listJobs(in, core.NewMeter(ctx, opts))
	if err != nil {
		return problems.Solution{}, err
	}
	families := groupByFamily(jobs, len(in.Families))
	sequence := eddSequence(families)
	if !onTime(sequence) {
		return infeasible(), nil
	}
	return solution(in, sequence, len(families)), nil
}
