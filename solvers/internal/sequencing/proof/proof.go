// Package proof holds what the exact sequencing methods share: one incumbent, one
// lower bound, the count of their work, and the local search.
//
// Read this file first. method.go says how a method declares what it handles.
// Floating point only steers the methods: each bound is computed in integers, from
// whatever multipliers it is given. A cutoff is a cost below which a search looks.
package proof

import (
	"context"
	"errors"
	"math"

	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/solvers/internal/core"
	"github.com/schedbench/schedbench/solvers/internal/deepening"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/local"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/shop"
)

// ErrBudget ends a method that has done the work allowed to it.
var ErrBudget = errors.New("the method has used its budget")

// Unlimited is a budget that no search uses up.
const Unlimited = math.MaxInt64 / 2

// FrameBytes is about the stack that a level of a recursive search takes.
const FrameBytes = 512

// Proof is a solve under way. The optimum lies from Lower to Upper.
type Proof struct {
	Shop  *shop.Shop
	Meter *core.Meter
	// Upper is the cost of the incumbent, or shop.Infeasible while there is none. Only
	// Offer, Raise and Adopt change the two.
	Upper, Lower int64
	// States and Nodes are the methods' to count.
	States, Nodes int64

	opts      core.Options
	incumbent []int
	improver  *local.Improver
	// ceiling, unless 0, is the cutoff without an incumbent.
	ceiling int64
	// figures, unless nil, are those of an adopted search.
	figures map[string]int64
	// work counts steps, and a method stops once it passes allowed.
	work, allowed int64
}

// New returns a proof that has no incumbent yet.
func New(ctx context.Context, s *shop.Shop, opts core.Options) *Proof {
	return &Proof{Shop: s, Meter: core.NewMeter(ctx, opts), opts: opts, Upper: shop.Infeasible, allowed: Unlimited}
}

// Proven reports whether the incumbent is known to be optimal, or the shop infeasible.
func (p *Proof) Proven() bool { return p.Lower >= p.Upper }

// Cutoff is a cost that every order better than the incumbent is below.
func (p *Proof) Cutoff() int64 {
	if p.Upper != shop.Infeasible {
		return p.Upper
	}
	if p.ceiling == 0 {
		p.ceiling = p.Shop.Ceiling() + 1
	}
	return p.ceiling
}

// Incumbent is the best order so far, which the caller must not change.
func (p *Proof) Incumbent() []int { return p.incumbent }

// Offer keeps a copy of an order, if it is a schedule and the best so far.
func (p *Proof) Offer(order []int) {
	cost := p.Shop.Cost(order)
	if cost >= p.Upper || !p.Shop.IsComplete(order) {
		return
	}
	p.incumbent = append(p.incumbent[:0], order...)
	p.Upper = cost
	p.Shop.Hand(p.opts, cost, order)
	p.opts.Report(p.Upper, p.Lower)
}

// OfferPrefix offers an order of some jobs, with the others appended to it.
func (p *Proof) OfferPrefix(order []int) { p.Offer(p.completed(order)) }

// Options are those of the solve.
func (p *Proof) Options() core.Options { return p.opts }

// Adopt takes the outcome of a search that has reported its own progress: an order of
// some jobs as for OfferPrefix, a bound, and the figures to publish.
func (p *Proof) Adopt(prefix []int, bound int64, figures map[string]int64) {
	p.Lower = max(p.Lower, bound)
	p.figures = figures
	p.OfferPrefix(prefix)
}

func (p *Proof) completed(order []int) []int {
	placed := make([]bool, len(p.Shop.Jobs))
	for _, j := range order {
		placed[j] = true
	}
	for j := range placed {
		if !placed[j] {
			order = append(order, j)
		}
	}
	return order
}

// Raise takes a lower bound on the orders that are better than the incumbent.
func (p *Proof) Raise(bound int64) {
	if bound >= p.Cutoff() {
		bound = p.Upper
	}
	if bound <= p.Lower {
		return
	}
	p.Lower = bound
	if p.Upper != shop.Infeasible {
		p.opts.Report(p.Upper, p.Lower)
	}
}

