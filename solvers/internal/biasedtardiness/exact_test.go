package biasedtardiness

import (
	"context"
	"testing"

	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/solvers/internal/core"
	"github.com/schedbench/schedbench/solvers/internal/solvertest"
)

// middle visits instances that are too large for brute force, with their optima.
func middle(t *testing.T, visit func(in *problems.BiasedTardiness, optimum int64)) {
	try := func(in *problems.BiasedTardiness) { visit(in, solve(t, DP, in, core.Options{}).Objective) }
	for _, params := range []string{
		"", "correlation=strong", "correlation=weak bias=0", "bias=2", "bias=100000", "bias=100000 correlation=strong",
		"equal=times", "equal=weights", "tardiness=0.1 due_range=0.2", "tardiness=0.9 due_range=0.2",
	} {
		for index := range 4 {
			try(generate(t, "n=40 range=40 "+params, index))
			try(generate(t, "n=12 range=1000000000 "+params, index))
		}
	}
	for seed := range uint64(300) {
		ranges := []int64{3, 30, 1000, 1 << 30, problems.MaxValue}
		size := solvertest.Size{Jobs: 11, Time: ranges[seed%5], Cost: ranges[seed/5%5]}
		try(solvertest.Sized(problems.KindBiasedTardiness, seed, size).(*problems.BiasedTardiness))
	}
}

func TestExactAndApproxAgainstDP(t *testing.T) {
	middle(t, func(in *problems.BiasedTardiness, optimum int64) {
		if err := solvertest.VerifyOptimal(in, solve(t, Exact, in, core.Options{}), optimum); err != nil {
			t.Fatal(err)
		}
		for _, eps := range []float64{0.0005, 0.02, 1} {
			if err := solvertest.Verify(in, solve(t, Approx, in, core.Options{Eps: eps}), optimum, problems.Guarantee{Factor: 1 + eps}); err != nil {
				t.Fatal(eps, err)
			}
		}
	})
}

// A good first sequence would hide a search that prunes too much, so this one has
// none, and the tightest cutoff that it must still get below.
func TestSearchAloneMeetsItsContract(t *testing.T) {
	middle(t, func(in *problems.BiasedTardiness, optimum int64) {
		if optimum == 0 {
			return
		}
		for _, loss := range []int64{0, optimum / 20} {
			s := newSearch(in, core.NewMeter(t.Context(), core.Options{}))
			s.bestCost = never
			s.bound, _, _ = relax(s.items, s.overrun, s.meter)
			if err := s.Below(optimum+loss+1, loss); err != nil || s.Best() > optimum+loss {
				t.Fatalf("loss %d: found %d, optimum %d, error %v on %+v", loss, s.Best(), optimum, err, in)
			}
		}
	})
}

func TestLimitsLeaveASequenceAndABound(t *testing.T) {
	in := generate(t, "n=60 range=1000000000 correlation=strong bias=1000000", 0)
	optimum := solve(t, Exact, in, core.Options{}).Objective
	check := func(sol problems.Solution, err error) {
		t.Helper()
		if err == nil {
			err = solvertest.Verify(in, sol, optimum, problems.Guarantee{})
		}
		if err != nil || !sol.CutOff || sol.Status != problems.StatusFeasible || sol.LowerBound < optimum/2 {
			t.Errorf("cut off %v, status %s, bound %d, error %v", sol.CutOff, sol.Status, sol.LowerBound, err)
		}
	}
	check(Exact(t.Context(), in, core.Options{Memory: 1 << 14}))

	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	check(Exact(ctx, in, core.Options{Progress: func(best, lb int64) {
		if best < optimum || lb > optimum {
			t.Errorf("reported %d and bound %d, optimum %d", best, lb, optimum)
		}
		if lb > 0 {
			cancel()
		}
	}}))
}

func TestApproxStopsAtItsBound(t *testing.T) {
	sol := solve(t, Approx, generate(t, "n=2000 range=1000000000", 0), core.Options{Eps: 0.01})
	if states := sol.Figures[core.FigureStates]; states != 0 || sol.CutOff || sol.Objective-sol.LowerBound > sol.LowerBound/100 {
		t.Errorf("cost %d, bound %d, after %d states", sol.Objective, sol.LowerBound, states)
	}
}

func BenchmarkSolvers(b *testing.B) {
	solvertest.Time(b, "exact", Exact, "n=200")
	solvertest.Time(b, "dp", DP, "n=200")
	solvertest.Time(b, "exact", Exact, "n=2000")
	solvertest.Time(b, "exact", Exact, "n=20000")
	solvertest.Time(b, "exact", Exact, "n=2000 correlation=strong")
	solvertest.Time(b, "exact", Exact, "n=2000 range=1000000000")
	solvertest.Time(b, "approx", Approx, "n=200 range=1000000000")
	solvertest.Time(b, "fptas", FPTAS, "n=200 range=1000000000")
	solvertest.Time(b, "approx", Approx, "n=200 range=1000000000 correlation=strong")
	solvertest.Time(b, "fptas", FPTAS, "n=200 range=1000000000 correlation=strong")
}
