package sublimation

import (
	"math/rand/v2"
	"testing"

	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/solvers/internal/core"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/proof"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/prooftest"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/shop"
	"github.com/schedbench/schedbench/solvers/internal/solvertest"
)

// Setups of 0 among instant jobs form cycles, and shortcuts past long setups.
func TestInstantJobsWithSetupsOfZero(t *testing.T) {
	mostRounds := 0
	for seed := range uint64(400) {
		r := rand.New(rand.NewPCG(seed, 8))
		in := suited(seed, 6)
		in.Families = nil
		in.SetupMatrix = make([][]int64, len(in.Jobs))
		for j := range in.Jobs {
			job := &in.Jobs[j]
			job.Family = 0
			job.Time *= r.Int64N(3) / 2
			job.Setup = r.Int64N(3)
			in.SetupMatrix[j] = make([]int64, len(in.Jobs))
			for k := range in.Jobs {
				if k != j {
					in.SetupMatrix[j][k] = 5 * r.Int64N(2)
				}
			}
		}
		in.Jobs[0].Setup = 1
		mostRounds = max(mostRounds, newModel(shop.New(in)).rounds())
		if err := solve(t.Context(), t, in, solvertest.Optimum(in), 0, tunings[int(seed/4)%len(tunings)]); err != nil {
			t.Fatalf("%v on %+v", err, in)
		}
	}
	if mostRounds < 4 {
		t.Errorf("no instance needs more than %d rounds", mostRounds)
	}
}

// workOfProof runs the method as exact does.
func workOfProof(t *testing.T, in *problems.Sequencing) int64 {
	t.Helper()
	p := proof.New(t.Context(), shop.New(in), core.Options{})
	improver, err := p.Improver()
	if err != nil || !Suits(p.Shop, p.Meter) {
		t.Fatalf("the method does not take the shop: %v", err)
	}
	if _, err := Solve(p.Shop, improver, 1, p.Meter, p.Raise); err != nil || !p.Proven() {
		t.Fatalf("no proof: %v", err)
	}
	return p.Meter.Spent()
}

func TestAFewInstantJobsAddLittleWork(t *testing.T) {
	for _, recipe := range []string{
		"weighted-tardiness n=30", "weighted-tardiness n=25 release=0.5 range=20", "completion-time n=25 release=0.5 range=20",
		"earliness-tardiness n=25 range=20", "weighted-tardiness n=20 setups=matrix range=20",
	} {
		var without, with int64
		for index := range 8 {
			in := prooftest.Generated(t, recipe, index)
			without += workOfProof(t, in)
			for j := range 3 {
				in.Jobs[j].Time = 0
			}
			with += workOfProof(t, in)
		}
		t.Logf("%s: %d steps, and %d with three jobs of time 0", recipe, without, with)
		if with > 2*without {
			t.Errorf("%s: jobs of time 0 more than double the work", recipe)
		}
	}
}
