package sublimation

import (
	"cmp"
	"math"
	"math/bits"

	"github.com/schedbench/schedbench/solvers/internal/core"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/shop"
)

const (
	// In fixed point a cost or multiplier has at most costBits, and a path has fewer
	// than 2^timeBits nodes, so no sum comes near unreachable.
	costBits    = 38
	timeBits    = 21
	unreachable = int64(1) << 61
	// fineBits is the most bits that multipliers get below the unit of cost.
	fineBits = 12
	mostJobs = 1000
)

// model is a shop with time in steps and costs in fixed point.
//
// Ties decide whether dominance rules are safe together. Every rule here drops a
// schedule only for one that comes earlier in one canonical order: by cost; if there
// are no waits, by its end; by the ranks of its jobs, from the first on; and by the
// sum of their ends. So the first schedule in that order, the canonical optimum,
// passes them all.
type model struct {
	shop *shop.Shop
	// n is the number of jobs. It also stands for no job: a wait, the source or the sink.
	n int
	// step is the shop's unit of time. The other times count steps.
	step             int64
	horizon, longest int
	time, release    []int
	// instant has the jobs of time 0 and lasting the others. A job's rank is its place in
	// the two lists, one after the other.
	instant, lasting []int
	rank             []int
	// setups has a row for shop.First and then for each job, if there are any.
	setups []int32
	// waits says that idling can pay.
	waits bool
	// shift is the number of bits below the unit of cost, or negative if costs are too large.
	shift int
}

func newModel(s *shop.Shop) *model {
	n := len(s.Jobs)
	m := &model{
		shop:    s,
		n:       n,
		step:    s.TimeUnit(),
		waits:   s.Uses(shop.Releases | shop.Earliness),
		longest: 1,
		time:    make([]int, n),
		release: make([]int, n),
		rank:    make([]int, n),
	}
	m.horizon = int(min(s.Horizon/m.step, 1<<timeBits))
	for j, job := range s.Jobs {
		m.time[j] = int(job.Time / m.step)
		m.release[j] = int(job.Release / m.step)
		m.longest = max(m.longest, m.time[j])
	}
	m.shift = min(costBits-bits.Len64(uint64(m.largestMultiplier())), fineBits)
	m.rankJobs()
	for i := shop.First; i < n && s.HasSetups(); i++ {
		for j := range n {
			m.setups = append(m.setups, int32(min(s.Setup(i, j)/m.step, 1<<timeBits)))
		}
	}
	return m
}

// largestMultiplier allows for every penalty, plus the delay that a job causes.
func (m *model) largestMultiplier() int64 {
	var weights, penalties int64
	for j, job := range m.shop.Jobs {
		weights = core.AddSat(weights, core.AddSat(job.Weight, job.Earliness))
		penalties = core.AddSat(penalties, max(m.shop.Penalty(j, 0), m.shop.Penalty(j, m.shop.Horizon)))
	}
	return core.AddSat(penalties, core.MulSat(weights, m.clock(m.longest)))
}

func byDueThenWeight(a, b *shop.Job) int { return cmp.Or(shop.ByDue(a, b), byWeight(a, b)) }

// byWeight is Smith's order.
func byWeight(a, b *shop.Job) int { return core.CmpProducts(b.Weight, a.Time, a.Weight, b.Time) }

// byEarliness is its mirror image, for early jobs.
func byEarliness(a, b *shop.Job) int {
	return core.CmpProducts(a.Earliness, b.Time, b.Earliness, a.Time)
}

// clock is the shop's time at step t.
func (m *model) clock(t int) int64 { return int64(t) * m.step }

// penalty is the shop's cost of job j if it ends at step t.
func (m *model) penalty(j, t int) int64 { return m.shop.Penalty(j, m.clock(t)) }

func (m *model) setup(i, j int) int {
	if m.setups == nil {
		return 0
	}
	return int(m.setups[(i-shop.First)*m.n+j])
}

// endAfter is the shop's EndAfter in steps, which spares the hot loops a division.
func (m *model) endAfter(setup, j, now int) int { return max(now+setup, m.release[j]) + m.time[j] }

// fixedPoint converts a cost, and confines it to costBits.
func (m *model) fixedPoint(cost float64) int64 {
	const most = 1 << costBits
	return min(max(core.Truncate(math.Ldexp(cost, m.shift)), -most), most)
}

// cost converts back.
func (m *model) cost(scaled int64) float64 { return math.Ldexp(float64(scaled), -m.shift) }

// costs converts the multipliers of the jobs.
func (m *model) costs(multipliers []int64) []float64 {
	costs := make([]float64, m.n)
	for j := range costs {
		costs[j] = m.cost(multipliers[j])
	}
	return costs
}

// roundUp converts from fixed point to a whole cost.
func (m *model) roundUp(scaled int64) int64 { return (scaled-1)>>m.shift + 1 }

// mayJoin reports whether j can start at t, where i ends. Either may be a wait.
func (m *model) mayJoin(i, j, t int) bool {
	switch {
	case i == m.n:
		return j == m.n || m.mayFollowWait(j, t+m.time[j])
	case j == m.n:
		return m.mayPrecedeWait(i, t)
	}
	return i != j && m.mayPrecede(i, j, t)
}

// mayPrecede reports whether job i, ending at t, can have job j right after it, with
// no setup between. Swapping the two moves no other job, so it must not pay.
func (m *model) mayPrecede(i, j, t int) bool {
	start := t - m.time[i]
	if m.release[j] > start {
		return true
	}
	end := t + m.time[j]
	kept := m.penalty(i, t) + m.penalty(j, end)
	swapped := m.penalty(j, start+m.time[j]) + m.penalty(i, end)
	if kept == swapped {
		return m.rank[i] < m.rank[j]
	}
	return kept < swapped
}

// mayFollowWait reports whether job j, ending at t, has a reason to start no earlier.
func (m *model) mayFollowWait(j, t int) bool {
	return t-m.time[j] == m.release[j] || m.penalty(j, t-1) > m.penalty(j, t)
}

// mayPrecedeWait reports whether job j, ending at t, gains nothing by ending later.
func (m *model) mayPrecedeWait(j, t int) bool { return m.penalty(j, t+1) >= m.penalty(j, t) }
