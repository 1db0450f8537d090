// The dynamic program over late weight.
//
// Invariant. Some optimal schedule runs one early sublot of each lot, by due date, and
// the late items last. After each lot, the table has for each late weight the earliest
// end of such sublots that are all on time. The least weight with an end is optimal.
//
// Why each pruning is safe.
//   - Of two ends with one weight, whatever follows the later can follow the earlier.
//   - An end past the lot's due date has a late item in an early sublot. If that sublot
//     is empty it has not moved the end, which met a due date that is no later.
//   - A weight above the limit never falls again.

package lateitems

import (
	"context"
	"math"

	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/solvers/internal/core"
	"github.com/schedbench/schedbench/solvers/internal/states"
)

// DP is DP(1, ∞) of section 4, the earliest end of the early sublots for each
// late weight: optimal, in O(Q·W) for Q items of total weight W.
func DP(ctx context.Context, in *problems.LateItems, opts core.Options) (problems.Solution, error) {
	meter := core.NewMeter(ctx, opts)
	lots := lotsOf(in, meter)
	var counts states.Counts
	early, optimum, err := rounded(meter, &counts, lots, 1, math.MaxInt64)
	var sol problems.Solution
	if err == nil {
		sol = solution(lots, early, optimum)
	}
	sol.Figures = counts.Figures()
	return sol, err
}

// rounded is DP(K, L) with K = unit and L = unit·limit: each job's late weight is
// rounded up to whole units (erratum K3). It returns the early items and the
// least number of units, or no items if that is above the limit.
func rounded(meter *core.Meter, counts *states.Counts, lots []lot, unit, limit int64) (early []int64, units int64, err error) {
	t := newTable(meter, counts)
	for _, l := range lots {
		count, splitAt := l.roundedSplits(unit, limit-t.first)
		err := t.advance(count, splitAt, limit, l.Due)
		if err != nil || len(t.row) == 0 {
			return nil, 0, err
		}
	}
	return t.traceBack(t.first), t.first, nil
}

// roundedSplits lists the values of v in (10), up to limit units. It leaves out
// those whose early sublot can never be on time, and those that make no more
// items late than a smaller one.
func (l lot) roundedSplits(unit, limit int64) (count int64, splitAt func(int64) split) {
	unitsFor := func(late int64) int64 { return core.CeilDiv(late*l.Weight, unit) }
	splitFor := func(units int64) split {
		early := l.fewestEarly(core.MulSat(units, unit))
		return split{shift: units, add: l.load(early), early: early}
	}
	fewestLate := l.Items - l.onTime(0, l.Items)
	if l.Weight >= unit {
		// Each number of late items has its own number of units.
		mostLate := l.Items - l.fewestEarly(core.MulSat(limit, unit))
		return mostLate - fewestLate + 1, func(i int64) split { return splitFor(unitsFor(fewestLate + i)) }
	}
	// Each number of units has its own number of late items.
	first := unitsFor(fewestLate)
	last := min(unitsFor(l.Items), limit)
	return last - first + 1, func(i int64) split { return splitFor(first + i) }
}
