package lateset

import (
	"testing"

	"github.com/schedbench/schedbench/solvers/internal/sequencing/proof"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/prooftest"
)

func TestProvesTheOptimum(t *testing.T) { prooftest.Proves(t, Method) }

func TestOneSearchBelowTheIncumbentFindsTheOptimum(t *testing.T) {
	prooftest.Proves(t, prooftest.With(Method, func(p *proof.Proof) error {
		err := newLateSets(p).Below(p.Upper, 0)
		p.Raise(p.Upper)
		return err
	}))
}
