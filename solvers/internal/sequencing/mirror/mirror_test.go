package mirror

import (
	"testing"

	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/solvers/internal/core"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/proof"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/prooftest"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/shop"
)

// The local search would hide an order that the mirror has lost, so this test asks for
// one at the optimum, and for none just below.
func TestMirrorHasAScheduleJustFromTheOptimumOn(t *testing.T) {
	feasible, infeasible := 0, 0
	for seed := range uint64(400) {
		in := prooftest.Windowed(problems.KindMakespan, seed, 1+int(seed%11))
		if err := in.Validate(); err != nil {
			t.Fatal(err)
		}
		s := shop.New(in)
		if !Method.Takes(s) {
			continue
		}
		optimum := prooftest.WindowedOptimum(s)
		p := proof.New(t.Context(), s, core.Options{})
		below := min(optimum-1, s.Ceiling())
		if order, err := search(p, below); order != nil || err != nil {
			t.Fatalf("seed %d: order %v ends by %d, with error %v", seed, order, below, err)
		}
		if optimum == shop.Infeasible {
			infeasible++
		} else {
			feasible++
			order, err := search(p, optimum)
			if err != nil || len(order) != len(s.Jobs) || s.Cost(order) != optimum {
				t.Fatalf("seed %d: order %v and error %v, but the optimum is %d", seed, order, err, optimum)
			}
		}
		if err := run(p); err != nil || p.Upper != optimum || p.Lower != optimum {
			t.Fatalf("seed %d: cost %d, bound %d and error %v, but the optimum is %d", seed, p.Upper, p.Lower, err, optimum)
		}
	}
	if feasible < 200 || infeasible == 0 {
		t.Errorf("only %d feasible and %d infeasible cases", feasible, infeasible)
	}
}
