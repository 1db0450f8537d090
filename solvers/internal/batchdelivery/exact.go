package batchdelivery

import (
	"context"

	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/solvers/internal/core"
	"github.com/schedbench/schedbench/solvers/internal/deepening"
)

const (
	// beamWidth is enough to fill each batch nearly as well as it can be.
	beamWidth = 8
	// coarseDues is how many due dates a first look at a large instance keeps.
	coarseDues = 1024
)

// Exact finds an optimal schedule. A relaxation that prices each batch's time
// rules out most ways to form batches and most sets of early jobs, and a dynamic
// program decides among the rest. At a limit it returns its best schedule and a
// lower bound.
func Exact(ctx context.Context, in *problems.BatchDelivery, opts core.Options) (problems.Solution, error) {
	return solveWithin(ctx, in, 0, opts), nil
}

// Approx is Exact with trimmed states, and stops as soon as its bound shows that
// it is within 1+ε. At worst it makes O(log Z + log 1/ε) rounds of O(n⁴/ε), where
// Z is the cost of its first schedule.
func Approx(ctx context.Context, in *problems.BatchDelivery, opts core.Options) (problems.Solution, error) {
	sol := solveWithin(ctx, in, opts.Eps, opts)
	sol.Figures[core.FigureLB], sol.Figures[core.FigureUB] = sol.LowerBound, sol.Objective
	return sol, nil
}

func solveWithin(ctx context.Context, in *problems.BatchDelivery, eps float64, opts core.Options) problems.Solution {
	full := newShop(in)
	s := &search{graph: newGraph(full), full: full, best: full.complete(make([]int, len(full.jobs)))}
	s.meter = core.NewMeter(ctx, opts)
	lb, err := s.run(eps, opts)
	sol := s.best.solution(lb)
	sol.CutOff = err != nil && !deepening.Certified(sol.Objective, lb, eps)
	sol.Figures = map[string]int64{core.FigureStates: s.states, core.FigurePeakStates: s.peak}
	return sol
}

// run returns a lower bound, with an error too.
func (s *search) run(eps float64, opts core.Options) (lb int64, err error) {
	lb = s.sunk + s.cost
	done := func() bool {
		opts.Report(s.best.cost, lb)
		return err != nil || deepening.Certified(s.best.cost, lb, eps)
	}
	// survey raises the bound or improves the schedule on one view of the instance.
	survey := func(g *graph, layers int, valid, feasible bool) {
		if s.graph = g; g.nodes() == 0 {
			return
		}
		if s.bound, err = newRelaxation(g, s.best.cost, layers, s.meter); err != nil {
			return
		}
		if valid {
			lb = max(lb, s.root())
		}
		if feasible {
			err = s.dive()
		}
	}
	if done() {
		return lb, err
	}

	// The relaxation is quadratic in the number of due dates.
	own := s.graph
	if own.nodes() > 4*coarseDues {
		if survey(newGraph(s.full.coarse(coarseDues, true)), 1, true, false); done() {
			return lb, err
		}
		if survey(newGraph(s.full.coarse(coarseDues, false)), 1, false, true); done() {
			return lb, err
		}
	}
	if survey(own, 1, true, true); done() {
		return lb, err
	}

	// The first schedule shows how many batches are worth counting, and whether
	// the costs can have a much finer scale.
	if len(own.ends) > 1 || s.best.cost < s.bound.ceiling>>10 {
		batches := s.best.schedule[len(s.best.schedule)-1].Batch
		if survey(own, batches+batches/4+2, true, true); done() {
			return lb, err
		}
	}
	return deepening.Close(s, lb, eps, opts)
}
