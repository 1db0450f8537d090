// The relaxation in which idle time earns a credit, at some rate.
//
// Bound. A credit can only lower a cost, so the optimum with credits bounds the true
// one. Every rate will do, and it may rise during a sweep. Credits are rounded up.
//
// Why thinning is safe. A shorter state can idle until a longer one ends. If its credit
// for that makes up the difference in cost, it stands for the longer one, and lists get
// short. The rate stays at or below the multiplier, so that a state has no worse a
// Lagrangian bound than those that it stands for, and is not pruned while one of them would stay.
//
// This does for many due dates and setups what the surrogate bound does for one. If
// weights are times plus a constant, then at a rate of 1 only the number of early
// jobs and their setups count, so the relaxation finds the best such number. Unlike
// the Lagrangian bound, it never takes part of a job or of a setup.

package ontime

import (
	"slices"

	"github.com/schedbench/schedbench/solvers/internal/core"
	"github.com/schedbench/schedbench/solvers/internal/ontime/wide"
	"github.com/schedbench/schedbench/solvers/internal/states"
)

// idleCredit pays rate/unit for each unit of idle time. That can make a cost negative.
type idleCredit struct{ rate, unit int64 }

// valueAt is a state's cost plus its time at a rate or multiplier, in 1/unit of a weight.
func valueAt(s states.State, unit, rate int64) wide.Int {
	return wide.Signed(s.Cost, unit).Plus(wide.Product(s.Time, rate))
}

// thin drops, in place, the states that another stands for.
func (c idleCredit) thin(list states.List) states.List {
	if c.rate == 0 || len(list) == 0 {
		return list
	}
	kept := list[:1]
	least := valueAt(list[0], c.unit, c.rate)
	for _, s := range list[1:] {
		value := valueAt(s, c.unit, c.rate)
		if value.Less(least) {
			kept = append(kept, s)
			least = value
		}
	}
	return kept
}

// medianSlope returns a rate that drops about half of a list of two or more.
func (c idleCredit) medianSlope(list states.List) int64 {
	const samples = 31
	slopes := make([]int64, 0, 2*samples)
	for i := 1; i < len(list); i += 1 + len(list)/samples {
		saved := list[i-1].Cost - list[i].Cost
		spent := list[i].Time - list[i-1].Time
		slopes = append(slopes, core.MulDivCeil(saved, c.unit, spent))
	}
	slices.Sort(slopes)
	return slopes[len(slopes)/2]
}

// notBefore delays, in place, the states that end before the given time, and
// credits them with the wait.
func (c idleCredit) notBefore(list states.List, time int64) states.List {
	list = c.thin(list)
	waiting := len(list.Until(time))
	if waiting == 0 {
		return list
	}
	// In a thinned list, the last to wait is the cheapest after waiting.
	list = list[waiting-1:]
	delayed := &list[0]
	delayed.Cost -= wide.Product(time-delayed.Time, c.rate).CeilDiv(c.unit)
	delayed.Time = time
	// Rounding in its favour may have made it as cheap as longer states.
	cheaper := list[1:].Costing(delayed.Cost - 1)
	if len(cheaper) < len(list)-1 {
		list = append(list[:1], cheaper...)
	}
	return list
}

// completionBound holds the lists of a backward sweep at one stage, the second with the
// group's setup paid. They bound the cost of completing a forward state. The zero
// value is for a stage that left none.
type completionBound struct {
	idleCredit
	horizon int64
	lists   [2]states.List
}

// stateBytes is the memory for a state of a completion bound.
const stateBytes = 24

// filter keeps, in place, the forward states that can end within the limit. They have
// paid so much for the group's setup, which a backward state need not pay again.
func (c *completionBound) filter(list states.List, setupPaid, limit int64) states.List {
	most := wide.Product(limit, c.unit)
	// Forward states get longer, so a backward one that does not fit never will again.
	fitting := c.lists
	kept := list[:0]
	for _, s := range list {
		for level, ends := range fitting {
			room := c.horizon - s.Time + int64(level)*setupPaid
			for len(ends) > 0 && ends[len(ends)-1].Time > room {
				ends = ends[:len(ends)-1]
			}
			fitting[level] = ends
			if len(ends) == 0 {
				continue
			}
			cheapest := ends[len(ends)-1]
			credit := wide.Product(room-cheapest.Time, c.rate)
			bound := wide.Signed(s.Cost+cheapest.Cost, c.unit).Minus(credit)
			if !most.Less(bound) {
				kept = append(kept, s)
				break
			}
		}
	}
	return kept
}
