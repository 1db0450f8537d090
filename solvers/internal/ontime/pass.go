package ontime

import (
	"slices"

	"github.com/schedbench/schedbench/solvers/internal/core"
	"github.com/schedbench/schedbench/solvers/internal/states"
)

// budget is the work that a helping step may do: a share of all so far, and no
// more than the widest pass, which keeps the time polynomial for eps > 0.
func (s *search) budget() int64 {
	soFar := s.counts.States + s.overhead
	widestPass := core.MulSat(s.widestBeam()+stageWork, int64(s.jobs))
	return min(soFar/3, widestPass)
}

// tightenRoot raises the bounds on all jobs from both ends, and fixes what it can.
func (s *search) tightenRoot() error {
	s.overhead += int64(countJobs(s.groups))
	s.meter.Charge(reviewSteps * countJobs(s.groups))
	err := s.tightenBy(s.sweepBackward)
	if err != nil || s.done() {
		return err
	}
	err = s.tightenBy(s.sweepForward)
	if err != nil || s.done() {
		return err
	}
	s.root.completions = nil
	return s.fixJobs()
}

// tightenBy takes the bound of one sweep of bidirectional.go, and its plan if it has one.
func (s *search) tightenBy(sweep func(r *relaxation, limit, budget int64) (*Selection, error)) error {
	found, err := sweep(s.root, s.best.cost-1, s.budget())
	if err != nil {
		return err
	}
	s.raise(s.root.lower())
	if found == nil {
		return nil
	}
	return s.adopt(s.groups, found, true)
}

// pass looks for a plan that costs at most limit and differs from the best only
// in a core of the given size. It reports whether a list outgrew the beam.
func (s *search) pass(limit int64, size int, beam int64) (trimmed bool, err error) {
	open, boundOutside := s.core(limit, size)
	groups, fixedCost := s.best.reduce(open)
	if err := s.meter.Spend(reviewSteps*countJobs(s.groups) + s.jobs); err != nil {
		return false, err
	}
	found, loss, err := s.sweepCore(groups, limit-fixedCost, beam)
	if err != nil {
		return false, err
	}
	trimmed = loss > 0
	cheapest := limit + 1
	if found != nil {
		cheapest = fixedCost + found.Cost
	}
	s.raise(min(cheapest-loss, boundOutside))
	if found == nil {
		return trimmed, nil
	}
	return trimmed, s.adopt(groups, found, trimmed)
}

// adopt offers the plan that decides the jobs of some groups as found, and the
// others as the best does.
func (s *search) adopt(groups []Group, found *Selection, repack bool) (err error) {
	early := slices.Clone(s.best.early)
	for _, group := range groups {
		for _, job := range group.Jobs {
			early[job.ID] = false
		}
	}
	for _, id := range found.Early {
		early[id] = true
	}
	s.meter.Charge(planSteps * countJobs(s.groups))
	p := newPlan(s.groups, early)
	p.fill(anyJob)
	if repack && p.cost > s.lower {
		p, err = s.repack(p, 0, len(s.groups), s.budget())
	}
	if p.cost < s.best.cost {
		s.best = p
		s.report()
	}
	return err
}

// sweepCore sweeps with pruning, and trims the lists that outgrow the beam. The
// loss is the most that trimming can have added to the cost.
func (s *search) sweepCore(groups []Group, limit, beam int64) (found *Selection, loss int64, err error) {
	if limit < 0 {
		return nil, 0, nil
	}
	multipliers, err := findMultipliers(s.meter, groups)
	if err != nil {
		return nil, 0, err
	}
	r := relax(groups, multipliers)
	_, err = s.sweepBackward(r, limit, s.budget())
	if err != nil || r.lower() > limit {
		return nil, 0, err
	}
	pruner := newForwardPruner(r, limit)
	thin := func(g, j int, lists []states.List) {
		s.meter.Charge(prepareSteps + pruneSteps*countStates(lists))
		pruner.prune(g, j, lists)
		loss = core.AddSat(loss, trimTo(beam, lists))
	}
	found, err = Sweep(s.meter, &s.counts, groups, Rule{Limit: limit, Enter: pruner.enter, Thin: thin})
	return found, loss, err
}

// trimTo cuts the range of costs of each list that is longer than the beam into that
// many intervals, and keeps the earliest state of each. The loss is the most that a
// kept state costs above one that it replaces. A beam search, which keeps the
// states of least bound, would limit no loss, and the guarantee of 1+eps needs that.
func trimTo(beam int64, lists []states.List) (loss int64) {
	for level, list := range lists {
		if int64(len(list)) <= beam {
			continue
		}
		spread := list[0].Cost - list[len(list)-1].Cost
		step := spread / beam
		lists[level] = list.Trim(step + 1)
		loss = max(loss, step)
	}
	return loss
}
