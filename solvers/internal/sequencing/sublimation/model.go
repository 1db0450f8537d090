package sublimation

import (
	"cmp"
	"math/bits"

	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/solvers/internal/core"
	sequencing "github.com/schedbench/schedbench/solvers/internal/sequencing/shop"
)

const (
	// A scaled cost or multiplier has at most costBits, and a path has fewer than
	// 2^timeBits nodes, so no sum comes near unreachable.
	costBits, timeBits = 38, 21
	unreachable        = int64(1) << 61
	// fineBits is the most bits that multipliers get below the unit of cost.
	fineBits = 12
	mostJobs = 1000
)

// model is a shop with time in steps and costs in fixed point.
//
// Ties decide whether dominance rules are safe together. Every rule here drops a
// schedule only for one that comes earlier in one order: by cost; if there
// are no waits, by its end; by the ranks of its jobs, from the first on; and by the
// sum of their ends. So the first optimum in that order, the canonical one,
// passes them all.
type model struct {
	shop *sequencing.Shop
	// n is the number of jobs. It also stands for no job: a wait, the source or the sink.
	n int
	// step divides every time that matters. The other times count steps.
	step             int64
	horizon, longest int
	time, release    []int
	// rank is a job's place in due-date order.
	rank []int
	// waits says that idling can pay.
	waits bool
	// shift is the number of bits below the unit of cost, or negative if costs are too large.
	shift int
}

func newModel(shop *sequencing.Shop) *model {
	n := len(shop.Jobs)
	m := &model{shop: shop, n: n, step: stepOf(shop), waits: shop.HasReleases() || shop.HasEarliness(), time: make([]int, n), release: make([]int, n), rank: make([]int, n)}
	m.horizon = int(min(shop.Horizon/m.step, 1<<timeBits))
	var weights, dearest int64
	for j, job := range shop.Jobs {
		m.time[j], m.release[j] = int(job.Time/m.step), int(job.Release/m.step)
		m.longest = max(m.longest, m.time[j])
		weights = core.AddSat(weights, core.AddSat(job.Weight, job.Earliness))
		dearest = core.AddSat(dearest, max(shop.Penalty(j, 0), shop.Penalty(j, shop.Horizon)))
	}
	// A multiplier is about a job's cost plus the delay that it causes.
	m.shift = min(costBits-bits.Len64(uint64(core.AddSat(dearest, core.MulSat(weights, int64(m.longest)*m.step)))), fineBits)
	for place, j := range shop.Sorted(func(a, b *sequencing.Job) int { return cmp.Or(cmp.Compare(a.Due, b.Due), byWeight(a, b)) }) {
		m.rank[j] = place
	}
	return m
}

// stepOf returns the greatest common divisor of the times that a job's end can depend on.
func stepOf(shop *sequencing.Shop) (step int64) {
	take := func(x int64) {
		for x != 0 {
			step, x = x, step%x
		}
	}
	for _, job := range shop.Jobs {
		take(job.Time)
		take(job.Release)
		take(job.Setup)
		if shop.HasEarliness() {
			take(max(job.Due, 0))
		}
	}
	for _, row := range shop.Matrix {
		for _, setup := range row {
			take(setup)
		}
	}
	return max(step, 1)
}

// byWeight is Smith's order, and byEarliness its mirror image for early jobs.
func byWeight(a, b *sequencing.Job) int { return core.CmpProducts(b.Weight, a.Time, a.Weight, b.Time) }
func byEarliness(a, b *sequencing.Job) int {
	return core.CmpProducts(a.Earliness, b.Time, b.Earliness, a.Time)
}

// penalty is the unscaled cost of job j if it ends at step t.
func (m *model) penalty(j, t int) int64 {
	job := &m.shop.Jobs[j]
	late := int64(t)*m.step - job.Due
	switch {
	case late <= 0:
		return -late * job.Earliness
	case m.shop.Objective == problems.KindTardyJobs:
		return job.Weight
	}
	return late * job.Weight
}

func (m *model) setup(i, j int) int { return int(m.shop.Setup(i, j) / m.step) }

// mayPrecede reports whether job i, ending at t, can have job j right after it,
// with no setup between: only if swapping the two does not pay.
func (m *model) mayPrecede(i, j, t int) bool {
	start, end := t-m.time[i], t+m.time[j]
	if m.release[j] > start {
		return true
	}
	gain := m.penalty(i, t) + m.penalty(j, end) - m.penalty(j, start+m.time[j]) - m.penalty(i, end)
	return gain < 0 || gain == 0 && m.rank[i] < m.rank[j]
}

// mayFollowWait reports whether job j, ending at t, has a reason to start no earlier.
func (m *model) mayFollowWait(j, t int) bool {
	return t-m.time[j] == m.release[j] || m.penalty(j, t-1) > m.penalty(j, t)
}

// mayPrecedeWait reports whether job j, ending at t, gains nothing by ending later.
func (m *model) mayPrecedeWait(j, t int) bool { return m.penalty(j, t+1) >= m.penalty(j, t) }
