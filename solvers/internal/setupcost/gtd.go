package setupcost

import (
	"cmp"
	"context"
	"slices"

	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/solvers/internal/core"
)

// GTD finds a schedule with one batch a family, which is optimal, whenever
// there is one (Kress et al., Lemma 5). It takes O(n log n).
func GTD(ctx context.Context, in *problems.SetupCost, opts core.Options) (problems.Solution, error) {
	families, feasible, err := tightFamilies(in, core.NewMeter(ctx, opts))
	if err != nil {
		return problems.Solution{}, err
	}
	if !feasible {
		return infeasible(), nil
	}
	sequence := gtdSequence(families)
	if !onTime(sequence) {
		return problems.Solution{Status: problems.StatusNone}, nil
	}
	return solution(in, sequence, len(families)), nil
}

// batch is a run of one family. By property (3) it is on time if it ends by due.
type batch struct {
	due, time int64
	family    int32
}

// compareBatches is the GTD order.
func compareBatches(a, b batch) int {
	if a.due != b.due {
		return cmp.Compare(a.due, b.due)
	}
	return cmp.Compare(a.family, b.family)
}

// gtdSequence runs each family as one batch, in order of due time.
func gtdSequence(families [][]job) []job {
	batches := make([]batch, len(families))
	size := 0
	for f, family := range families {
		batches[f] = batch{due: family[0].deadline + totalTime(family[1:]), family: int32(f)}
		size += len(family)
	}
	slices.SortFunc(batches, compareBatches)
	sequence := make([]job, 0, size)
	for _, b := range batches {
		sequence = append(sequence, families[b.family]...)
	}
	return sequence
}
