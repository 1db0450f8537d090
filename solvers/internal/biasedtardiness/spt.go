package biasedtardiness

import (
	"cmp"
	"context"
	"math"
	"math/big"
	"slices"

	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/solvers/internal/core"
)

// SPT runs the jobs shortest first, in O(n log n) (section 2).
func SPT(ctx context.Context, in *problems.BiasedTardiness, opts core.Options) (problems.Solution, error) {
	order := endingWith(in, nil)
	core.NewMeter(ctx, opts).Charge(3 * core.SortSteps(len(order)))
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(in.Jobs[a].Time, in.Jobs[b].Time) })
	sol := solution(in, order, 0)
	sol.Trace = newTrace(in, opts)
	if sol.Trace != nil {
		sol.Trace["sequence"] = formatSequence(in, order)
	}
	return sol, nil
}

// SPTFactor returns the ratio of Theorem 1, max(u_max/u_min, w_max/w_min),
// rounded up. It returns false where a zero makes that infinite. A penalty that
// is zero for every job drops out of the proof, and so out of the maximum.
func SPTFactor(in *problems.BiasedTardiness) (float64, bool) {
	least, most := in.Jobs[0], in.Jobs[0]
	for _, job := range in.Jobs {
		least.Bias = min(least.Bias, job.Bias)
		most.Bias = max(most.Bias, job.Bias)
		least.Weight = min(least.Weight, job.Weight)
		most.Weight = max(most.Weight, job.Weight)
	}
	factor := max(spread(least.Bias, most.Bias), spread(least.Weight, most.Weight))
	return factor, !math.IsInf(factor, 0)
}

func spread(least, most int64) float64 {
	if least == most {
		return 1
	}
	if least == 0 {
		return math.Inf(1)
	}
	exact := big.NewRat(most, least)
	ratio, _ := exact.Float64()
	if new(big.Rat).SetFloat64(ratio).Cmp(exact) < 0 {
		return math.Nextafter(ratio, math.Inf(1))
	}
	return ratio
}
