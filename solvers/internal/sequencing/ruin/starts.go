package ruin

import (
	"cmp"
	"slices"

	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/solvers/internal/core"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/rules"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/shop"
)

// mostLooks limits the jobs that one start looks at in all.
const mostLooks = 1 << 23

// start keeps the best of several orders. The first has only the jobs that must be done, by
// deadline. The others follow a rule as far as the constraints let them.
func (s *Search) start() {
	d := newDispatcher(s.shop)
	s.meter.Charge(2*core.SortSteps(len(s.shop.Jobs)) + s.timing)
	s.best = s.rate(d.urgent)

	relaxed := relax(s.shop)
	for _, rule := range startingRules(s.shop) {
		priority, err := rule.Apply(relaxed, s.meter)
		if err != nil || s.tryStart(d, priority, 1) != nil {
			return
		}
	}
	if !s.shop.Uses(shop.Setups | shop.SetupCosts) {
		return
	}
	n := len(s.shop.Jobs)
	byFamily := s.shop.Sorted(func(a, b *shop.Job) int { return cmp.Or(a.Family-b.Family, shop.ByDue(a, b)) })
	byDue := relaxed.Sorted(shop.ByDue)
	s.meter.Charge(2 * core.SortSteps(n))
	farthest := min(n, mostLooks/max(n, 1)+1)
	for reach := 8; reach < farthest; reach *= 4 {
		if s.tryStart(d, byDue, reach) != nil {
			return
		}
	}
	_ = s.tryStart(d, byFamily, farthest) // the next step meets the same limit
}

func (s *Search) tryStart(d *dispatcher, priority []int, reach int) error {
	order, err := d.dispatch(priority, reach, s.meter)
	if err != nil {
		return err
	}
	if found := s.rate(order); found.isBelow(s.best) {
		s.best = found
	}
	return s.meter.Spend(2 * s.timing)
}

func startingRules(s *shop.Shop) []rules.Rule {
	switch {
	case s.IsBottleneck():
		return []rules.Rule{rules.EDD, rules.Schrage, rules.BatchedSchrage}
	case s.CountsLateJobs():
		return []rules.Rule{rules.EDD, rules.Moore, rules.ATC}
	}
	list := []rules.Rule{rules.EDD, rules.WSPT, rules.ATC}
	if len(s.Jobs) > wholeJobs {
		// Windows carry a job only so far, so the start decides much.
		for _, lookAhead := range []float64{0.25, 4, 16, 64} {
			scales := rules.DefaultScales
			scales.LookAhead *= lookAhead
			list = append(list, rules.ScaledATC(scales))
		}
	}
	return list
}

// relax returns a shop for the rules: in working time, with deadlines as due dates where they
// come first, and without other constraints. It is only for ranking jobs, never for costs.
func relax(s *shop.Shop) *shop.Shop {
	jobs := slices.Clone(s.Jobs)
	for j := range jobs {
		job := &jobs[j]
		if s.Objective == problems.KindMakespan {
			job.Due = s.Horizon
		}
		if job.Weight == 0 && job.Holding > 0 {
			job.Due = 0
		}
		job.Due = s.Calendar.Worked(min(job.Due, s.Deadline(j)))
		job.Release = s.Calendar.Worked(job.Release)
		job.Weight += job.Holding
	}
	objective := s.Objective
	switch objective {
	case problems.KindMakespan:
		objective = problems.KindMaxTardiness
	case problems.KindTotalCost:
		objective = problems.KindWeightedTardiness
	}
	relaxed := s.Variant(objective, jobs)
	relaxed.Features &= shop.Classic
	return relaxed
}

// required marks the jobs that must be done: those that are not optional, and all that
// they come after.
func required(s *shop.Shop) []bool {
	must := make([]bool, len(s.Jobs))
	var stack []int
	for j := range s.Jobs {
		if !s.IsOptional(j) {
			must[j] = true
			stack = append(stack, j)
		}
	}
	for len(stack) > 0 {
		j := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		for _, i := range s.After(j) {
			if !must[i] {
				must[i] = true
				stack = append(stack, i)
			}
		}
	}
	return must
}

// withPrecedences brings the jobs that each job comes after forward to just before it.
func withPrecedences(s *shop.Shop, priority []int) []int {
	order := make([]int, 0, len(priority))
	seen := make([]bool, len(s.Jobs))
	var visit func(j int)
	visit = func(j int) {
		if seen[j] {
			return
		}
		seen[j] = true
		for _, i := range s.After(j) {
			visit(i)
		}
		order = append(order, j)
	}
	for _, j := range priority {
		visit(j)
	}
	return order
}

func indexOrder(jobs int) []int {
	order := make([]int, jobs)
	for j := range order {
		order[j] = j
	}
	return order
}
