package batchdelivery

import (
	"context"
	"testing"

	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/solvers/internal/core"
	"github.com/schedbench/schedbench/solvers/internal/solvertest"
)

// middle visits instances that are too large for brute force, with their optima.
func middle(t *testing.T, visit func(in *problems.BatchDelivery, optimum int64)) {
	try := func(in *problems.BatchDelivery) { visit(in, solve(t, DP, in, core.Options{}).Objective) }
	for _, params := range []string{
		"", "correlation=strong", "correlation=weak delivery_time=2", "equal=times", "equal=weights", "due_range=0",
		"setup=0 delivery_cost=0", "setup=0 delivery_cost=0.05", "setup=0.05 delivery_cost=0",
		"tardiness=0.2 due_range=1 delivery_cost=0.05", "tardiness=0 due_range=2 setup=2 delivery_cost=0.1",
	} {
		for index := range 4 {
			try(generate(t, "n=30 "+params, index))
			try(generate(t, "n=18 range=1000000000 "+params, index))
		}
	}
	for seed := range uint64(300) {
		ranges := []int64{3, 30, 1000, 1 << 30, problems.MaxValue}
		size := solvertest.Size{Jobs: 14, Time: ranges[seed%5], Cost: ranges[seed/5%5]}
		try(solvertest.Sized(problems.KindBatchDelivery, seed, size).(*problems.BatchDelivery))
	}
}

func TestExactAndApproxAgainstDP(t *testing.T) {
	middle(t, func(in *problems.BatchDelivery, optimum int64) {
		if err := solvertest.VerifyOptimal(in, solve(t, Exact, in, core.Options{}), optimum); err != nil {
			t.Fatal(err)
		}
		for _, eps := range []float64{0.002, 0.05, 1} {
			if err := solvertest.Verify(in, solve(t, Approx, in, core.Options{Eps: eps}), optimum, problems.Guarantee{Factor: 1 + eps}); err != nil {
				t.Fatal(eps, err)
			}
		}
	})
}

// A good first schedule would hide a search that prunes too much, so this one has
// none, and the tightest cutoff that it must still get below.
func TestSearchAloneMeetsItsContract(t *testing.T) {
	middle(t, func(in *problems.BatchDelivery, optimum int64) {
		for _, layers := range []int{1, 3, len(in.Jobs)} {
			for _, loss := range []int64{0, optimum / 20} {
				s := newSearch(in, core.NewMeter(t.Context(), core.Options{}))
				if s.nodes() == 0 {
					return
				}
				s.layered = true
				if err := s.relax(s.graph, layers); err != nil || s.root() > optimum {
					t.Fatalf("%d layers: error %v, or a bound above %d on %+v", layers, err, optimum, in)
				}
				if err := s.Below(optimum+loss+1, loss); err != nil || s.Best() > optimum+loss {
					t.Fatalf("%d layers, loss %d: found %d, optimum %d, error %v on %+v", layers, loss, s.Best(), optimum, err, in)
				}
			}
		}
	})
}

func TestRoundedDueDatesBracketTheOptimum(t *testing.T) {
	in := generate(t, "n=4500 range=1000", 0)
	rough := solve(t, Approx, in, core.Options{Eps: 0.01})
	fine := solve(t, Approx, in, core.Options{Eps: 0.0005})
	if rough.LowerBound >= fine.LowerBound || rough.Objective < fine.LowerBound || rough.Objective-rough.LowerBound > rough.LowerBound/100 {
		t.Errorf("rounded: %d to %d; not rounded: %d to %d", rough.LowerBound, rough.Objective, fine.LowerBound, fine.Objective)
	}
}

func TestLimitsLeaveAScheduleAndABound(t *testing.T) {
	in := generate(t, "n=80 range=1000000000 correlation=strong", 1)
	optimum := solve(t, Exact, in, core.Options{}).Objective
	check := func(sol problems.Solution, err error) {
		t.Helper()
		if err == nil {
			err = solvertest.Verify(in, sol, optimum, problems.Guarantee{})
		}
		if err != nil || !sol.CutOff || sol.Status != problems.StatusFeasible {
			t.Errorf("cut off %v, status %s, error %v", sol.CutOff, sol.Status, err)
		}
	}
	for _, memory := range []int64{1, 1 << 16, 1 << 20} {
		check(Exact(t.Context(), in, core.Options{Memory: memory}))
	}

	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	check(Exact(ctx, in, core.Options{Progress: func(best, lb int64) {
		if best < optimum || lb > optimum {
			t.Errorf("reported %d and bound %d, optimum %d", best, lb, optimum)
		}
		if lb > optimum/2 {
			cancel()
		}
	}}))
}

func BenchmarkSolvers(b *testing.B) {
	solvertest.Time(b, "exact", Exact, "n=80")
	solvertest.Time(b, "dp", DP, "n=80")
	solvertest.Time(b, "exact", Exact, "n=500")
	solvertest.Time(b, "exact", Exact, "n=5000")
	solvertest.Time(b, "exact", Exact, "n=500 correlation=strong")
	solvertest.Time(b, "exact", Exact, "n=500 range=1000000000")
	solvertest.Time(b, "exact", Exact, "n=500 tardiness=0.3 due_range=1.6")
	solvertest.Time(b, "approx", Approx, "n=80 range=1000000000")
	solvertest.Time(b, "fptas", FPTAS, "n=80 range=1000000000")
	solvertest.Time(b, "approx", Approx, "n=80 range=1000000000 correlation=strong")
	solvertest.Time(b, "fptas", FPTAS, "n=80 range=1000000000 correlation=strong")
}
