package rules

import (
	"github.com/schedbench/schedbench/solvers/internal/core"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/shop"
)

// mooreHodgson adds jobs by due date and, while the last is late, drops the one
// with the most time for its weight. With setups or release dates a drop may free
// less time than it counts on, so a second pass drops what is still late.
func mooreHodgson(s *shop.Shop, meter *core.Meter) ([]int, error) {
	byDue, err := earliestDueDate(s, meter)
	if err != nil {
		return nil, err
	}
	byRatio, err := weightedShortestTime(s, meter)
	if err != nil {
		return nil, err
	}
	rank := shop.Places(byRatio)
	dropped := make([]bool, len(byDue))
	// kept has the time that each job takes, under its negated rank.
	var kept core.Heap[int64]
	var now int64
	last := shop.First
	for _, j := range byDue {
		job := &s.Jobs[j]
		if s.EndAfter(0, j, 0) > job.Due {
			dropped[j] = true
			continue
		}
		kept.Push(-int64(rank[j]), s.Setup(last, j)+job.Time)
		now = s.End(last, j, now)
		for now > job.Due && !dropped[j] {
			worst := kept[0]
			kept.Pop()
			dropped[byRatio[-worst.Key]] = true
			now = s.Calendar.Earliest(s.Calendar.Worked(now) - worst.Value)
		}
		if !dropped[j] {
			last = j
		}
		if err := meter.Spend(stepsPerJob); err != nil {
			return nil, err
		}
	}
	return lateJobsLast(s, byDue, dropped), nil
}

// lateJobsLast moves to the end the jobs that are dropped, or late without those.
func lateJobsLast(s *shop.Shop, order []int, dropped []bool) []int {
	var onTime, late []int
	prefix := shop.Empty
	for _, j := range order {
		longer := s.Append(prefix, j)
		if dropped[j] || longer.End > s.Jobs[j].Due {
			late = append(late, j)
			continue
		}
		onTime = append(onTime, j)
		prefix = longer
	}
	return append(onTime, late...)
}
