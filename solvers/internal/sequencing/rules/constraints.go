package rules

import (
	"slices"

	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/shop"
)

// withDeadlinesDue returns the shop with each due date brought forward to the deadline.
// Makespan has no due dates to keep.
func withDeadlinesDue(s *shop.Shop) *shop.Shop {
	if !s.Uses(shop.Deadlines) {
		return s
	}
	jobs := slices.Clone(s.Jobs)
	for j := range jobs {
		if s.Objective == problems.KindMakespan {
			jobs[j].Due = s.Horizon
		}
		jobs[j].Due = min(jobs[j].Due, s.Deadline(j))
	}
	return s.Variant(s.Objective, jobs)
}

// predecessorsFirst moves each job that comes too late to just before the first job that
// must follow it. On due-date order this is Lawler's rule of modified due dates.
func predecessorsFirst(s *shop.Shop, order []int) []int {
	if !s.Uses(shop.Precedences) {
		return order
	}
	places := shop.Places(order)
	kept := make([]int, 0, len(order))
	placed := make([]bool, len(order))
	var place func(j int)
	place = func(j int) {
		if placed[j] {
			return
		}
		placed[j] = true
		for _, i := range slices.SortedFunc(slices.Values(s.After(j)), func(a, b int) int { return places[a] - places[b] }) {
			place(i)
		}
		kept = append(kept, j)
	}
	for _, j := range order {
		place(j)
	}
	return kept
}

// withoutLosses leaves out each optional job that, in its turn, would miss its deadline
// or cost more than its price. The order keeps the precedences.
func withoutLosses(s *shop.Shop, order []int) []int {
	if !s.Uses(shop.OptionalJobs) {
		return order
	}
	needed := neededJobs(s, order)
	done := make([]bool, len(order))
	kept := make([]int, 0, len(order))
	last := shop.First
	var now int64
	for _, j := range order {
		end := s.End(last, j, now)
		blocked := end > s.Deadline(j) || slices.ContainsFunc(s.After(j), func(i int) bool { return !done[i] })
		dear := s.SetupCost(last, j)+s.LeastPenaltyFrom(j, end) > s.RejectCost(j)
		if !needed[j] && (blocked || dear) {
			continue
		}
		kept = append(kept, j)
		done[j] = true
		last = j
		now = end
	}
	return kept
}

// neededJobs marks the jobs that are not optional, and all that must come before those.
func neededJobs(s *shop.Shop, order []int) []bool {
	needed := make([]bool, len(order))
	for _, j := range slices.Backward(order) {
		needed[j] = needed[j] || !s.IsOptional(j)
		for _, i := range s.After(j) {
			needed[i] = needed[i] || needed[j]
		}
	}
	return needed
}
