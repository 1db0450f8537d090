package setupcost

import (
	"math/rand/v2"
	"testing"

	"github.com/schedbench/schedbench/problems"
)

func TestExactMatchesPlainSearch(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 0))
	for range 1000 {
		in := randomInstance(r, 1+r.IntN(6), r.IntN(30))
		want := int64(plainOptimum(in))
		if sol := solve(t, Exact, in); sol.Status != problems.StatusOptimal || sol.Objective != want || sol.CutOff {
			t.Fatalf("got %+v, want %d on %+v", sol, want, in)
		}
	}
}
