// Package seqexact proves optima of problems.Sequencing.
//
// Read plan.go first: it chooses among the methods. They share one incumbent and one
// lower bound, in the solve of exact.go. Floating point only steers them: each
// bound is computed in integers from whatever multipliers it is given.
//
// A sum is any objective but max-tardiness. A window runs from a job's release date
// to its due date. A cutoff is a cost below which a search looks.
package exact

import (
	"context"

	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/solvers/internal/core"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/proof"
	sequencing "github.com/schedbench/schedbench/solvers/internal/sequencing/shop"
)

// Exact finds an optimal order. At a limit, or where no method has hope of a
// proof, it returns its best order and a lower bound, as cut off.
func Exact(ctx context.Context, in *problems.Sequencing, opts core.Options) (problems.Solution, error) {
	s := &solve{proof.New(ctx, proof.Simplified(sequencing.New(in)), opts), ctx, opts}
	if groups, ok := onTimeGroups(s.Shop); ok {
		return s.byOnTimeEngine(ctx, groups), nil
	}
	err := s.run()
	return s.Solution(), err
}

type solve struct {
	*proof.Proof
	ctx  context.Context
	opts core.Options
}
