package lawler

import (
	"errors"
	"strings"
	"testing"

	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/solvers/internal/core"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/shop"
	"github.com/schedbench/schedbench/solvers/internal/solvertest"
)

// overSets is the textbook program over sets of jobs, for shops without release
// dates, setups and earliness.
func overSets(s *shop.Shop) int64 {
	least := make([]int64, 1<<len(s.Jobs))
	for set := 1; set < len(least); set++ {
		var end int64
		for j, job := range s.Jobs {
			end += job.Time * int64(set>>j&1)
		}
		least[set] = solvertest.Infeasible
		for j := range s.Jobs {
			if set>>j&1 == 1 {
				least[set] = min(least[set], least[set&^(1<<j)]+s.Penalty(j, end))
			}
		}
	}
	return least[len(least)-1]
}

func equalWeights(seed uint64, jobs int, time int64) *problems.Sequencing {
	for ; ; time /= 2 {
		in := solvertest.Sized(problems.KindWeightedTardiness, seed, solvertest.Size{Jobs: jobs, Time: time, Plain: true}).(*problems.Sequencing)
		for j := range in.Jobs {
			in.Jobs[j].Weight = []int64{1, 1, 1, 7, 0}[seed%5]
		}
		if in.Validate() == nil {
			return in
		}
	}
}

func TestLawlerAgainstAllSets(t *testing.T) {
	inexact := 0
	for seed := range uint64(3000) {
		in := equalWeights(seed, 1+int(seed%11), []int64{1, 3, 10, 100, 1e6, problems.MaxValue}[seed%6])
		optimum := overSets(shop.New(in))
		if err := solvertest.VerifyOptimal(in, solvertest.Checked(t, DP, in, core.Options{}), optimum); err != nil {
			t.Fatal(err)
		}
		for _, eps := range []float64{1e300, 3, 0.5, 0.01} {
			sol := solvertest.Checked(t, FPTAS, in, core.Options{Eps: eps})
			if err := solvertest.Verify(in, sol, optimum, problems.Guarantee{Factor: 1 + eps}); err != nil {
				t.Fatalf("eps %v: %v", eps, err)
			}
			if lb, ub := sol.Figures[core.FigureLB], sol.Figures[core.FigureUB]; lb > optimum || ub < optimum || ub > core.MulSat(lb, int64(in.Len())) {
				t.Fatalf("bounds %d and %d for the optimum %d of %+v", lb, ub, optimum, in)
			}
			if eps == 3 && sol.Objective > optimum {
				inexact++
			}
		}
	}
	if inexact == 0 {
		t.Error("rounding never cost anything")
	}
}

func TestLawlerRefusesAndStops(t *testing.T) {
	for reason, job := range map[string]problems.SequencingJob{
		"release dates": {Weight: 1, Release: 1}, "setups": {Weight: 1, Setup: 1}, "unequal weights": {Weight: 2},
	} {
		in := &problems.Sequencing{Objective: problems.KindWeightedTardiness, Jobs: []problems.SequencingJob{{Time: 1, Weight: 1}, job}}
		if _, err := DP(t.Context(), in, core.Options{}); !errors.Is(err, core.ErrRefused) || !strings.Contains(err.Error(), reason) {
			t.Errorf("with %s: %v", reason, err)
		}
	}
	in := equalWeights(1, 2000, 1e6)
	if sol, err := DP(t.Context(), in, core.Options{Memory: 1 << 20}); !errors.Is(err, core.ErrMemory) || sol.LowerBound == 0 {
		t.Errorf("in 1 MiB: bound %d and error %v", sol.LowerBound, err)
	}
}

func TestInOrderAgreesWithTheShop(t *testing.T) {
	for seed := range uint64(200) {
		s := shop.New(equalWeights(5*seed, 9, []int64{3, 100, problems.MaxValue}[seed%3]))
		order := s.Sorted(shop.ByDue)
		d, all := newDecomposition(s, order, 0, nil)
		total, largest, _ := d.inOrder(all, 0)
		if total != s.Cost(order) || largest != s.Variant(problems.KindMaxTardiness, s.Jobs).Cost(order) {
			t.Fatalf("seed %d: total %d and largest %d for %+v", seed, total, largest, s.Jobs)
		}
	}
}

func TestLawlerRefusesWhatItHasNotHeardOf(t *testing.T) {
	s := shop.New(equalWeights(0, 3, 9))
	if err := check(s.Variant(problems.KindTardyJobs, s.Jobs)); !errors.Is(err, core.ErrRefused) {
		t.Errorf("another objective: %v", err)
	}
	s.Features |= shop.Earliness
	if err := check(s); !errors.Is(err, core.ErrRefused) || !strings.Contains(err.Error(), "earliness costs") {
		t.Errorf("another feature: %v", err)
	}
}
