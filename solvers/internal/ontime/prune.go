// Pruning states by the Lagrangian bound.
//
// A state's bound is its cost, its time at the multiplier, the least charge for the
// undecided jobs of its group, and the bound on the other groups with the penalty that
// they cannot avoid. By relaxation.go no completion costs less, so a state whose bound
// is above the limit can go.
//
// Any multipliers that do not rise give such a bound, and each state is tested at two:
// those of the relaxation, and the same with the current one lowered to the next value.
// The second test leaves out setups and needs, which can only lower a charge.

package ontime

import (
	"cmp"
	"slices"

	"github.com/schedbench/schedbench/solvers/internal/ontime/wide"
	"github.com/schedbench/schedbench/solvers/internal/states"
)

// ceiling is the most that a state's cost, its time at the multiplier, and the charge
// for the undecided jobs of its group may add up to.
type ceiling struct {
	multiplier int64
	amount     wide.Int
}

// pruner drops the states of one group that cannot end within a cost limit.
type pruner struct {
	group Group
	unit  int64
	// own is at the group's multiplier. The lower one of slack catches states
	// that are too short to use the time up to the next binding due date.
	own, slack ceiling
	// tails[j] is about the jobs from j on.
	tails []tail
}

// tail sums over the undecided jobs of a group.
type tail struct {
	weight wide.Int
	// charge and slackCharge have each job early or late, whichever costs less at
	// the multiplier of their ceiling.
	charge, slackCharge wide.Int
	// loss is what having all of them early adds to charge.
	loss wide.Int
}

// forwardPruner serves a sweep in order of due date. It prepares a group only when the
// sweep gets there, since a budget may end it early.
type forwardPruner struct {
	*relaxation
	limit int64
	// slacks has the second ceiling of each group.
	slacks  []ceiling
	current pruner
}

func newForwardPruner(r *relaxation, limit int64) *forwardPruner {
	p := &forwardPruner{relaxation: r, limit: limit, slacks: make([]ceiling, len(r.groups))}
	most := r.scaled(limit)
	slack := ceiling{amount: most}
	for g, group := range slices.Backward(r.groups) {
		binds := r.multiplier[g] > r.multiplier[g+1]
		if binds {
			slack.multiplier = r.multiplier[g+1]
			slack.amount = most.Minus(r.rest[g+1]).Minus(r.penaltyAfter[g+1])
		}
		p.slacks[g] = slack
		for _, job := range group.Jobs {
			charge := wide.Min(r.scaled(job.Weight), wide.Product(job.Time, slack.multiplier))
			slack.amount = slack.amount.Minus(charge)
		}
	}
	return p
}

// enter prepares for group g.
func (p *forwardPruner) enter(g int) {
	p.order(g)
	amount := p.scaled(p.limit).Minus(p.after(g)).Minus(p.penaltyAfter[g])
	p.current.prepare(p.relaxation, g, p.groups[g], amount, p.slacks[g])
}

// prune filters the lists that follow job j of group g.
func (p *forwardPruner) prune(g, j int, lists []states.List) {
	p.current.prune(j, lists)
	completion := p.completion(g, j)
	if completion == nil {
		return
	}
	for level, list := range lists {
		var setupPaid int64
		if level > 0 {
			setupPaid = p.groups[g].Setup
		}
		lists[level] = completion.filter(list, setupPaid, p.limit)
	}
}

// completion returns nil unless a backward sweep left a bound after job j of group g.
func (r *relaxation) completion(g, j int) *completionBound {
	if r.completions == nil || r.completions[g] == nil {
		return nil
	}
	if c := &r.completions[g][j]; c.unit != 0 {
		return c
	}
	return nil
}

// order puts the clearest decisions first, so that the lists stay short for as
// long as possible. A group with a need goes by gain, which makes the cheapest
// way to meet the need the jobs that come next.
func (r *relaxation) order(g int) {
	if r.ordered[g] {
		return
	}
	r.ordered[g] = true
	group := r.groups[g]
	slices.SortFunc(group.Jobs, func(a, b Job) int {
		gainA, gainB := r.gain(g, a), r.gain(g, b)
		if group.Need == 0 {
			gainA, gainB = gainA.Abs(), gainB.Abs()
		}
		if gainA != gainB {
			return gainB.Compare(gainA)
		}
		return cmp.Or(cmp.Compare(b.Time, a.Time), a.ID-b.ID)
	})
}

// prepare takes group g with its jobs in the order of the sweep, and the amount of its own ceiling.
func (p *pruner) prepare(r *relaxation, g int, group Group, amount wide.Int, slack ceiling) {
	n := len(group.Jobs)
	tails := slices.Grow(p.tails[:0], n+1)[:n+1]
	tails[n] = tail{}
	for j, job := range slices.Backward(group.Jobs) {
		weight := r.scaled(job.Weight)
		gain := r.gain(g, job)
		next := tails[j+1]
		tails[j] = tail{
			weight:      next.weight.Plus(weight),
			charge:      next.charge.Plus(weight).Minus(gain.Positive()),
			slackCharge: next.slackCharge.Plus(wide.Min(weight, wide.Product(job.Time, slack.multiplier))),
			loss:        next.loss.Plus(gain.Negated().Positive()),
		}
	}
	*p = pruner{group: group, unit: r.unit, own: ceiling{r.multiplier[g], amount}, slack: slack, tails: tails}
}

// prune filters the lists that follow job j.
func (p *pruner) prune(j int, lists []states.List) {
	undecided := p.tails[j+1:]
	slackRoom := p.slack.amount.Minus(undecided[0].slackCharge)
	for level, list := range lists {
		if len(list) == 0 {
			continue
		}
		ownRoom := p.own.amount.Minus(p.leastCharge(level, undecided))
		kept := list[:0]
		for _, s := range list {
			cost := wide.Signed(s.Cost, p.unit)
			if ownRoom.Less(cost.Plus(wide.Product(s.Time, p.own.multiplier))) {
				continue
			}
			if slackRoom.Less(cost.Plus(wide.Product(s.Time, p.slack.multiplier))) {
				continue
			}
			kept = append(kept, s)
		}
		lists[level] = kept
	}
}

// leastCharge is the least that the undecided jobs add to a state of this level.
func (p *pruner) leastCharge(level int, undecided []tail) wide.Int {
	all := &undecided[0]
	charge := all.charge
	if level == 0 {
		charge = charge.Plus(wide.Product(p.group.Setup, p.own.multiplier))
	}
	if p.group.Need == 0 {
		return wide.Min(charge, all.weight)
	}
	if missing := p.group.Need - level; missing > 0 {
		// The jobs that come next lose least; see order.
		charge = charge.Plus(all.loss).Minus(undecided[missing].loss)
	}
	return charge
}
