package exact

import (
	"fmt"
	"slices"
	"testing"

	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/solvers/internal/core"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/proof"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/prooftest"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/shop"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/tour"
	"github.com/schedbench/schedbench/solvers/internal/solvertest"
)

// A deadline that the optimum just meets changes nothing but the methods that apply.
func TestBranchAndCutAgreesWithTheOtherMethods(t *testing.T) {
	for index := range 6 {
		recipe := fmt.Sprintf("makespan n=%d families=%d precedences=%g", 14+index/2, index%2*7, float64(index%4)/4)
		in := prooftest.Generated(t, recipe, index)
		alone := proof.New(t.Context(), shop.New(in), core.Options{})
		if err := tour.Method.Run(alone); err != nil || !alone.Proven() {
			t.Fatalf("%s: no proof, and error %v", recipe, err)
		}
		optimum := alone.Upper
		pressed := *in
		pressed.Jobs = slices.Clone(in.Jobs)
		pressed.Jobs[0].Deadline = &optimum
		for _, each := range []*problems.Sequencing{in, &pressed} {
			if err := solvertest.VerifyOptimal(each, solvertest.Checked(t, Exact, each, core.Options{}), optimum); err != nil {
				t.Errorf("%s: %v", recipe, err)
			}
		}
	}
}
