// Package solve runs one solver on one instance, in this process, and presents
// the checked answer to a person.
package solve

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"runtime/debug"
	"time"

	"github.com/schedbench/schedbench/internal/input/solution"
	"github.com/schedbench/schedbench/internal/instance"
	"github.com/schedbench/schedbench/internal/message"
	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/solvers"
)

// grace is how long a solver may take to hand back its best once it must stop.
const grace = 10 * time.Second

// Request is a solver with its settings.
type Request struct {
	Solver  solvers.Solver
	Eps     float64
	Params  map[string]string
	Seed    uint64
	Threads int
	// TimeLimit and WorkLimit are 0 for none.
	TimeLimit time.Duration
	WorkLimit float64
	Memory    int64
	// Certify asks for a certificate, and checks it.
	Certify bool
	// Progress receives the best value and bound of a long solve.
	Progress io.Writer
}

// Choose returns the problem's solver of that name, if it can run here and eps
// is given exactly where it is needed.
func Choose(kind problems.Kind, name string, eps *float64) (solvers.Solver, error) {
	solver, ok := solvers.Find(kind, name)
	if !ok {
		var known []string
		for _, s := range solvers.All() {
			if s.Problem == kind {
				known = append(known, s.Name)
			}
		}
		return solver, message.Unknown(string(kind)+" solver", name, known)
	}
	switch {
	case solver.UsesEps && eps == nil:
		return solver, fmt.Errorf("%s is an approximation scheme and needs --eps, such as --eps 0.1", name)
	case !solver.UsesEps && eps != nil:
		return solver, fmt.Errorf("%s takes no --eps; leave it out, or choose an approximation scheme with --solver", name)
	case eps != nil:
		if err := solvers.CheckEps(*eps); err != nil {
			return solver, err
		}
	}
	return solver, solver.Ready()
}

// Run solves the instance and checks the result. A crash or a wrong answer is
// the answer's status; the only error is one that wraps solvers.ErrRefused.
// When ctx ends, the answer is the best so far.
func Run(ctx context.Context, item instance.Item, req Request) (solution.Answer, error) {
	meter := startProgress(req.Progress, item)
	opts := solvers.Options{Eps: req.Eps, Params: req.Params, Seed: req.Seed, Threads: req.Threads, Memory: req.Memory, WorkLimit: req.WorkLimit, Progress: meter.update}
	var proof bytes.Buffer
	if req.Certify {
		opts.Certificate = &proof
	}
	start := time.Now()
	sol, err := guarded(ctx, req.TimeLimit, func(ctx context.Context) (problems.Solution, error) {
		return req.Solver.Solve(ctx, item.Instance, opts)
	})
	answer := solution.Answer{Solver: req.Solver.Name, Eps: req.Eps, Params: req.Params, Seconds: time.Since(start).Seconds()}
	meter.stop()
	if req.Solver.Seeded {
		answer.Seed = &req.Seed
	}
	if req.Solver.Parallel && req.Threads > 1 {
		answer.Threads = req.Threads
	}
	if errors.Is(err, solvers.ErrRefused) {
		return answer, err
	}
	if err != nil {
		answer.Status, answer.Reason = problems.StatusError, fmt.Sprintf("%s failed: %v", req.Solver.Name, err)
		return answer, nil
	}
	e, err := item.Check(sol)
	if err == nil {
		err = checkPromise(item, req, sol)
	}
	if err != nil {
		answer.Status, answer.Reason = problems.StatusInvalid, fmt.Sprintf("%s gave a wrong answer: %v", req.Solver.Name, err)
		return answer, nil
	}
	answer.Adopt(sol, e)
	answer.Reason = reason(item, sol, ctx.Err() != nil)
	if sol.Status == problems.StatusInfeasible && item.Shop() != nil {
		explainInfeasible(ctx, item, req, &answer)
	}
	if req.Certify {
		certify(ctx, item, &proof, &answer)
	}
	return answer, nil
}

// guarded turns a panic into an error, and gives up on a solver that does not stop.
func guarded(ctx context.Context, limit time.Duration, solve func(context.Context) (problems.Solution, error)) (problems.Solution, error) {
	if limit > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, limit)
		defer cancel()
	}
	var sol problems.Solution
	done := make(chan error, 1)
	go func() {
		var err error
		defer func() {
			if cause := recover(); cause != nil {
				err = fmt.Errorf("panic: %v\n%s", cause, debug.Stack())
			}
			done <- err
		}()
		sol, err = solve(ctx)
	}()
	select {
	case err := <-done:
		return sol, err
	case <-ctx.Done():
	}
	select {
	case err := <-done:
		return sol, err
	case <-time.After(grace):
		return problems.Solution{Status: problems.StatusTimeout, CutOff: true, CutBy: problems.LimitTime}, nil
	}
}

func checkPromise(item instance.Item, req Request, sol problems.Solution) error {
	if item.Optimum == nil || sol.CutOff || !sol.Status.HasSchedule() {
		return nil
	}
	if promise, ok := req.Solver.Promise(item.Instance, req.Eps); ok && !promise.Holds(sol.Objective, *item.Optimum) {
		return fmt.Errorf("its cost %s breaks its guarantee, given the published optimum %s", item.Cost(sol.Objective), item.Cost(*item.Optimum))
	}
	return nil
}

// Review evaluates a solution that was read from a file.
func Review(item instance.Item, sol problems.Solution) (solution.Answer, error) {
	e, err := item.Check(sol)
	answer := solution.Answer{Reason: reason(item, sol, false)}
	answer.Adopt(sol, e)
	return answer, err
}
