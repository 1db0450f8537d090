package rules

import (
	"math"
	"math/bits"

	"github.com/schedbench/schedbench/solvers/internal/core"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/shop"
)

// modifiedDueDate starts the released job of least max(p, d − t)/w: the rule of
// Baker and Bertrand (1982), with the weights of Kanet and Li (2004).
func modifiedDueDate(s *shop.Shop, meter *core.Meter) ([]int, error) {
	byDue, err := earliestDueDate(s, meter)
	if err != nil {
		return nil, err
	}
	byRatio, err := weightedShortestTime(s, meter)
	if err != nil {
		return nil, err
	}
	q := &mddQueue{
		jobs:   s.Jobs,
		urgent: newRankQueue(byRatio),
		leaf:   shop.Places(byDue),
		tree:   make([]match, 2<<bits.Len(uint(len(byDue)))),
	}
	for i := range q.tree {
		q.tree[i] = noMatch
	}
	return dispatch(s, meter, q)
}

// mddQueue keeps the urgent jobs, those without slack, by p/w. The order of the others
// by (d − t)/w changes with time, so they play a kinetic tournament, whose leaves are
// in due-date order.
type mddQueue struct {
	jobs   []shop.Job
	urgent *rankQueue
	// leaf is each job's place among the leaves.
	leaf []int
	// tree has its root at 1, and the children of i at 2i and 2i + 1.
	tree []match
}

// match is a node of the tournament: its winner, and the time at which it or a
// match below it must be replayed.
type match struct {
	job                  int
	due, weight, expires int64
}

var noMatch = match{job: noJob, expires: math.MaxInt64}

func (q *mddQueue) add(j int, now int64) {
	job := &q.jobs[j]
	if latestStart(job) <= now {
		q.urgent.add(j, now)
		return
	}
	q.setLeaf(j, match{job: j, due: job.Due, weight: job.Weight, expires: math.MaxInt64})
}

// setLeaf lets the matches above the leaf expire.
func (q *mddQueue) setLeaf(j int, m match) {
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
	earlier, later := &q.tree[2*at], &q.tree[2*at+1]
	winner := earlier
	expires := min(earlier.expires, later.expires)
	if earlier.job == noJob {
		winner = later
	} else if later.weight > earlier.weight {
		// The heavier job leads until the earlier due date is near enough.
		overtaken := earlier.due - core.MulDiv(later.due-earlier.due, earlier.weight, later.weight-earlier.weight)
		if overtaken > now {
			winner = later
			expires = min(expires, overtaken)
		}
	}
	q.tree[at] = *winner
	q.tree[at].expires = expires
}

// leader returns the tournament's winner, once it is a job that still has slack.
func (q *mddQueue) leader(now int64) match {
	for {
		q.replay(1, now)
		best := q.tree[1]
		if best.job == noJob || latestStart(&q.jobs[best.job]) > now {
			return best
		}
		q.setLeaf(best.job, noMatch)
		q.urgent.add(best.job, now)
	}
}

func (q *mddQueue) take(last int, now int64) int {
	best := q.leader(now)
	if best.job == noJob {
		return q.urgent.take(last, now)
	}
	if len(q.urgent.heap) > 0 {
		rival := timePerWeight(&q.jobs[q.urgent.first()])
		if rival.compare(ratio{best.due - now, best.weight}) <= 0 {
			return q.urgent.take(last, now)
		}
	}
	q.setLeaf(best.job, noMatch)
	return best.job
}
