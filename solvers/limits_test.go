package solvers_test

import (
	"context"
	"errors"
	"io"
	"math"
	"testing"

	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/solvers"
	"github.com/schedbench/schedbench/solvers/internal/solvertest"
)

// stopped holds an answer under a limit against the best schedule known, and
// returns it.
func stopped(ctx context.Context, t *testing.T, s solvers.Solver, in problems.Instance, opts solvers.Options, best int64) problems.Solution {
	t.Helper()
	sol, err := s.Solve(ctx, in, opts)
	if errors.Is(err, solvers.ErrRefused) && mayRefuse(s, in) {
		return sol
	}
	if err != nil {
		t.Fatal(err)
	}
	if sol.Status.HasSchedule() {
		best = min(best, sol.Objective)
	}
	promise, promised := s.Promise(in, opts.Eps)
	if !promised {
		promise = problems.Guarantee{}
	}
	if err := solvertest.Verify(in, sol, best, promise); err != nil {
		t.Fatal(err)
	}
	if (sol.Status == problems.StatusTimeout || sol.Status == problems.StatusMemout) && !sol.CutOff {
		t.Fatalf("status %s is not marked as cut off", sol.Status)
	}
	return sol
}

func cancelled() context.Context {
	ctx, cancel := context.WithCancel(context.Background())
	cancel()
	return ctx
}

// A solver that ignores its limits makes this test run out of time or memory.
func TestLargeInstancesEndAtTheLimits(t *testing.T) {
	eachSolver(t, func(t *testing.T, s solvers.Solver) {
		size := solvertest.Size{Jobs: 3000, Families: 300, Items: 1000, Time: 1e9, Cost: 1e9}
		if isMILP(s) {
			size.Items, size.Time, size.Cost = 10, 20, 20
		}
		in := sized(s, 1, size)
		sol := stopped(cancelled(), t, s, in, solvers.Options{Eps: 1e-9, Memory: 64 << 20}, solvertest.Infeasible)
		if isMILP(s) && sol.Status.HasSchedule() {
			t.Error("CBC ran after the time limit")
		}
		for _, memory := range []int64{1, 1 << 20} {
			stopped(&countdown{t.Context(), 50}, t, s, in, solvers.Options{Eps: 1e-9, Memory: memory}, solvertest.Infeasible)
		}
	})
}

// countdown is a context that ends once it has been asked so many times, which
// stops a solver at the same point on any machine.
type countdown struct {
	context.Context
	left int
}

func (c *countdown) Err() error {
	if c.left--; c.left < 0 {
		return context.DeadlineExceeded
	}
	return nil
}

func TestBoundsHoldWhereverASolveStops(t *testing.T) {
	type family struct {
		problem problems.Kind
		lawler  bool
	}
	optima := map[family]int64{}
	eachSolver(t, func(t *testing.T, s solvers.Solver) {
		if isMILP(s) {
			t.Skip("its own tests stop CBC")
		}
		size, key := solvertest.Size{Jobs: 60, Families: 12, Items: 20, Time: 1000, Cost: 1000}, family{s.Problem, isLawler(s)}
		if isClassic(s) && !isLawler(s) {
			size.Jobs, size.Families = 14, 4
		}
		in := sized(s, 2, size)
		if _, known := optima[key]; !known {
			exact, _ := solvers.Find(s.Problem, "exact")
			sol, err := exact.Solve(t.Context(), in, solvers.Options{})
			if err != nil || sol.Status != problems.StatusOptimal {
				t.Fatalf("exact gives status %s and error %v", sol.Status, err)
			}
			optima[key] = sol.Objective
		}
		optimum := optima[key]
		for _, polls := range []int{0, 1, 2, 5, 20} {
			stopped(&countdown{t.Context(), polls}, t, s, in, solvers.Options{Eps: 0.01}, optimum)
		}
		for memory := int64(1 << 10); memory <= 1<<20; memory *= 4 {
			stopped(&countdown{t.Context(), 20}, t, s, in, solvers.Options{Eps: 0.01, Memory: memory}, optimum)
		}
	})
}

func TestSchemesTakeATinyEps(t *testing.T) {
	eachSolver(t, func(t *testing.T, s solvers.Solver) {
		for seed := uint64(0); s.UsesEps && seed < 50; seed++ {
			in := solvertest.Random(s.Problem, seed)
			stopped(&countdown{t.Context(), 20}, t, s, in, solvers.Options{Eps: 5e-324, Memory: 8 << 20}, solvertest.Optimum(in))
		}
	})
}

func TestBadRequestsAreRefused(t *testing.T) {
	for _, s := range solvers.All() {
		for _, eps := range []float64{0, -1, math.NaN(), math.Inf(1)} {
			if !s.UsesEps {
				break
			}
			if _, err := s.Solve(t.Context(), solvertest.Random(s.Problem, 0), solvers.Options{Eps: eps}); err == nil {
				t.Errorf("%s %s takes eps %v", s.Problem, s.Name, eps)
			}
		}
		for _, kind := range problems.Kinds() {
			if kind == s.Problem {
				continue
			}
			in := solvertest.Random(kind, 0)
			_, err := s.Solve(t.Context(), in, solvers.Options{Eps: 1})
			if !errors.Is(err, solvers.ErrRefused) || !errors.Is(s.WriteModel(io.Discard, in), solvers.ErrRefused) {
				t.Errorf("%s %s does not refuse %s", s.Problem, s.Name, kind)
			}
		}
	}
}

func TestExactSolversPromiseTheOptimum(t *testing.T) {
	for _, s := range solvers.All() {
		always := !s.UsesEps
		for seed := range uint64(50) {
			promise, ok := s.Promise(solvertest.Random(s.Problem, seed), 0)
			always = always && ok && promise == problems.Guarantee{Factor: 1}
		}
		if s.Exact != always {
			t.Errorf("%s %s: Exact is %v", s.Problem, s.Name, s.Exact)
		}
	}
}
