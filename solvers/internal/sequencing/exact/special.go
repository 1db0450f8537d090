package exact

import (
	"cmp"
	"context"
	"slices"

	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/solvers/internal/ontime"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/rules"
	sequencing "github.com/schedbench/schedbench/solvers/internal/sequencing/shop"
)

// simplified returns a shop in which each order costs what it does in the instance.
// Where no setup depends on the order it has none, and its first release is at 0.
func simplified(in *problems.Sequencing) *sequencing.Shop {
	shop := sequencing.New(in)
	if !shop.HasSetups() && !shop.HasReleases() {
		return shop
	}
	members := familySizes(shop)
	single := slices.Max(members) == len(shop.Jobs)
	if shop.HasSetups() && !single && (shop.Matrix != nil || slices.Max(members) > 1) {
		return shop
	}
	plain := &problems.Sequencing{Objective: in.Objective, Jobs: make([]problems.SequencingJob, len(shop.Jobs))}
	first := problems.MaxValue
	for j, job := range shop.Jobs {
		if single {
			job.Release = max(job.Release, job.Setup)
		} else {
			job.Time, job.Release = job.Time+job.Setup, max(job.Release-job.Setup, 0)
		}
		plain.Jobs[j] = problems.SequencingJob{Time: job.Time, Release: job.Release, Due: job.Due, Weight: job.Weight, Earliness: job.Earliness}
		first = min(first, job.Release)
	}
	for j := range plain.Jobs {
		plain.Jobs[j].Release -= first
		plain.Jobs[j].Due -= first
	}
	if in.Objective == problems.KindCompletionTime && first > 0 {
		plain.Objective = problems.KindWeightedTardiness
	}
	return sequencing.New(plain)
}

func familySizes(shop *sequencing.Shop) []int {
	members := make([]int, shop.Families)
	for _, job := range shop.Jobs {
		members[job.Family]++
	}
	return members
}

// onTimeGroups returns tardy-jobs as package ontime sees it. That needs no release
// dates and, with setups, no matrix and one due date in each family.
func onTimeGroups(shop *sequencing.Shop) (groups []ontime.Group, ok bool) {
	if shop.Objective != problems.KindTardyJobs || shop.HasReleases() || shop.HasSetups() && shop.Matrix != nil || rules.Moore.Factor(shop) == 1 {
		return nil, false
	}
	family := func(job *sequencing.Job) int {
		if shop.HasSetups() {
			return job.Family
		}
		return 0
	}
	order := shop.Sorted(func(a, b *sequencing.Job) int { return cmp.Or(cmp.Compare(a.Due, b.Due), family(a)-family(b)) })
	jobs, seen := make([]ontime.Job, len(order)), make([]bool, shop.Families)
	start := 0
	for k, j := range order {
		job := &shop.Jobs[j]
		if first := &shop.Jobs[order[start]]; k == 0 || job.Due != first.Due || family(job) != family(first) {
			if shop.HasSetups() && seen[job.Family] {
				return nil, false
			}
			// Every due date before 0 is equally hopeless.
			groups, start, seen[job.Family] = append(groups, ontime.Group{Due: max(job.Due, -1)}), k, true
		}
		jobs[k] = ontime.Job{ID: j, Time: job.Time, Weight: job.Weight}
		group := &groups[len(groups)-1]
		group.Setup, group.Jobs = job.Setup, jobs[start:k+1:k+1]
	}
	return groups, true
}

func (s *solve) byOnTimeEngine(ctx context.Context, groups []ontime.Group) problems.Solution {
	result := ontime.Search(ctx, groups, 0, s.opts)
	order := make([]int, 0, len(s.shop.Jobs))
	for _, group := range groups {
		for _, job := range group.Jobs {
			if result.Early[job.ID] {
				order = append(order, job.ID)
			}
		}
	}
	order = followedByTheRest(order, len(s.shop.Jobs))
	return result.Solution(s.shop.Solution(order, 0).Schedule, s.shop.Cost(order))
}
