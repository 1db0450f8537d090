// Exact fills the tardy period from its end, by rounds below rising cutoffs (package
// deepening). In some optimal sequence the tardy jobs other than the straddling one
// are in WLPT order from the end (the paper's Theorem 5), so a sweep takes the items
// in that order and makes each early or tardy.
//
// Invariant. A label is the time left to fill and the cost of its tardy items. After
// each item, every choice of tardy items so far that extends to a sequence below the
// cutoff is matched by a label with no more time left and no more cost.
//
// The straddling item may be out of that order. A first sweep lets it be any item, even
// one that the label has used. That is a relaxation, so an item that does not get below
// the cutoff there is ruled out. One that does so only by being used twice gets a sweep
// without it; of identical items one is enough.
//
// Bound. relaxation.go bounds the cost of filling the time left. It is computed in
// floating point, so each test allows a margin that exceeds the rounding errors.
//
// Pruning.
//   - A label falls to one with no more time left and no more cost. The same items fill
//     the shorter period, and none of them is tardier (branch).
//   - A label falls if its cost plus the bound reaches the cutoff (branch).
//   - An item stays early if the root's bound plus its reduced cost does (sweep).
//   - An item straddles only in its WLPT place if the root's bound with its term reaches
//     the cutoff, or if it has no weight and so costs the same anywhere (mayJumpQueue).
//
// Approx also keeps only the first label in each interval of ⌊loss/n⌋ + 1 costs, which
// adds at most loss over n items. The beam search proves nothing, and only supplies a
// sequence: it improves on the first, in which the items of negative reduced cost are tardy.
// No round of Approx has a cutoff much above twice the bound, which keeps its worst case
// polynomial. An instance without weights goes to special.go.

package biasedtardiness

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/solvers/internal/beam"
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
	sol.Figures[core.FigureLB] = sol.LowerBound
	sol.Figures[core.FigureUB] = sol.Objective
	return sol, nil
}

func solveWithin(ctx context.Context, in *problems.BiasedTardiness, eps float64, opts core.Options) problems.Solution {
	if isKnapsack(in) {
		return solveKnapsack(ctx, in, eps, opts)
	}
	s := newSearch(in, core.NewMeter(ctx, opts))
	s.opts = opts
	opts.HandOrder(s.bestCost, s.best)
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
		time := min(job.Time, s.overrun)
		if time > 0 {
			s.items = append(s.items, item{time, job.Weight, job.Bias, j})
		}
	}
	meter.Charge(5 * core.SortSteps(len(s.items)))
	slices.SortFunc(s.items, compareItems)
	s.acceptFirst(func(int) bool { return true })
	return s
}

// compareItems is the WLPT order. Ties go by bias per unit of time, then longest first.
func compareItems(a, b item) int {
	byRate := core.CmpProducts(a.weight, b.time, b.weight, a.time)
	if byRate != 0 {
		return byRate
	}
	byBias := core.CmpProducts(a.bias, b.time, b.bias, a.time)
	return cmp.Or(byBias, cmp.Compare(b.time, a.time), a.index-b.index)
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
		s.beam = beam.New[float64](beamWidth)
		if err := s.Below(s.bestCost, 0); err != nil {
			return lb, err
		}
		s.beam = nil
	}
	return deepening.Close(s, lb, eps, opts)
}
