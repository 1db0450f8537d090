package ontime

import (
	"cmp"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/solvers/internal/core"
	"github.com/schedbench/schedbench/solvers/internal/ontime/wide"
	"github.com/schedbench/schedbench/solvers/internal/states"
)

func randomGroups(rng *rand.Rand) []Group {
	groups := make([]Group, 1+rng.IntN(10))
	ranges := []int64{3, 20, 1000, 1e9, problems.MaxValue / 200}
	time, weight := ranges[rng.IntN(5)], ranges[rng.IntN(5)]
	correlated, needs := rng.IntN(4) == 0, rng.IntN(3) == 0
	var id int
	var work int64
	for g := range groups {
		group := &groups[g]
		group.Setup = rng.Int64N(time) * rng.Int64N(4)
		for range 1 + rng.IntN(6) {
			job := Job{ID: id, Time: rng.Int64N(time), Weight: rng.Int64N(weight)}
			if correlated {
				job.Weight = job.Time + time/10
			}
			group.Jobs, id = append(group.Jobs, job), id+1
		}
		if needs {
			group.Need = rng.IntN(1 + rng.IntN(len(group.Jobs)+1))
		}
		work += group.load(group.Jobs)
	}
	for g := range groups {
		groups[g].Due = rng.Int64N(work + 1)
	}
	slices.SortFunc(groups, func(a, b Group) int { return cmp.Compare(a.Due, b.Due) })
	return groups
}

// The smallest core and beam make small instances go through everything that
// large ones do: many passes, trimming, and backward sweeps of every length.
func TestEveryPassKeepsTheOptimumBetweenItsBounds(t *testing.T) {
	var lifted, improved int
	for seed := range uint64(3000) {
		rng := rand.New(rand.NewPCG(seed, 1))
		groups := randomGroups(rng)
		want, err := Sweep(core.NewMeter(t.Context(), core.Options{}), &states.Counts{}, groups, Rule{Limit: problems.MaxValue})
		if err != nil || Feasible(groups) != (want != nil) {
			t.Fatalf("seed %d: the sweep gives %v, %v, and Feasible %v", seed, want, err, Feasible(groups))
		}
		if want == nil {
			continue
		}
		eps, reports := []float64{0, 0, 0.02, 0.5}[seed%4], 0
		s := newSearch(t.Context(), groups, eps, core.Options{Progress: func(best, lower int64) {
			if reports++; lower > want.Cost || best < want.Cost {
				t.Fatalf("seed %d: [%d, %d] misses the optimum %d", seed, lower, best, want.Cost)
			}
		}})
		s.leastWidth = -rng.Int64N(stageWork)
		s.counts.States = rng.Int64N(4000) // the budget of the backward sweeps
		if err := s.run(1, 1); err != nil {
			t.Fatal(err)
		}
		final := newPlan(groups, s.best.early)
		if lower := s.lower + s.fixed; slices.Min(final.slacks()) < 0 || lower > want.Cost || final.cost-lower > core.Allowance(eps, lower) {
			t.Fatalf("seed %d: cost %d, bound %d, optimum %d, slacks %v", seed, final.cost, lower, want.Cost, final.slacks())
		}
		if s.root.penaltyAfter[0] != (wide.Int{}) {
			lifted++
		}
		if reports > 2 {
			improved++
		}
	}
	if lifted < 250 || improved < 250 {
		t.Errorf("only %d searches lifted their bound, and %d improved twice", lifted, improved)
	}
}
