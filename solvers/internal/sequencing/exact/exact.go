// Package exact proves optima of problems.Sequencing. It has no method of its own:
// the table in plan.go chooses among the packages beside it, which share the
// incumbent and the bound of one proof.Proof.
package exact

import (
	"context"
	"errors"

	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/solvers/internal/core"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/proof"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/shop"
)

// localShare is the part of a limit that the methods leave to the search of the solver
// local. Turns taken along the way would instead slow every proof by as much.
const localShare = 1.0 / 4

// localSeed is the seed that the commands give local by default. Exact takes none.
const localSeed = 1

// Exact finds an optimal order. At a limit, or where no method has hope of a
// proof, it returns its best order and a lower bound, as cut off.
func Exact(ctx context.Context, in *problems.Sequencing, opts core.Options) (problems.Solution, error) {
	given := shop.New(in)
	p := proof.New(ctx, proof.Simplified(given), opts)
	err := p.Meter.Reserving(localShare, func() error { return follow(plan(p), p) })
	stopped := isLimit(err)
	if err != nil && !stopped {
		return p.Solution(), err
	}
	if p.Proven() || !p.Meter.Limited() {
		return p.Solution(), nil
	}
	p.SearchAfresh(given, localSeed)
	sol := p.Solution()
	// Even if the order has met the bound, the limit has had a say in which one it is.
	sol.CutOff = sol.CutOff || stopped
	return sol, nil
}

// follow makes the attempts until one ends in a proof or at a limit. A method that
// runs out of its budget or of memory gives way to the next.
func follow(attempts []attempt, p *proof.Proof) error {
	for _, a := range attempts {
		err := p.Within(a.budget, func() error { return a.method.Run(p) })
		if p.Proven() {
			return nil
		}
		givesWay := err == nil || errors.Is(err, proof.ErrBudget) || errors.Is(err, core.ErrMemory)
		if !givesWay {
			return err
		}
	}
	return nil
}

func isLimit(err error) bool {
	return errors.Is(err, context.DeadlineExceeded) || errors.Is(err, context.Canceled)
}
