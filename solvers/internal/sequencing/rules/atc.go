package rules

import (
	"math"

	"github.com/schedbench/schedbench/solvers/internal/core"
)

// The slack of a job is scaled by atcLookAhead·p̄, and its setup by atcSetup·√(s̄·p̄).
const atcLookAhead, atcSetup = 2, 0.25

// apparentTardinessCost starts the released job with the greatest
// w/p · exp(−slack/scale) · exp(−setup/scale): the rule of Vepsalainen and Morton
// (1987), with the setup term of Lee, Bhaskaran and Pinedo (1997). The means are
// those of all jobs, so that jobs with slack keep their order as time passes.
func apparentTardinessCost(s *Shop, meter *core.Meter) ([]int, error) {
	return dispatch(s, meter, newATCQueue(s, atcLookAhead, atcSetup))
}

// atcQueue works with a job's score, the negated logarithm of its index.
type atcQueue struct {
	*Shop
	perSlack, perSetup float64
	taken              []bool
	// changes holds all jobs with their family's setup, unless there is a matrix.
	changes atcPool
	// families holds each family's jobs without a setup, if that can matter.
	families []atcPool
}

// atcPool has the scores of jobs without slack, and those of the others at time 0.
type atcPool struct{ urgent, slack core.Heap[int] }

func newATCQueue(s *Shop, lookAhead, setupScale float64) *atcQueue {
	var time, setup float64
	n, shared := float64(len(s.Jobs)), false
	for j, job := range s.Jobs {
		time, setup, shared = time+float64(job.Time)/n, setup+float64(job.Setup)/n, shared || job.Family != j
	}
	if f := float64(len(s.Matrix)); f > 1 {
		setup = 0
		for from, row := range s.Matrix {
			for to, change := range row {
				if from != to {
					setup += float64(change) / (f * (f - 1))
				}
			}
		}
	}
	time = max(time, 1/n)
	q := &atcQueue{Shop: s, perSlack: 1 / (lookAhead * time), taken: make([]bool, len(s.Jobs))}
	if setup > 0 {
		q.perSetup = 1 / (setupScale * math.Sqrt(setup*time))
	}
	if s.Matrix != nil || s.HasSetups() && shared {
		q.families = make([]atcPool, s.Families)
	}
	return q
}

// score takes the slack as given, so that it may be negative. The conversions keep
// a compiler from fusing operations, which would round differently.
func (q *atcQueue) score(j int, slack, setup int64) float64 {
	job := &q.Jobs[j]
	if job.Weight == 0 {
		return math.MaxFloat32
	}
	rate := math.Log(max(float64(job.Time), 1e-9) / float64(job.Weight))
	return rate + float64(float64(slack)*q.perSlack) + float64(float64(setup)*q.perSetup)
}

// orderedBits maps floats to integers of the same order, and back.
func orderedBits(bits int64) int64 { return bits ^ bits>>63&math.MaxInt64 }

func ScoreKey(score float64) int64 { return orderedBits(int64(math.Float64bits(score))) }

func keyScore(key int64) float64 { return math.Float64frombits(uint64(orderedBits(key))) }

func (q *atcQueue) add(j int, now int64) {
	if q.Matrix == nil {
		q.put(&q.changes, j, now)
	}
	if q.families != nil {
		q.put(&q.families[q.Jobs[j].Family], j, now)
	}
}

func (q *atcQueue) put(pool *atcPool, j int, now int64) {
	job, setup := &q.Jobs[j], int64(0)
	if pool == &q.changes {
		setup = job.Setup
	}
	if latest := job.Due - job.Time; latest > now {
		pool.slack.Push(ScoreKey(q.score(j, latest, setup)), j)
	} else {
		pool.urgent.Push(ScoreKey(q.score(j, 0, setup)), j)
	}
}

// best returns a pool's job of least score, or -1. A job whose slack has run out
// only looks better than it is, so it can wait to be moved until it comes first.
func (q *atcQueue) best(pool *atcPool, now int64) (job int, score float64) {
	job, score = -1, math.Inf(1)
	for len(pool.slack) > 0 {
		top := pool.slack[0]
		if j := top.Value; !q.taken[j] && q.Jobs[j].Due-q.Jobs[j].Time > now {
			job, score = j, keyScore(top.Key)-float64(float64(now)*q.perSlack)
			break
		}
		if pool.slack.Pop(); !q.taken[top.Value] {
			q.put(pool, top.Value, now)
		}
	}
	for len(pool.urgent) > 0 && q.taken[pool.urgent[0].Value] {
		pool.urgent.Pop()
	}
	if len(pool.urgent) > 0 && keyScore(pool.urgent[0].Key) <= score {
		return pool.urgent[0].Value, keyScore(pool.urgent[0].Key)
	}
	return job, score
}

func (q *atcQueue) take(last int, now int64) int {
	job, score := q.best(&q.changes, now)
	rivals := q.families
	if q.Matrix == nil && rivals != nil {
		if rivals = nil; last != First {
			rivals = q.families[q.Jobs[last].Family:][:1]
		}
	}
	for f := range rivals {
		if j, own := q.best(&rivals[f], now); j >= 0 {
			if own += float64(float64(q.Setup(last, j)) * q.perSetup); own < score {
				job, score = j, own
			}
		}
	}
	q.taken[job] = true
	return job
}
