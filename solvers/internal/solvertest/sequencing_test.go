package solvertest

import (
	"slices"
	"testing"

	"github.com/schedbench/schedbench/problems"
)

func TestOptimumOfAWorkedExample(t *testing.T) {
	in := &problems.Sequencing{
		Objective: problems.KindTotalCost,
		Downtime:  []problems.Interval{{Start: 8, End: 12}},
		Families:  []problems.SequencingFamily{{ID: "red", Setup: 1, SetupCost: 4}, {ID: "blue", Setup: 2, SetupCost: 6}},
		Jobs: []problems.SequencingJob{
			{Time: 5, Due: 6, Weight: 3},
			{Family: 1, Time: 4, Due: 14, Weight: 1, Deadline: new(int64(20))},
			{Time: 3, Due: 9, Weight: 2, RejectCost: new(int64(7))},
		},
		After: [][]int{nil, {0}, nil},
	}
	if got := Optimum(in); got != 19 {
		t.Errorf("the optimum is %d, not 19", got)
	}
	*in.Jobs[1].Deadline = 15
	if got := Optimum(in); got != Infeasible {
		t.Errorf("the second job cannot end by 15, but the optimum is %d", got)
	}
}

// The checker and the search are written apart, so each tests the other.
func TestOrderSearchAgreesWithTheCheckerOnEveryFeature(t *testing.T) {
	for _, kind := range ShopKinds {
		for seed := range uint64(600) {
			in := RandomShop(kind, seed, 1+int(seed%4))
			if err := in.Validate(); err != nil {
				t.Fatalf("%s, seed %d: %v", kind, seed, err)
			}
			got := Optimum(in)
			if want := cheapestChecked(in, problems.Schedule{}); got != want || (got == Infeasible) != (in.Feasible() != nil) {
				t.Fatalf("%s, seed %d: optimum %d, want %d, and Feasible says %v", kind, seed, got, want, in.Feasible())
			}
		}
	}
}

// cheapestChecked is the least objective that the checker gives a schedule with this start.
func cheapestChecked(in *problems.Sequencing, start problems.Schedule) int64 {
	best := Infeasible
	if e, err := in.Evaluate(start); err == nil {
		best = e.Objective
	}
	for j := range in.Jobs {
		if step := (problems.Step{Job: j}); !slices.Contains(start, step) {
			best = min(best, cheapestChecked(in, append(start, step)))
		}
	}
	return best
}

func TestOrderSearchAgreesWithEnumeration(t *testing.T) {
	for _, kind := range ShopKinds {
		for seed := range Sweep[uint64](100, 300) {
			in := Random(kind, seed)
			want := Infeasible
			Each(in, func(e problems.Evaluation) { want = min(want, e.Objective) })
			if got := Optimum(in); got != want {
				t.Fatalf("optimum %d, want %d, of %+v", got, want, in)
			}
		}
	}
}

// A downtime after every schedule changes nothing, but has every moment of a wait tried.
func TestAnchorsAgreeWithEveryMoment(t *testing.T) {
	for seed := range uint64(300) {
		in := RandomShop(problems.KindTotalCost, seed, 4)
		if slices.ContainsFunc(in.Jobs, func(job problems.SequencingJob) bool { return job.Time > shortWait || job.Weight > shortWait }) {
			continue
		}
		in.Downtime = nil
		for j := range in.Jobs {
			job := &in.Jobs[j]
			if job.NoDue {
				continue
			}
			job.Earliness++
			job.Due += 2 * shortWait
			job.Release += int64(j%2) * 2 * shortWait
			if job.Deadline != nil {
				*job.Deadline += 2 * shortWait
			}
		}
		got := Optimum(in)
		in.Downtime = []problems.Interval{{Start: 1 << 40, End: 1 << 41}}
		if want := Optimum(in); got != want {
			t.Fatalf("seed %d: optimum %d, want %d", seed, got, want)
		}
	}
}

func TestRandomShopCoversTheCorners(t *testing.T) {
	for _, kind := range ShopKinds {
		var huge, infeasible int
		for seed := range uint64(300) {
			switch optimum := Optimum(RandomShop(kind, seed, 6)); {
			case optimum == Infeasible:
				infeasible++
			case optimum > 1<<40:
				huge++
			}
		}
		if huge == 0 || infeasible == 0 || infeasible > 30 {
			t.Errorf("%s: %d optima are huge and %d infeasible", kind, huge, infeasible)
		}
	}
}
