package exact

import (
	"testing"

	"github.com/schedbench/schedbench/solvers/internal/core"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/prooftest"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/timeprices"
	"github.com/schedbench/schedbench/solvers/internal/solvertest"
)

// This method takes nearly every case, so its test is where their optima are known.
func TestPricesBoundTheOptimum(t *testing.T) { prooftest.Bounds(t, timeprices.Method) }

func TestExactProvesTheOptimum(t *testing.T) {
	for _, c := range prooftest.Cases() {
		best, bound := int64(-1), int64(0)
		sol := solvertest.Checked(t, Exact, c.Instance, core.Options{Progress: func(upper, lower int64) {
			if upper < c.Optimum || lower > c.Optimum || lower < bound || best >= 0 && upper > best {
				t.Fatalf("reports %d and %d after %d and %d, with optimum %d on %+v", upper, lower, best, bound, c.Optimum, c.Instance)
			}
			best, bound = upper, lower
		}})
		if err := solvertest.VerifyOptimal(c.Instance, sol, c.Optimum); err != nil || sol.CutOff || best < 0 && c.Optimum != solvertest.Infeasible {
			t.Fatalf("cut off: %v; last report: %d; %v", sol.CutOff, best, err)
		}
	}
}
