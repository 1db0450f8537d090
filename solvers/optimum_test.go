package solvers_test

import (
	"bytes"
	"encoding/json"
	"errors"
	"os"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/schedbench/schedbench/internal/input"
	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/solvers"
	"github.com/schedbench/schedbench/solvers/internal/solvertest"
)

// eachSolver runs a subtest for every solver of the catalogue that can run here.
func eachSolver(t *testing.T, test func(*testing.T, solvers.Solver)) {
	for _, s := range solvers.All() {
		t.Run(string(s.Problem)+"/"+s.Name, func(t *testing.T) {
			if err := s.Ready(); err != nil {
				t.Skip(err)
			}
			test(t, s)
		})
	}
}

func isMILP(s solvers.Solver) bool { return strings.HasPrefix(s.Name, "milp") }

func isClassic(s solvers.Solver) bool { return slices.Contains(solvertest.ShopKinds, s.Problem) }

func isLawler(s solvers.Solver) bool {
	return s.Problem == problems.KindWeightedTardiness && (s.Name == "dp" || s.Name == "fptas")
}

// sized returns an instance of a kind that the solver takes.
func sized(s solvers.Solver, seed uint64, size solvertest.Size) problems.Instance {
	size.Plain = isLawler(s)
	in := solvertest.Sized(s.Problem, seed, size)
	for j := 0; size.Plain && j < in.Len(); j++ {
		in.(*problems.Sequencing).Jobs[j].Weight = 1
	}
	return in
}

// mayRefuse allows the documented reasons: floating point, max_tardy, and what
// Lawler's decomposition leaves out.
func mayRefuse(s solvers.Solver, in problems.Instance) bool {
	if shop, ok := in.(*problems.Sequencing); ok && isLawler(s) {
		return shop.Families != nil || shop.SetupMatrix != nil || slices.ContainsFunc(shop.Jobs, func(j problems.SequencingJob) bool {
			return j.Release > 0 || j.Setup > 0 || j.Weight != shop.Jobs[0].Weight
		})
	}
	if families, ok := in.(*problems.FamilyTardy); ok && s.Name != "exact" && s.Name != "dp" {
		for _, f := range families.Families {
			if f.MaxTardy != nil {
				return true
			}
		}
	}
	return isMILP(s)
}

func hasLargeNumbers(in problems.Instance) bool {
	return slices.ContainsFunc(in.(*problems.LateItems).Jobs, func(j problems.LateItemsJob) bool {
		return max(j.Time, j.Setup, j.Weight) > 1000
	})
}

// solve holds an unlimited solve against the optimum and the solver's promise.
func solve(t *testing.T, s solvers.Solver, in problems.Instance, eps float64, optimum int64) problems.Solution {
	t.Helper()
	opts := solvers.Options{Eps: eps}
	// These tables have a cell for each time or weight, however few the jobs.
	dense := s.Problem == problems.KindLateItems && strings.HasPrefix(s.Name, "dp") && in.Len() < 10
	if dense {
		opts.Memory = 4 << 20
	}
	sol, err := s.Solve(t.Context(), in, opts)
	if errors.Is(err, solvers.ErrRefused) && mayRefuse(s, in) || dense && sol.Status == problems.StatusMemout && hasLargeNumbers(in) {
		return sol
	}
	if err != nil {
		t.Fatalf("eps %v: %v on %+v", eps, err, in)
	}
	promise, promised := s.Promise(in, eps)
	if !promised {
		promise = problems.Guarantee{}
	}
	if err = solvertest.Verify(in, sol, optimum, promise); err == nil && s.Guarantee == "optimal" {
		err = solvertest.VerifyOptimal(in, sol, optimum)
	}
	if err != nil {
		t.Fatalf("eps %v: %v", eps, err)
	}
	if sol.CutOff || sol.Status == problems.StatusNone && s.Name != "gtd" {
		t.Fatalf("eps %v: no full answer to %+v: %+v", eps, in, sol)
	}
	return sol
}

func epsilons(s solvers.Solver, values ...float64) []float64 {
	if s.UsesEps {
		return values
	}
	return []float64{0}
}

// milpCases is small, since each solve starts a process. The sequencing models also
// meet every feature.
func milpCases(s solvers.Solver) int {
	if isClassic(s) {
		return solvertest.Sweep(1, 6)
	}
	return solvertest.Sweep(5, 25)
}

