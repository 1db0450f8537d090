package ruin

import (
	"cmp"
	"slices"

	"github.com/schedbench/schedbench/solvers/internal/core"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/shop"
)

// dispatcher turns a list of all jobs into an order that keeps the precedences, and tries to
// keep the deadlines.
type dispatcher struct {
	shop *shop.Shop
	must []bool
	// urgent has the jobs that must be done, by deadline. If all that are left follow that
	// order, each should end by its entry in latest.
	urgent []int
	latest []int64
}

func newDispatcher(s *shop.Shop) *dispatcher {
	d := &dispatcher{shop: s, must: required(s)}
	order := slices.DeleteFunc(indexOrder(len(s.Jobs)), func(j int) bool { return !d.must[j] })
	slices.SortFunc(order, func(i, j int) int {
		a, b := &s.Jobs[i], &s.Jobs[j]
		return cmp.Or(cmp.Compare(s.Deadline(i), s.Deadline(j)), shop.ByDue(a, b), cmp.Compare(a.Release, b.Release), i-j)
	})
	d.urgent = withPrecedences(s, order)
	d.latest = make([]int64, len(d.urgent))
	limit := int64(shop.NoDeadline)
	for q, j := range slices.Backward(d.urgent) {
		limit = min(limit, s.Deadline(j))
		d.latest[q] = limit
		if q > 0 && limit < s.Horizon {
			limit = s.LatestFree(s.Setup(d.urgent[q-1], j), j, max(limit, 0))
		}
	}
	return d
}

// plan is an order in the making.
type plan struct {
	*dispatcher
	order []int
	last  int
	end   int64
	// decided marks the jobs that are done or left out.
	done, decided []bool
	// due is the first place of urgent whose job is not done.
	due int
}

// dispatch takes the job with the cheapest changeover among the next so many of the list. The
// most urgent job goes first whenever that one would make it too late.
func (d *dispatcher) dispatch(priority []int, reach int, meter *core.Meter) ([]int, error) {
	s := d.shop
	n := len(s.Jobs)
	p := plan{dispatcher: d, order: make([]int, 0, n), last: shop.First, done: make([]bool, n), decided: make([]bool, n)}
	waiting := withPrecedences(s, priority)
	for len(waiting) > 0 {
		if p.decided[waiting[0]] {
			waiting = waiting[1:]
			continue
		}
		near := waiting[:min(reach, len(waiting))]
		if err := meter.Spend(100 + 10*len(near)); err != nil {
			return nil, err
		}
		k := p.nearest(near)
		j := near[k]
		copy(near[1:], near[:k])
		near[0] = j
		p.decide(j)
	}
	return p.order, nil
}

// nearest returns an index into jobs, of which the first is ready.
func (p *plan) nearest(jobs []int) (best int) {
	s := p.shop
	isOpen := func(i int) bool { return !p.decided[i] }
	leastCost, leastWait := int64(shop.Infeasible), int64(0)
	for k, j := range jobs {
		cost := s.SetupCost(p.last, j)
		wait := max(s.Setup(p.last, j), s.Jobs[j].Release-p.end)
		nearer := cost < leastCost || cost == leastCost && wait < leastWait
		if nearer && isOpen(j) && !slices.ContainsFunc(s.After(j), isOpen) {
			best = k
			leastCost = cost
			leastWait = wait
		}
	}
	return best
}

// decide appends job j, leaves it out, or appends the most urgent job in its place.
func (p *plan) decide(j int) {
	s := p.shop
	end := s.End(p.last, j, p.end)
	if !p.must[j] {
		orphaned := slices.ContainsFunc(s.After(j), func(i int) bool { return !p.done[i] })
		if orphaned || end > s.Deadline(j) || s.LeastPenaltyFrom(j, end) >= s.RejectCost(j) {
			p.decided[j] = true
			return
		}
	}
	if p.due < len(p.urgent) {
		urgent := p.urgent[p.due]
		if urgent != j && s.End(j, urgent, end) > p.latest[p.due] {
			j = urgent
		}
	}
	p.end = s.End(p.last, j, p.end)
	p.last = j
	p.order = append(p.order, j)
	p.done[j] = true
	p.decided[j] = true
	for p.due < len(p.urgent) && p.done[p.urgent[p.due]] {
		p.due++
	}
}
