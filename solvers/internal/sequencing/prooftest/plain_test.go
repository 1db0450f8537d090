package prooftest

import (
	"testing"

	"github.com/schedbench/schedbench/solvers/internal/solvertest"
)

func TestThePlainProgramAgreesWithBruteForce(t *testing.T) {
	for _, kind := range solvertest.SequencingKinds {
		for seed := range uint64(60) {
			in := sized(kind, seed, solvertest.Size{Jobs: 5, Families: 3, Time: 9, Cost: 9})
			if got, want := PlainOptimum(in), solvertest.Optimum(in); got != want {
				t.Fatalf("%d, not %d, on %+v", got, want, in)
			}
		}
	}
}
