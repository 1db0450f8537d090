package ruin

import (
	"math/rand/v2"
	"slices"

	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/solvers/internal/core"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/shop"
)

const (
	// wholeJobs is the most jobs that are searched as one model.
	wholeJobs = 600
	// stepIterations make a step on a whole shop, unless they take more than stepWork.
	stepIterations = 16
	stepWork       = 4000000
	// slowPricing is in steps. See News.
	slowPricing = 20000000
	// stepsPerWork converts a model's count to the meter's.
	stepsPerWork = 3
)

// Search is a search that can be paused and fed with orders.
type Search struct {
	shop  *shop.Shop
	rand  *rand.Rand
	meter *core.Meter
	// best has the least time warp, and then the least cost. Its order is never changed.
	best rated
	// whole is nil until the first step, and stays so if the search goes by windows.
	whole *annealer
	// next is where the next window of a sweep begins.
	next int
	// The target of max-tardiness lies stride below the best cost.
	stride int64
	// timing is the steps of one pass over an order.
	timing int
	// News is silent until the meter reaches nextNews.
	nextNews int64
}

// New starts from the best of a few rules. It applies the first even if time is up.
func New(s *shop.Shop, r *rand.Rand, meter *core.Meter) *Search {
	search := &Search{shop: s, rand: r, meter: meter, stride: 1, timing: timingWork(s)}
	search.start()
	return search
}

// News returns the best order, which nobody may change, and its cost in the shop. It returns
// nil if that order is infeasible or was returned before. Timing thousands of jobs with
// earliness can take seconds, and then it also holds orders back, to leave the search most
// of the work.
func (s *Search) News() (order []int, cost int64) {
	before := s.meter.Spent()
	if s.best.told || s.best.cost == shop.Infeasible || before < s.nextNews {
		return nil, shop.Infeasible
	}
	s.best.told = true
	cost = s.shop.ChargedCost(s.best.order, s.meter)
	if pricing := s.meter.Spent() - before; pricing > slowPricing {
		s.nextNews = s.meter.Spent() + 2*pricing
	}
	return s.best.order, cost
}

// Step goes on for a short while, and returns the meter's error.
func (s *Search) Step() error {
	before := s.best.cost
	var err error
	if s.fitsOneModel() {
		err = s.annealWhole()
	} else {
		err = s.annealWindow()
	}
	if before != shop.Infeasible {
		s.stride = max(s.stride/4, min(before-s.best.cost, never/4)*2, 1)
	}
	return err
}

// Offer goes on from a feasible order if it is the best so far.
func (s *Search) Offer(order []int) {
	offered := s.rate(append([]int{}, order...))
	if s.whole != nil {
		offered.cost = s.shop.ChargedCost(order, s.meter)
	}
	if !offered.isBelow(s.best) {
		return
	}
	s.best = offered
	if s.whole != nil {
		s.whole.adopt(s.whole.nodesOf(order))
	}
}

// fitsOneModel allows for a model's two tables of arcs.
func (s *Search) fitsOneModel() bool {
	n := len(s.shop.Jobs)
	return n <= 2*windowJobs || n <= wholeJobs && s.meter.Fits(int64(n*n), 32) == nil
}

func (s *Search) annealWhole() error {
	if s.whole == nil {
		p := wholePart(s.shop, s.best.order)
		s.whole = newAnnealer(newModel(s.shop, p), p.done, s.rand, s.judge)
	}
	a := s.whole
	if target := s.target(); target != a.target {
		a.aimAt(target)
		a.current.refreshAll()
		a.current.total()
	}
	return s.anneal(a, stepIterations)
}

// anneal ends early if the iterations are slow, but not before it has outweighed the passes over
// the whole order that go with a step.
func (s *Search) anneal(a *annealer, iterations int) error {
	until := s.meter.Spent() + int64(stepWork+8*s.timing)
	for ; iterations > 0 && s.meter.Spent() < until; iterations-- {
		a.iterate()
		err := s.meter.Spend(a.work * stepsPerWork)
		a.work = 0
		if err != nil {
			return err
		}
	}
	return nil
}

// target is the tardiness that max-tardiness tries to keep to, and 0 in other objectives.
func (s *Search) target() int64 {
	if s.shop.Objective != problems.KindMaxTardiness || s.best.cost == shop.Infeasible {
		return 0
	}
	return max(s.best.cost-s.stride, 0)
}

// wholePart covers all jobs, and starts from an order.
func wholePart(s *shop.Shop, order []int) *part {
	jobs := withPrecedences(s, slices.Concat(order, indexOrder(len(s.Jobs))))
	p := &part{jobs: jobs, done: len(order), before: shop.First, after: shop.First, limit: never}
	if s.Objective == problems.KindMakespan && !isTour(s) {
		p.rate = 1
	}
	return p
}

// judge returns the shop's cost of a whole line, and keeps the best.
func (s *Search) judge(l *line) int64 {
	order := l.wholeOrder()
	cost := s.shop.ChargedCost(order, s.meter)
	if cost < s.best.cost {
		s.best = rated{order: order, cost: cost}
	}
	return cost
}

// wholeOrder returns the jobs of a line over the whole shop, with the deferred ones last.
func (l *line) wholeOrder() []int {
	ids := l.order(make([]int, 0, l.last))
	for id := 1; id < l.last && l.defers; id++ {
		if l.places[id] == 0 {
			ids = append(ids, id)
		}
	}
	return l.jobsOf(ids)
}

// jobsOf turns nodes into jobs, in place.
func (m *model) jobsOf(ids []int) []int {
	for k, id := range ids {
		ids[k] = m.jobs[id]
	}
	return ids
}

// nodesOf is for a model of the whole shop.
func (m *model) nodesOf(order []int) []int {
	places := shop.Places(m.jobs[1:m.last])
	ids := make([]int, len(order))
	for k, j := range order {
		ids[k] = places[j] + 1
	}
	return ids
}
