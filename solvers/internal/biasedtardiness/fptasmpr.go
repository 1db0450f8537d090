package biasedtardiness

import (
	"context"
	"math"

	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/solvers/internal/core"
	"github.com/schedbench/schedbench/solvers/internal/states"
)

// FPTASMPR is Algorithm 2 as printed, in O(n³/ε). It scales by Z_H/2, half the
// cost of MPR, which is no lower bound, so it guarantees nothing (errata M4 and
// M5). Where it ends without a state it returns MPR's sequence.
func FPTASMPR(ctx context.Context, in *problems.BiasedTardiness, opts core.Options) (problems.Solution, error) {
	p := newProgram(in, core.NewMeter(ctx, opts), true)
	best, err := mpr(in, p.meter, nil)
	if err != nil {
		return problems.Solution{}, err
	}
	zH := totalPenalty(in, best)
	var fallback int64
	if zH > 0 {
		// Formula (10). More intervals than costs change nothing.
		intervals := zH
		l := math.Ceil(2 * float64(len(in.Jobs)) / opts.Eps)
		if l < float64(zH) {
			intervals = max(int64(l), 1)
		}
		var order []int
		order, err = p.solve(firstPerInterval(zH, intervals, p.meter))
		if order != nil {
			best = order
		} else if err == nil {
			fallback = 1
		}
	}
	var sol problems.Solution
	if err == nil {
		sol = solution(in, best, 0)
	}
	sol.Figures = p.counts.Figures()
	sol.Figures[core.FigureLB] = zH / 2
	sol.Figures[core.FigureUB] = zH
	sol.Figures["fallback"] = fallback
	return sol, err
}

// maxDenseIntervals is the most intervals that get an array. Only a tiny ε has
// more, nearly all of them empty.
const maxDenseIntervals = 1 << 22

// firstPerInterval is step (iii): of the states whose cost is in one of the
// l + 1 intervals of width zH/l, it keeps that of least time.
func firstPerInterval(zH, l int64, meter *core.Meter) sieve {
	dense := make([]bool, min(l+1, maxDenseIntervals))
	sparse := map[int64]bool{}
	var taken []int64
	perCost := float64(l) / float64(zH)
	interval := func(cost int64) int64 {
		// Well inside an interval, floating point spares a 128-bit division.
		x := float64(float64(cost) * perCost)
		if x < maxDenseIntervals && int64(x-1e-6) == int64(x+1e-6) {
			return int64(x)
		}
		return core.MulDiv(cost, l, zH)
	}
	return func(list []states.State) []states.State {
		meter.Charge(9 * len(list))
		kept := list[:0]
		for _, s := range list {
			m := interval(s.Cost)
			switch {
			case m < int64(len(dense)) && !dense[m]:
				dense[m] = true
				taken = append(taken, m)
				kept = append(kept, s)
			case m >= int64(len(dense)) && m <= l && !sparse[m]:
				sparse[m] = true
				kept = append(kept, s)
			}
		}
		for _, m := range taken {
			dense[m] = false
		}
		taken = taken[:0]
		clear(sparse)
		return kept
	}
}
