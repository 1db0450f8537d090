package lateitems

import (
	"context"
	"errors"
	"math/rand/v2"
	"testing"

	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/solvers/internal/core"
	"github.com/schedbench/schedbench/solvers/internal/solvertest"
)

type solver = solvertest.Algorithm[*problems.LateItems]

var (
	solve    = solvertest.Checked[*problems.LateItems]
	generate = solvertest.Generated[*problems.LateItems]
)

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func sized(seed uint64, size solvertest.Size) *problems.LateItems {
	return solvertest.Sized(problems.KindLateItems, seed, size).(*problems.LateItems)
}

// optimumByTime is the reference past the reach of brute force.
func optimumByTime(t testing.TB, in *problems.LateItems) int64 {
	t.Helper()
	sol := solve(t, DPTime, in, core.Options{})
	must(t, solvertest.VerifyOptimal(in, sol, sol.Objective))
	return sol.Objective
}

func TestExactMethodsAgree(t *testing.T) {
	for seed := range uint64(400) {
		rng := rand.New(rand.NewPCG(seed, 7))
		size := solvertest.Size{Jobs: 2 + rng.IntN(30), Items: 1 + rng.Int64N(40), Time: 1 + rng.Int64N(20), Cost: 1 + rng.Int64N(20)}
		if seed%2 == 0 {
			size.Cost = []int64{1e9, problems.MaxValue}[rng.IntN(2)]
		}
		in := sized(seed, size)
		optimum := optimumByTime(t, in)
		if size.Cost <= 20 {
			must(t, solvertest.VerifyOptimal(in, solve(t, DP, in, core.Options{}), optimum))
		}
		must(t, solvertest.VerifyOptimal(in, solve(t, Exact, in, core.Options{}), optimum))
		for _, eps := range []float64{0.001, 0.1, 3} {
			must(t, solvertest.Verify(in, solve(t, Approx, in, core.Options{Eps: eps}), optimum, problems.Guarantee{Factor: 1 + eps}))
		}
	}
}

func TestFPTASRoundsAndKeepsItsGuarantee(t *testing.T) {
	inexact := 0
	for seed := range uint64(200) {
		in := sized(seed, solvertest.Size{Jobs: 10, Items: 60, Time: 9, Cost: []int64{3, 1000, problems.MaxValue}[seed%3]})
		optimum := optimumByTime(t, in)
		for _, eps := range []float64{0.1, 1, 1e300} {
			sol := solve(t, FPTAS, in, core.Options{Eps: eps})
			must(t, solvertest.Verify(in, sol, optimum, problems.Guarantee{Factor: 1 + eps}))
			if lb, ub := sol.Figures[core.FigureLB], sol.Figures[core.FigureUB]; lb > optimum || ub < optimum || ub != core.MulSat(3, lb) {
				t.Fatalf("seed %d: LB %d and UB %d for the optimum %d", seed, lb, ub, optimum)
			}
			if eps == 0.1 && sol.Objective > optimum {
				inexact++
			}
		}
	}
	if inexact == 0 {
		t.Error("rounding never lost anything")
	}
}

func TestMooreIsOptimalInItsSpecialCases(t *testing.T) {
	for seed := range uint64(600) {
		in := sized(seed, solvertest.Size{Jobs: 2 + int(seed%12), Items: 12, Time: 9, Cost: 5})
		first := in.Jobs[0]
		for j := range in.Jobs {
			job := &in.Jobs[j]
			job.Weight, job.Setup = first.Weight, 0
			if seed%3 > 0 {
				job.Setup, job.Time = first.Setup, first.Time
			}
		}
		must(t, solvertest.VerifyOptimal(in, solve(t, Moore, in, core.Options{}), optimumByTime(t, in)))
	}
}

func TestMooreCanBeFarFromOptimal(t *testing.T) {
	in := &problems.LateItems{Jobs: []problems.LateItemsJob{
		{Items: 10, Time: 1, Setup: 100, Due: 110, Weight: 1},
		{Items: 1, Time: 10, Due: 110, Weight: 1},
	}}
	if sol := solve(t, Moore, in, core.Options{}); sol.Objective != 10 || sol.Status != problems.StatusFeasible {
		t.Errorf("%s with %d late items, want feasible with 10 against the optimum of 1", sol.Status, sol.Objective)
	}
}

