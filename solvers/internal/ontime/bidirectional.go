// Sweeps from both ends, which tighten the Lagrangian bound for each other.
//
// Invariant. Neither sweep trims, so until its budget ends, every plan within the
// limit is matched at each stage by a state whose Lagrangian bound is no higher.
//
// Bound. The least bound among a stage's states therefore holds for all those plans.
// What it has above the plain Lagrangian bound is a penalty that the groups swept so far
// cannot avoid. The penalties before and after a group are for disjoint sets of
// groups, and so add up. The backward lists also bound the cost of completing each
// forward state (idlecredit.go).
//
// Why dropping a state is safe. It is dominated, or its bound is above the limit
// (prune.go), or another stands for it in the relaxation of idlecredit.go. A sweep
// whose budget ends drops all its states, and concludes nothing from that stage on.

package ontime

import (
	"math"
	"slices"

	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/solvers/internal/core"
	"github.com/schedbench/schedbench/solvers/internal/ontime/wide"
	"github.com/schedbench/schedbench/solvers/internal/states"
)

// stageWork is the overhead of a stage, in states.
const stageWork = 16

// backward is a sweep from the last due date to the first. Time runs backwards
// from the horizon, which makes due dates release dates.
//
// The last due dates often force a penalty, such as a setup for half a lot, that
// is far above all the others together. A forward sweep would carry that allowance
// through every earlier group before it had to pay. So the backward one is exact
// for half its budget. It then goes on as the relaxation of idlecredit.go.
type backward struct {
	*relaxation
	sweep
	pruner         pruner
	horizon, limit int64

	// budget is the work that is left, and stages the jobs.
	budget, stages int64
	// Once the budget is below thinBelow, lists are thinned, but not for a width below leastWidth.
	thinBelow, leastWidth int64
	credit                idleCredit
	// highestRate is the rate up to which credits cannot overflow.
	highestRate int64

	// Every stride-th stage leaves a completion bound.
	stride int64
	// decided has the IDs of the jobs by stage.
	decided []int
	// reversed is work space, and store is where the next completion bound goes.
	reversed []Job
	store    states.List
}

func (s *search) newBackward(r *relaxation, limit, budget int64) *backward {
	horizon := r.groups[len(r.groups)-1].Due
	trail := states.NewTrail(s.meter, &s.counts, 2)
	// The completion bounds may take an eighth of the memory.
	memory := max(1, s.meter.Room()/8)
	return &backward{
		relaxation:  r,
		sweep:       sweep{meter: s.meter, trail: trail},
		horizon:     horizon,
		limit:       limit,
		budget:      budget,
		stages:      int64(countJobs(r.groups)),
		thinBelow:   budget / 2,
		leastWidth:  s.leastWidth,
		credit:      idleCredit{unit: r.unit},
		highestRate: core.MulDiv(problems.MaxValue/2, r.unit, max(horizon, 1)),
		stride:      1 + core.MulSat(budget, stateBytes)/memory,
	}
}

// sweepBackward raises r.penaltyAfter and r.floor and sets r.completions, for plans
// that cost at most limit. If it gets through all groups within the budget, it
// returns the early jobs of the relaxation's optimum, which are a plan.
func (s *search) sweepBackward(r *relaxation, limit, budget int64) (found *Selection, err error) {
	if len(r.groups) == 0 {
		return nil, nil
	}
	b := s.newBackward(r, limit, budget)
	r.completions = make([][]completionBound, len(r.groups))
	front := states.List{{}}
	for g := range slices.Backward(r.groups) {
		r.penaltyAfter[g] = wide.Max(r.penaltyAfter[g], r.penaltyAfter[g+1])
		if b.budget <= 0 {
			continue
		}
		front, err = b.through(g, front)
		if err != nil {
			return nil, err
		}
	}
	if b.budget <= 0 {
		return nil, nil
	}
	front = b.credit.notBefore(front, b.horizon)
	if len(front) == 0 {
		r.floor = limit + 1
		return nil, nil
	}
	optimum := front[0]
	r.floor = max(r.floor, min(optimum.Cost, limit+1))
	found = &Selection{}
	for stage, choice := range b.trail.Choices(optimum) {
		if choice == ChoiceEarly {
			found.Early = append(found.Early, b.decided[stage])
		}
	}
	return found, nil
}

