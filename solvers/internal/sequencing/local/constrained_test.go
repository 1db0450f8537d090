package local

import (
	"testing"

	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/solvers/internal/solvertest"
)

func TestLocalFindsTinyOptimaOfEveryShop(t *testing.T) {
	statuses := map[problems.Status]int{}
	for _, kind := range solvertest.ShopKinds {
		for seed := range uint64(120) {
			in := solvertest.RandomShop(kind, seed, 1+int(seed%6))
			sol := solvertest.Checked(t, Local, in, iterations(seed, 60))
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
