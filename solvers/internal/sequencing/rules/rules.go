// Package rules holds the priority rules, each of which builds one order without search.
//
// Read this file first, then guarantees.go, which says where a rule is optimal.
// dispatch.go has the loop of the rules that choose whenever the machine is free;
// atc.go, mdd.go, moore.go and vshape.go have a rule each. constraints.go adapts
// any rule's order to precedences and optional jobs.
package rules

import (
	"cmp"
	"context"

	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/solvers/internal/core"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/shop"
)

// Rule builds one order, without search.
type Rule struct {
	build      func(*shop.Shop, *core.Meter) ([]int, error)
	guarantees []guarantee
}

// The textbook rules.
var (
	EDD     = Rule{build: earliestDate, guarantees: jacksonGuarantees}
	WSPT    = Rule{build: weightedShortestTime, guarantees: smithGuarantees}
	MDD     = Rule{build: modifiedDueDate}
	ATC     = ScaledATC(DefaultScales)
	Moore   = Rule{build: mooreHodgson, guarantees: mooreGuarantees}
	Schrage = Rule{build: schrage, guarantees: schrageGuarantees}
	Nearest = Rule{build: nearestNeighbour, guarantees: nearestGuarantees}
)

// Rules that serve only as starts for a search.
var (
	BatchedSchrage = Rule{build: batchedSchrage}
	VShape         = Rule{build: vShape}
)

// Solve is the rule as a solver. It answers none if the order misses a deadline.
func (r Rule) Solve(ctx context.Context, in *problems.Sequencing, opts core.Options) (problems.Solution, error) {
	s := shop.New(in)
	meter := core.NewMeter(ctx, opts)
	order, err := r.Apply(s, meter)
	if err != nil {
		return problems.Solution{}, err
	}
	cost := s.ChargedCost(order, meter)
	if cost == shop.Infeasible {
		return problems.Solution{Status: problems.StatusNone}, nil
	}
	var bound int64
	if r.Factor(s) == 1 {
		bound = cost
	}
	return core.Bounded(s.Schedule(order), cost, bound), nil
}

// Apply builds the order within the meter's limits. It keeps the precedences, but may
// miss a deadline. The Shop times and prices it, so a rule may ignore all else.
func (r Rule) Apply(s *shop.Shop, meter *core.Meter) ([]int, error) {
	if err := shop.Everything.Check(s); err != nil {
		return nil, err
	}
	return r.order(s, meter)
}

func (r Rule) order(s *shop.Shop, meter *core.Meter) ([]int, error) {
	order, err := r.build(s, meter)
	if err != nil {
		return nil, err
	}
	if s.Uses(shop.Precedences | shop.OptionalJobs) {
		meter.Charge(2 * stepsPerJob * len(order))
	}
	return withoutLosses(s, predecessorsFirst(s, order)), nil
}

// Order builds the order with no time limit, for any shop. It is for methods that
// answer for the shop's features themselves.
func (r Rule) Order(s *shop.Shop) []int {
	unlimited := core.NewMeter(context.Background(), core.Options{})
	order, _ := r.order(s, unlimited) // only the meter fails
	return order
}

func dueOf(job *shop.Job) int64     { return job.Due }
func releaseOf(job *shop.Job) int64 { return job.Release }
func weightOf(job *shop.Job) int64  { return job.Weight }

func earliestDueDate(s *shop.Shop, meter *core.Meter) ([]int, error) {
	return shop.SortedBy(s, meter, dueOf, cmp.Compare[int64])
}

// earliestDate goes by each job's due date, or its deadline if that is sooner.
func earliestDate(s *shop.Shop, meter *core.Meter) ([]int, error) {
	return earliestDueDate(withDeadlinesDue(s), meter)
}

func weightedShortestTime(s *shop.Shop, meter *core.Meter) ([]int, error) {
	return shop.SortedBy(s, meter, timePerWeight, ratio.compare)
}

func timePerWeight(job *shop.Job) ratio { return ratio{job.Time, job.Weight} }

// ratio is a fraction of non-negative numbers. With denominator 0 it is infinite.
type ratio struct{ num, den int64 }

func (a ratio) compare(b ratio) int {
	if a.den == 0 || b.den == 0 {
		return cmp.Compare(b.den, a.den)
	}
	return core.CmpProducts(a.num, b.den, b.num, a.den)
}
