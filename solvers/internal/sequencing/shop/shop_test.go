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
