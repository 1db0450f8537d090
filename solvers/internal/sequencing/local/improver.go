package local

import (
	"math/rand/v2"
	"slices"

	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/solvers/internal/core"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/ruin"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/shop"
)

// Improver is an iterated local search that can be paused and fed with orders.
//
// Its course depends on the seed and on the orders given to Try, and not on how its
// iterations are split among calls of Run. An iteration that the meter stops is cut
// short, and the search then takes another course.
type Improver struct {
	// OnBetter, unless nil, hears the cost of each new best order, which is feasible.
	OnBetter func(cost int64)

	shop  *shop.Shop
	meter *core.Meter
	rand  *rand.Rand
	best  member
	// bound is a lower bound that takes no search.
	bound int64
	// constrained is the search for a shop that is not classic, and else nil.
	constrained *ruin.Search
	// search is nil if a new one is to start from the best order.
	search search
	// In max-tardiness the search minimises the total tardiness beyond a target, which
	// lies stride below the best cost. That total has a slope where the largest has none.
	stride int64
}

// member is an order with its cost.
type member struct {
	order []int
	cost  int64
}

// search is one way to go on. Its methods return an order that may be a new best,
// or none, even with an error. They keep no order that they are given.
type search interface {
	step() (member, error)
	improve(order []int) (member, error)
}

// NewImprover starts from the best rule. It has an order even if time is up, unless
// deadlines make one hard to find. Scope must cover the shop.
func NewImprover(s *shop.Shop, seed uint64, meter *core.Meter) *Improver {
	im := &Improver{
		shop:   s,
		meter:  meter,
		rand:   rand.New(rand.NewPCG(seed, 0)),
		best:   member{cost: shop.Infeasible},
		bound:  s.AloneBound(),
		stride: 1,
	}
	if classic.Covers(s) {
		im.startFromRules()
		return im
	}
	im.constrained = ruin.New(s, im.rand, meter)
	im.keep(im.constrained.News())
	return im
}

func (im *Improver) startFromRules() {
	s := im.shop
	im.offer(indexOrder(len(s.Jobs)))
	if len(s.Jobs) < 2 {
		im.bound = im.best.cost
	}
	for _, rule := range startingRules(s.Objective) {
		order, err := rule.Apply(s, im.meter)
		if err != nil {
			break
		}
		im.offer(order)
		if rule.Factor(s) == 1 {
			im.bound = im.best.cost
		}
		if im.Solved() {
			break
		}
	}
}

func indexOrder(jobs int) []int {
	order := make([]int, jobs)
	for j := range order {
		order[j] = j
	}
	return order
}

// Best returns a copy of the best order so far, and its cost. That is shop.Infeasible
// while no feasible order is known. An order lists only the jobs that are done.
func (im *Improver) Best() (order []int, cost int64) {
	return slices.Clone(im.best.order), im.best.cost
}

// Solved reports whether the best order is plainly optimal, so that Run does nothing.
func (im *Improver) Solved() bool { return im.best.cost == im.bound }

// Run continues the search for so many iterations, each about one descent, and
// returns the meter's error. It ends early once the shop is solved.
func (im *Improver) Run(iterations int) error {
	for ; iterations > 0 && !im.Solved(); iterations-- {
		if err := im.step(); err != nil {
			return err
		}
	}
	return nil
}

func (im *Improver) step() error {
	if im.constrained != nil {
		err := im.constrained.Step()
		im.keep(im.constrained.News())
		return err
	}
	found, err := im.current().step()
	im.record(found)
	return err
}

// Try descends from a feasible order, which it leaves alone, and keeps the
// result if it is the best so far.
func (im *Improver) Try(order []int) error {
	if im.Solved() {
		return nil
	}
	gain := im.offer(append([]int{}, order...))
	if im.constrained != nil {
		im.constrained.Offer(order)
		return im.step()
	}
	// The search for max-tardiness may make the largest tardiness worse.
	if gain > 0 && im.shop.IsBottleneck() {
		im.search = nil
	}
	found, err := im.current().improve(order)
	im.record(found)
	return err
}

// offer keeps an order if it is better, and returns by how much.
func (im *Improver) offer(order []int) (gain int64) {
	if order == nil {
		return 0
	}
	return im.keep(order, im.shop.Cost(order))
}

// keep is offer for an order whose cost in the shop is known.
func (im *Improver) keep(order []int, cost int64) (gain int64) {
	if cost >= im.best.cost {
		return 0
	}
	gain = im.best.cost - cost
	im.best = member{order, cost}
	if im.OnBetter != nil {
		im.OnBetter(cost)
	}
	return gain
}

// record offers what a search found, and moves the target of max-tardiness.
func (im *Improver) record(found member) {
	gain := im.offer(found.order)
	if im.shop.IsBottleneck() && (gain > 0 || im.stride > 1) {
		im.stride = max(im.stride/4, 2*gain, 1)
		im.search = nil
	}
}

// current returns the search, after replacing one that has had its turn.
func (im *Improver) current() search {
	w, inWindows := im.search.(*windows)
	swept := inWindows && w.sweeps >= firstSweeps
	if im.search == nil || swept && im.fitsOneLine() {
		im.search = im.newSearch(swept)
	}
	return im.search
}

// fitsOneLine allows for a line's two tables of setups.
func (im *Improver) fitsOneLine() bool {
	n := int64(len(im.shop.Jobs))
	switch {
	case n <= 2*windowJobs:
		return true
	case n > wholeJobs:
		return false
	}
	return !im.shop.HasSetups() || im.meter.Fits(n*n, 16) == nil
}

// newSearch starts from the best order. swept says that windows have prepared it.
func (im *Improver) newSearch(swept bool) search {
	s := im.shop
	order := im.best.order
	if s.CountsLateJobs() {
		return newOnTime(s, order, im.rand, im.meter)
	}
	hasTarget := s.IsBottleneck()
	if hasTarget {
		s = beyond(s, max(im.best.cost-im.stride, im.bound))
	}
	k := newKicker(s, im.rand, im.meter)
	descendsQuickly := swept || len(order) <= shortJobs || k.independent || hasTarget
	switch {
	case descendsQuickly && im.fitsOneLine():
		return newPopulation(s, order, k)
	case hasTarget:
		return newWindowsAtRandom(s, order, k)
	}
	return newWindows(s, order, k)
}

// beyond returns a shop that costs the total tardiness in excess of the target.
func beyond(s *shop.Shop, target int64) *shop.Shop {
	jobs := slices.Clone(s.Jobs)
	for j := range jobs {
		jobs[j].Due += target
		jobs[j].Weight = 1
	}
	return s.Variant(problems.KindWeightedTardiness, jobs)
}
