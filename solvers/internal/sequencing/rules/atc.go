package rules

import (
	"math"
	"slices"

	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/solvers/internal/core"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/shop"
)

// Scales are the parameters of the apparent tardiness cost. A job's slack is divided
// by LookAhead·p̄, and its setup by Setup·√(s̄·p̄).
type Scales struct{ LookAhead, Setup float64 }

// DefaultScales are those of ATC. Published versions differ in theirs; these are the
// same for every instance.
var DefaultScales = Scales{LookAhead: 2, Setup: 0.25}

// ScaledATC is the rule that starts the released job with the greatest index
// w/p · exp(−slack/scale) · exp(−setup/scale): that of Vepsalainen and Morton (1987),
// with the setup term of Lee, Bhaskaran and Pinedo (1997). The mean time p̄ and mean
// setup s̄ are those of all jobs, not of those that remain, so that jobs with slack
// keep their order as time passes.
func ScaledATC(scales Scales) Rule {
	return Rule{build: func(s *shop.Shop, meter *core.Meter) ([]int, error) {
		return dispatch(s, meter, newATCQueue(s, scales))
	}}
}

// batchedSchrage is the best of several rules that put off an urgent job to save a
// setup: ATC on jobs that all have the same w/p, and all have slack.
func batchedSchrage(s *shop.Shop, meter *core.Meter) ([]int, error) {
	var earliest int64
	for _, job := range s.Jobs {
		earliest = min(earliest, job.Due)
	}
	jobs := slices.Clone(s.Jobs)
	for j := range jobs {
		job := &jobs[j]
		job.Weight = max(job.Time, 1)
		job.Due = min(job.Due-earliest, problems.MaxValue) + s.Horizon
	}
	relaxed := s.Variant(s.Objective, jobs)

	var best []int
	var least int64
	scales := Scales{LookAhead: 1, Setup: 1}
	for {
		order, err := dispatch(s, meter, newATCQueue(relaxed, scales))
		if err != nil {
			return nil, err
		}
		cost := s.Cost(order)
		if best == nil || cost < least {
			best, least = order, cost
		}
		scales.LookAhead *= 4
		if !s.HasSetups() || scales.LookAhead >= float64(len(jobs)) {
			return best, nil
		}
	}
}

// nearestNeighbour starts the released job with the shortest setup: ATC on jobs that
// differ in nothing else.
func nearestNeighbour(s *shop.Shop, meter *core.Meter) ([]int, error) {
	jobs := make([]shop.Job, len(s.Jobs))
	for j, job := range s.Jobs {
		jobs[j] = shop.Job{Time: 1, Weight: 1, Family: job.Family, Setup: job.Setup}
	}
	q := newATCQueue(s.Variant(s.Objective, jobs), DefaultScales)
	q.perSetup = 1
	return dispatch(s, meter, q)
}

// atcQueue works with a job's score, the negated logarithm of its index.
type atcQueue struct {
	shop *shop.Shop
	// perSlack and perSetup are what a unit of each adds to a score.
	perSlack, perSetup float64
	taken              []bool
	// changes holds all jobs with their family's setup, unless there is a matrix.
	changes atcPool
	// families holds each family's jobs without a setup, if that can matter.
	families []atcPool
}

// atcPool has the scores of the urgent jobs, which have no slack, and those of the
// others at time 0.
type atcPool struct{ urgent, slack core.Heap[int] }

func newATCQueue(s *shop.Shop, scales Scales) *atcQueue {
	time := meanTime(s)
	setup := meanSetup(s)
	q := &atcQueue{shop: s, perSlack: 1 / (scales.LookAhead * time), taken: make([]bool, len(s.Jobs))}
	if setup > 0 {
		q.perSetup = 1 / (scales.Setup * math.Sqrt(setup*time))
	}
	canSaveSetups := s.HasSetups() && !eachItsOwnFamily(s)
	if s.Matrix != nil || canSaveSetups {
		q.families = make([]atcPool, s.Families)
	}
	return q
}

// meanTime is positive even if all times are 0.
func meanTime(s *shop.Shop) float64 {
	n := float64(len(s.Jobs))
	var mean float64
	for j := range s.Jobs {
		mean += float64(s.Jobs[j].Time) / n
	}
	return max(mean, 1/n)
}

