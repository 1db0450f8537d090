package ontime

import (
	"math"

	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/solvers/internal/ontime/knapsack"
)

// asKnapsack returns the jobs and the time for them, if that is all there is to
// the groups: they have no need, one due date, and no setup unless there is one group.
func asKnapsack(groups []Group) (jobs []Job, room int64, ok bool) {
	if len(groups) == 1 {
		only := groups[0]
		if only.Need > 0 || only.Setup > only.Due {
			return nil, 0, false
		}
		return only.Jobs, only.Due - only.Setup, true
	}
	for _, group := range groups {
		if group.Need > 0 || group.Setup > 0 || group.Due != groups[0].Due {
			return nil, 0, false
		}
	}
	for _, group := range groups {
		jobs = append(jobs, group.Jobs...)
		room = group.Due
	}
	return jobs, room, true
}

// solveKnapsack takes groups that are a knapsack, without multipliers or passes. For eps > 0
// it leaves a hard one to the passes, whose time is polynomial.
func (s *search) solveKnapsack(jobs []Job, room int64) error {
	p := knapsack.Problem{Jobs: jobs, Room: room, Limit: problems.MaxValue, Budget: math.MaxInt64}
	if s.eps > 0 {
		p.Allowance = s.allowance
		p.Budget = firstBeam * int64(len(jobs))
	}
	if s.opts.Progress != nil {
		p.Report = func(cost, lower int64) { s.opts.Report(cost+s.fixed, lower+s.fixed) }
	}
	if s.opts.Incumbent != nil {
		p.Hand = func(cost int64, write func(early []bool)) {
			early := make([]bool, s.jobs)
			write(early)
			s.hand(cost, early)
		}
	}
	early := make([]bool, s.jobs)
	result, err := knapsack.Solve(s.meter, &s.counts, p, early)
	s.best = &plan{early: early, cost: result.Cost}
	s.lower = result.Lower
	if !s.done() {
		// The passes need the loads too.
		s.best = newPlan(s.groups, early)
	}
	return err
}
