package rules

import (
	"cmp"
	"context"
	"slices"

	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/solvers/internal/core"
)

// Rule builds one order, without search.
type Rule struct {
	order func(*Shop, *core.Meter) ([]int, error)
	// factor, unless nil, returns the rule's ratio on a shop, or 0 if it has none.
	factor func(*Shop) float64
}

// The textbook rules. Each gives an order for any shop.
var (
	EDD     = Rule{earliestDueDate, jacksonFactor}
	WSPT    = Rule{weightedShortestTime, smithFactor}
	MDD     = Rule{order: modifiedDueDate}
	ATC     = Rule{order: apparentTardinessCost}
	Moore   = Rule{mooreHodgson, mooreFactor}
	Schrage = Rule{schrage, schrageFactor}
)

// Order applies the rule with no time limit.
func (r Rule) Order(s *Shop) []int {
	order, _ := r.order(s, core.NewMeter(context.Background(), core.Options{})) // only the meter fails
	return order
}

// Factor returns the ratio that the rule guarantees on the shop, or 0 for none.
func (r Rule) Factor(s *Shop) float64 {
	if r.factor == nil {
		return 0
	}
	return r.factor(s)
}

// Solve is the rule as a solver.
func (r Rule) Solve(ctx context.Context, in *problems.Sequencing, opts core.Options) (problems.Solution, error) {
	s := NewShop(in)
	order, err := r.order(s, core.NewMeter(ctx, opts))
	if err != nil {
		return problems.Solution{}, err
	}
	cost, bound := s.Cost(order), int64(0)
	if r.Factor(s) == 1 {
		bound = cost
	}
	return core.Bounded(core.Sequence(order), cost, bound), nil
}

func plain(s *Shop) bool { return !s.HasReleases() && !s.HasSetups() }

func all(s *Shop, holds func(Job) bool) bool {
	return !slices.ContainsFunc(s.Jobs, func(job Job) bool { return !holds(job) })
}

func EqualWeights(s *Shop) bool {
	return all(s, func(job Job) bool { return job.Weight == s.Jobs[0].Weight })
}

func optimalIf(holds bool) float64 {
	if holds {
		return 1
	}
	return 0
}

func jacksonFactor(s *Shop) float64 {
	return optimalIf(s.Objective == problems.KindMaxTardiness && plain(s))
}

// smithFactor covers every sum in which no job can be early.
func smithFactor(s *Shop) float64 {
	linear := s.Objective != problems.KindMaxTardiness && s.Objective != problems.KindTardyJobs
	return optimalIf(linear && plain(s) && all(s, func(job Job) bool { return job.Due <= job.Time }))
}

func mooreFactor(s *Shop) float64 {
	return optimalIf(s.Objective == problems.KindTardyJobs && plain(s) && EqualWeights(s))
}

// schrageFactor is 1 where pre-emption cannot help, and 2 with delivery times.
func schrageFactor(s *Shop) float64 {
	switch {
	case s.Objective != problems.KindMaxTardiness || s.HasSetups():
		return 0
	case all(s, func(job Job) bool { return job.Release == s.Jobs[0].Release }),
		all(s, func(job Job) bool { return job.Due == s.Jobs[0].Due }),
		all(s, func(job Job) bool { return job.Time <= 1 }):
		return 1
	case all(s, func(job Job) bool { return job.Due <= 0 }):
		return 2
	}
	return 0
}

// ratio is a fraction of non-negative numbers. With denominator 0 it is infinite.
type ratio struct{ num, den int64 }

func (a ratio) compare(b ratio) int {
	if a.den == 0 || b.den == 0 {
		return cmp.Compare(b.den, a.den)
	}
	return core.CmpProducts(a.num, b.den, b.num, a.den)
}

// SortedBy is Shop.Sorted on copies of the keys, which spares a million jobs
// their cache misses.
func SortedBy[K any](s *Shop, meter *core.Meter, key func(*Job) K, compare func(a, b K) int) ([]int, error) {
	type keyed struct {
		key K
		job int
	}
	if err := meter.Spend(len(s.Jobs)); err != nil {
		return nil, err
	}
	list := make([]keyed, len(s.Jobs))
	for j := range list {
		list[j] = keyed{key(&s.Jobs[j]), j}
	}
	var err error
	slices.SortFunc(list, func(a, b keyed) int {
		// Once time is up all keys count as equal, which ends the sort at once.
		if err = meter.Spend(1); err != nil {
			return 0
		}
		if c := compare(a.key, b.key); c != 0 {
			return c
		}
		return a.job - b.job
	})
	if err != nil {
		return nil, err
	}
	order := make([]int, len(list))
	for i := range list {
		order[i] = list[i].job
	}
	return order, nil
}

func earliestDueDate(s *Shop, meter *core.Meter) ([]int, error) {
	return SortedBy(s, meter, func(job *Job) int64 { return job.Due }, cmp.Compare[int64])
}

func weightedShortestTime(s *Shop, meter *core.Meter) ([]int, error) {
	return SortedBy(s, meter, func(job *Job) ratio { return ratio{job.Time, job.Weight} }, ratio.compare)
}

// Places inverts an order.
func Places(order []int) []int {
	place := make([]int, len(order))
	for i, j := range order {
		place[j] = i
	}
	return place
}

// mooreHodgson adds jobs by due date and, while the last is late, drops the one
// with the most time for its weight. With setups or release dates a drop may free
// less time than it counts on, so a second pass drops what is still late.
func mooreHodgson(s *Shop, meter *core.Meter) ([]int, error) {
	byDue, err := earliestDueDate(s, meter)
	if err != nil {
		return nil, err
	}
	byRatio, err := weightedShortestTime(s, meter)
	if err != nil {
		return nil, err
	}
	rank, dropped := Places(byRatio), make([]bool, len(byDue))
	var kept core.Heap[int64]
	now, last := int64(0), First
	for _, j := range byDue {
		job := &s.Jobs[j]
		if dropped[j] = job.Release+job.Time > job.Due; dropped[j] {
			continue
		}
		kept.Push(-int64(rank[j]), s.Setup(last, j)+job.Time)
		for now = s.End(last, j, now); now > job.Due && !dropped[j]; kept.Pop() {
			now, dropped[byRatio[-kept[0].Key]] = now-kept[0].Value, true
		}
		if !dropped[j] {
			last = j
		}
		if err := meter.Spend(StepsPerJob); err != nil {
			return nil, err
		}
	}
	var order, late []int
	now, last = 0, First
	for _, j := range byDue {
		if end := s.End(last, j, now); dropped[j] || end > s.Jobs[j].Due {
			late = append(late, j)
		} else {
			order, now, last = append(order, j), end, j
		}
	}
	return append(order, late...), nil
}

// Apply builds the order within the meter's limits.
func (r Rule) Apply(s *Shop, meter *core.Meter) ([]int, error) { return r.order(s, meter) }
