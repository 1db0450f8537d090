package carlier

import (
	"testing"

	"github.com/schedbench/schedbench/solvers/internal/sequencing/proof"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/prooftest"
)

func TestProvesTheOptimum(t *testing.T) { prooftest.Proves(t, Method) }

func TestBranchingAloneFindsTheOptimum(t *testing.T) {
	for _, thorough := range []bool{false, true} {
		prooftest.Proves(t, prooftest.With(Method, func(p *proof.Proof) error {
			c := newCarlier(p)
			c.thorough = thorough
			err := c.search(0)
			p.Raise(p.Upper)
			return err
		}))
	}
}

func TestPreemptiveBoundHolds(t *testing.T) { prooftest.Bounds(t, Bound) }

func TestOverloadIsOnlyClaimedWhereItHolds(t *testing.T) { prooftest.Bounds(t, Overload) }