// Spend counts steps against the limits and the method's budget.
func (p *Proof) Spend(steps int) error {
	p.Charge(int64(steps))
	if p.work > p.allowed {
		return ErrBudget
	}
	return p.Meter.Spend(0)
}

// Charge counts steps for a caller that cannot stop.
func (p *Proof) Charge(steps int64) {
	p.work += steps
	p.Meter.Charge(int(steps))
}

// Within runs a search that Spend ends with ErrBudget after so many more steps, or
// sooner if the budget already in force ends first.
func (p *Proof) Within(budget int64, search func() error) error {
	outer := p.allowed
	p.allowed = min(outer, p.work+budget)
	err := search()
	p.allowed = outer
	return err
}

// Deepen searches below rising cutoffs, so that the bound rises on the way.
func (p *Proof) Deepen(search deepening.Search) error {
	raise := func(_, bound int64) { p.Raise(bound) }
	_, err := deepening.Close(search, p.Lower, 0, core.Options{Progress: raise})
	return err
}

// Best implements deepening.Search, for the methods that embed the Proof.
func (p *Proof) Best() int64 { return p.Upper }

// Work implements deepening.Search.
func (p *Proof) Work() int64 { return p.work }

// Improve runs the local search for so many descents, from the incumbent too.
func (p *Proof) Improve(descents int) error {
	improver, err := p.Improver()
	if err != nil || p.Proven() {
		return err
	}
	return improver.Run(descents)
}

// ImproveFor is Improve for about so many steps.
func (p *Proof) ImproveFor(steps int64) error {
	until := p.Meter.Spent() + steps
	for p.Meter.Spent() < until && !p.Proven() {
		before := p.Meter.Spent()
		if err := p.Improve(1); err != nil || p.Meter.Spent() == before {
			return err
		}
	}
	return nil
}

// Improver returns the methods' local search, which it starts if need be and gives
// the incumbent. Without deadlines there is one afterwards, even with an error.
func (p *Proof) Improver() (*local.Improver, error) {
	if p.improver == nil {
		p.improver = local.NewImprover(p.Shop, 0, p.Meter)
		p.follow(p.improver)
	}
	if _, cost := p.improver.Best(); p.Upper < cost {
		return p.improver, p.improver.Try(p.incumbent)
	}
	return p.improver, nil
}

// SearchAfresh repeats the search of the solver local, until a proof or the limit, which
// the meter must have. It takes the shop as it was given, and hears of no other order,
// so that step for step it finds what that solver does.
func (p *Proof) SearchAfresh(given *shop.Shop, seed uint64) {
	if p.Meter.Context().Err() != nil {
		return
	}
	improver := local.NewImprover(given, seed, p.Meter)
	p.follow(improver)
	for !p.Proven() {
		if improver.Solved() {
			p.Raise(p.Upper)
		} else if improver.Run(1) != nil {
			return
		}
	}
}

// follow offers the best order of a local search, now and whenever it improves.
func (p *Proof) follow(improver *local.Improver) {
	improver.OnBetter = func(int64) {
		if order, cost := improver.Best(); cost != shop.Infeasible {
			p.Offer(order)
		}
	}
	improver.OnBetter(0)
}

// Solution returns the incumbent, as cut off unless it is proven.
func (p *Proof) Solution() problems.Solution {
	var sol problems.Solution
	switch {
	case p.Upper != shop.Infeasible:
		sol = core.Bounded(p.Shop.Schedule(p.incumbent), p.Upper, p.Lower)
	case p.Proven():
		sol.Status = problems.StatusInfeasible
	default:
		sol = problems.Solution{Status: problems.StatusNone, LowerBound: p.Lower}
	}
	sol.CutOff = !p.Proven()
	sol.Figures = p.figures
	if sol.Figures == nil {
		sol.Figures = map[string]int64{core.FigureStates: p.States, "nodes": p.Nodes}
	}
	return sol
}
