package batchdelivery

import (
	"context"

	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/solvers/internal/core"
)

// DP is the dynamic program of section 3 with the repairs of errata S1 to S4. It
// is exact, in O(n³ min(d_n, P + ns, W + nq)).
func DP(ctx context.Context, in *problems.BatchDelivery, opts core.Options) (problems.Solution, error) {
	meter := core.NewMeter(ctx, opts)
	p := &program{shop: newShop(in, meter), meter: meter}
	best, err := p.run(1, problems.MaxValue)
	var sol problems.Solution
	if err == nil {
		sol = p.schedule(best).solution(best.cost)
	}
	sol.Figures = p.counts.Figures()
	return sol, err
}
