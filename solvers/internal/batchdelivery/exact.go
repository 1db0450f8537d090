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
	s := newSearch(in, core.NewMeter(ctx, opts))
	if s.batchless() {
		return s.chooseEarly(ctx, eps, opts)
	}
	lb, err := s.run(eps, opts)
	sol := s.best.solution(lb)
	sol.CutOff = err != nil && !deepening.Certified(sol.Objective, lb, eps)
	sol.Figures = s.counts.Figures()
	return sol
}

// newSearch starts from a single batch.
func newSearch(in *problems.BatchDelivery, meter *core.Meter) *search {
	full := newShop(in)
	return &search{sweeper: sweeper{meter: meter}, graph: newGraph(full), full: full, best: full.complete(make([]int, len(full.jobs)))}
}

// run returns a lower bound, with an error too.
func (s *search) run(eps float64, opts core.Options) (lb int64, err error) {
	lb = s.sunk + s.cost
	done := func() bool {
		opts.Report(s.best.cost, lb)
		return err != nil || deepening.Certified(s.best.cost, lb, eps)
	}
	if done() {
		return lb, nil
	}

	// The relaxation is quadratic in the number of due dates, so a large instance
	// first gets a bound and a schedule from a few rounded ones.
	own := s.graph
	if own.nodes() > 4*coarseDues {
		if err = s.relax(newGraph(s.full.coarse(coarseDues, true)), 1); err != nil {
			return lb, err
		}
		lb = max(lb, s.root())
		if g := newGraph(s.full.coarse(coarseDues, false)); g.nodes() > 0 {
			if err = s.relax(g, 1); err == nil {
				err = s.dive()
			}
		}
		if done() {
			return lb, err
		}
	}

	// A far better schedule allows a finer scale of costs, and so a better bound.
	for ceiling := int64(never); s.best.cost < ceiling>>10 || ceiling == never; {
		ceiling = s.best.cost
		if err = s.relax(own, 1); err != nil {
			return lb, err
		}
		lb = max(lb, s.root())
		if err = s.dive(); done() {
			return lb, err
		}
	}
	return deepening.Close(s, lb, eps, opts)
}

// relax makes the search work on g.
func (s *search) relax(g *graph, layers int) (err error) {
	s.graph, s.bound = g, nil // frees the old tables
	s.bound, err = newRelaxation(g, s.best.cost, layers, s.meter)
	return err
}

// refine lets the relaxation count batches, where that decides who is late in the
// last one. It waits until the search has cost about as much as that will.
func (s *search) refine() error {
	batches := s.best.schedule[len(s.best.schedule)-1].Batch
	layers, nodes := min(batches+batches/4+2, len(s.ends)), int64(s.nodes())
	if s.layered || layers == 1 || s.Work() < core.MulSat(nodes*nodes/2, int64(layers)) {
		return nil
	}
	s.layered = true
	if err := s.relax(s.graph, layers); err != nil {
		return err
	}
	return s.dive()
}
