package ontime

import (
	"context"
	"math"
	"slices"

	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/solvers/internal/core"
	"github.com/schedbench/schedbench/solvers/internal/states"
)

// The first pass of a search opens firstCore early jobs and as many late ones,
// and keeps lists of firstBeam states.
const (
	firstCore = 16
	firstBeam = 1 << 10
)

// Result is the outcome of a search.
type Result struct {
	// Early is indexed by Job.ID.
	Early      []bool
	LowerBound int64
	// CutOff is set if the time or memory limit ended the search.
	CutOff  bool
	Figures map[string]int64
}

// Solution joins the result with the schedule made from it.
func (r Result) Solution(schedule problems.Schedule, objective int64) problems.Solution {
	sol := core.Bounded(schedule, objective, r.LowerBound)
	sol.CutOff, sol.Figures = r.CutOff && objective > r.LowerBound, r.Figures
	return sol
}

// Search returns early jobs whose cost is at most 1+eps times its lower bound,
// and so optimal for eps = 0. The groups must be Feasible.
//
// It prices machine time, takes a greedy plan at those prices, and then sweeps
// a growing core of the jobs whose decision is least clear, with ever longer
// lists. Each pass gives a plan and a bound. For eps > 0 a list never needs more
// than O(n/eps) states, and there are O(log(n·W/eps)) passes for total weight W.
func Search(ctx context.Context, groups []Group, eps float64, opts core.Options) Result {
	s := &search{meter: core.NewMeter(ctx, opts), opts: opts, eps: eps}
	for _, group := range groups {
		s.jobs += len(group.Jobs)
	}
	s.groups, s.hopeless = withoutHopeless(groups)
	err := s.run()
	result := Result{Early: s.best.early, LowerBound: s.lower + s.hopeless, CutOff: err != nil, Figures: s.counts.Figures()}
	if eps > 0 {
		result.Figures[core.FigureLB], result.Figures[core.FigureUB] = result.LowerBound, s.best.cost+s.hopeless
	}
	return result
}

// withoutHopeless drops the jobs that are late even if they go first, and
// returns their weight.
func withoutHopeless(groups []Group) (kept []Group, weight int64) {
	kept = slices.Clone(groups)
	for g, group := range kept {
		hopeless := func(job Job) bool { return group.Setup+job.Time > group.Due }
		if !slices.ContainsFunc(group.Jobs, hopeless) {
			continue
		}
		kept[g].Jobs = nil
		for _, job := range group.Jobs {
			if hopeless(job) {
				weight += job.Weight
			} else {
				kept[g].Jobs = append(kept[g].Jobs, job)
			}
		}
	}
	return kept, weight
}

type search struct {
	meter  *core.Meter
	opts   core.Options
	eps    float64
	counts states.Counts

	groups []Group
	jobs   int
	// hopeless is the weight of the jobs left out of groups, best and lower.
	hopeless int64

	root  *relaxation
	best  *plan
	lower int64
}

func (s *search) run() error {
	s.best = barePlan(s.groups, s.jobs)
	prices, err := findPrices(s.meter, s.groups)
	if err != nil {
		s.best.fill(free)
		return err
	}
	s.root = relax(s.groups, prices)
	s.best, s.lower = s.best.atPrices(prices), s.root.bound(wide{})
	s.report()

	// With the widest beam, trimming costs up to 3·lower loses half the allowance.
	widest := int64(min(math.Ceil(6*float64(s.jobs)/min(s.eps, 1))+1, 1<<60))
	size, beam := firstCore, min(firstBeam, widest)
	for {
		allowance := core.Allowance(s.eps, s.lower+s.hopeless)
		if s.best.cost-s.lower <= allowance {
			return nil
		}
		limit := min(s.best.cost-1-allowance/2, core.MulSat(3, s.lower+s.hopeless))
		trimmed, err := s.pass(limit, size, beam)
		if err != nil {
			return err
		}
		size = min(2*size, s.jobs)
		if trimmed {
			beam = min(4*beam, widest)
		}
	}
}

func (s *search) report() { s.opts.Report(s.best.cost+s.hopeless, s.lower+s.hopeless) }

// pass looks for a plan that costs at most limit and differs from the best only
// in a core of the given size. It reports whether a list outgrew the beam.
func (s *search) pass(limit int64, size int, beam int64) (trimmed bool, err error) {
	if err := s.tighten(s.root, s.best.cost-1, beam); err != nil {
		return false, err
	}
	open, outside := s.core(limit, size)
	groups, fixedCost := s.best.reduce(open)
	if err := s.meter.Spend(s.jobs); err != nil {
		return false, err
	}
	found, loss, err := s.sweepCore(groups, limit-fixedCost, beam)
	if err != nil {
		return false, err
	}
	before, inside := s.best.cost-s.lower, limit+1
	if found != nil {
		inside = fixedCost + found.Cost
		early := s.best.early
		for id := range early {
			early[id] = early[id] && !open[id]
		}
		for _, id := range found.Early {
			early[id] = true
		}
		s.best = newPlan(s.groups, early)
		s.best.fill(free)
	}
	s.lower = max(s.lower, min(inside-loss, outside), min(s.root.bound(s.root.lift[0]), s.best.cost))
	if s.best.cost-s.lower < before {
		s.report()
	}
	return loss > 0, nil
}

// core opens the early jobs and the late jobs, size of each, that are cheapest
// to change. It also returns a bound on the plans that change any other job.
func (s *search) core(limit int64, size int) (open []bool, outside int64) {
	type candidate struct {
		id int
		// penalty is paid by every plan with the other decision, and net is that
		// less the penalty of the present decision.
		penalty, net wide
	}
	var early, late []candidate
	gap := product(limit, s.root.unit).minus(s.root.rest[0])
	for g, group := range s.groups {
		for _, job := range group.Jobs {
			side := &late
			change, keep := s.root.penalties(g, job)
			if s.best.early[job.ID] {
				side, change, keep = &early, keep, change
			}
			if total := change.plus(s.root.lift[g]); !gap.less(total) {
				*side = append(*side, candidate{job.ID, total, total.minus(keep)})
			}
		}
	}
	open, outside = make([]bool, s.jobs), limit+1
	for _, side := range [][]candidate{early, late} {
		if len(side) > size {
			slices.SortFunc(side, func(a, b candidate) int { return a.net.compare(b.net) })
		}
		for rank, c := range side {
			if rank < size {
				open[c.id] = true
			} else {
				outside = min(outside, s.root.bound(c.penalty))
			}
		}
	}
	return open, outside
}

// sweepCore sweeps with pruning, and trims the lists that outgrow the beam. The
// loss is the most that trimming can have added to the cost.
func (s *search) sweepCore(groups []Group, limit, beam int64) (found *Selection, loss int64, err error) {
	if limit < 0 {
		return nil, 0, nil
	}
	prices, err := findPrices(s.meter, groups)
	if err != nil {
		return nil, 0, err
	}
	r := relax(groups, prices)
	if err := s.tighten(r, limit, beam); err != nil {
		return nil, 0, err
	}
	pruners := r.pruners(limit)
	found, err = Sweep(s.meter, &s.counts, groups, Rule{Limit: limit, Thin: func(g, j int, lists []states.List) {
		pruners[g].prune(j, lists)
		var worst int64
		for level, list := range lists {
			if int64(len(list)) > beam {
				step := (list[0].Cost - list[len(list)-1].Cost) / beam
				lists[level], worst = list.Trim(step+1), max(worst, step)
			}
		}
		loss = core.AddSat(loss, worst)
	}})
	return found, loss, err
}
