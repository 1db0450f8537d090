package solvers

import (
	"slices"

	"github.com/schedbench/schedbench/problems"
)

var catalogue = slices.Concat(
	forProblem(problems.KindSetupCost, setupCostSolvers),
	forProblem(problems.KindFamilyTardy, familyTardySolvers),
	forProblem(problems.KindBatchDelivery, batchDeliverySolvers),
	forProblem(problems.KindLateItems, lateItemsSolvers),
	forProblem(problems.KindBiasedTardiness, biasedTardinessSolvers),
	forSequencing(problems.KindWeightedTardiness),
	forSequencing(problems.KindEarlinessTardiness),
	forSequencing(problems.KindTardyJobs),
	forSequencing(problems.KindMaxTardiness),
	forSequencing(problems.KindCompletionTime),
	forSequencing(problems.KindMakespan),
	forSequencing(problems.KindTotalCost),
)

// forProblem labels a problem's own solvers and adds its MILP peers.
func forProblem(kind problems.Kind, own []Solver) []Solver {
	all := slices.Concat(own, milpSolvers(kind))
	for i := range all {
		all[i].Problem = kind
		all[i].CountsWork = i < len(own)
	}
	return all
}

// All returns every solver, grouped by problem.
func All() []Solver { return slices.Clone(catalogue) }

// Find returns the problem's solver of that name.
func Find(problem problems.Kind, name string) (Solver, bool) {
	for _, s := range catalogue {
		if s.Problem == problem && s.Name == name {
			return s, true
		}
	}
	return Solver{}, false
}
