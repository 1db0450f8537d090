package ontime

import (
	"math"
	"slices"

	"github.com/schedbench/schedbench/problems"
)

// relaxation drops the due dates and charges for time instead. Each group then
// chooses alone, and the charges less the value of the time up to the due dates
// bound the cost from below. Amounts are exact, in 1/unit of a weight.
type relaxation struct {
	groups []Group
	unit   int64
	// price has a last entry of 0, for the time after all groups.
	price []int64
	// rest[g] + price[g]·t bounds the cost of the groups from g on, started at t.
	rest []wide
	// lift[g] is a penalty that the groups after g cannot avoid; see tighten.
	lift []wide
	// choices[g] is the choice that group g makes alone.
	choices []choice
}

// choice is the best that a group can do at its price.
type choice struct {
	// open is the least charge with the setup paid, and best the least of all.
	open, best wide
	// closed is the weight of all jobs.
	closed wide
	// To meet its need, the group takes jobs down to a gain of marginal ≤ 0. If
	// it loses one, it has to take another with a gain of reserve ≤ 0.
	marginal, reserve wide
}

func relax(groups []Group, prices []float64) *relaxation {
	r := &relaxation{
		groups:  groups,
		price:   make([]int64, len(groups)+1),
		rest:    make([]wide, len(groups)+1),
		lift:    make([]wide, len(groups)+1),
		choices: make([]choice, len(groups)),
	}
	shift := 62
	if len(prices) > 0 {
		_, exponent := math.Frexp(prices[0])
		shift = min(62, max(0, 62-exponent))
	}
	r.unit = 1 << shift
	for g := range slices.Backward(groups) {
		r.price[g] = int64(math.Round(math.Ldexp(prices[g], shift)))
		r.choices[g] = r.choose(g)
		r.rest[g] = r.after(g).plus(r.choices[g].best)
	}
	return r
}

// after is the part of rest[g] that does not depend on the choice of group g.
func (r *relaxation) after(g int) wide {
	return r.rest[g+1].minus(product(r.price[g]-r.price[g+1], r.groups[g].Due))
}

// gain is what a job of group g saves by being early.
func (r *relaxation) gain(g int, job Job) wide {
	return product(job.Weight, r.unit).minus(product(job.Time, r.price[g]))
}

func (r *relaxation) choose(g int) choice {
	group := r.groups[g]
	c := choice{open: product(group.Setup, r.price[g])}
	var losses []wide
	for _, job := range group.Jobs {
		weight, gain := product(job.Weight, r.unit), r.gain(g, job)
		c.closed = c.closed.plus(weight)
		c.open = c.open.plus(weight).minus(gain.positive())
		if group.Need > 0 {
			losses = append(losses, gain.negated().positive())
		}
	}
	if group.Need == 0 {
		c.best = least(c.open, c.closed)
		return c
	}
	slices.SortFunc(losses, wide.compare)
	for _, loss := range losses[:group.Need] {
		c.open = c.open.plus(loss)
	}
	c.best = c.open
	c.marginal = losses[group.Need-1].negated()
	c.reserve = product(problems.MaxValue, r.unit).negated()
	if group.Need < len(losses) {
		c.reserve = losses[group.Need].negated()
	}
	return c
}

// bound is the lower bound on plans that pay this penalty or more.
func (r *relaxation) bound(penalty wide) int64 { return r.rest[0].plus(penalty).ceilDiv(r.unit) }

// penalties returns how much group g pays above its best, at least, if one of
// its jobs is made early and if it is made late.
func (r *relaxation) penalties(g int, job Job) (early, late wide) {
	c, gain := r.choices[g], r.gain(g, job)
	opening := c.open.minus(c.best)
	early = opening.plus(c.marginal.minus(gain).positive())
	late = opening.plus(gain.minus(c.reserve).positive())
	if r.groups[g].Need == 0 {
		late = least(late, c.closed.minus(c.best))
	}
	return early, late
}
