package solvers

import (
	"context"

	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/solvers/internal/core"
)

// Counting returns a solver that CountsWork, as from Add, but leaves the catalogue alone.
func Counting(solve func(context.Context, problems.Instance, Options) (problems.Solution, error)) Solver {
	run := func(ctx context.Context, in problems.Instance, opts core.Options) (problems.Solution, error) {
		return solve(ctx, in, Options(opts))
	}
	return Solver{CountsWork: true, added: true, run: run}
}
