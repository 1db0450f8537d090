// Package solvers is the catalogue of algorithms. Find returns one by problem
// and name; problems.Check tests what it returns.
package solvers

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"

	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/solvers/internal/core"
)

// ErrRefused is wrapped by the error of a solver that cannot take an instance,
// for example because it would have to ignore a constraint.
var ErrRefused = core.ErrRefused

// Options steers one solve. The context carries the time limit.
type Options struct {
	// Eps is the ε of an approximation scheme.
	Eps float64
	// Memory is the limit in bytes, 2 GiB if 0.
	Memory int64
	// UpperBound, if positive, replaces the bound at which the family-tardy dp
	// drops states, as in its paper's example.
	UpperBound int64
	// Trace asks for the intermediate results that the papers tabulate.
	Trace bool
	// Progress, unless nil, hears from an anytime solver of each better
	// objective or bound.
	Progress func(best, lowerBound int64)
	// Incumbent, unless nil, is how an anytime solver hands out each better schedule,
	// which costs at most best. A run that stalls past its time limit then keeps it.
	// The function is called later and from another goroutine, if at all, so it may
	// read only what never changes again.
	Incumbent func(best int64, schedule func() problems.Schedule)
	// Seed steers a solver that is Seeded.
	Seed uint64
	// Threads is the number of cores that a Parallel solver may use, 1 if 0.
	Threads int
	// Params holds values for the solver's Params, by name.
	Params map[string]string
	// WorkLimit, if positive, cuts off a solver that CountsWork at the same place on
	// every machine. 1 is about a second of one core.
	WorkLimit float64
	// Worked, unless nil, hears the work so far just before each call of Progress
	// or Incumbent by a solver that CountsWork.
	Worked func(work float64)
	// Certificate, unless nil, gets a proof of the solution's lower bound, or that
	// there is no schedule, in the format of docs/certificates.md. See CheckCertifies.
	Certificate io.Writer
}

// Solver is one algorithm for one problem.
type Solver struct {
	Problem problems.Kind
	Name    string
	// Summary, Guarantee and Complexity describe it for people.
	Summary    string
	Guarantee  string
	Complexity string
	// Exact marks a solver whose schedule is optimal unless a limit cut it off.
	Exact bool
	// UsesEps marks an approximation scheme, which needs Options.Eps.
	UsesEps bool
	// Seeded marks a solver whose answer depends on Options.Seed, and Parallel one
	// that can use Options.Threads.
	Seeded, Parallel bool
	// CountsWork marks a solver that tells a Meter of its work, and so can do without
	// a time limit if it has Options.WorkLimit.
	CountsWork bool
	// Params lists what Options.Params may set.
	Params []Param
	// GrowthN and GrowthEps are the proven exponents of n and 1/ε in the running
	// time, logarithms aside, or 0 where there is no polynomial bound.
	GrowthN, GrowthEps float64

	// certifies marks a solver that takes Options.Certificate.
	certifies bool
	// added marks a solver that came through Add.
	added   bool
	run     algorithm
	promise promise
	// ready, unless nil, says what is missing on this machine.
	ready func() error
	// version and model are nil but for the solvers that run CBC.
	version func() (string, error)
	model   func(problems.Instance) (Model, error)
}

type algorithm func(context.Context, problems.Instance, core.Options) (problems.Solution, error)

// promise returns false if the algorithm promises nothing on the instance.
type promise func(in problems.Instance, eps float64) (problems.Guarantee, bool)

// on adapts an algorithm for one instance type to the catalogue.
func on[T problems.Instance](f func(context.Context, T, core.Options) (problems.Solution, error)) algorithm {
	return func(ctx context.Context, in problems.Instance, opts core.Options) (problems.Solution, error) {
		typed, ok := in.(T)
		if !ok {
			return problems.Solution{}, fmt.Errorf("%w: it is for another problem than %s", ErrRefused, in.Kind())
		}
		return f(ctx, typed, opts)
	}
}

func withinEps(_ problems.Instance, eps float64) (problems.Guarantee, bool) {
	return problems.Guarantee{Factor: 1 + eps}, true
}

func within(factor float64) promise {
	return func(problems.Instance, float64) (problems.Guarantee, bool) {
		return problems.Guarantee{Factor: factor}, true
	}
}

// CheckEps refuses an ε that no scheme can take.
func CheckEps(eps float64) error {
	if !(eps > 0) || math.IsInf(eps, 0) {
		return fmt.Errorf("eps must be a positive, finite number, not %v", eps)
	}
	return nil
}

// Solve runs the algorithm on a validated instance, which it does not change.
// Reaching a limit is no error: an anytime solver returns its best with CutOff
// set, and any other returns the status timeout, also for work, or memout.
func (s Solver) Solve(ctx context.Context, in problems.Instance, opts Options) (problems.Solution, error) {
	if s.UsesEps {
		if err := CheckEps(opts.Eps); err != nil {
			return problems.Solution{}, err
		}
	}
	if err := s.CheckParams(opts.Params); err != nil {
		return problems.Solution{}, err
	}
	if err := s.checkWorkLimit(ctx, opts.WorkLimit); err != nil {
		return problems.Solution{}, err
	}
	if err := s.checkCertificate(opts.Certificate); err != nil {
		return problems.Solution{}, err
	}
	if s.CountsWork {
		return s.runCounting(ctx, in, opts)
	}
	opts.WorkLimit = 0
	sol, err := concluded(s.run(ctx, in, core.Options(opts)))
	outOfTime := sol.Status == problems.StatusTimeout || ctx.Err() != nil
	if sol.CutOff && sol.CutBy == "" && outOfTime {
		sol.CutBy = problems.LimitTime
	}
	return sol, err
}

// concluded turns the error of a limit into a status.
func concluded(sol problems.Solution, err error) (problems.Solution, error) {
	stopped := problems.Solution{LowerBound: sol.LowerBound, Figures: sol.Figures, CutOff: true}
	switch {
	case errors.Is(err, core.ErrMemory):
		stopped.Status = problems.StatusMemout
		stopped.CutBy = problems.LimitMemory
	case errors.Is(err, context.DeadlineExceeded), errors.Is(err, context.Canceled):
		stopped.Status = problems.StatusTimeout
	default:
		return sol, err
	}
	return stopped, nil
}

// Promise returns what a solve that is not cut off guarantees on the instance.
// It returns false if the solver guarantees nothing there.
func (s Solver) Promise(in problems.Instance, eps float64) (problems.Guarantee, bool) {
	if s.promise == nil || in.Kind() != s.Problem {
		return problems.Guarantee{}, false
	}
	return s.promise(in, eps)
}

// Ready returns nil, or says what the solver lacks here and how to get it.
func (s Solver) Ready() error {
	if s.ready == nil {
		return nil
	}
	return s.ready()
}

// Version names the outside program that the solver runs, as in "CBC 2.10.8", by
// starting it. It is empty for a solver that needs none.
func (s Solver) Version() (string, error) {
	if s.version == nil {
		return "", nil
	}
	return s.version()
}
