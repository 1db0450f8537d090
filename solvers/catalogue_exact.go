package solvers

import (
	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/exact"
)

// sequencingExact returns the solver exact of one objective of problems.Sequencing.
func sequencingExact(kind problems.Kind) Solver {
	summary := "successive sublimation, or a search over sets of jobs"
	switch kind {
	case problems.KindMaxTardiness:
		summary = "Carlier's branch and bound, or with setups a search over sets of jobs"
	case problems.KindMakespan, problems.KindTotalCost:
		summary = "a search over sets of jobs"
	case problems.KindTardyJobs:
		summary = "a pruned program over the on-time jobs, or with release dates a branch and bound"
	case problems.KindEarlinessTardiness:
		summary = "successive sublimation, a search over sets of jobs, or for one due date a convex bound"
	}
	return Solver{
		Name: "exact", Summary: summary + "; anytime", Exact: true, Parallel: true, Guarantee: "optimal", Complexity: "exponential",
		run: on(exact.Exact), promise: within(1),
	}
}
