package shop

import (
	"math/rand/v2"
	"testing"

	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/solvers/internal/solvertest"
)

func TestCostAgreesWithTheChecker(t *testing.T) {
	for _, kind := range solvertest.SequencingKinds {
		for seed := range uint64(3000) {
			in := solvertest.Random(kind, seed)
			if seed%4 == 0 {
				in = solvertest.Sized(kind, seed, solvertest.Size{Jobs: 40, Families: 5, Time: 20, Cost: 9})
			}
			s := New(in.(*problems.Sequencing))
			e, err := problems.Check(in, s.Solution(rand.New(rand.NewPCG(seed, 0)).Perm(in.Len()), 0))
			if err != nil || e.Slots[in.Len()-1].End > s.Horizon {
				t.Fatalf("%v on %+v: %+v, horizon %d", err, in, e, s.Horizon)
			}
		}
	}
}

func TestALongOrderComesWithTheEndsOfItsCost(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	in := &problems.Sequencing{Objective: problems.KindEarlinessTardiness}
	for range MostTimedExactly + 1 {
		job := problems.SequencingJob{Time: r.Int64N(9), Setup: r.Int64N(2), Due: r.Int64N(20_000), Weight: 1, Earliness: r.Int64N(4)}
		in.Jobs = append(in.Jobs, job)
	}
	for day := range int64(200) {
		in.Downtime = append(in.Downtime, problems.Interval{Start: 100*day + 70, End: 100 * (day + 1)})
	}
	for _, in.NoPause = range []bool{false, true} {
		sol := New(in).Solution(r.Perm(len(in.Jobs)), 0)
		if _, err := problems.Check(in, sol); err != nil || sol.Schedule[MostTimedExactly].End == 0 {
			t.Errorf("it ends at %d; %v", sol.Schedule[MostTimedExactly].End, err)
		}
	}
}
