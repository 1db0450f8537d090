package familytardy

import (
	"context"

	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/solvers/internal/core"
	"github.com/schedbench/schedbench/solvers/internal/ontime"
	"github.com/schedbench/schedbench/solvers/internal/states"
)

// FPTASEarly finds at least 1−ε of the greatest possible early weight, in
// O(n²/ε). Remark 3 of section 3.1 states that such a scheme exists and omits the
// details. Here each stage trims by ε/n of the most early weight among its
// states, which a schedule with all further jobs tardy attains.
func FPTASEarly(ctx context.Context, in *problems.FamilyTardy, opts core.Options) (problems.Solution, error) {
	return unlimited(ctx, in, opts, func(p *program) (*ontime.Selection, error) {
		var decided, loss int64
		thin := func(g, j int, lists []states.List) {
			decided += p.groups[g].Jobs[j].Weight
			var early int64
			for _, list := range lists {
				if len(list) > 0 {
					early = max(early, decided-list[len(list)-1].Cost)
				}
			}
			width := max(1, core.Allowance(min(opts.Eps, 1), early)/int64(in.Len()))
			trim(lists, width)
			loss += width - 1
		}
		chosen, err := p.sweep(ontime.Rule{Limit: problems.MaxValue, Thin: thin})
		if err != nil {
			return nil, err
		}
		p.lower = max(0, chosen.Cost-loss)
		p.noteBounds(chosen.Cost)
		return chosen, nil
	})
}

// EarlyGuarantee is the promise of FPTASEarly in terms of the tardy weight:
// W − objective ≥ (1−ε)(W − optimum), for total weight W.
func EarlyGuarantee(in *problems.FamilyTardy, eps float64) problems.Guarantee {
	var total int64
	for _, job := range in.Jobs {
		total += job.Weight
	}
	eps = min(eps, 1)
	return problems.Guarantee{Factor: 1 - eps, Offset: core.Allowance(eps, total) + 1}
}
