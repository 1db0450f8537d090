package familytardy

import (
	"context"

	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/solvers/internal/core"
	"github.com/schedbench/schedbench/solvers/internal/ontime"
)

// MinMax is DP_MinMax of section 2: it minimises the largest weight of a tardy
// job in O(n²), and is therefore within a factor n for their total.
func MinMax(ctx context.Context, in *problems.FamilyTardy, opts core.Options) (problems.Solution, error) {
	return unlimited(ctx, in, opts, (*program).minMax)
}

func (p *program) minMax() (*ontime.Selection, error) {
	chosen, err := p.sweep(ontime.Rule{Limit: problems.MaxValue, MinMax: true})
	if err != nil {
		return nil, err
	}
	p.lower = chosen.Cost
	p.figures[core.FigureMinMax] = chosen.Cost
	return chosen, nil
}
