package local

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/solvers/internal/core"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/rules"
)

// Improver is an iterated local search that can be paused and fed with orders.
type Improver struct {
	// OnBetter, unless nil, hears the cost of each new best order.
	OnBetter func(cost int64)

	shop  *Shop
	meter *core.Meter
	rand  *rand.Rand
	best  member
	// bound is a lower bound that takes no search.
	bound  int64
	search search
	// In max-tardiness the search minimises the total tardiness beyond a target, which
	// lies stride below the best cost. That total has a slope where the largest has none.
	stride int64
}

// search is one way to go on. Its methods return an order that may be a new best,
// or none, even with an error. They keep no order that they are given.
type search interface {
	step() (member, error)
	improve(order []int) (member, error)
}

// NewImprover starts from the best rule. It has an order even if time is up.
func NewImprover(shop *Shop, seed uint64, meter *core.Meter) *Improver {
	im := &Improver{shop: shop, meter: meter, rand: rand.New(rand.NewPCG(seed, 0)), best: member{cost: math.MaxInt64}, stride: 1}
	given := make([]int, len(shop.Jobs))
	for j, job := range shop.Jobs {
		given[j] = j
		if least := shop.Penalty(j, max(job.Release+job.Time, job.Due)); shop.Objective == problems.KindMaxTardiness {
			im.bound = max(im.bound, least)
		} else {
			im.bound += least
		}
	}
	im.offer(given)
	for _, rule := range rules.Starts(shop) {
		order, err := rule.Apply(shop, meter)
		if err != nil {
			break
		}
		if im.offer(order); rule.Factor(shop) == 1 || len(order) == 1 {
			im.bound = im.best.cost
		}
		if im.solved() {
			break
		}
	}
	return im
}

// Best returns a copy of the best order so far, and its cost.
func (im *Improver) Best() (order []int, cost int64) {
	return slices.Clone(im.best.order), im.best.cost
}

func (im *Improver) solved() bool { return im.best.cost == im.bound || len(im.best.order) < 2 }

// offer keeps an order if it is better, and returns by how much.
func (im *Improver) offer(order []int) (gain int64) {
	if order == nil {
		return 0
	}
	cost := im.shop.Cost(order)
	if gain = max(im.best.cost-cost, 0); gain > 0 {
		if im.best = (member{order, cost}); im.OnBetter != nil {
			im.OnBetter(cost)
		}
	}
	return gain
}

// Run continues the search for so many iterations, each about one descent, and
// returns the meter's error. It ends early at an order that is plainly optimal.
func (im *Improver) Run(iterations int) error {
	for ; iterations > 0 && !im.solved(); iterations-- {
		if err := im.take(im.current().step()); err != nil {
			return err
		}
	}
	return nil
}

// Try descends from an order of all jobs, which it leaves alone, and keeps the
// result if it is the best so far.
func (im *Improver) Try(order []int) error {
	if im.solved() {
		return nil
	}
	// The search for max-tardiness may make the largest tardiness worse.
	if im.offer(slices.Clone(order)) > 0 && im.shop.Objective == problems.KindMaxTardiness {
		im.search = nil
	}
	return im.take(im.current().improve(order))
}

func (im *Improver) take(found member, err error) error {
	gain := im.offer(found.order)
	if im.shop.Objective == problems.KindMaxTardiness && (gain > 0 || im.stride > 1) {
		im.stride, im.search = max(im.stride/4, 2*gain, 1), nil
	}
	return err
}

func (im *Improver) current() search {
	shop, order := im.shop, im.best.order
	n := int64(len(order))
	whole := n <= 2*windowJobs || n <= wholeJobs && (!shop.HasSetups() || im.meter.Fits(n*n, 16) == nil)
	w, swept := im.search.(*windows)
	if swept = swept && w.sweeps >= firstSweeps; im.search != nil && (!swept || !whole) {
		return im.search
	}
	if shop.Objective == problems.KindMaxTardiness {
		shop = beyond(shop, max(im.best.cost-im.stride, im.bound))
	}
	k := newKicker(shop, im.rand, im.meter)
	switch {
	case shop.Objective == problems.KindTardyJobs:
		im.search = newOnTime(shop, order, im.rand, im.meter)
	case whole && (swept || n <= shortJobs || k.independent || shop != im.shop):
		im.search = newPopulation(shop, order, k)
	default:
		im.search = newWindows(shop, order, k, shop == im.shop)
	}
	return im.search
}

// beyond returns a shop that costs the total tardiness in excess of the target.
func beyond(s *Shop, target int64) *Shop {
	excess := *s
	excess.Objective, excess.Jobs = problems.KindWeightedTardiness, slices.Clone(s.Jobs)
	for j := range excess.Jobs {
		job := &excess.Jobs[j]
		job.Due, job.Weight = job.Due+target, 1
	}
	return &excess
}
