package solvers

import (
	"context"
	"fmt"
	"regexp"
	"slices"

	"github.com/schedbench/schedbench/internal/message"
	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/solvers/internal/core"
)

// solverName keeps a name whole in lists of names, labels and file names.
var solverName = regexp.MustCompile(`^[\pL\pN][\pL\pN._+-]*$`)

// Add puts a solver of your own in the catalogue. Call it before anything else
// uses this package, once for each problem that the solver takes.
//
// s needs a Problem and a Name. If it is Exact, its answers are held to the optimum,
// and if it UsesEps, to 1 + ε times that. solve gets a validated instance of the
// problem, which it must not change. When the context ends, it returns its best
// with CutOff set, or the context's error. If it CountsWork, it uses a Meter.
func Add(s Solver, solve func(context.Context, problems.Instance, Options) (problems.Solution, error)) error {
	switch {
	case !solverName.MatchString(s.Name):
		return fmt.Errorf("a solver's name has only letters, digits and then . _ + -, unlike %q", s.Name)
	case !slices.Contains(problems.Kinds(), s.Problem):
		return fmt.Errorf("solver %s: %w", s.Name, message.Unknown("problem", string(s.Problem), problems.Kinds()))
	case solve == nil:
		return fmt.Errorf("solver %s has no function", s.Name)
	case s.Exact && s.UsesEps:
		return fmt.Errorf("solver %s cannot be both exact and a scheme", s.Name)
	}
	for _, other := range catalogue {
		switch {
		case other.Name != s.Name:
		case other.Problem == s.Problem:
			return fmt.Errorf("%s has a solver %s already", s.Problem, s.Name)
		case other.UsesEps != s.UsesEps:
			// One entry of a config stands for the name in all problems.
			return fmt.Errorf("solver %s must agree on UsesEps with that of %s", s.Name, other.Problem)
		}
	}
	// s may be a copy of a built-in solver.
	s.promise, s.ready, s.version, s.model = nil, nil, nil, nil
	s.certifies = false
	s.added = true
	guarantee := "none"
	if s.Exact {
		s.promise, guarantee = within(1), "optimal"
	} else if s.UsesEps {
		s.promise, guarantee = withinEps, "(1+ε) × optimum"
	}
	if s.Guarantee == "" {
		s.Guarantee = guarantee
	}
	s.run = func(ctx context.Context, in problems.Instance, opts core.Options) (problems.Solution, error) {
		if in.Kind() != s.Problem {
			return problems.Solution{}, fmt.Errorf("%w: it is for another problem than %s", ErrRefused, in.Kind())
		}
		sol, err := solve(ctx, in, Options(opts))
		if err == nil && sol.Status == "" {
			err = fmt.Errorf("%s returned a solution without a Status", s.Name)
		}
		return sol, err
	}
	last := len(catalogue)
	for catalogue[last-1].Problem != s.Problem {
		last--
	}
	catalogue = slices.Insert(catalogue, last, s)
	return nil
}
