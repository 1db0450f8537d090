package ontime

import (
	"cmp"
	"math"
	"slices"

	"github.com/schedbench/schedbench/solvers/internal/core"
)

// findPrices returns, for each group, the price of a unit of machine time that
// gives the best Lagrangian bound. Prices fall from group to group, and only
// after a due date that binds. Floating point is safe here, because any prices
// that do not rise give a valid bound.
func findPrices(meter *core.Meter, groups []Group) ([]float64, error) {
	p := pricer{meter: meter}
	prices := make([]float64, len(groups))
	err := p.bisect(groups, prices, 0, math.Float64bits(0x1p-64), math.Float64bits(0x1p62))
	return prices, err
}

type pricer struct {
	meter  *core.Meter
	ranked []Job
}

// bisect prices groups that start at the given time and whose prices lie
// between two bit patterns. At the middle price, the prefix that overruns its
// due date most must be dearer, and the rest need not be.
func (p *pricer) bisect(groups []Group, prices []float64, start int64, low, high uint64) error {
	if len(groups) == 0 || high-low <= 1 {
		for g := range prices {
			prices[g] = math.Float64frombits(high)
		}
		return nil
	}
	middle := low + (high-low)/2
	split, now, overrun := 0, start, int64(0)
	for g, group := range groups {
		if now += group.load(p.demand(group, math.Float64frombits(middle))); now-group.Due > overrun {
			split, overrun = g+1, now-group.Due
		}
		if err := p.meter.Spend(len(group.Jobs)); err != nil {
			return err
		}
	}
	if err := p.bisect(groups[:split], prices[:split], start, middle, high); err != nil {
		return err
	}
	if split > 0 {
		start = groups[split-1].Due
	}
	return p.bisect(groups[split:], prices[split:], start, low, middle)
}

// demand returns the group's best early jobs if time had a price and no limit.
// The result is valid until the next call.
func (p *pricer) demand(group Group, price float64) []Job {
	gain := func(job Job) float64 { return float64(job.Weight) - float64(price*float64(job.Time)) }
	p.ranked = p.ranked[:0]
	total := 0.0
	for _, job := range group.Jobs {
		if g := gain(job); g > 0 {
			p.ranked = append(p.ranked, job)
			total += g
		}
	}
	switch {
	case len(p.ranked) < group.Need:
		p.ranked = append(p.ranked[:0], group.Jobs...)
		slices.SortFunc(p.ranked, func(a, b Job) int { return cmp.Compare(gain(b), gain(a)) })
		return p.ranked[:group.Need]
	case group.Need == 0 && total <= price*float64(group.Setup):
		return nil
	}
	return p.ranked
}

// load is the time that these early jobs of the group take.
func (g Group) load(early []Job) int64 {
	if len(early) == 0 {
		return 0
	}
	time := g.Setup
	for _, job := range early {
		time += job.Time
	}
	return time
}
