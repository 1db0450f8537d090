package ruin

import (
	"slices"

	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/shop"
)

const (
	// A window has from windowJobs to twice as many done jobs, and up to windowLeftOut others.
	windowJobs, windowLeftOut = 48, 24
	// windowEffort is the iterations for each job of a window.
	windowEffort = 4
)

// annealWindow searches a stretch of the best order. The jobs after it count only by a limit
// and a rate for their delay, so the shop has the last word.
func (s *Search) annealWindow() error {
	order := s.best.order
	ends, _ := warpedEnds(s.shop, order)
	from, to := s.nextWindow(ends)
	p := s.window(ends, from, to)
	m := newModel(s.shop, p)
	m.aimAt(s.target())
	s.meter.Charge(4 * s.timing)
	a := newAnnealer(m, p.done, s.rand, nil)
	before := a.bestScore
	err := s.anneal(a, windowEffort*len(p.jobs))
	if !a.bestScore.isBelow(before) {
		return err
	}
	found := s.rate(slices.Concat([]int{}, order[:from], m.jobsOf(a.best), order[to:]))
	if !s.best.isBelow(found) {
		s.best = found
	}
	return err
}

// nextWindow sweeps the order with windows that overlap. Most windows go to a job that misses
// its deadline while there is one, and half to the latest job of max-tardiness.
func (s *Search) nextWindow(ends []int64) (from, to int) {
	n := len(ends)
	size := min(windowJobs+s.rand.IntN(windowJobs), n)
	if q, found := s.troubleSpot(ends); found {
		reach := size << s.rand.IntN(3)
		from = min(max(q+size/4-reach, 0), n-size)
		return from, from + size
	}
	from = min(s.next, n-size)
	s.next += size * 3 / 4
	if from+size == n {
		s.next = 0
	}
	return from, from + size
}

func (s *Search) troubleSpot(ends []int64) (q int, found bool) {
	order := s.best.order
	var isTrouble func(q int) bool
	switch {
	case len(order) == 0:
		return 0, false
	case s.best.warp > 0 && s.rand.IntN(4) > 0:
		isTrouble = func(q int) bool {
			return q > 0 && ends[q] == s.shop.Deadline(order[q]) && s.shop.End(order[q-1], order[q], ends[q-1]) > ends[q]
		}
	case s.shop.Objective == problems.KindMaxTardiness && s.rand.IntN(2) == 0:
		isTrouble = func(q int) bool { return s.shop.Penalty(order[q], ends[q]) == s.best.cost }
	default:
		return 0, false
	}
	start := s.rand.IntN(len(order))
	for k := range order {
		if q := (start + k) % len(order); isTrouble(q) {
			return q, true
		}
	}
	return 0, false
}

// window returns the part for places [from, to) of the best order.
func (s *Search) window(ends []int64, from, to int) *part {
	order := s.best.order
	p := &part{jobs: slices.Clone(order[from:to]), done: to - from, before: shop.First, after: shop.First, limit: never}
	if s.shop.HasEarliness() {
		waitHarmlessly(s.shop, order, ends)
	}
	if from > 0 {
		p.before = order[from-1]
		p.start = ends[from-1]
	}
	if to < len(order) {
		p.after = order[to]
		p.limit, p.rate = s.outlook(order[to:], ends[to:])
	} else if s.shop.Objective == problems.KindMakespan {
		p.rate = 1
	}
	if isTour(s.shop) {
		p.rate = 0
	}
	if s.shop.Uses(shop.OptionalJobs) {
		s.addOptions(p, ends, to)
	}
	return p
}

// outlook returns when the first job of the rest of an order should end, and what each unit
// of its delay costs. A tangent can promise too much, so half of the time the limit allows
// no delay that adds to the cost.
func (s *Search) outlook(rest []int, ends []int64) (limit int64, rate float64) {
	sh := s.shop
	cautious := s.best.warp == 0 && (sh.IsBottleneck() || s.rand.IntN(2) == 0)
	limit = never
	for q, j := range slices.Backward(rest) {
		free, slope := s.leeway(j, ends[q], q == len(rest)-1)
		rate = max(rate+slope, 0)
		limit = min(limit, sh.Deadline(j))
		if cautious {
			limit = min(limit, free)
		}
		if q == 0 {
			break
		}
		setup := sh.Setup(rest[q-1], j)
		if sh.Calendar.Advance(ends[q-1], setup) < sh.Jobs[j].Release {
			rate = 0 // idle time absorbs the delay
		}
		if limit < never {
			limit = sh.LatestFree(setup, j, max(limit, sh.EndAfter(setup, j, 0)))
		}
	}
	return limit, rate
}

// leeway returns up to when job j can be delayed from an end at no cost, and its slope there.
func (s *Search) leeway(j int, end int64, isLast bool) (free int64, slope float64) {
	n := newNode(s.shop, j)
	n.due = min(n.due, never-s.target()) + s.target()
	switch {
	case s.shop.Objective == problems.KindMakespan && isLast:
		return end, 1
	case n.slope(end) > 0:
		return end, n.slope(end)
	case end <= n.due && n.weight+n.lateCost+n.holding > 0:
		return n.due, n.slope(end)
	}
	return never, 0
}

// addOptions marks the jobs that later ones need, and adds jobs that are left out and could
// be done in the window, which ends before place to.
func (s *Search) addOptions(p *part, ends []int64, to int) {
	sh := s.shop
	order := s.best.order
	n := len(sh.Jobs)
	p.needed = make([]bool, n)
	done := make([]bool, n)
	available := make([]bool, n)
	for q, j := range order {
		done[j] = true
		available[j] = q < to
		for _, i := range sh.After(j) {
			p.needed[i] = p.needed[i] || q >= to
		}
	}
	closes := int64(never)
	if to < len(order) {
		closes = ends[to]
	}
	for _, j := range s.rand.Perm(n) {
		if len(p.jobs) == p.done+windowLeftOut {
			return
		}
		if done[j] || sh.Jobs[j].Release > closes || slices.ContainsFunc(sh.After(j), func(i int) bool { return !available[i] }) {
			continue
		}
		end := sh.EndAfter(0, j, p.start)
		if end <= sh.Deadline(j) && sh.LeastPenalty(j, end, max(end, min(closes, sh.Horizon))) < sh.RejectCost(j) {
			p.jobs = append(p.jobs, j)
			available[j] = true
		}
	}
}
