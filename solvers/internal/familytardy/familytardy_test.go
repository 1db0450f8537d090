package familytardy

import (
	"errors"
	"fmt"
	"maps"
	"strings"
	"testing"

	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/solvers/internal/core"
	"github.com/schedbench/schedbench/solvers/internal/solvertest"
)

type solver = solvertest.Algorithm[*problems.FamilyTardy]

var (
	solve    = solvertest.Checked[*problems.FamilyTardy]
	generate = solvertest.Generated[*problems.FamilyTardy]
)

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func sized(seed uint64, size solvertest.Size) *problems.FamilyTardy {
	return solvertest.Sized(problems.KindFamilyTardy, seed, size).(*problems.FamilyTardy)
}

// optimumByDP is the reference past the reach of brute force.
func optimumByDP(t testing.TB, in *problems.FamilyTardy) int64 {
	t.Helper()
	sol := solve(t, DP, in, core.Options{})
	if in.Feasible() != nil {
		must(t, solvertest.VerifyOptimal(in, sol, solvertest.Infeasible))
		return solvertest.Infeasible
	}
	must(t, solvertest.VerifyOptimal(in, sol, sol.Objective))
	return sol.Objective
}

// appendixA is the paper's example.
func appendixA() *problems.FamilyTardy {
	return &problems.FamilyTardy{
		Families: []problems.Family{{ID: "1", Setup: 10, Due: 19}, {ID: "2", Setup: 12, Due: 30}},
		Jobs: []problems.FamilyTardyJob{
			{Time: 1, Weight: 1}, {Time: 3, Weight: 2}, {Time: 6, Weight: 3},
			{Family: 1, Time: 4, Weight: 3}, {Family: 1, Time: 5, Weight: 2}, {Family: 1, Time: 8, Weight: 3},
		},
	}
}

func TestDPTracesTable2(t *testing.T) {
	want := map[string]string{
		"stage 1": "0,0,1 11,1,0",
		"stage 2": "0,0,3 11,1,2 13,1,1 14,2,0",
		"stage 3": "0,0,6 11,1,5 13,1,4 14,2,3 17,2,2 19,2,1",
		"stage 4": "11,0,8 13,0,7 14,0,6 17,0,5 19,0,4 16,1,6 27,1,5 29,1,4 30,1,3",
		"stage 5": "14,0,8 17,0,7 19,0,6 16,1,8 21,2,6 30,1,5",
		"stage 6": "24,2,8 29,3,6",
	}
	sol := solve(t, DP, appendixA(), core.Options{UpperBound: 8, Trace: true})
	if !maps.Equal(sol.Trace, want) {
		t.Errorf("trace %v, want %v", sol.Trace, want)
	}
	if got := fmt.Sprint(sol.Objective, sol.Figures); got != "6 map[peak_states:9 states:29]" {
		t.Errorf("objective and figures: %s", got)
	}
}

func TestTraceIsCapped(t *testing.T) {
	in := sized(1, solvertest.Size{Jobs: 150, Families: 3, Time: 100, Cost: 100})
	trace := solve(t, DP, in, core.Options{Trace: true}).Trace
	last := strings.Fields(trace[fmt.Sprint("stage ", tracedStages)])
	if len(trace) != tracedStages || len(last) != tracedTriples+1 || last[tracedTriples] != "..." {
		t.Errorf("%d stages, the last with %d words", len(trace), len(last))
	}
}

func TestUpperBoundBelowTheOptimumFindsNone(t *testing.T) {
	if sol := solve(t, DP, appendixA(), core.Options{UpperBound: 5}); sol.Status != problems.StatusNone || sol.LowerBound != 6 {
		t.Errorf("status %s with bound %d, want none with 6", sol.Status, sol.LowerBound)
	}
}