func TestAgainstBruteForce(t *testing.T) {
	count := solvertest.Sweep[uint64](400, 1000)
	optima := map[problems.Kind][]int64{}
	for _, kind := range problems.Kinds() {
		for seed := range count {
			optima[kind] = append(optima[kind], solvertest.Optimum(solvertest.Random(kind, seed)))
		}
	}
	eachSolver(t, func(t *testing.T, s solvers.Solver) {
		for seed, optimum := range optima[s.Problem] {
			if isMILP(s) && seed == milpCases(s) {
				break
			}
			in := solvertest.Random(s.Problem, uint64(seed))
			for _, eps := range epsilons(s, 1e300, 3, 1, 0.5, 0.1) {
				solve(t, s, in, eps, optimum)
			}
		}
	})
}

// At these sizes trimming and pruning act over many stages.
func TestAgainstExactAtMiddleSizes(t *testing.T) {
	eachSolver(t, func(t *testing.T, s solvers.Solver) {
		exact, _ := solvers.Find(s.Problem, "exact")
		count, size := uint64(20), solvertest.Size{Jobs: 16, Families: 4, Items: 8, Time: 60, Cost: 500}
		if isMILP(s) {
			count, size.Jobs = solvertest.Sweep[uint64](1, 3), 14
		}
		if isClassic(s) {
			count, size.Jobs = min(count, 6), 12
		}
		if s.Name == "milp-paper" || isMILP(s) && isClassic(s) {
			size.Jobs = solvertest.Sweep(4, 7)
		}
		for seed := range count {
			size.MaxTardy = seed%5 == 2
			in := sized(s, seed, size)
			reference, err := exact.Solve(t.Context(), in, solvers.Options{})
			if err != nil {
				t.Fatal(err)
			}
			optimum := reference.Objective
			if reference.Status == problems.StatusInfeasible {
				optimum = solvertest.Infeasible
			}
			for _, eps := range epsilons(s, 1, 0.1) {
				solve(t, s, in, eps, optimum)
			}
		}
	})
}

type counterexample struct {
	Case     string
	Eps      float64
	Optimum  int64
	Instance json.RawMessage
}

func TestCounterexamples(t *testing.T) {
	data, err := os.ReadFile("testdata/counterexamples.jsonl")
	if err != nil {
		t.Fatal(err)
	}
	for line := range bytes.Lines(data) {
		var c counterexample
		if err := json.Unmarshal(line, &c); err != nil {
			t.Fatal(err)
		}
		items, err := input.Read(c.Case+".json", c.Instance, input.Options{})
		if err != nil {
			t.Fatal(err)
		}
		in := items[0].Instance
		if in.Len() <= 7 && solvertest.Optimum(in) != c.Optimum {
			t.Errorf("%s: brute force finds %d, not %d", c.Case, solvertest.Optimum(in), c.Optimum)
		}
		for _, s := range solvers.All() {
			if s.Problem == in.Kind() && s.Ready() == nil {
				t.Run(c.Case+"/"+s.Name, func(t *testing.T) { solve(t, s, in, c.Eps, c.Optimum) })
			}
		}
	}
}

func TestSolvesAreRepeatableAndLeaveTheInstanceAlone(t *testing.T) {
	eachSolver(t, func(t *testing.T, s solvers.Solver) {
		count, size := solvertest.Sweep[uint64](4, 10), solvertest.Size{Jobs: 14, Families: 4, Items: 5, Time: 9, Cost: 9}
		if isMILP(s) {
			count, size.Jobs = 1, solvertest.Sweep(3, 6)
		}
		for seed := range count {
			in := sized(s, seed, size)
			first, errFirst := s.Solve(t.Context(), in, solvers.Options{Eps: 0.5})
			second, errSecond := s.Solve(t.Context(), in, solvers.Options{Eps: 0.5})
			if err := errors.Join(errFirst, errSecond); err != nil {
				t.Fatal(err)
			}
			if !reflect.DeepEqual(first, second) {
				t.Fatalf("seed %d: first %+v, then %+v", seed, first, second)
			}
			if !reflect.DeepEqual(in, sized(s, seed, size)) {
				t.Fatalf("seed %d: the instance was changed", seed)
			}
		}
	})
}
