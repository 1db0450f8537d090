// Package seqexact proves optima of problems.Sequencing.
//
// Read plan.go first: it chooses among the methods. They share one incumbent and one
// lower bound, in the solve of exact.go. Floating point only steers them: each
// bound is computed in integers from whatever multipliers it is given.
//
// A sum is any objective but max-tardiness. A window runs from a job's release date
// to its due date. A cutoff is a cost below which a search looks.
package exact

import (
	"context"
	"errors"
	"math"

	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/solvers/internal/core"
	"github.com/schedbench/schedbench/solvers/internal/deepening"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/local"
	sequencing "github.com/schedbench/schedbench/solvers/internal/sequencing/shop"
)

// errBudget ends a method that has done the work allowed to it.
var errBudget = errors.New("the method has used its budget")

// unlimited is a budget that no search uses up.
const unlimited = math.MaxInt64 / 2

// Exact finds an optimal order. At a limit, or where no method has hope of a
// proof, it returns its best order and a lower bound, as cut off.
func Exact(ctx context.Context, in *problems.Sequencing, opts core.Options) (problems.Solution, error) {
	s := newSolve(ctx, simplified(in), opts)
	if groups, ok := onTimeGroups(s.shop); ok {
		return s.byOnTimeEngine(ctx, groups), nil
	}
	err := s.run()
	return s.solution(), err
}

// solve is what the methods share.
type solve struct {
	shop  *sequencing.Shop
	meter *core.Meter
	opts  core.Options
	ctx   context.Context

	// order is the incumbent, and upper its cost.
	order        []int
	upper, lower int64
	improver     *local.Improver

	// work counts steps, and a method stops once it passes allowed.
	work, allowed int64
	states, nodes int64
}

func newSolve(ctx context.Context, shop *sequencing.Shop, opts core.Options) *solve {
	return &solve{shop: shop, meter: core.NewMeter(ctx, opts), opts: opts, ctx: ctx, upper: math.MaxInt64, allowed: unlimited}
}

func (s *solve) proven() bool { return s.lower >= s.upper }

// offer keeps a copy of an order of all jobs, if it is the best so far.
func (s *solve) offer(order []int) {
	if cost := s.shop.Cost(order); cost < s.upper {
		s.order, s.upper = append(s.order[:0], order...), cost
		s.opts.Report(s.upper, s.lower)
	}
}

// raise takes a lower bound on the orders that are better than the incumbent.
func (s *solve) raise(bound int64) {
	if bound = min(bound, s.upper); bound > s.lower {
		s.lower = bound
		s.opts.Report(s.upper, s.lower)
	}
}

// spend counts steps against the limits and the method's budget.
func (s *solve) spend(steps int) error {
	if s.work += int64(steps); s.work > s.allowed {
		return errBudget
	}
	return s.meter.Spend(steps)
}

// deepen searches below rising cutoffs, so that the bound rises on the way.
func (s *solve) deepen(search deepening.Search) error {
	_, err := deepening.Close(search, s.lower, 0, core.Options{Progress: func(_, bound int64) { s.raise(bound) }})
	return err
}

// Best implements deepening.Search, for the methods that embed the solve.
func (s *solve) Best() int64 { return s.upper }

// Work implements deepening.Search.
func (s *solve) Work() int64 { return s.work }

// improve runs the local search for so many descents, from the incumbent too.
func (s *solve) improve(descents int) error {
	if err := s.briefImprover(); err != nil || s.proven() {
		return err
	}
	return s.improver.Run(descents)
}

// briefImprover starts the local search if need be, and gives it the incumbent.
func (s *solve) briefImprover() error {
	if s.improver == nil {
		s.improver = local.NewImprover(s.shop, 0, s.meter)
		s.improver.OnBetter = func(int64) {
			order, _ := s.improver.Best()
			s.offer(order)
		}
		s.improver.OnBetter(0)
	}
	if _, cost := s.improver.Best(); s.upper < cost {
		return s.improver.Try(s.order)
	}
	return nil
}

func (s *solve) solution() problems.Solution {
	sol := core.Bounded(core.Sequence(s.order), s.upper, s.lower)
	sol.CutOff = !s.proven()
	sol.Figures = map[string]int64{core.FigureStates: s.states, "nodes": s.nodes}
	return sol
}

// followedByTheRest completes an order with the jobs that it lacks.
func followedByTheRest(order []int, jobs int) []int {
	placed := make([]bool, jobs)
	for _, j := range order {
		placed[j] = true
	}
	for j := range jobs {
		if !placed[j] {
			order = append(order, j)
		}
	}
	return order
}
