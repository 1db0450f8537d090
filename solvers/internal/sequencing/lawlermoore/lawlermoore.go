// Package lawlermoore hands tardy-jobs without release dates to package ontime, which
// chooses the jobs that are on time, as the program of Lawler and Moore (1969) does.
//
// Invariant: some best order runs its on-time jobs first, by due date. If each family
// has one due date and a setup that does not depend on the family before, it also runs
// a family's on-time jobs together: moving them up to the last of them delays no other
// job. So the on-time set decides the cost. Nothing is pruned here.
package lawlermoore

import (
	"cmp"

	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/solvers/internal/core"
	"github.com/schedbench/schedbench/solvers/internal/ontime"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/proof"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/shop"
)

// Method proves the optimum, given time and memory. It must be the first to run,
// since the engine reports its own progress. It finds an order whatever the limits.
var Method = proof.Method{
	Scope: shop.Scope{
		Objectives: []problems.Kind{problems.KindTardyJobs},
		Features:   shop.Setups | shop.ZeroTimes,
	},
	Suits: hasOneDuePerFamily,
	Run:   run,
}

// hasOneDuePerFamily holds without setups too, where families mean nothing.
func hasOneDuePerFamily(s *shop.Shop) bool {
	if !s.HasSetups() {
		return true
	}
	due := make([]int64, s.Families)
	for _, job := range s.Jobs {
		due[job.Family] = job.Due
	}
	return s.All(func(job *shop.Job) bool { return job.Due == due[job.Family] })
}

func run(p *proof.Proof) error {
	groups := groupsOf(p.Shop)
	ctx := p.Meter.Context()
	s := p.Shop
	result := ontime.Search(ctx, groups, 0, p.Options(), func(early []bool) problems.Schedule {
		return core.Sequence(earlyFirst(groupsOf(s), early))
	})
	p.Adopt(earlyFirst(groups, result.Early), result.LowerBound, result.Figures)
	if result.CutOff {
		return cmp.Or(ctx.Err(), core.ErrMemory)
	}
	return nil
}

// earlyFirst orders the early jobs by their groups, and then the late ones by their numbers.
func earlyFirst(groups []ontime.Group, early []bool) []int {
	order := make([]int, 0, len(early))
	for _, group := range groups {
		for _, job := range group.Jobs {
			if early[job.ID] {
				order = append(order, job.ID)
			}
		}
	}
	for j := range early {
		if !early[j] {
			order = append(order, j)
		}
	}
	return order
}

// groupsOf makes a group of the jobs with one due date and, with setups, one family.
func groupsOf(s *shop.Shop) []ontime.Group {
	byGroup := func(a, b *shop.Job) int {
		if a.Due != b.Due || !s.HasSetups() {
			return cmp.Compare(a.Due, b.Due)
		}
		return cmp.Compare(a.Family, b.Family)
	}
	order := s.Sorted(byGroup)
	jobs := make([]ontime.Job, len(order))
	var groups []ontime.Group
	first := 0
	for k, j := range order {
		job := &s.Jobs[j]
		if k == 0 || byGroup(job, &s.Jobs[order[first]]) != 0 {
			// Every due date before 0 is equally hopeless.
			groups = append(groups, ontime.Group{Due: max(job.Due, -1), Setup: job.Setup})
			first = k
		}
		jobs[k] = ontime.Job{ID: j, Time: job.Time, Weight: job.Weight}
		groups[len(groups)-1].Jobs = jobs[first : k+1 : k+1]
	}
	return groups
}
