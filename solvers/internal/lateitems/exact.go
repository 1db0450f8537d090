// The exact method is ontime.Search, whose file gives its invariant, bound and prunings.
//
// Why it solves this problem. Some optimal schedule runs one early sublot of each lot,
// by due date, and the late items last. A lot is cut into pieces such that every
// number of its items is the size of some set of them. So a choice of early pieces is a
// choice of early sublots with the same time and cost, and the reverse.

package lateitems

import (
	"context"
	"math/bits"

	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/solvers/internal/core"
	"github.com/schedbench/schedbench/solvers/internal/ontime"
)

// A search holds up to pieceBytes for each piece of a lot.
const pieceBytes = 128

// Exact is optimal, by ontime.Search on lots cut into pieces of 1, 2, 4, …
// items. At a limit it returns its best schedule and bound.
func Exact(ctx context.Context, in *problems.LateItems, opts core.Options) (problems.Solution, error) {
	return search(ctx, in, 0, opts)
}

// Approx is Exact stopped as soon as its bound proves a factor of 1+ε, which
// takes polynomial time.
func Approx(ctx context.Context, in *problems.LateItems, opts core.Options) (problems.Solution, error) {
	return search(ctx, in, opts.Eps, opts)
}

func search(ctx context.Context, in *problems.LateItems, eps float64, opts core.Options) (problems.Solution, error) {
	var pieces int64
	for _, job := range in.Jobs {
		pieces += int64(bits.Len64(uint64(job.Items)))
	}
	meter := core.NewMeter(ctx, opts)
	tooLarge := meter.Fits(pieces, pieceBytes) != nil
	if tooLarge || MooreIsOptimal(in) {
		return mooreAsSearch(ctx, in, eps, opts)
	}
	lots := lotsOf(in, meter)
	groups, sizes := cut(lots, pieces)
	result := ontime.Search(ctx, groups, eps, opts, func(early []bool) problems.Schedule {
		groups, sizes := cut(lots, pieces)
		schedule, _ := sequence(lots, earlyItems(groups, sizes, early))
		return schedule
	})
	return result.Solution(sequence(lots, earlyItems(groups, sizes, result.Early))), nil
}

// earlyItems adds up the early pieces of each lot.
func earlyItems(groups []ontime.Group, sizes []int64, early []bool) []int64 {
	items := make([]int64, len(groups))
	for j, group := range groups {
		for _, piece := range group.Jobs {
			if early[piece.ID] {
				items[j] += sizes[piece.ID]
			}
		}
	}
	return items
}

// mooreAsSearch returns Moore's schedule with the figures of a search without states.
func mooreAsSearch(ctx context.Context, in *problems.LateItems, eps float64, opts core.Options) (problems.Solution, error) {
	sol, err := Moore(ctx, in, opts)
	sol.CutOff = sol.Status != problems.StatusOptimal
	sol.Figures = map[string]int64{core.FigureStates: 0, core.FigurePeakStates: 0}
	if eps > 0 {
		sol.Figures[core.FigureLB] = sol.LowerBound
		sol.Figures[core.FigureUB] = sol.Objective
	}
	opts.Report(sol.Objective, sol.LowerBound)
	return sol, err
}

// cut makes a group of each lot, such that every number of its items is the size
// of some set of pieces. It also returns the items in each piece.
func cut(lots []lot, pieces int64) (groups []ontime.Group, sizes []int64) {
	groups = make([]ontime.Group, len(lots))
	sizes = make([]int64, 0, pieces)
	all := make([]ontime.Job, 0, pieces)
	for j, l := range lots {
		first := len(all)
		// The remainder and then falling powers of two let a greedy fill take all that fits.
		power := int64(1) << (bits.Len64(uint64(l.Items)) - 1)
		items := l.Items - power + 1
		for items > 0 {
			all = append(all, ontime.Job{ID: len(all), Time: items * l.Time, Weight: items * l.Weight})
			sizes = append(sizes, items)
			power /= 2
			items = power
		}
		groups[j] = ontime.Group{Setup: l.Setup, Due: l.Due, Jobs: all[first:]}
	}
	return groups, sizes
}
