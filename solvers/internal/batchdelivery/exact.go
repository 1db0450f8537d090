// Exact searches for a shortest path in the graph of graph.go, by rounds below
// rising cutoffs (package deepening).
//
// Invariant. A partial schedule is its count of batches, the time at which they end,
// and its cost: their deliveries and the weight of the jobs passed over. If the optimum
// is below a round's cutoff, some partial schedule that the round holds extends to an
// optimal one. So a round finds the optimum, or shows that it is at least the cutoff.
//
// Bound. relaxation.go gives each batch a Lagrangian multiplier for its due date. It
// is worked out in integers, from times and costs that are rounded down.
//
// Pruning. A partial schedule is dropped only if:
//   - Its cost plus the bound on the rest reaches the cutoff (arrive, branch).
//   - Another in the same batch, after the same job, ends no later and costs no more.
//     Whatever fits after the one fits after the other (branch).
//   - Another at the same node has no more batches, ends no later and costs no more.
//     Fewer setups can only bring the last batch forward (open).
//   - It closes a batch that has room for all jobs of the next node. Moving that node's
//     early jobs into this batch makes no job late and adds no batch (fill).
//
// Approx also keeps only the shortest label in each interval of ⌊loss/n⌋ + 1 costs. A
// path passes n jobs, so it gains at most loss. The beam search proves nothing, and
// only supplies schedules. No round of Approx has a cutoff much above twice the bound,
// which keeps its worst case polynomial.
//
// Labels count batches only if some due date reaches P + s + τ, and the bound does so
// only once the search becomes costly. One due date, or s = q = 0, goes to special.go.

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

// Exact finds an optimal schedule. A Lagrangian relaxation of the due dates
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
	sol.Figures[core.FigureLB] = sol.LowerBound
	sol.Figures[core.FigureUB] = sol.Objective
	return sol, nil
}

func solveWithin(ctx context.Context, in *problems.BatchDelivery, eps float64, opts core.Options) problems.Solution {
	s := newSearch(in, core.NewMeter(ctx, opts))
	s.opts = opts
	s.hand()
	if s.batchless() {
		return s.chooseEarly(ctx, eps, opts)
	}
	err := s.run(eps, opts)
	sol := s.best.solution(s.lower)
	sol.CutOff = err != nil && !deepening.Certified(sol.Objective, s.lower, eps)
	sol.Figures = s.counts.Figures()
	return sol
}

// newSearch starts from a single batch.
func newSearch(in *problems.BatchDelivery, meter *core.Meter) *search {
	full := newShop(in, meter)
	s := &search{sweeper: sweeper{meter: meter}, graph: newGraph(full), full: full}
	s.best = full.complete(make([]int, len(full.jobs)))
	s.lower = s.sunk + s.cost
	return s
}

// run improves the schedule and the lower bound until they are within 1+eps.
func (s *search) run(eps float64, opts core.Options) error {
	certified := func() bool {
		opts.Report(s.best.cost, s.lower)
		return deepening.Certified(s.best.cost, s.lower, eps)
	}
	if certified() {
		return nil
	}

	own := s.graph
	if own.nodes() > 4*coarseDues {
		err := s.estimate()
		if certified() || err != nil {
			return err
		}
	}

	for {
		ceiling := s.best.cost
		if err := s.relax(own, 1); err != nil {
			return err
		}
		s.lower = max(s.lower, s.root())
		err := s.beamSearch()
		if certified() || err != nil {
			return err
		}
		// Only a far better schedule allows a finer scale of costs, and so a better bound.
		if s.best.cost >= ceiling>>10 {
			break
		}
	}

	var err error
	s.lower, err = deepening.Close(s, s.lower, eps, opts)
	return err
}

// estimate gets a bound and a schedule from a few rounded due dates, since the
// relaxation is quadratic in their number.
func (s *search) estimate() error {
	looser := newGraph(s.full.coarse(coarseDues, true))
	if err := s.relax(looser, 1); err != nil {
		return err
	}
	s.lower = max(s.lower, s.root())

	tighter := newGraph(s.full.coarse(coarseDues, false))
	if tighter.nodes() == 0 {
		return nil
	}
	if err := s.relax(tighter, 1); err != nil {
		return err
	}
	return s.beamSearch()
}

// relax makes the search work on g.
func (s *search) relax(g *graph, layers int) (err error) {
	s.graph = g
	s.bound = nil // frees the old tables
	s.bound, err = newRelaxation(g, s.best.cost, layers, s.meter)
	return err
}

// refine lets the relaxation count batches, where that decides who is late in the
// last one. It waits until the search has cost about as much as that will.
func (s *search) refine() error {
	batches := s.best.schedule[len(s.best.schedule)-1].Batch
	layers := min(batches+batches/4+2, len(s.ends))
	if s.layered || layers == 1 {
		return nil
	}
	nodes := int64(s.nodes())
	effort := core.MulSat(nodes*nodes/2, int64(layers))
	if s.Work() < effort {
		return nil
	}
	s.layered = true
	if err := s.relax(s.graph, layers); err != nil {
		return err
	}
	return s.beamSearch()
}
