package solvers_test

import (
	"errors"
	"math"
	"testing"

	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/solvers"
	"github.com/schedbench/schedbench/solvers/internal/solvertest"
)

// The schedules are built after the solve, so one that reads what the solver has
// changed since shows as invalid or too costly.
func TestAnytimeSolversHandOutTheirSchedules(t *testing.T) {
	eachSolver(t, func(t *testing.T, s solvers.Solver) {
		if isMILP(s) {
			return
		}
		var instances []problems.Instance
		for seed := range uint64(40) {
			instances = append(instances, solvertest.Random(s.Problem, seed))
		}
		for seed, families := range []int{1, 4, 12} {
			size := solvertest.Size{Jobs: 60, Families: families, Items: 20, Time: 1000, Cost: 1000}
			instances = append(instances, sized(s, uint64(seed), size))
		}
		searches, handed := 0, 0
		for _, in := range instances {
			var checks []func()
			var reports int
			opts := solvers.Options{Eps: 0.01, Progress: func(int64, int64) { reports++ }}
			least := int64(math.MaxInt64)
			opts.Incumbent = func(best int64, schedule func() problems.Schedule) {
				least = min(least, best)
				checks = append(checks, func() {
					e, err := in.Evaluate(schedule())
					if err != nil || e.Objective > best {
						t.Fatalf("a schedule handed out at %d costs %d: %v\n%+v", best, e.Objective, err, in)
					}
				})
			}
			sol, err := s.Solve(&countdown{Context: t.Context(), left: 10}, in, opts)
			if errors.Is(err, solvers.ErrRefused) {
				continue
			}
			if err != nil {
				t.Fatal(err)
			}
			for _, check := range checks {
				check()
			}
			if sol.Status.HasSchedule() && least < sol.Objective {
				t.Fatalf("it handed out %d, but returned %d", least, sol.Objective)
			}
			if reports > 1 {
				searches++
				handed += len(checks)
			}
		}
		if searches > 0 && handed == 0 {
			t.Errorf("%d searches reported progress, and none handed out a schedule", searches)
		}
	})
}
