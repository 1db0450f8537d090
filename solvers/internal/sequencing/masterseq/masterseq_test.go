package masterseq

import (
	"errors"
	"math"
	"testing"

	"github.com/schedbench/schedbench/solvers/internal/sequencing/proof"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/prooftest"
)

func TestProvesTheOptimum(t *testing.T) { prooftest.Proves(t, Method) }

func TestCoarseCellsAndNarrowPassesKeepTheBoundValid(t *testing.T) {
	pass := func(cells int64, width int) proof.Method {
		return prooftest.With(Method, func(p *proof.Proof) error {
			sequence, _ := masterSequence(p.Shop, math.MaxInt)
			if len(sequence) == 0 {
				return Method.Run(p)
			}
			r := newRewards(p, sequence)
			return errors.Join(r.refine(cells), r.choose(width))
		})
	}
	for _, cells := range []int64{2, 200} {
		prooftest.Bounds(t, pass(cells, 1))
		prooftest.Proves(t, pass(cells, 1<<20))
	}
}