// meanSetup is over the changes of the matrix, or else over the jobs.
func meanSetup(s *shop.Shop) float64 {
	var mean float64
	if len(s.Matrix) < 2 {
		for j := range s.Jobs {
			mean += float64(s.Jobs[j].Setup) / float64(len(s.Jobs))
		}
		return mean
	}
	changes := float64(len(s.Matrix)) * float64(len(s.Matrix)-1)
	for from, row := range s.Matrix {
		for to, setup := range row {
			if from != to {
				mean += float64(setup) / changes
			}
		}
	}
	return mean
}

func eachItsOwnFamily(s *shop.Shop) bool {
	for j := range s.Jobs {
		if s.Jobs[j].Family != j {
			return false
		}
	}
	return true
}

// score takes the slack as given, so that it may be negative. The conversions keep
// a compiler from fusing operations, which would round differently.
func (q *atcQueue) score(j int, slack, setup int64) float64 {
	job := &q.shop.Jobs[j]
	if job.Weight == 0 {
		return math.MaxFloat32
	}
	rate := core.Log(max(float64(job.Time), 1e-9) / float64(job.Weight))
	return rate + float64(float64(slack)*q.perSlack) + float64(float64(setup)*q.perSetup)
}

// orderedBits maps the bits of floats to integers of the same order, and back.
func orderedBits(bits int64) int64 { return bits ^ (bits >> 63 & math.MaxInt64) }

func keyOf(score float64) int64 { return orderedBits(int64(math.Float64bits(score))) }

func scoreOf(key int64) float64 { return math.Float64frombits(uint64(orderedBits(key))) }

func (q *atcQueue) add(j int, now int64) {
	if q.shop.Matrix == nil {
		q.put(&q.changes, j, now)
	}
	if q.families != nil {
		q.put(&q.families[q.shop.Jobs[j].Family], j, now)
	}
}

func (q *atcQueue) put(pool *atcPool, j int, now int64) {
	var setup int64
	if pool == &q.changes {
		setup = q.shop.Setup(shop.First, j)
	}
	latest := latestStart(&q.shop.Jobs[j])
	if latest > now {
		pool.slack.Push(keyOf(q.score(j, latest, setup)), j)
	} else {
		pool.urgent.Push(keyOf(q.score(j, 0, setup)), j)
	}
}

// best returns a pool's job of least score, or noJob. A job whose slack has run out
// only looks better than it is, so it can wait to be moved until it comes first.
func (q *atcQueue) best(pool *atcPool, now int64) (job int, score float64) {
	job, score = noJob, math.Inf(1)
	for len(pool.slack) > 0 {
		top := pool.slack[0]
		j := top.Value
		if !q.taken[j] && latestStart(&q.shop.Jobs[j]) > now {
			job = j
			score = scoreOf(top.Key) - float64(float64(now)*q.perSlack)
			break
		}
		pool.slack.Pop()
		if !q.taken[j] {
			q.put(pool, j, now)
		}
	}
	for len(pool.urgent) > 0 && q.taken[pool.urgent[0].Value] {
		pool.urgent.Pop()
	}
	if len(pool.urgent) > 0 && scoreOf(pool.urgent[0].Key) <= score {
		return pool.urgent[0].Value, scoreOf(pool.urgent[0].Key)
	}
	return job, score
}

// rivals returns the families whose jobs may score otherwise than in changes.
func (q *atcQueue) rivals(last int) []atcPool {
	switch {
	case q.shop.Matrix != nil:
		return q.families
	case q.families == nil || last == shop.First:
		return nil
	}
	family := q.shop.Jobs[last].Family
	return q.families[family : family+1]
}

func (q *atcQueue) take(last int, now int64) int {
	job, least := q.best(&q.changes, now)
	rivals := q.rivals(last)
	for f := range rivals {
		j, score := q.best(&rivals[f], now)
		if j == noJob {
			continue
		}
		score += float64(float64(q.shop.Setup(last, j)) * q.perSetup)
		if score < least {
			job, least = j, score
		}
	}
	q.taken[job] = true
	return job
}
