package exact

import (
	"context"
	"errors"

	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/solvers/internal/core"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/jobset"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/proof"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/rules"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/setdp"
	sequencing "github.com/schedbench/schedbench/solvers/internal/sequencing/shop"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/sublimation"
)

// Budgets are in steps, which take a nanosecond or two.
const (
	// trial is for a method that another may follow.
	trial = 4 << 30
	// patience ends a search that memory does not, if there is no time limit.
	patience = 64 << 30
)

// So few jobs have few sets, whatever their numbers.
const fewJobs, fewJobsWithEarliness = 20, 12

// attempt is a method with its budget. It may end without a proof.
type attempt struct {
	method func() error
	budget int64
}

// run makes the planned attempts until one ends in a proof or time is up.
func (s *solve) run() error {
	for _, a := range s.plan() {
		err := s.Within(a.budget, a.method)
		switch {
		case s.Proven(), errors.Is(err, context.DeadlineExceeded), errors.Is(err, context.Canceled):
			return nil
		case err != nil && !errors.Is(err, proof.ErrBudget) && !errors.Is(err, core.ErrMemory):
			return err
		}
	}
	return nil
}

// plan lists what to try. The first attempt finds an order whatever the limits.
func (s *solve) plan() (plan []attempt) {
	shop, n := s.Shop, len(s.Shop.Jobs)
	add := func(applies bool, method func() error, budget int64) {
		if applies {
			plan = append(plan, attempt{method, budget})
		}
	}
	for _, rule := range []rules.Rule{rules.WSPT, rules.EDD, rules.Moore} {
		if rule.Factor(shop) == 1 {
			return []attempt{{func() error { s.Offer(rule.Order(shop)); s.Raise(s.Upper); return nil }, proof.Unlimited}}
		}
	}
	last := int64(patience)
	if s.timed() {
		last = proof.Unlimited
	}
	if shop.Objective == problems.KindMaxTardiness {
		add(!shop.HasSetups(), s.carlier, last)
		add(shop.HasSetups(), s.start, proof.Unlimited)
		add(n <= jobset.Size, func() error { return setdp.Method.Run(s.Proof) }, proof.Unlimited)
		return append(plan, attempt{s.persist, proof.Unlimited})
	}

	few := n <= fewJobs && !shop.HasEarliness() || n <= fewJobsWithEarliness
	oneDue := !few && hasVShape(shop)
	// A node of lateSets takes n² steps. It suits wide windows, and occurrences narrow ones.
	windows := shop.Objective == problems.KindTardyJobs && !shop.HasSetups() && n <= 10_000
	// The work of sublimation grows with the horizon, and that of the others does not.
	steps := timeSteps(shop)
	long := steps > 400*int64(n)
	add(oneDue, s.searchVShapes, trial)
	add(true, s.start, proof.Unlimited)
	add(windows, s.searchLateSets, trial/16)
	pricesFirst := n > 300 || !few && long
	add(pricesFirst, s.boundByPrices, proof.Unlimited)
	add(windows, func() error { return s.Improve(500) }, proof.Unlimited)
	add(windows && n <= 2000, s.searchOccurrences, trial)
	add(windows, s.searchLateSets, trial)
	add(windows && n <= 2000, s.searchOccurrences, last)
	add(n <= jobset.Size && !few && long, func() error { return setdp.Method.Run(s.Proof) }, min(core.MulSat(steps, 50*int64(n)), trial))
	add(!few, s.sublime, proof.Unlimited)
	add(!few && !pricesFirst, s.boundByPrices, proof.Unlimited)
	add(n <= jobset.Size, func() error { return setdp.Method.Run(s.Proof) }, proof.Unlimited)
	add(oneDue, s.searchVShapes, last)
	return append(plan, attempt{s.persist, proof.Unlimited})
}

func (s *solve) timed() bool {
	_, timed := s.ctx.Deadline()
	return timed
}

// timeSteps is the horizon in multiples of the processing times' common divisor.
func timeSteps(shop *sequencing.Shop) int64 {
	var divisor int64
	for _, job := range shop.Jobs {
		for _, x := range [...]int64{job.Time, job.Release, max(job.Due, 0), job.Setup} {
			for x != 0 {
				divisor, x = x, divisor%x
			}
		}
	}
	return shop.Horizon / max(divisor, 1)
}

// start takes the best rule's order and a quick bound. In a sum, that lets each job
// end as soon as it can.
func (s *solve) start() error {
	_, err := s.Improver()
	if s.Shop.Objective == problems.KindMaxTardiness {
		s.Raise(preemptiveBound(s.Shop))
		return err
	}
	var bound int64
	for j, job := range s.Shop.Jobs {
		bound += s.Shop.LeastPenaltyFrom(j, job.Release+job.Time)
	}
	s.Raise(bound)
	return err
}

func (s *solve) sublime() error {
	if !sublimation.Suits(s.Shop, s.Meter) {
		return nil
	}
	improver, err := s.Improver()
	if err != nil {
		return err
	}
	states, err := sublimation.Solve(s.Shop, improver, s.Meter, s.Raise)
	s.States += states
	return err
}

// persist gives the time that is left to the local search. With no time limit, it
// stops once a round of descents has found nothing.
func (s *solve) persist() error {
	for rounds := 0; !s.Proven(); rounds++ {
		before := s.Upper
		if err := s.Improve(20); err != nil || !s.timed() && (s.Upper == before || rounds == 50) {
			return err
		}
		if err := s.ctx.Err(); err != nil {
			return err
		}
	}
	return nil
}
