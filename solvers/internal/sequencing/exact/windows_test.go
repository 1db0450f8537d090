package exact

import (
	"testing"

	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/solvers/internal/core"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/prooftest"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/shop"
	"github.com/schedbench/schedbench/solvers/internal/solvertest"
)

func TestToursWithWindowsAgreeWithThePlainProgram(t *testing.T) {
	for _, kind := range []problems.Kind{problems.KindTotalCost, problems.KindMakespan} {
		for seed := range uint64(12) {
			in := prooftest.Windowed(kind, seed, 14)
			sol := solvertest.Checked(t, Exact, in, core.Options{})
			if err := solvertest.VerifyOptimal(in, sol, prooftest.WindowedOptimum(shop.New(in))); err != nil {
				t.Fatalf("%s, seed %d: %v", kind, seed, err)
			}
		}
	}
}
