package solvers

import (
	"cmp"
	"context"
	"fmt"
	"math"

	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/solvers/internal/core"
)

// WorkUnits is the version of the units of work. It rises with a release that counts the
// same computation differently, so work is comparable only within one version.
const WorkUnits = 1

// Every solve makes a few allocations, reads the jobs and writes a schedule.
const stepsPerSolve, stepsPerJob = 500, 20

// Meter counts the work of a solver given to Add. The meters made from a solve's context
// share one account with the solvers that it calls. Use them from one goroutine.
type Meter struct{ meter *core.Meter }

// NewMeter takes the context that the solver's function was given.
func NewMeter(ctx context.Context) *Meter { return &Meter{core.NewMeter(ctx, core.Options{})} }

// Spend counts steps of about a nanosecond each, and is cheap enough for an inner loop.
// Once the limit of work or time is reached it returns an error, which the solver may
// return, and the context has ended.
func (m *Meter) Spend(steps int) error { return m.meter.Spend(max(steps, 0)) }

// Limited reports whether there is a limit of work or time.
func (m *Meter) Limited() bool { return m.meter.Limited() }

func (s Solver) checkWorkLimit(ctx context.Context, limit float64) error {
	if !(limit >= 0) || math.IsInf(limit, 0) {
		return fmt.Errorf("the work limit must be a positive, finite number, not %v", limit)
	}
	if limit == 0 || s.CountsWork {
		return nil
	}
	if _, timed := ctx.Deadline(); !timed {
		return fmt.Errorf("%s counts no work, so it needs a time limit", s.Name)
	}
	return nil
}

// runCounting runs a solver that CountsWork.
func (s Solver) runCounting(ctx context.Context, in problems.Instance, opts Options) (problems.Solution, error) {
	budget := core.Open(ctx, opts.WorkLimit)
	defer budget.Close()
	sol, err := concluded(s.run(budget, in, core.Options(opts.telling(budget))))
	if sol.CutOff {
		sol.CutBy = cmp.Or(sol.CutBy, budget.CutBy())
	}
	if sol.CutOff && sol.CutBy == "" && !s.added {
		// Nothing else makes a built-in solver give up.
		sol.CutBy = problems.LimitMemory
	}
	budget.Charge(stepsPerSolve + stepsPerJob*in.Len())
	sol.Work = budget.Work()
	return sol, err
}

// telling returns options whose hooks call Worked first.
func (o Options) telling(budget *core.Budget) Options {
	worked, progress, incumbent := o.Worked, o.Progress, o.Incumbent
	o.Worked = nil
	if worked != nil && progress != nil {
		o.Progress = func(best, lowerBound int64) {
			worked(budget.Work())
			progress(best, lowerBound)
		}
	}
	if worked != nil && incumbent != nil {
		o.Incumbent = func(best int64, schedule func() problems.Schedule) {
			worked(budget.Work())
			incumbent(best, schedule)
		}
	}
	return o
}
