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
	if MooreIsOptimal(in) || core.NewMeter(ctx, opts).Fits(pieces, pieceBytes) != nil {
		sol, err := Moore(ctx, in, opts)
		sol.CutOff = sol.Status != problems.StatusOptimal
		sol.Figures = map[string]int64{core.FigureStates: 0, core.FigurePeakStates: 0}
		if eps > 0 {
			sol.Figures[core.FigureLB], sol.Figures[core.FigureUB] = sol.LowerBound, sol.Objective
		}
		opts.Report(sol.Objective, sol.LowerBound)
		return sol, err
	}
	lots := lotsOf(in)
	groups, sizes := cut(lots, pieces)
	result := ontime.Search(ctx, groups, eps, opts)
	early := make([]int64, len(lots))
	for j, group := range groups {
		for _, piece := range group.Jobs {
			if result.Early[piece.ID] {
				early[j] += sizes[piece.ID]
			}
		}
	}
	return result.Solution(sequence(lots, early)), nil
}

// cut makes a group of each lot, such that every number of its items is the size
// of some set of pieces. It also returns the items in each piece.
func cut(lots []lot, pieces int64) (groups []ontime.Group, sizes []int64) {
	groups, sizes = make([]ontime.Group, len(lots)), make([]int64, 0, pieces)
	all := make([]ontime.Job, 0, pieces)
	for j, l := range lots {
		first := len(all)
		// The remainder and then falling powers of two let a greedy fill take all that fits.
		power := int64(1) << (bits.Len64(uint64(l.Items)) - 1)
		for items := l.Items - power + 1; items > 0; power, items = power/2, power/2 {
			all = append(all, ontime.Job{ID: len(all), Time: items * l.Time, Weight: items * l.Weight})
			sizes = append(sizes, items)
		}
		groups[j] = ontime.Group{Setup: l.Setup, Due: l.Due, Jobs: all[first:]}
	}
	return groups, sizes
}
