package rules

import (
	"cmp"

	"github.com/schedbench/schedbench/solvers/internal/core"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/shop"
)

// stepsPerJob is what a rule charges the meter for a job's heap operations.
const stepsPerJob = 250

// noJob is what an empty queue offers.
const noJob = -1

// queue holds the released jobs of a dispatching rule. The clock never runs back.
type queue interface {
	add(j int, now int64)
	// take removes the job that is to follow last.
	take(last int, now int64) int
}

// dispatch lets the queue choose whenever the machine is free. It waits only if no
// job is released. Where late jobs are counted, one that would be late is put off to the end.
func dispatch(s *shop.Shop, meter *core.Meter, q queue) ([]int, error) {
	arrivals, err := shop.SortedBy(s, meter, releaseOf, cmp.Compare[int64])
	if err != nil {
		return nil, err
	}
	order := make([]int, 0, len(arrivals))
	var late []int
	var now, end int64
	last := shop.First
	unreleased := arrivals
	stepsPerChoice := stepsPerJob
	if _, weighsSetups := q.(*atcQueue); weighsSetups {
		stepsPerChoice += 20 * len(s.Matrix)
	}
	// The i-th choice can be made once i jobs have arrived.
	for _, arrival := range arrivals {
		now = max(now, end, s.Jobs[arrival].Release)
		for len(unreleased) > 0 && s.Jobs[unreleased[0]].Release <= now {
			q.add(unreleased[0], now)
			unreleased = unreleased[1:]
			if err := meter.Spend(stepsPerJob); err != nil {
				return nil, err
			}
		}
		j := q.take(last, now)
		next := s.End(last, j, end)
		if s.CountsLateJobs() && next > s.Jobs[j].Due {
			late = append(late, j)
		} else {
			order = append(order, j)
			last = j
			end = next
		}
		if err := meter.Spend(stepsPerChoice); err != nil {
			return nil, err
		}
	}
	return append(order, late...), nil
}

// ByPriority is the rule that starts the released job that comes first in a list of all jobs.
func ByPriority(list []int) Rule {
	return Rule{build: func(s *shop.Shop, meter *core.Meter) ([]int, error) {
		return dispatch(s, meter, newRankQueue(list))
	}}
}

// schrage starts the released job with the earliest due date.
func schrage(s *shop.Shop, meter *core.Meter) ([]int, error) {
	byDue, err := earliestDate(s, meter)
	if err != nil {
		return nil, err
	}
	return dispatch(s, meter, newRankQueue(byDue))
}

// rankQueue gives out jobs in a fixed order of priority.
type rankQueue struct {
	order, rank []int
	heap        core.Heap[struct{}]
}

func newRankQueue(order []int) *rankQueue {
	return &rankQueue{order: order, rank: shop.Places(order)}
}

func (q *rankQueue) add(j int, _ int64) { q.heap.Push(int64(q.rank[j]), struct{}{}) }

func (q *rankQueue) first() int { return q.order[q.heap[0].Key] }

func (q *rankQueue) take(int, int64) int {
	j := q.first()
	q.heap.Pop()
	return j
}

// latestStart is the time at which a job's slack runs out.
func latestStart(job *shop.Job) int64 { return job.Due - job.Time }
