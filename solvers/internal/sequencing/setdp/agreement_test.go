package setdp

import (
	"flag"
	"reflect"
	"testing"

	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/solvers/internal/core"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/proof"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/prooftest"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/shop"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/space"
	"github.com/schedbench/schedbench/solvers/internal/solvertest"
)

var seeds = flag.Uint64("seeds", 12, "instances of each kind on which the relaxations are held to the plain search")

func newTestRounds(t *testing.T, in *problems.Sequencing, opts core.Options) *rounds {
	t.Helper()
	p := proof.New(t.Context(), proof.Simplified(shop.New(in)), opts)
	changeovers, err := space.NewChangeovers(p)
	if err != nil {
		t.Fatal(err)
	}
	return newRounds(p, changeovers)
}

// round gives the relaxations so many steps, and makes a pass.
func (r *rounds) round(width int, steps int64) error {
	relaxations, err := r.relax(steps)
	if err != nil || r.Proven() {
		return err
	}
	return r.countedPass(relaxations, width)
}

// plainOptimum searches with no rule and no prepared relaxation.
func plainOptimum(t *testing.T, in *problems.Sequencing) int64 {
	t.Helper()
	r := newTestRounds(t, in, core.Options{})
	r.bounders = nil
	r.rules.rivals, r.rules.chain, r.rules.longer = nil, nil, nil
	for width := 4; !r.Proven(); width *= 64 {
		if err := r.round(width, 0); err != nil {
			t.Fatal(err)
		}
	}
	return r.Upper
}

// A bound that is too high shows best when the cutoff leaves no room to spare, and
// nothing but the search itself can find the optimum.
func TestRelaxationsAgreeWithThePlainSearch(t *testing.T) {
	for _, kind := range solvertest.ShopKinds {
		for seed := range *seeds {
			for _, in := range []*problems.Sequencing{solvertest.RandomShop(kind, seed, 9), prooftest.Batched(kind, seed, 11)} {
				optimum := plainOptimum(t, in)
				if optimum == shop.Infeasible {
					continue
				}
				r := newTestRounds(t, in, core.Options{})
				if err := r.lookBelow(optimum + 1); err != nil {
					t.Fatal(err)
				}
				for width := 1; !r.Proven() && r.Lower <= optimum; width *= 32 {
					if err := r.round(width, 3_000_000); err != nil {
						t.Fatal(err)
					}
				}
				if r.Upper != optimum || r.Lower != optimum {
					t.Fatalf("%s, seed %d: cost %d and bound %d, but the optimum is %d, on %+v", kind, seed, r.Upper, r.Lower, optimum, in)
				}
			}
		}
	}
}

func TestThreadsChangeNothing(t *testing.T) {
	for _, kind := range []problems.Kind{problems.KindEarlinessTardiness, problems.KindMaxTardiness} {
		in := prooftest.Generated(t, "week n=20 problem="+string(kind), 0)
		var solutions [2]problems.Solution
		var work [2]int64
		for k, threads := range []int{1, 3} {
			r := newTestRounds(t, in, core.Options{Threads: threads})
			for _, steps := range []int64{0, 100_000_000} {
				if err := r.round(150, steps); err != nil {
					t.Fatal(err)
				}
			}
			solutions[k], work[k] = r.Solution(), r.Work()
		}
		if !reflect.DeepEqual(solutions[0], solutions[1]) || work[0] != work[1] || work[0] < 10_000_000 {
			t.Errorf("%s: one thread gives %+v in %d steps, and three %+v in %d", kind, solutions[0], work[0], solutions[1], work[1])
		}
	}
}
