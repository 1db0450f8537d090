package solvers

import (
	"context"
	"fmt"
	"slices"

	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/solvers/internal/core"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/lawler"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/local"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/rules"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/shop"
)

// forSequencing returns the solvers of one objective of problems.Sequencing.
func forSequencing(kind problems.Kind) []Solver {
	own := append(sequencingRules(kind), sequencingLocal, sequencingExact(kind))
	if kind == problems.KindWeightedTardiness {
		own = append(own, lawlerSolvers...)
	}
	for i := range own {
		own[i].run = onlyFor(kind, own[i].run)
	}
	return forProblem(kind, own)
}

var sequencingLocal = Solver{
	Name: "local", Summary: "iterated local search from the best rule; anytime; runs until the time limit unless iterations is set",
	Guarantee: "none", Complexity: "as long as it is allowed", Seeded: true,
	Params: []Param{countParam(local.ParamIterations, "stop after so many iterations, each about one descent")},
	run:    on(local.Local),
}

var lawlerSolvers = []Solver{
	{
		Name: "dp", Summary: "Lawler's decomposition; needs equal weights, and no release dates, setups or constraints",
		Exact: true, Guarantee: "optimal", Complexity: "O(n⁴·total time)",
		run: on(lawler.DP), promise: within(1),
	},
	{
		Name: "fptas", Summary: "Lawler's scheme: dp on rounded times, for the same instances",
		Guarantee: "(1+ε) × optimum", Complexity: "O(n⁷/ε)", UsesEps: true, GrowthN: 7, GrowthEps: 1,
		run: on(lawler.FPTAS), promise: withinEps,
	},
}

// onlyFor refuses the other objectives, which share the instance type.
func onlyFor(kind problems.Kind, run algorithm) algorithm {
	return func(ctx context.Context, in problems.Instance, opts core.Options) (problems.Solution, error) {
		if in.Kind() != kind {
			return problems.Solution{}, fmt.Errorf("%w: it is for another problem than %s", ErrRefused, in.Kind())
		}
		return run(ctx, in, opts)
	}
}

func sequencingRules(kind problems.Kind) (list []Solver) {
	const (
		tardiness, earliness = problems.KindWeightedTardiness, problems.KindEarlinessTardiness
		tardyJobs, largest   = problems.KindTardyJobs, problems.KindMaxTardiness
		completion           = problems.KindCompletionTime
		makespan, total      = problems.KindMakespan, problems.KindTotalCost
		plain                = "optimal without release dates, setups or constraints"
	)
	add := func(name string, rule rules.Rule, summary, guarantee, complexity string, kinds ...problems.Kind) {
		if !slices.Contains(kinds, kind) {
			return
		}
		list = append(list, Solver{
			Name: name, Summary: summary, Guarantee: guarantee, Complexity: complexity, GrowthN: 1, run: on(rule.Solve),
			promise: func(in problems.Instance, _ float64) (problems.Guarantee, bool) {
				factor := rule.Factor(shop.New(in.(*problems.Sequencing)))
				return problems.Guarantee{Factor: factor}, factor > 0
			},
		})
	}
	const (
		sorting  = "O(n log n)"
		scanning = sorting + ", plus n × families with a matrix"
	)
	add("edd", rules.EDD, "earliest due date first", "none", sorting, tardiness, earliness, tardyJobs, total)
	add("edd", rules.EDD, "earliest deadline first", "none", sorting, makespan)
	add("edd", rules.EDD, "earliest due date first: Jackson's rule", plain, sorting, largest)
	add("wspt", rules.WSPT, "least p/w first", plain+" if no job can be early", sorting, tardiness, earliness)
	add("wspt", rules.WSPT, "least p/w first", "none", sorting, total)
	add("wspt", rules.WSPT, "least p/w first: Smith's rule", plain, sorting, completion)
	add("mdd", rules.MDD, "weighted modified due date: the released job of least max(p, d − t)/w", "none", "O(n log² n)", tardiness, earliness, total)
	add("atc", rules.ATC, "apparent tardiness cost, with setups, among the released jobs", "none",
		scanning, tardiness, earliness, completion, total)
	add("nearest", rules.Nearest, "the released job with the shortest setup", "optimal without setups or constraints", scanning, makespan)
	add("moore", rules.Moore, "Moore and Hodgson's rule, dropping the job of greatest p/w", plain+" if weights are equal", sorting, tardyJobs)
	add("schrage", rules.Schrage, "the released job with the earliest due date", "2 × optimum without setups or constraints if no due date is positive", sorting, largest)
	return list
}
