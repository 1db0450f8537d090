package rules

import (
	"cmp"
	"math"
	"math/bits"

	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/solvers/internal/core"
)

// StepsPerJob is what a rule charges the meter for a job's heap operations.
const StepsPerJob = 16

// queue holds the released jobs of a dispatching rule. The clock never runs back.
type queue interface {
	add(j int, now int64)
	// take removes the job that is to follow last.
	take(last int, now int64) int
}

// dispatch lets the queue choose whenever the machine is free. It waits only if no
// job is released. In tardy-jobs, a job that would be late is put off to the end.
func dispatch(s *Shop, meter *core.Meter, q queue) ([]int, error) {
	arrivals, err := SortedBy(s, meter, func(job *Job) int64 { return job.Release }, cmp.Compare[int64])
	if err != nil {
		return nil, err
	}
	order, late := make([]int, 0, len(arrivals)), []int(nil)
	now, end, last, released := int64(0), int64(0), First, 0
	for _, first := range arrivals {
		now = max(now, end, s.Jobs[first].Release)
		for ; released < len(arrivals) && s.Jobs[arrivals[released]].Release <= now; released++ {
			q.add(arrivals[released], now)
			if err := meter.Spend(StepsPerJob); err != nil {
				return nil, err
			}
		}
		j := q.take(last, now)
		if next := s.End(last, j, end); s.Objective == problems.KindTardyJobs && next > s.Jobs[j].Due {
			late = append(late, j)
		} else {
			order, end, last = append(order, j), next, j
		}
		if err := meter.Spend(StepsPerJob + len(s.Matrix)); err != nil {
			return nil, err
		}
	}
	return append(order, late...), nil
}

// rankQueue gives out jobs in a fixed order of priority.
type rankQueue struct {
	order, rank []int
	heap        core.Heap[struct{}]
}

func newRankQueue(order []int) *rankQueue { return &rankQueue{order: order, rank: Places(order)} }

func (q *rankQueue) add(j int, _ int64) { q.heap.Push(int64(q.rank[j]), struct{}{}) }

func (q *rankQueue) first() int { return q.order[q.heap[0].Key] }

func (q *rankQueue) take(int, int64) int {
	j := q.first()
	q.heap.Pop()
	return j
}

// schrage starts the released job with the earliest due date.
func schrage(s *Shop, meter *core.Meter) ([]int, error) {
	byDue, err := earliestDueDate(s, meter)
	if err != nil {
		return nil, err
	}
	return dispatch(s, meter, newRankQueue(byDue))
}

// modifiedDueDate starts the released job of least max(p, d − t)/w: the rule of
// Baker and Bertrand (1982), with the weights of Kanet and Li (2004).
func modifiedDueDate(s *Shop, meter *core.Meter) ([]int, error) {
	byDue, err := earliestDueDate(s, meter)
	if err != nil {
		return nil, err
	}
	byRatio, err := weightedShortestTime(s, meter)
	if err != nil {
		return nil, err
	}
	q := &mddQueue{jobs: s.Jobs, urgent: newRankQueue(byRatio), byDue: byDue, leaf: Places(byDue)}
	q.tree = make([]match, 2<<bits.Len(uint(len(byDue))))
	for i := range q.tree {
		q.tree[i] = noMatch
	}
	return dispatch(s, meter, q)
}

// mddQueue keeps the jobs without slack by p/w. The order of the others by
// (d − t)/w changes with time, so they play a kinetic tournament, whose leaves are
// in due-date order.
type mddQueue struct {
	jobs        []Job
	urgent      *rankQueue
	byDue, leaf []int
	tree        []match
}

// match is a node of the tournament: its winner, and the time at which it or a
// match below it must be replayed.
type match struct {
	job                  int
	due, weight, expires int64
}

var noMatch = match{job: -1, expires: math.MaxInt64}

func (q *mddQueue) add(j int, now int64) {
	if job := &q.jobs[j]; job.Due-job.Time <= now {
		q.urgent.add(j, now)
	} else {
		q.set(j, match{j, job.Due, job.Weight, math.MaxInt64})
	}
}

func (q *mddQueue) set(j int, m match) {
	at := len(q.tree)/2 + q.leaf[j]
	q.tree[at] = m
	for at /= 2; at > 0 && q.tree[at].expires > 0; at /= 2 {
		q.tree[at].expires = 0
	}
}

func (q *mddQueue) replay(at int, now int64) {
	if q.tree[at].expires > now {
		return
	}
	q.replay(2*at, now)
	q.replay(2*at+1, now)
	winner, later := q.tree[2*at], &q.tree[2*at+1]
	expires := min(winner.expires, later.expires)
	if winner.job < 0 {
		winner = *later
	} else if later.weight > winner.weight {
		// The heavier job leads until the earlier due date is near enough.
		if from := winner.due - core.MulDiv(later.due-winner.due, winner.weight, later.weight-winner.weight); from > now {
			winner, expires = *later, min(expires, from)
		}
	}
	winner.expires = expires
	q.tree[at] = winner
}

func (q *mddQueue) take(last int, now int64) int {
	for {
		q.replay(1, now)
		best := q.tree[1]
		if best.job < 0 {
			return q.urgent.take(last, now)
		}
		if best.due-q.jobs[best.job].Time <= now {
			q.set(best.job, noMatch)
			q.urgent.add(best.job, now)
			continue
		}
		if len(q.urgent.heap) > 0 {
			if rival := &q.jobs[q.urgent.first()]; (ratio{rival.Time, rival.Weight}).compare(ratio{best.due - now, best.weight}) <= 0 {
				return q.urgent.take(last, now)
			}
		}
		q.set(best.job, noMatch)
		return best.job
	}
}

// ByPriority starts the released job that comes first in a list of all jobs.
func ByPriority(s *Shop, meter *core.Meter, list []int) ([]int, error) {
	return dispatch(s, meter, newRankQueue(list))
}
