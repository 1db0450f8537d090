// The Lagrangian relaxation of the due dates.
//
// Bound. Let m[g] be the multiplier of group g, with m[g] ≥ m[g+1] ≥ 0. In a plan the
// groups up to g take at most due[g], so adding (m[g] − m[g+1])·(their load − due[g])
// for every g cannot raise its cost. Sorted by group, the sum is
//
//	Σ (late weight of g + m[g]·load of g) − Σ (m[g] − m[g+1])·due[g].
//
// Each group can minimise its own term, its charge, alone. The least sum bounds every
// plan. A plan in which some groups pay penalties above their least charges costs at
// least that bound plus those penalties, and every pruning rests on this.
//
// Any multipliers that do not rise will do, so they may be rounded. From then on the
// arithmetic is exact.

package ontime

import (
	"math"
	"slices"

	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/solvers/internal/core"
	"github.com/schedbench/schedbench/solvers/internal/ontime/wide"
)

// relaxation holds the bound and its parts. Multipliers and every wide.Int are in
// 1/unit of a weight.
type relaxation struct {
	groups []Group
	unit   int64
	// multiplier has a last entry of 0, for the time after all groups.
	multiplier []int64
	// rest[g] + multiplier[g]·t bounds the cost of the groups from g on, started at t.
	rest []wide.Int
	// choices[g] is the choice that group g makes alone.
	choices []choice
	// ordered marks the groups whose jobs are in the order for a sweep.
	ordered []bool

	// The other fields come from bidirectional.go, and hold within its limit.

	// penaltyBefore[g] and penaltyAfter[g] are what the groups before and after g cannot avoid.
	penaltyBefore, penaltyAfter []wide.Int
	// floor is a bound on the cost.
	floor int64
	// completions[g][j] is for the states that have decided job j of group g.
	completions [][]completionBound
}

// choice is the best that a group can do at its multiplier.
type choice struct {
	// open is the least charge with the setup paid, and best the least of all.
	open, best wide.Int
	// closed is the charge with no early job: the weight of all.
	closed wide.Int
	// To meet its need, the group takes jobs down to a gain of marginal ≤ 0. If
	// it loses one, it has to take another with a gain of reserve ≤ 0.
	marginal, reserve wide.Int
}

func relax(groups []Group, multipliers []float64) *relaxation {
	// The finest unit in which the first multiplier, the largest, is at most 2^62.
	shift := 62
	if len(multipliers) > 0 {
		_, exponent := math.Frexp(multipliers[0])
		shift = min(62, max(0, 62-exponent))
	}
	r := &relaxation{
		groups:        groups,
		unit:          1 << shift,
		multiplier:    make([]int64, len(groups)+1),
		rest:          make([]wide.Int, len(groups)+1),
		choices:       make([]choice, len(groups)),
		ordered:       make([]bool, len(groups)),
		penaltyBefore: make([]wide.Int, len(groups)+1),
		penaltyAfter:  make([]wide.Int, len(groups)+1),
	}
	for g := range slices.Backward(groups) {
		r.multiplier[g] = core.Truncate(math.Round(math.Ldexp(multipliers[g], shift)))
		r.choices[g] = r.choose(g)
		r.rest[g] = r.after(g).Plus(r.choices[g].best)
	}
	return r
}

// scaled converts a cost that is not negative to the relaxation's unit.
func (r *relaxation) scaled(cost int64) wide.Int { return wide.Product(cost, r.unit) }

// after is the part of rest[g] that does not depend on the choice of group g.
func (r *relaxation) after(g int) wide.Int {
	ofDueDate := r.multiplier[g] - r.multiplier[g+1]
	return r.rest[g+1].Minus(wide.Product(ofDueDate, r.groups[g].Due))
}

// gain is what a job of group g saves by being early.
func (r *relaxation) gain(g int, job Job) wide.Int {
	return wide.Product(job.Weight, r.unit).Minus(wide.Product(job.Time, r.multiplier[g]))
}

// choose minimises the charge of group g.
func (r *relaxation) choose(g int) choice {
	group := r.groups[g]
	c := choice{open: wide.Product(group.Setup, r.multiplier[g])}
	// A job's loss is what forcing it to be early adds to the charge.
	var losses []wide.Int
	for _, job := range group.Jobs {
		weight := r.scaled(job.Weight)
		gain := r.gain(g, job)
		c.closed = c.closed.Plus(weight)
		c.open = c.open.Plus(weight).Minus(gain.Positive())
		if group.Need > 0 {
			losses = append(losses, gain.Negated().Positive())
		}
	}
	if group.Need == 0 {
		c.best = wide.Min(c.open, c.closed)
		return c
	}
	slices.SortFunc(losses, wide.Int.Compare)
	for _, loss := range losses[:group.Need] {
		c.open = c.open.Plus(loss)
	}
	c.best = c.open
	c.marginal = losses[group.Need-1].Negated()
	if group.Need < len(losses) {
		c.reserve = losses[group.Need].Negated()
	} else {
		// No job can be spared.
		c.reserve = r.scaled(problems.MaxValue).Negated()
	}
	return c
}

// bound is the lower bound on plans that pay this penalty or more.
func (r *relaxation) bound(penalty wide.Int) int64 { return r.rest[0].Plus(penalty).CeilDiv(r.unit) }

// penaltyAround is what the groups other than g cannot avoid.
func (r *relaxation) penaltyAround(g int) wide.Int {
	return r.penaltyBefore[g].Plus(r.penaltyAfter[g])
}

// lower is the best bound on the plans within the limit of bidirectional.go.
func (r *relaxation) lower() int64 {
	var penalty wide.Int
	for g := range r.penaltyAfter {
		penalty = wide.Max(penalty, r.penaltyAround(g))
	}
	return max(r.floor, r.bound(penalty))
}

// penalties returns how much group g pays above its best, at least, if one of
// its jobs is made early and if it is made late.
func (r *relaxation) penalties(g int, job Job) (early, late wide.Int) {
	c := r.choices[g]
	gain := r.gain(g, job)
	opening := c.open.Minus(c.best)
	early = opening.Plus(c.marginal.Minus(gain).Positive())
	late = opening.Plus(gain.Minus(c.reserve).Positive())
	if r.groups[g].Need == 0 {
		closing := c.closed.Minus(c.best)
		late = wide.Min(late, closing)
	}
	return early, late
}
