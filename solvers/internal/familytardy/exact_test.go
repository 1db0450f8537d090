package familytardy

import (
	"context"
	"math/rand/v2"
	"testing"

	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/solvers/internal/core"
	"github.com/schedbench/schedbench/solvers/internal/solvertest"
)

func TestSearchAgreesWithDP(t *testing.T) {
	ranges := []int64{2, 10, 100, 1e4, 1e9, problems.MaxValue}
	for seed := range solvertest.Sweep[uint64](400, 1200) {
		rng := rand.New(rand.NewPCG(seed, 7))
		size := solvertest.Size{Jobs: 5 + rng.IntN(100), Time: ranges[rng.IntN(6)], Cost: ranges[rng.IntN(6)], MaxTardy: seed%3 == 0}
		size.Families = 1 + rng.IntN(1+rng.IntN(size.Jobs))
		in := sized(seed, size)
		for f := range in.Families {
			if seed%4 == 0 || rng.IntN(4) == 0 {
				in.Families[f].Setup = 0
			}
			if limit := in.Families[f].MaxTardy; limit != nil && seed%2 == 0 {
				*limit += int64(size.Jobs / size.Families / 2) // fewer are infeasible
			}
		}
		optimum := optimumByDP(t, in)
		must(t, solvertest.VerifyOptimal(in, solve(t, Exact, in, core.Options{}), optimum))
		for _, eps := range []float64{1e-300, 0.001, 0.1, 3, 1e300} {
			sol := solve(t, Approx, in, core.Options{Eps: eps})
			promise := problems.Guarantee{Factor: 1 + eps}
			must(t, solvertest.Verify(in, sol, optimum, promise))
			if sol.CutOff || sol.Objective-sol.LowerBound > core.Allowance(eps, sol.LowerBound) {
				t.Fatalf("seed %d: the bound %d does not prove %d within 1+%v", seed, sol.LowerBound, sol.Objective, eps)
			}
		}
	}
}

// subsetSum has even times and an odd due date, so no bound closes the gap and
// no state dominates another. Its optimum is planted.
func subsetSum(seed uint64, jobs int, most int64) (in *problems.FamilyTardy, optimum int64) {
	rng := rand.New(rand.NewPCG(seed, 8))
	in = &problems.FamilyTardy{Families: []problems.Family{{ID: "f", Due: 1}}}
	for j := range jobs {
		time := 2 + 2*rng.Int64N(most)
		in.Jobs = append(in.Jobs, problems.FamilyTardyJob{Time: time, Weight: time})
		if j%2 == 0 {
			in.Families[0].Due += time
		} else {
			optimum += time
		}
	}
	return in, optimum
}

func TestSearchRecoversFromTrimming(t *testing.T) {
	for seed := range solvertest.Sweep[uint64](3, 10) {
		in, optimum := subsetSum(seed, 22, 1e9)
		exact := solve(t, Exact, in, core.Options{})
		must(t, solvertest.VerifyOptimal(in, exact, optimum))
		approx := solve(t, Approx, in, core.Options{Eps: 1e-4})
		must(t, solvertest.Verify(in, approx, optimum, problems.Guarantee{Factor: 1 + 1e-4}))
	}
}

func TestCutOffKeepsAScheduleAndAValidBound(t *testing.T) {
	in, optimum := subsetSum(1, 300, 1e14)
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	for _, limit := range []struct {
		ctx    context.Context
		memory int64
	}{{ended, 0}, {t.Context(), 1}, {t.Context(), 1 << 20}, {t.Context(), 8 << 20}} {
		best, bound := problems.MaxValue, int64(0)
		sol, err := Exact(limit.ctx, in, core.Options{Memory: limit.memory, Progress: func(value, lower int64) {
			if value > best || lower < bound || value < optimum || lower > optimum {
				t.Errorf("progress from [%d, %d] to [%d, %d], optimum %d", bound, best, lower, value, optimum)
			}
			best, bound = value, lower
		}})
		must(t, err)
		must(t, solvertest.Verify(in, sol, optimum, problems.Guarantee{}))
		if !sol.CutOff || sol.Status != problems.StatusFeasible || sol.Objective > best || sol.LowerBound != bound || bound == 0 {
			t.Errorf("memory %d: %s in [%d, %d], cut off %v, reported [%d, %d]",
				limit.memory, sol.Status, sol.LowerBound, sol.Objective, sol.CutOff, bound, best)
		}
	}
}

func TestCutOffBeforeThePricesStillMeetsMaxTardy(t *testing.T) {
	in := generate(t, "n=5000 max_tardy=0.7", 0)
	optimum := solve(t, Exact, in, core.Options{}).Objective
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	sol, err := Exact(ended, in, core.Options{})
	must(t, err)
	must(t, solvertest.Verify(in, sol, optimum, problems.Guarantee{}))
	if !sol.CutOff || sol.Status != problems.StatusFeasible {
		t.Errorf("status %s, cut off %v", sol.Status, sol.CutOff)
	}
}

func TestExactAgreesWithDPOnTheTestbed(t *testing.T) {
	for _, params := range []string{
		"n=400", "n=400 correlation=strong", "n=400 correlation=weak setup=10", "n=300 max_tardy=0.6",
		"n=400 tardiness=0.7 due_range=0.6 families=200", "n=300 range=1000000000", "n=60 range=1000000 correlation=strong",
	} {
		in := generate(t, params, 0)
		must(t, solvertest.VerifyOptimal(in, solve(t, Exact, in, core.Options{}), optimumByDP(t, in)))
	}
}
