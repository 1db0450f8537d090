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

func newCrossing(in *problems.Sequencing) crossing { return crossing{in, solvertest.Optimum(in)} }

// crossEverySolver holds the solvers of each objective against its cases. A MILP solve
// starts a process, so those solvers get one case in stride, and in a sample the
// objectives take turns at those.
func crossEverySolver(t *testing.T, stride int, draw func(problems.Kind) []crossing) {
	for turn, kind := range solvertest.ShopKinds {
		cases := draw(kind)
		turns := solvertest.Sweep(min(len(solvertest.ShopKinds), len(cases)/stride), 1)
		for _, s := range solvers.All() {
			if s.Problem != kind {
				continue
			}
			t.Run(string(kind)+"/"+s.Name, func(t *testing.T) {
				if err := s.Ready(); err != nil {
					t.Skip(err)
				}
				for k, c := range cases {
					if !isMILP(s) || k%(turns*stride) == turn%turns*stride {
						cross(t, s, c)
					}
				}
			})
		}
	}
}

// A solver either refuses a feature by its name, or agrees with brute force.
func TestEverySolverWithEveryFeature(t *testing.T) {
	const seeds = 4
	crossEverySolver(t, seeds, func(kind problems.Kind) (cases []crossing) {
		for _, feature := range solvertest.Features {
			// CBC gets the first case of each feature, and takes long over a fifth job.
			for _, jobs := range [seeds]int{4, 5, 5, 5} {
				cases = append(cases, newCrossing(solvertest.Using(kind, uint64(len(cases)), jobs, feature)))
			}
		}
		return cases
	})
}

func TestEverySolverWithEveryPairOfFeatures(t *testing.T) {
	crossEverySolver(t, 60, func(kind problems.Kind) (cases []crossing) {
		cases = append(cases, newCrossing(solvertest.Using(kind, 0, 5, solvertest.Features...)))
		for k, first := range solvertest.Features {
			for _, second := range solvertest.Features[k+1:] {
				cases = append(cases, newCrossing(solvertest.Using(kind, uint64(len(cases)), 5, first, second)))
			}
		}
		return cases
	})
}

func TestEverySolverWithRandomFeatures(t *testing.T) {
	crossEverySolver(t, 49, func(kind problems.Kind) (cases []crossing) {
		for seed := range uint64(150) {
			cases = append(cases, newCrossing(solvertest.RandomShop(kind, seed, 1+int(seed%6))))
		}
		return cases
	})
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
	if s.Name == "local" && c.optimum != solvertest.Infeasible && (sol.Objective != c.optimum || !sol.Status.HasSchedule()) {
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
	if isMILP(s) {
		causes = append(causes, "floating point")
	}
	named := slices.ContainsFunc(causes, func(cause string) bool { return strings.Contains(refusal.Error(), cause) })
	if !named {
		t.Fatalf("%q names none of %q", refusal, causes)
	}
}
