package local

import (
	"math"

	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/solvers/internal/core"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/rules"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/shop"
)

// startingRules lists the rules that the search starts from. The first of equals wins.
func startingRules(objective problems.Kind) []rules.Rule {
	switch objective {
	case problems.KindMaxTardiness:
		return []rules.Rule{rules.EDD, rules.Schrage, rules.BatchedSchrage}
	case problems.KindTardyJobs:
		return []rules.Rule{rules.Moore, rules.ATC, rules.Schrage}
	case problems.KindCompletionTime:
		return []rules.Rule{rules.WSPT, rules.ATC}
	case problems.KindEarlinessTardiness:
		return []rules.Rule{rules.EDD, rules.WSPT, rules.VShape, rules.MDD, rules.ATC}
	}
	return []rules.Rule{rules.EDD, rules.WSPT, rules.MDD, rules.ATC}
}

// scaleSearch is a compass search over the two scales of ATC. In a long order, where
// windows carry a job only so far, the right scales gain more than many sweeps.
type scaleSearch struct {
	shop *shop.Shop
	// best is the best point so far, and cost what it gives.
	best rules.Scales
	cost int64
	// directions lists the factors to try, and direction is the next.
	directions []rules.Scales
	direction  int
	// failures counts the tries since the last gain.
	failures int
}

func newScaleSearch(s *shop.Shop) *scaleSearch {
	c := &scaleSearch{shop: s, best: rules.DefaultScales, cost: math.MaxInt64}
	c.best.LookAhead /= 4 // so the first try is at the default
	c.directions = []rules.Scales{{LookAhead: 4, Setup: 1}}
	if s.Objective != problems.KindCompletionTime {
		c.directions = append(c.directions, rules.Scales{LookAhead: 0.25, Setup: 1})
	}
	if s.HasSetups() {
		c.directions = append(c.directions, rules.Scales{LookAhead: 1, Setup: 3}, rules.Scales{LookAhead: 1, Setup: 1 / 3.0})
	}
	return c
}

// next returns the order at the next point.
func (c *scaleSearch) next(meter *core.Meter) ([]int, error) {
	factors := c.directions[c.direction]
	point := rules.Scales{LookAhead: c.best.LookAhead * factors.LookAhead, Setup: c.best.Setup * factors.Setup}
	order, err := rules.ScaledATC(point).Apply(c.shop, meter)
	if err != nil {
		return nil, err
	}
	cost := c.shop.Cost(order)
	if cost < c.cost {
		c.best, c.cost = point, cost
		c.failures = 0
	} else {
		c.direction = (c.direction + 1) % len(c.directions)
		c.failures++
	}
	return order, nil
}

// converged reports whether no direction gains.
func (c *scaleSearch) converged() bool { return c.failures >= len(c.directions) }
