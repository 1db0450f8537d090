// The dynamic program over time.
//
// Invariant. Some optimal schedule runs one early sublot of each lot, by due date, and
// the late items last. After each lot, the table has for each end of such sublots the
// least late weight. The least of the last row is optimal.
//
// Why each pruning is safe.
//   - Of two weights with one end, whatever follows the greater can follow the lesser.
//   - An end past the lot's due date has a late item in an early sublot.
//   - If items take no time, part of a lot takes as long as all of it and saves no more.

package lateitems

import (
	"context"
	"slices"

	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/solvers/internal/core"
	"github.com/schedbench/schedbench/solvers/internal/states"
)

// DPTime is recursion (6) of section 2, the least late weight for each end of
// the early sublots: optimal, in O(Q·T) for Q items and T the last due date.
func DPTime(ctx context.Context, in *problems.LateItems, opts core.Options) (problems.Solution, error) {
	meter := core.NewMeter(ctx, opts)
	lots := lotsOf(in, meter)
	var counts states.Counts
	t := newTable(meter, &counts)
	for _, l := range lots {
		most := l.onTime(0, l.Items)
		step := int64(1)
		if l.Time == 0 {
			step = l.Items // every sublot is as long as the whole lot
		}
		splitAt := func(i int64) split {
			early := i * step
			return split{shift: l.load(early), add: l.Weight * (l.Items - early), early: early}
		}
		err := t.advance(most/step+1, splitAt, l.Due, problems.MaxValue)
		if err != nil {
			return problems.Solution{Figures: counts.Figures()}, err
		}
	}
	optimum := slices.Min(t.row)
	end := t.first + int64(slices.Index(t.row, optimum))
	sol := solution(lots, t.traceBack(end), optimum)
	sol.Figures = counts.Figures()
	return sol, nil
}
