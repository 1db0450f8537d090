package milp

import (
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/solvers/internal/core"
)

// Solve runs CBC on the model and believes no more of its answer than the
// instance confirms.
func (p Peer) Solve(ctx context.Context, in problems.Instance, opts core.Options) (problems.Solution, error) {
	m, err := p.build(ctx, in, opts)
	if err != nil {
		return problems.Solution{}, err
	}
	a, err := runCBC(ctx, m, opts.Memory)
	if err != nil {
		return problems.Solution{}, err
	}
	sol, err := m.interpret(in, a)
	sol.Figures = map[string]int64{"variables": int64(len(m.columns)), "constraints": int64(len(m.rows)), "nodes": a.nodes}
	return sol, err
}

// interpret returns the limit that stopped CBC if there is no schedule.
func (m *model) interpret(in problems.Instance, a answer) (problems.Solution, error) {
	bound := core.MulSat(a.bound, m.unit)
	switch a.outcome {
	case infeasible:
		return confirmInfeasible(in, a.limit)
	case stoppedEmpty:
		return problems.Solution{LowerBound: bound}, a.limit
	}
	x, err := m.integers(a.values)
	if err != nil {
		return problems.Solution{}, err
	}
	schedule := m.decode(x)
	e, err := in.Evaluate(schedule)
	if err != nil {
		return problems.Solution{}, fmt.Errorf("CBC's solution is no schedule: %w", err)
	}
	// A schedule may cost less than the model charged, unless that was optimal.
	claimed := core.MulSat(int64(math.Round(min(max(a.objective, 0), maxTotal))), m.unit)
	if a.outcome == optimal && a.limit == nil {
		bound = claimed
	}
	if e.Objective > claimed || e.Objective < bound {
		return problems.Solution{}, fmt.Errorf("CBC claims objective %d and lower bound %d, but its schedule costs %d", claimed, bound, e.Objective)
	}
	sol := core.Bounded(schedule, e.Objective, bound)
	sol.CutOff = sol.Status != problems.StatusOptimal
	if sol.CutOff && errors.Is(a.limit, core.ErrMemory) {
		sol.CutBy = problems.LimitMemory
	}
	return sol, nil
}

// confirmInfeasible believes CBC alone only if no limit was reached, since it may take a
// linear program that a limit cut short for an infeasible one.
func confirmInfeasible(in problems.Instance, limit error) (problems.Solution, error) {
	obstacle := in.Feasible()
	certain := obstacle != nil && !errors.Is(obstacle, problems.ErrNoScheduleFound)
	switch {
	case limit != nil && !certain:
		return problems.Solution{}, limit
	case obstacle == nil:
		return problems.Solution{}, errors.New("CBC calls the instance infeasible, but it has a schedule")
	}
	return problems.Solution{Status: problems.StatusInfeasible}, nil
}

// integers takes the integer variables from a solver's values, which may leave out zeros.
func (m *model) integers(named map[string]float64) (values, error) {
	x := make(values, len(m.columns))
	for v, c := range m.columns {
		if !c.integer {
			continue
		}
		value := named[c.name]
		whole := math.Round(value)
		if !(math.Abs(value-whole) <= 1e-4 && whole >= 0 && whole <= float64(c.upper)) {
			return nil, fmt.Errorf("the solution has %s = %v, which is no integer from 0 to %d", c.name, value, c.upper)
		}
		x[v] = int64(whole)
	}
	return x, nil
}
