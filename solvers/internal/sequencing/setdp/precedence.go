package setdp

import (
	"cmp"
	"math"
	"slices"

	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/solvers/internal/core"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/jobset"
	sequencing "github.com/schedbench/schedbench/solvers/internal/sequencing/shop"
)

// precedence rules out jobs as the next one. Whatever the jobs so far, some best
// way to finish starts with a job that it allows. One rule applies at a time, so no
// two can break a tie in opposite ways.
type precedence struct {
	shop *sequencing.Shop
	// rivals[j] lists by due date the jobs that may swap places with job j to no
	// loss, if they are due soon enough: no longer, no lighter and of its class.
	rivals [][]int
	// chain[j], unless chain is nil, holds the jobs of its family that go first.
	chain []jobset.Set
}

func newPrecedence(shop *sequencing.Shop, c *changes) *precedence {
	p := &precedence{shop: shop, rivals: make([][]int, len(shop.Jobs))}
	byDue := shop.Sorted(func(a, b *sequencing.Job) int { return cmp.Compare(a.Due, b.Due) })
	for j, b := range shop.Jobs {
		for _, i := range byDue {
			a := shop.Jobs[i]
			rank := cmp.Or(cmp.Compare(a.Time, b.Time), cmp.Compare(b.Weight, a.Weight), cmp.Compare(a.Due, b.Due), i-j)
			if rank < 0 && a.Weight >= b.Weight && (!shop.HasSetups() || a.Family == b.Family) {
				p.rivals[j] = append(p.rivals[j], i)
			}
		}
	}
	if slices.Max(c.shortcut) > 0 {
		return p
	}
	// Monma and Potts (1989): each family runs in the order of Jackson's or Smith's rule.
	order := byDue
	if shop.Objective != problems.KindMaxTardiness {
		if slices.ContainsFunc(shop.Jobs, func(job sequencing.Job) bool { return job.Due > job.Time }) {
			return p
		}
		order = shop.Sorted(func(a, b *sequencing.Job) int {
			if a.Time == 0 || b.Time == 0 {
				return cmp.Compare(a.Time, b.Time)
			}
			return core.CmpProducts(a.Time, b.Weight, b.Time, a.Weight)
		})
	}
	p.chain = make([]jobset.Set, len(order))
	for k, j := range order {
		for _, i := range order[:k] {
			if !shop.HasSetups() || shop.Jobs[i].Family == shop.Jobs[j].Family {
				p.chain[j] = p.chain[j].With(i)
			}
		}
	}
	return p
}

// moves returns the jobs left that may come next, if the machine is free at some
// time from soonest to latest.
func (p *precedence) moves(left jobset.Set, soonest, latest int64) (moves jobset.Set) {
	if p.shop.HasEarliness() || p.shop.Objective == problems.KindTardyJobs {
		return left
	}
	released, firstEnd := true, int64(math.MaxInt64)
	if p.shop.HasReleases() {
		for j := range left.Members() {
			job := &p.shop.Jobs[j]
			released, firstEnd = released && job.Release <= soonest, min(firstEnd, core.AddSat(max(latest, job.Release), job.Time))
		}
	}
	for j := range left.Members() {
		var barred bool
		switch {
		case !released:
			// The machine does not wait while a whole job fits the gap.
			barred = !p.shop.HasSetups() && firstEnd < p.shop.Jobs[j].Release
		case p.chain != nil:
			barred = p.chain[j].Meets(left)
		default:
			barred = p.outranked(j, left, soonest)
		}
		if !barred {
			moves = moves.With(j)
		}
	}
	return moves
}

// outranked is the first rule of Emmons (1969), with weights.
func (p *precedence) outranked(j int, left jobset.Set, now int64) bool {
	due := p.shop.Jobs[j].Due
	if p.shop.Objective != problems.KindMaxTardiness {
		due = max(due, now+p.shop.Jobs[j].Time)
	}
	for _, i := range p.rivals[j] {
		if left.Has(i) {
			return p.shop.Jobs[i].Due <= due
		}
	}
	return false
}
