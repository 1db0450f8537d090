package local

import (
	"errors"
	"slices"
	"testing"

	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/solvers/internal/core"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/shop"
	"github.com/schedbench/schedbench/solvers/internal/solvertest"
)

func TestLocalFindsTinyOptimaOfEveryShop(t *testing.T) {
	statuses := map[problems.Status]int{}
	for _, kind := range solvertest.ShopKinds {
		for seed := range uint64(60) {
			in := solvertest.RandomShop(kind, seed, 1+int(seed%6))
			sol := solvertest.Checked(t, Local, in, iterations(seed, 30))
			statuses[sol.Status]++
			optimum := solvertest.Optimum(in)
			if optimum == solvertest.Infeasible {
				if sol.Status != problems.StatusNone {
					t.Errorf("%s, seed %d: status %s on an infeasible shop", kind, seed, sol.Status)
				}
				continue
			}
			if !sol.Status.HasSchedule() || sol.Objective != optimum || sol.LowerBound > optimum {
				t.Errorf("%s, seed %d: %s at %d with bound %d, but the optimum is %d", kind, seed, sol.Status, sol.Objective, sol.LowerBound, optimum)
			}
		}
	}
	if statuses[problems.StatusNone] == 0 {
		t.Errorf("no shop was infeasible: %v", statuses)
	}
}

// Each of these shops has a feasible order, with little to spare. The longest goes by windows.
func TestLocalFindsItsWayThroughTightWindows(t *testing.T) {
	for _, kind := range solvertest.ShopKinds {
		for _, params := range []string{"n=40 slack=0.01 resumable=false", "n=700 slack=0.002"} {
			in := generated(t, kind, params+" deadlines=0.8 precedences=0.3 downtimes=9 "+shapes["releases+setups"], 0)
			var heard []int64
			opts := core.Options{Seed: 1, WorkLimit: 0.05, Progress: func(best, _ int64) { heard = append(heard, best) }}
			sol := solvertest.Checked(t, Local, in, opts)
			if !sol.Status.HasSchedule() || slices.Min(heard) != sol.Objective || slices.Max(heard) == shop.Infeasible {
				t.Errorf("%s, %s: %s at %d, after reports of %v", kind, params, sol.Status, sol.Objective, heard)
			}
		}
	}
}

func TestImproversOfEveryShopRepeatThemselvesAndLearn(t *testing.T) {
	for _, kind := range solvertest.ShopKinds {
		for seed := range uint64(8) {
			s := shop.New(solvertest.RandomShop(kind, seed, 16))
			meter := core.NewMeter(t.Context(), core.Options{})
			teacher, twin, pupil := NewImprover(s, 1, meter), NewImprover(s, 1, meter), NewImprover(s, 2, meter)
			if err := errors.Join(teacher.Run(4), twin.Run(1), twin.Run(3), pupil.Run(int(seed%2))); err != nil {
				t.Fatal(err)
			}
			good, cost := teacher.Best()
			if same, _ := twin.Best(); !slices.Equal(good, same) {
				t.Fatalf("%s, seed %d: %v at once, and %v in slices", kind, seed, good, same)
			}
			if cost == shop.Infeasible {
				continue
			}
			err := pupil.Try(good)
			if best, got := pupil.Best(); err != nil || got > cost || got != s.Cost(best) || !s.IsComplete(best) {
				t.Fatalf("%s, seed %d: cost %d after an order of %d; error %v", kind, seed, got, cost, err)
			}
		}
	}
}