func TestMooreRemovesTheMostTimePerWeight(t *testing.T) {
	in := &problems.LateItems{Jobs: []problems.LateItemsJob{
		{Items: 4, Time: 2, Due: 8, Weight: 10},
		{Items: 4, Time: 1, Due: 9, Weight: 1},
	}}
	if sol := solve(t, Moore, in, core.Options{}); sol.Objective != 3 {
		t.Errorf("cost %d, want 3 light items", sol.Objective)
	}
}

func TestMinMaxIsTheLeastLargestLateWeight(t *testing.T) {
	for seed := range uint64(300) {
		in := sized(seed, solvertest.Size{Jobs: 3, Items: 2 + int64(seed%2), Time: 6, Cost: 9})
		for j := range in.Jobs {
			if seed%3 > 0 {
				in.Jobs[j].Weight = 1
			}
		}
		largest := func(e problems.Evaluation) int64 {
			var cost [3]int64
			for _, slot := range e.Slots {
				cost[slot.Job] += slot.Cost
			}
			return max(cost[0], cost[1], cost[2])
		}
		want := problems.MaxValue
		solvertest.Each(in, func(e problems.Evaluation) { want = min(want, largest(e)) })
		sol := solve(t, MinMax, in, core.Options{})
		e, err := problems.Check(in, sol)
		must(t, err)
		if sol.Figures[core.FigureMinMax] != want || largest(e) != want {
			t.Fatalf("seed %d: claims %d and has %d, want %d", seed, sol.Figures[core.FigureMinMax], largest(e), want)
		}
	}
}

func TestUnitMinMaxAgreesWithBisection(t *testing.T) {
	for seed := range uint64(2000) {
		in := sized(seed, solvertest.Size{Jobs: 1 + int(seed%20), Items: 1 + int64(seed%50), Time: 9, Cost: 1})
		withWeight := func(weight int64) int64 {
			for j := range in.Jobs {
				in.Jobs[j].Weight = weight
			}
			meter := core.NewMeter(t.Context(), core.Options{})
			return minMax(lotsOf(in, meter), meter)
		}
		if unit, double := withWeight(1), withWeight(2); 2*unit != double {
			t.Fatalf("seed %d: %d with weights of 1 and %d with weights of 2", seed, unit, double)
		}
	}
}

func TestHugeLots(t *testing.T) {
	// The first lot is early in full, and 1e17 − 2 items of the second.
	in := &problems.LateItems{Jobs: []problems.LateItemsJob{
		{Items: 1e17, Time: 2, Setup: 5, Due: 4e17, Weight: 3},
		{Items: 3e17, Time: 3, Setup: 1, Due: 5e17, Weight: 2},
	}}
	const optimum = 2 * (2e17 + 2)
	for _, s := range []solver{DP, DPTime} {
		if _, err := s(t.Context(), in, core.Options{}); !errors.Is(err, core.ErrMemory) {
			t.Errorf("got %v, want the memory limit", err)
		}
	}
	must(t, solvertest.VerifyOptimal(in, solve(t, Exact, in, core.Options{}), optimum))
	must(t, solvertest.Verify(in, solve(t, FPTAS, in, core.Options{Eps: 0.01}), optimum, problems.Guarantee{Factor: 1.01}))
}

func TestCutOffKeepsAScheduleAndAValidBound(t *testing.T) {
	in := generate(t, "n=1000", 0)
	optimum := solve(t, Exact, in, core.Options{}).Objective
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	late, err := Exact(ended, in, core.Options{})
	must(t, err)
	for _, sol := range []problems.Solution{late, solve(t, Exact, in, core.Options{Memory: 1})} {
		must(t, solvertest.Verify(in, sol, optimum, problems.Guarantee{}))
		if !sol.CutOff || sol.Status != problems.StatusFeasible {
			t.Errorf("status %s, cut off %v", sol.Status, sol.CutOff)
		}
	}
}
