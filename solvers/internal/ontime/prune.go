package ontime

import (
	"cmp"
	"slices"

	"github.com/schedbench/schedbench/solvers/internal/states"
)

// pruner drops the states of a sweep that cannot end within a cost limit.
type pruner struct {
	*relaxation
	limit wide
	// tails[g][j] is about the jobs of group g from j on.
	tails [][]tail
	// nextPrice[g] is the first lower price after group g.
	nextPrice []int64
}

// tail sums over the undecided jobs of a group.
type tail struct {
	weight wide
	// charge has each job early or late, whichever costs less.
	charge wide
	// loss is the extra charge of having all of them early.
	loss wide
	// slack is a whole bound, with the time up to the next binding due date at
	// the price that follows it. It catches states too short to use that time.
	slack wide
}

// newPruner also puts the jobs of each group in the order for the sweep.
func newPruner(r *relaxation, limit int64) *pruner {
	p := &pruner{
		relaxation: r,
		limit:      product(limit, r.unit),
		tails:      make([][]tail, len(r.groups)),
		nextPrice:  make([]int64, len(r.groups)),
	}
	var slack wide
	var next int64
	for g, group := range slices.Backward(r.groups) {
		p.order(g)
		if r.price[g] > r.price[g+1] {
			slack, next = r.rest[g+1], r.price[g+1]
		}
		tails := make([]tail, len(group.Jobs)+1)
		tails[len(group.Jobs)].slack = slack
		for j, job := range slices.Backward(group.Jobs) {
			weight, gain, t := product(job.Weight, r.unit), r.gain(g, job), tails[j+1]
			slack = slack.plus(least(weight, product(job.Time, next)))
			tails[j] = tail{
				weight: t.weight.plus(weight),
				charge: t.charge.plus(weight).minus(gain.positive()),
				loss:   t.loss.plus(gain.negated().positive()),
				slack:  slack,
			}
		}
		p.tails[g], p.nextPrice[g] = tails, next
	}
	return p
}

// order puts the clearest decisions first, so that the lists stay short for as
// long as possible. A group with a need goes by gain, which makes the cheapest
// way to meet the need the jobs that come next.
func (p *pruner) order(g int) {
	group := p.groups[g]
	slices.SortFunc(group.Jobs, func(a, b Job) int {
		gainA, gainB := p.gain(g, a), p.gain(g, b)
		if group.Need == 0 {
			gainA, gainB = gainA.abs(), gainB.abs()
		}
		return cmp.Or(gainB.compare(gainA), cmp.Compare(b.Time, a.Time), a.ID-b.ID)
	})
}

// prune filters the lists that follow job j of group g.
func (p *pruner) prune(g, j int, lists []states.List) {
	group, tails := p.groups[g], p.tails[g][j+1:]
	price, next := p.price[g], p.nextPrice[g]
	budget, slackBudget := p.limit.minus(p.after(g)), p.limit.minus(tails[0].slack)
	for level, list := range lists {
		if len(list) == 0 {
			continue
		}
		charge := tails[0].charge
		if level == 0 {
			charge = charge.plus(product(group.Setup, price))
		}
		if group.Need == 0 {
			charge = least(charge, tails[0].weight)
		} else if missing := group.Need - level; missing > 0 {
			charge = charge.plus(tails[0].loss).minus(tails[missing].loss)
		}
		room, kept := budget.minus(charge), list[:0]
		for _, s := range list {
			cost := product(s.Cost, p.unit)
			if !room.less(cost.plus(product(s.Time, price))) && !slackBudget.less(cost.plus(product(s.Time, next))) {
				kept = append(kept, s)
			}
		}
		lists[level] = kept
	}
}
