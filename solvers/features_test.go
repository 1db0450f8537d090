package solvers_test

import (
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/solvers"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/shop"
	"github.com/schedbench/schedbench/solvers/internal/solvertest"
)

// crossing is an instance that uses some features, with its optimum by brute force.
type crossing struct {
	in      *problems.Sequencing
	optimum int64
}

// crossings has each feature alone, each pair, and all together.
func crossings(kind problems.Kind, seeds uint64) (alone, mixed []crossing) {
	draw := func(list []crossing, features ...solvertest.Feature) []crossing {
		for range seeds {
			in := solvertest.Using(kind, uint64(len(list)), 5, features...)
			list = append(list, crossing{in, solvertest.Optimum(in)})
		}
		return list
	}
	classic := solvertest.Features[:5]
	for k, first := range classic {
		alone = draw(alone, first)
		for _, second := range classic[k+1:] {
			mixed = draw(mixed, first, second)
		}
	}
	return alone, draw(mixed, classic...)
}

// A solver either refuses a feature by its name, or agrees with brute force.
func TestEverySolverWithEveryFeature(t *testing.T) {
	const seeds = 6
	for _, kind := range solvertest.SequencingKinds {
		alone, mixed := crossings(kind, seeds)
		for _, s := range solvers.All() {
			if s.Problem != kind {
				continue
			}
			t.Run(string(kind)+"/"+s.Name, func(t *testing.T) {
				if err := s.Ready(); err != nil {
					t.Skip(err)
				}
				for k, c := range slices.Concat(alone, mixed) {
					// Each MILP solve starts a process.
					if !isMILP(s) || k < len(alone) && k%seeds == 0 {
						cross(t, s, c)
					}
				}
			})
		}
	}
}

func cross(t *testing.T, s solvers.Solver, c crossing) {
	t.Helper()
	if err := c.in.Validate(); err != nil {
		t.Fatal(err)
	}
	const eps = 0.5
	sol, err := s.Solve(t.Context(), c.in, solvers.Options{Eps: eps})
	if errors.Is(err, solvers.ErrRefused) {
		checkRefusal(t, s, c.in, err)
		return
	}
	if err != nil {
		t.Fatalf("%v on %+v", err, c.in)
	}
	if s.Exact {
		err = solvertest.VerifyOptimal(c.in, sol, c.optimum)
	} else {
		promise, _ := s.Promise(c.in, eps)
		err = solvertest.Verify(c.in, sol, c.optimum, promise)
	}
	if err != nil {
		t.Fatal(err)
	}
	if s.Name == "local" && c.optimum != solvertest.Infeasible && sol.Objective != c.optimum {
		t.Fatalf("local finds %d, not %d, on %+v", sol.Objective, c.optimum, c.in)
	}
}

func checkRefusal(t *testing.T, s solvers.Solver, in *problems.Sequencing, refusal error) {
	t.Helper()
	if s.Name == "exact" || s.Name == "local" {
		t.Fatalf("it must take every feature, but: %v", refusal)
	}
	causes := shop.New(in).Names()
	if isLawler(s) {
		causes = append(causes, "unequal weights")
	}
	named := slices.ContainsFunc(causes, func(cause string) bool { return strings.Contains(refusal.Error(), cause) })
	if !named {
		t.Fatalf("%q names none of %q", refusal, causes)
	}
}
