// Package lateitems minimises the weight of late items, where a job is a lot
// that may be split. Apart from Exact and Approx, the algorithms are those of
// M. Y. Kovalyov, C. N. Potts and L. N. Van Wassenhove, "Single machine
// scheduling with set-ups to minimize the number of late items", INSEAD working
// paper 93/82/TM, with the weights of its section 5.
//
// Read table.go first, the recursion of both programs. A split divides a lot into
// an early and a late sublot; a piece is 1, 2, 4, … items that Exact decides as one.
package lateitems

import (
	"cmp"
	"slices"

	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/solvers/internal/core"
)

// lot is a job and its index in the instance.
type lot struct {
	problems.LateItemsJob
	index int
}

// lotsOf returns the jobs by due date. Counts of early items follow that order.
func lotsOf(in *problems.LateItems, meter *core.Meter) []lot {
	meter.Charge(3 * core.SortSteps(len(in.Jobs))) // Lots are large to move.
	lots := make([]lot, len(in.Jobs))
	for j, job := range in.Jobs {
		lots[j] = lot{job, j}
	}
	slices.SortFunc(lots, func(a, b lot) int { return cmp.Or(cmp.Compare(a.Due, b.Due), a.index-b.index) })
	return lots
}

// load is the length of a sublot of so many items.
func (l lot) load(items int64) int64 {
	if items == 0 {
		return 0
	}
	return l.Setup + items*l.Time
}

// onTime returns how many items of a sublot are early if its setup begins at start.
func (l lot) onTime(start, items int64) int64 {
	room := l.Due - start - l.Setup
	switch {
	case room < 0:
		return 0
	case l.Time == 0:
		return items
	default:
		return min(items, room/l.Time)
	}
}

// sequence runs the early sublots by due date and then the others. It returns
// the true cost, in which an item that was set aside but ends on time is free.
func sequence(lots []lot, early []int64) (schedule problems.Schedule, cost int64) {
	var now int64
	run := func(l lot, items int64) {
		if items > 0 {
			schedule = append(schedule, problems.Step{Job: l.index, Items: items})
			cost += l.Weight * (items - l.onTime(now, items))
			now += l.load(items)
		}
	}
	for j, l := range lots {
		run(l, early[j])
	}
	for j, l := range lots {
		run(l, l.Items-early[j])
	}
	return schedule, cost
}

func solution(lots []lot, early []int64, lowerBound int64) problems.Solution {
	schedule, cost := sequence(lots, early)
	return core.Bounded(schedule, cost, lowerBound)
}
