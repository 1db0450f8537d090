package ontime

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/solvers/internal/core"
	"github.com/schedbench/schedbench/solvers/internal/states"
)

func optimumOf(t *testing.T, groups []Group) *Selection {
	t.Helper()
	best, err := Sweep(core.NewMeter(t.Context(), core.Options{}), &states.Counts{}, groups, Rule{Limit: problems.MaxValue})
	if err != nil {
		t.Fatal(err)
	}
	return best
}

// Sweeps with any budgets, in turns, must leave an optimal plan to the last one.
func TestBoundsFromBothEndsKeepTheOptimum(t *testing.T) {
	var credited, led int
	for seed := range uint64(4000) {
		rng := rand.New(rand.NewPCG(seed, 3))
		groups := randomGroups(rng)
		want := optimumOf(t, groups)
		if want == nil {
			continue
		}
		s := newSearch(t.Context(), groups, 0, core.Options{})
		s.leastWidth = -stageWork // thins the shortest lists too
		multipliers, _ := findMultipliers(s.meter, groups)
		r, limit, stages := relax(groups, multipliers), want.Cost+rng.Int64N(2)*rng.Int64N(want.Cost+1), int64(s.jobs)
		for range 2 {
			found, _ := s.sweepBackward(r, limit, rng.Int64N(3*stageWork*stages))
			if found != nil {
				early := make([]bool, s.jobs)
				for _, id := range found.Early {
					early[id] = true
				}
				if slices.Min(newPlan(groups, early).slacks()) < 0 {
					t.Fatalf("seed %d: the relaxation's plan is infeasible", seed)
				}
				if o := r.completions[0]; o[0].rate > 0 {
					credited++
				}
			}
			if found, _ = s.sweepForward(r, limit, rng.Int64N(stageWork*stages)); found == nil && r.bound(r.penaltyBefore[len(groups)]) > r.bound(r.penaltyBefore[0]) {
				led++
			}
			if r.lower() > want.Cost {
				t.Fatalf("seed %d: the bound %d is above the optimum %d", seed, r.lower(), want.Cost)
			}
		}
		if found, _ := s.sweepForward(r, limit, 1<<40); found == nil || found.Cost != want.Cost {
			t.Fatalf("seed %d: %v is left of the optimum %d", seed, found, want.Cost)
		}
	}
	if credited < 200 || led < 200 {
		t.Errorf("only %d backward sweeps credited idle time, and %d forward ones raised a bound", credited, led)
	}
}

func TestRepackKeepsAPlanFeasible(t *testing.T) {
	improved := 0
	for seed := range uint64(2000) {
		groups := randomGroups(rand.New(rand.NewPCG(seed, 4)))
		if !Feasible(groups) {
			continue
		}
		s := newSearch(t.Context(), groups, 0, core.Options{})
		before := leastPlan(groups, s.jobs)
		before.fill(anyJob)
		after, err := s.repack(before, 0, len(groups), 1000)
		if err != nil || after.cost > before.cost || slices.Min(after.slacks()) < 0 {
			t.Fatalf("seed %d: from %d to %d, slacks %v, %v", seed, before.cost, after.cost, after.slacks(), err)
		}
		if after.cost < before.cost {
			improved++
		}
	}
	if improved < 200 {
		t.Errorf("only %d plans improved", improved)
	}
}