// through takes the states after group g, and returns those before it.
func (b *backward) through(g int, front states.List) (states.List, error) {
	group := b.groups[g]
	b.meter.Charge(prepareSteps * len(group.Jobs))
	front = b.credit.notBefore(front, b.horizon-group.Due)
	// A state's bound is its cost, its time at the multiplier, the charge of group g, and this.
	earlier := b.rest[0].Minus(b.rest[g]).Minus(wide.Product(b.horizon, b.multiplier[g]))
	b.raisePenaltyAfter(g, front, earlier)
	if len(front) == 0 {
		// No plan is within the limit.
		b.floor = b.limit + 1
		b.budget = 0
		return nil, nil
	}

	// The two directions meet within a group only if their orders are opposite,
	// which a group with a need cannot afford; see order.
	b.order(g)
	opposite := group.Need == 0
	if opposite {
		b.reversed = append(b.reversed[:0], group.Jobs...)
		slices.Reverse(b.reversed)
		group.Jobs = b.reversed
	}
	last := len(group.Jobs) - 1
	b.completions[g] = make([]completionBound, len(group.Jobs))
	b.leave(g, last, front)

	amount := b.scaled(b.limit).Minus(earlier).Minus(b.penaltyBefore[g])
	noSlackTest := ceiling{amount: b.scaled(math.MaxInt64)}
	b.pruner.prepare(b.relaxation, g, group, amount, noSlackTest)
	thin := func(_, j int, lists []states.List) {
		b.pruner.prune(j, lists)
		b.thin(lists, min(b.multiplier[g], b.highestRate))
		b.decided = append(b.decided, group.Jobs[j].ID)
		if b.budget <= 0 {
			clear(lists)
		} else if opposite && j < last {
			b.leave(g, last-j-1, lists...)
		}
	}
	// A credit may yet bring a cost back under the limit, so only the pruner applies it.
	b.rule = Rule{Limit: math.MaxInt64, Thin: thin}
	group.Due = b.horizon
	return b.sweep.through(g, group, front)
}

// raisePenaltyAfter takes the least bound of the states that have decided the groups after g.
func (b *backward) raisePenaltyAfter(g int, front states.List, earlier wide.Int) {
	undecided := earlier.Plus(b.choices[g].best)
	// A pruned state would have had at least this.
	least := b.scaled(b.limit + 1).Minus(b.penaltyBefore[g])
	for _, state := range front {
		least = wide.Min(least, valueAt(state, b.unit, b.multiplier[g]).Plus(undecided))
	}
	b.penaltyAfter[g] = wide.Max(b.penaltyAfter[g], least.Minus(b.rest[0]))
}

// thin raises the rate of the credit, up to maxRate, until the budget can last for all stages.
func (b *backward) thin(lists []states.List, maxRate int64) {
	width := b.budget/b.stages - stageWork
	b.stages--
	b.budget -= stageWork
	for level, list := range lists {
		list = b.credit.thin(list)
		tooLong := b.budget < b.thinBelow && int64(len(list)) > max(width, 1)
		canThin := width >= b.leastWidth && b.credit.rate < maxRate
		if tooLong && canThin {
			rate := min(b.credit.medianSlope(list), maxRate)
			b.credit.rate = max(b.credit.rate, rate)
			list = b.credit.thin(list)
		}
		lists[level] = list
		b.budget -= int64(len(list))
	}
}

// leave keeps the lists for the forward states that have decided job j of group g.
func (b *backward) leave(g, j int, lists ...states.List) {
	if j < 0 || b.stages%b.stride != 0 {
		return
	}
	completion := completionBound{idleCredit: b.credit, horizon: b.horizon}
	for level, list := range lists {
		if cap(b.store) < len(list) {
			b.store = make(states.List, max(len(list), 256))
		}
		copied := append(b.store[:0], list...)
		b.store = b.store[len(list):]
		completion.lists[level] = b.credit.thin(copied)
	}
	b.completions[g][j] = completion
}

// sweepForward sweeps without trimming, for as long as the budget lasts, and
// raises r.penaltyBefore. If it gets through, it returns the optimum or raises r.floor
// above the limit.
func (s *search) sweepForward(r *relaxation, limit, budget int64) (*Selection, error) {
	pruner := newForwardPruner(r, limit)
	thin := func(g, j int, lists []states.List) {
		s.meter.Charge(prepareSteps + pruneSteps*countStates(lists))
		pruner.prune(g, j, lists)
		budget -= stageWork + int64(countStates(lists))
		if budget <= 0 {
			clear(lists)
		} else if j == len(r.groups[g].Jobs)-1 {
			r.raisePenaltyBefore(g+1, lists, limit)
		}
	}
	found, err := Sweep(s.meter, &s.counts, r.groups, Rule{Limit: limit, Enter: pruner.enter, Thin: thin})
	for g := range r.groups {
		r.penaltyBefore[g+1] = wide.Max(r.penaltyBefore[g+1], r.penaltyBefore[g])
	}
	if found != nil {
		r.floor = found.Cost
	} else if err == nil && budget > 0 {
		r.floor = limit + 1
	}
	return found, err
}

// raisePenaltyBefore takes the least bound of the states that have decided the groups before g.
func (r *relaxation) raisePenaltyBefore(g int, lists []states.List, limit int64) {
	least := r.scaled(limit + 1)
	for _, list := range lists {
		for _, state := range list {
			least = wide.Min(least, valueAt(state, r.unit, r.multiplier[g]).Plus(r.rest[g]))
		}
	}
	r.penaltyBefore[g] = wide.Max(r.penaltyBefore[g], least.Minus(r.rest[0]))
}
