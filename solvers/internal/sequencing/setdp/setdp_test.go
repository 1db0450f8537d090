package setdp

import (
	"testing"

	"github.com/schedbench/schedbench/solvers/internal/sequencing/proof"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/prooftest"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/space"
)

// passes makes one pass of each width, with so many steps for the relaxations and no
// local search.
func passes(steps int64, widths ...int) proof.Method {
	return prooftest.With(Method, func(p *proof.Proof) error {
		changeovers, err := space.NewChangeovers(p)
		if err != nil {
			return err
		}
		r := newRounds(p, changeovers)
		for _, width := range widths {
			if p.Proven() {
				break
			}
			if err := r.round(width, steps); err != nil {
				return err
			}
		}
		return nil
	})
}

func TestDominanceKeepsAnOptimum(t *testing.T) { prooftest.Proves(t, passes(0, 1<<20)) }

func TestNarrowPassesKeepTheBoundValid(t *testing.T) { prooftest.Bounds(t, passes(0, 2)) }

// The budgets give coarse grids, and fine ones.
func TestRelaxationsKeepAnOptimum(t *testing.T) {
	prooftest.Proves(t, passes(60_000, 1<<20))
	prooftest.Proves(t, passes(300_000, 1, 1<<20))
}
