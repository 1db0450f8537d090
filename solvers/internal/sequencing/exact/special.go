package exact

import (
	"cmp"
	"context"

	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/solvers/internal/ontime"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/proof"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/rules"
	sequencing "github.com/schedbench/schedbench/solvers/internal/sequencing/shop"
)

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
	order := make([]int, 0, len(s.Shop.Jobs))
	for _, group := range groups {
		for _, job := range group.Jobs {
			if result.Early[job.ID] {
				order = append(order, job.ID)
			}
		}
	}
	s.opts.Progress = nil
	s.Proof = proof.New(ctx, s.Shop, s.opts)
	s.OfferPrefix(order)
	return result.Solution(s.Solution().Schedule, s.Upper)
}