func TestBoundsOfAppendixA(t *testing.T) {
	for _, s := range []solver{Bounds, FPTAS} {
		sol := solve(t, s, appendixA(), core.Options{Eps: 0.5})
		got := [...]int64{sol.Objective, sol.Figures[core.FigureMinMax], sol.Figures[core.FigureLB], sol.Figures[core.FigureUB]}
		if want := [...]int64{6, 3, 3, 6}; got != want {
			t.Errorf("objective, min-max, LB and UB are %v, want %v", got, want)
		}
	}
}

func TestMinMaxIsTheLeastLargestWeight(t *testing.T) {
	for seed := range uint64(300) {
		in := sized(seed, solvertest.Size{Jobs: 5, Families: 3, Time: 9, Cost: 20})
		largest := func(e problems.Evaluation) (weight int64) {
			for _, slot := range e.Slots {
				weight = max(weight, slot.Cost)
			}
			return weight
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

func TestSchemesTrimAndKeepTheirGuarantees(t *testing.T) {
	const eps = 0.5
	for name, s := range map[string]solver{"bounds": Bounds, "fptas": FPTAS, "fptas-early": FPTASEarly} {
		inexact := 0
		for seed := range uint64(100) {
			in := sized(seed, solvertest.Size{Jobs: 40, Families: 1 + int(seed%7), Time: 1e6, Cost: 1e9})
			optimum, sol := optimumByDP(t, in), solve(t, s, in, core.Options{Eps: eps})
			promise := map[string]problems.Guarantee{"bounds": {Factor: 2}, "fptas": {Factor: 1 + eps}, "fptas-early": EarlyGuarantee(in, eps)}
			must(t, solvertest.Verify(in, sol, optimum, promise[name]))
			lb, ub := sol.Figures[core.FigureLB], sol.Figures[core.FigureUB]
			if lb > optimum || ub < optimum || name != "fptas-early" && ub > 2*lb {
				t.Fatalf("%s, seed %d: LB %d and UB %d for the optimum %d", name, seed, lb, ub, optimum)
			}
			// Two lists of at most 4n intervals in bounds, and 2n/ε afterwards.
			if peak := sol.Figures[core.FigurePeakStates]; peak > 2*(4*40+2) {
				t.Fatalf("%s, seed %d: %d states at one stage", name, seed, peak)
			}
			if sol.Objective > optimum {
				inexact++
			}
		}
		if inexact == 0 {
			t.Errorf("%s never lost anything to trimming", name)
		}
	}
}

func TestMaxTardyIsHonouredOrRefused(t *testing.T) {
	in := appendixA()
	in.Families[0].MaxTardy = new(int64(1))
	for _, s := range []solver{DP, Exact, Approx} {
		// Jobs 1 and 2 must precede family 2, which leaves room for job 4 alone.
		must(t, solvertest.VerifyOptimal(in, solve(t, s, in, core.Options{Eps: 0.01}), 8))
	}
	for _, s := range []solver{MinMax, Bounds, FPTAS, FPTASEarly} {
		if _, err := s(t.Context(), in, core.Options{Eps: 1}); !errors.Is(err, core.ErrRefused) {
			t.Errorf("got %v, want a refusal", err)
		}
	}
	in.Families[0].MaxTardy = new(int64(3))
	must(t, solvertest.Verify(in, solve(t, FPTAS, in, core.Options{Eps: 1}), 6, problems.Guarantee{Factor: 2}))
	in.Families[0].MaxTardy = new(int64(0))
	for _, s := range []solver{DP, Exact, Approx} {
		must(t, solvertest.VerifyOptimal(in, solve(t, s, in, core.Options{Eps: 1}), solvertest.Infeasible))
	}
}

func TestMaxTardyAgainstBruteForce(t *testing.T) {
	for seed := range uint64(200) {
		in := sized(seed, solvertest.Size{Jobs: 6, Families: 1 + int(seed%3), Time: 9, Cost: 20, MaxTardy: true})
		optimum := solvertest.Optimum(in)
		for _, s := range []solver{DP, Exact} {
			must(t, solvertest.VerifyOptimal(in, solve(t, s, in, core.Options{}), optimum))
		}
	}
}
