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
	lots := lotsOf(in)
	var counts states.Counts
	t := newTable(core.NewMeter(ctx, opts), &counts)
	for _, l := range lots {
		most, step := l.onTime(0, l.Items), int64(1)
		if l.Time == 0 {
			step = l.Items // every sublot is as long as the whole lot
		}
		err := t.advance(most/step+1, func(i int64) split {
			early := i * step
			return split{shift: l.load(early), add: l.Weight * (l.Items - early), early: early}
		}, l.Due, problems.MaxValue)
		if err != nil {
			return problems.Solution{Figures: counts.Figures()}, err
		}
	}
	optimum := slices.Min(t.row)
	sol := solution(lots, t.traceBack(t.first+int64(slices.Index(t.row, optimum))), optimum)
	sol.Figures = counts.Figures()
	return sol, nil
}
