package biasedtardiness

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/solvers/internal/core"
	"github.com/schedbench/schedbench/solvers/internal/deepening"
)

// beamWidth is enough to come within a job or so of the optimum.
const beamWidth = 16

// Exact finds an optimal sequence. A convex relaxation settles most jobs and
// rules out most straddling ones, and a dynamic program decides the rest. At a
// limit it returns its best sequence and a lower bound.
func Exact(ctx context.Context, in *problems.BiasedTardiness, opts core.Options) (problems.Solution, error) {
	return solveWithin(ctx, in, 0, opts), nil
}

// Approx is Exact with trimmed states, and stops as soon as its bound shows that
// it is within 1+ε. At worst it makes O(log Z + log 1/ε) rounds of O(n³/ε), where
// Z is the cost of its first sequence.
func Approx(ctx context.Context, in *problems.BiasedTardiness, opts core.Options) (problems.Solution, error) {
	sol := solveWithin(ctx, in, opts.Eps, opts)
	sol.Figures[core.FigureLB], sol.Figures[core.FigureUB] = sol.LowerBound, sol.Objective
	return sol, nil
}

func solveWithin(ctx context.Context, in *problems.BiasedTardiness, eps float64, opts core.Options) problems.Solution {
	if isKnapsack(in) {
		return solveKnapsack(ctx, in, eps, opts)
	}
	s := newSearch(in, core.NewMeter(ctx, opts))
	lb, err := s.run(eps, opts)
	sol := solution(in, s.best, lb)
	sol.CutOff = err != nil && !deepening.Certified(sol.Objective, lb, eps)
	sol.Figures = s.counts.Figures()
	return sol
}

// newSearch starts from the WSPT sequence.
func newSearch(in *problems.BiasedTardiness, meter *core.Meter) *search {
	s := &search{in: in, overrun: overrun(in), meter: meter, bestCost: never}
	for j, job := range in.Jobs {
		if time := min(job.Time, s.overrun); time > 0 {
			s.items = append(s.items, item{time, job.Weight, job.Bias, j})
		}
	}
	slices.SortFunc(s.items, func(a, b item) int {
		if order := core.CmpProducts(a.weight, b.time, b.weight, a.time); order != 0 {
			return order
		}
		return cmp.Or(core.CmpProducts(a.bias, b.time, b.bias, a.time), cmp.Compare(b.time, a.time), a.index-b.index)
	})
	s.acceptFirst(func(int) bool { return true })
	return s
}

// acceptFirst tries the sequence that ends with the items that pass the test.
func (s *search) acceptFirst(tardy func(k int) bool) {
	var tail, others []int
	for k, it := range s.items {
		if tardy(k) {
			tail = append(tail, it.index)
		} else {
			others = append(others, it.index)
		}
	}
	s.accept(append(tail, others...))
}

// run returns a lower bound, with an error too.
func (s *search) run(eps float64, opts core.Options) (lb int64, err error) {
	if s.bestCost == 0 {
		return 0, nil
	}
	opts.Report(s.bestCost, 0)
	var root float64
	s.bound, root, err = relax(s.items, s.overrun, s.meter)
	if root > 0 {
		lb = int64(math.Ceil(root * (1 - roundoff)))
	}
	if err != nil {
		return lb, err
	}
	s.acceptFirst(func(k int) bool { return s.bound.reduced(k) <= 0 })
	if !deepening.Certified(s.bestCost, lb, eps) {
		opts.Report(s.bestCost, lb)
		s.beam = beamWidth
		if err := s.Below(s.bestCost, 0); err != nil {
			return lb, err
		}
		s.beam = 0
	}
	return deepening.Close(s, lb, eps, opts)
}
