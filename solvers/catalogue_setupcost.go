package solvers

import (
	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/solvers/internal/setupcost"
)

var setupCostSolvers = []Solver{
	{
		Name: "exact", Summary: "backward search with dominance and Lagrangian bounds; anytime",
		Exact: true, Parallel: true, Guarantee: "optimal", Complexity: "exponential in F",
		run: on(setupcost.Exact), promise: within(1), certifies: true,
	},
	{
		Name: "alg1", Summary: "Algorithm 1 of Kress, Barketau and Pesch",
		Guarantee: "F × optimum", Complexity: "O(n log n + nF)", GrowthN: 1,
		run: on(setupcost.Alg1), promise: withinFamilies,
	},
	{
		Name: "edd", Summary: "jobs in deadline order",
		Guarantee: "feasible if any schedule is", Complexity: "O(n log n)", GrowthN: 1,
		run: on(setupcost.EDD),
	},
	{
		Name: "gtd", Summary: "one batch a family, if that can meet the deadlines",
		Exact: true, Guarantee: "optimal if it finds a schedule", Complexity: "O(n log n)", GrowthN: 1,
		run: on(setupcost.GTD), promise: within(1),
	},
}

func withinFamilies(in problems.Instance, _ float64) (problems.Guarantee, bool) {
	return problems.Guarantee{Factor: float64(max(1, setupcost.Families(in.(*problems.SetupCost))))}, true
}
