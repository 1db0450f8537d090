package setdp

import (
	"errors"
	"testing"

	"github.com/schedbench/schedbench/solvers/internal/sequencing/proof"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/prooftest"
	sequencing "github.com/schedbench/schedbench/solvers/internal/sequencing/shop"
)

var sums = proof.Method{Scope: Method.Scope, Suits: func(s *sequencing.Shop) bool { return !s.IsBottleneck() }}

func TestDominanceKeepsAnOptimum(t *testing.T) {
	prooftest.Proves(t, prooftest.With(Method, func(s *proof.Proof) error { return newSetSearch(s).pass(1 << 20) }))
}

func TestNarrowPassesKeepTheBoundValid(t *testing.T) {
	prooftest.Bounds(t, prooftest.With(Method, func(s *proof.Proof) error { return newSetSearch(s).pass(2) }))
}

func TestPathBoundsKeepAnOptimum(t *testing.T) {
	for _, cells := range []int{3, 20, 150} {
		prooftest.Proves(t, prooftest.With(sums, func(s *proof.Proof) error {
			search := newSetSearch(s)
			search.paths = newPaths(s, search.changes)
			return errors.Join(search.paths.refine(cells, 15), search.pass(1), search.pass(1<<20))
		}))
	}
}

func TestDeadlinesKeepAnOptimum(t *testing.T) {
	prooftest.Proves(t, prooftest.With(Method, func(s *proof.Proof) error {
		search := newSetSearch(s)
		// The first table is for a poor order, and the second for a good one.
		return errors.Join(search.deadlines.update(s, search.changes), search.pass(1), search.deadlines.update(s, search.changes), search.pass(1<<20))
	}))
}
