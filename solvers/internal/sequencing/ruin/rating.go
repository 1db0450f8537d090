package ruin

import (
	"slices"

	"github.com/schedbench/schedbench/solvers/internal/sequencing/shop"
)

// rated is an order that keeps the precedences.
type rated struct {
	order []int
	warp  float64
	// cost is shop.Infeasible with time warp. With earliness it may be too high.
	cost int64
	// told says that News has returned the order.
	told bool
}

func (a rated) isBelow(b rated) bool { return a.warp < b.warp || a.warp == b.warp && a.cost < b.cost }

// rate takes linear time. It prices earliness in the harmless timing, since the shop's timing of
// a poor order takes far longer.
func (s *Search) rate(order []int) rated {
	sh := s.shop
	s.meter.Charge(3 * s.timing)
	ends, warp := warpedEnds(sh, order)
	if warp > 0 {
		return rated{order: order, warp: warp, cost: shop.Infeasible}
	}
	if !sh.HasEarliness() {
		return rated{order: order, cost: sh.Cost(order)}
	}
	waitHarmlessly(sh, order, ends)
	done := make([]bool, len(sh.Jobs))
	var cost int64
	last := shop.First
	for q, j := range order {
		cost += sh.SetupCost(last, j) + sh.Penalty(j, ends[q])
		done[j] = true
		last = j
	}
	for j := range done {
		if !done[j] {
			cost += sh.RejectCost(j)
		}
	}
	return rated{order: order, cost: cost + sh.Closing(last, 0)}
}

// warpedEnds times an order on the clock, as early as possible, and sums its time warp.
func warpedEnds(s *shop.Shop, order []int) (ends []int64, warp float64) {
	ends = make([]int64, len(order))
	last := shop.First
	var now int64
	for q, j := range order {
		now = s.End(last, j, now)
		if deadline := max(s.Deadline(j), -1); now > deadline {
			warp += float64(now - deadline)
			now = max(deadline, 0)
		}
		ends[q] = now
		last = j
	}
	return ends, warp
}

// waitHarmlessly is line.waitHarmlessly on the clock.
func waitHarmlessly(s *shop.Shop, order []int, ends []int64) {
	limit := s.Horizon
	for q, j := range slices.Backward(order) {
		job := &s.Jobs[j]
		if wanted := min(limit, job.Due, s.Deadline(j)); job.Earliness > job.Holding && wanted > ends[q] {
			ends[q] = max(ends[q], s.EndBy(j, wanted))
		}
		if q > 0 {
			limit = s.LatestFree(s.Setup(order[q-1], j), j, ends[q])
		}
	}
}

// timingWork is about the steps of one pass over an order.
func timingWork(s *shop.Shop) int {
	perJob := 20
	if s.Uses(shop.Downtime) {
		perJob = 120
	}
	work := perJob * len(s.Jobs)
	for j := range s.Jobs {
		work += len(s.After(j))
	}
	return work
}
