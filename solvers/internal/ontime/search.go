// The exact search: dynamic programming on a growing core.
//
// Invariant. best is a plan, and lower ≤ optimum ≤ best.cost for the groups that are
// left. The jobs taken out of the groups add fixed to all three.
//
// Bound. A plan within a pass's limit either differs from the best only in the core,
// where the sweep finds the cheapest but for what trimming loses, or it changes a job
// outside and pays that job's penalty. The lesser of the two bounds holds for all.
// Core and beam grow until the bound meets the cost.
//
// Why each reduction is safe.
//   - A job that is late even if it goes first is late in every plan.
//   - A job is fixed as the best plan has it if the penalty of the other decision
//     takes the bound to the best cost: no better plan changes it (core.go).
//   - Trimming is no pruning. What it may have cost is taken off the bound (pass.go).
//   - States are pruned by the bounds of prune.go and bidirectional.go.

package ontime

import (
	"context"
	"math"
	"slices"

	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/solvers/internal/core"
	"github.com/schedbench/schedbench/solvers/internal/ontime/wide"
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
	sol.CutOff = r.CutOff && objective > r.LowerBound
	sol.Figures = r.Figures
	return sol
}

// Search returns early jobs whose cost is at most 1+eps times its lower bound,
// and so optimal for eps = 0. The groups must be Feasible, and Search may
// reorder the jobs of each.
//
// A single due date goes to package knapsack. Otherwise it finds the multipliers,
// takes a greedy plan by them, and then sweeps a growing core of the jobs
// whose decision is least clear, with ever longer lists. Each pass gives a plan and a
// bound. For eps > 0 a list never needs more than O(n/eps) states, and there are
// O(log(n·W/eps)) passes for total weight W.
//
// toSchedule serves opts.Hand and is bound by its rule, so it must not read groups.
func Search(ctx context.Context, groups []Group, eps float64, opts core.Options, toSchedule func(early []bool) problems.Schedule) Result {
	s := newSearch(ctx, groups, eps, opts)
	s.toSchedule = toSchedule
	var err error
	if jobs, room, ok := asKnapsack(s.groups); ok {
		err = s.solveKnapsack(jobs, room)
	}
	if err == nil && !s.done() {
		err = s.run(firstCore, firstBeam)
	}
	result := Result{Early: s.best.early, LowerBound: s.lower + s.fixed, CutOff: err != nil, Figures: s.counts.Figures()}
	if eps > 0 {
		result.Figures[core.FigureLB] = result.LowerBound
		result.Figures[core.FigureUB] = s.best.cost + s.fixed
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
	// toSchedule makes a schedule of a plan for opts.Hand, and handed is the last such plan.
	toSchedule func(early []bool) problems.Schedule
	handed     *plan

	groups []Group
	// jobs is the number at the start, and so above every ID.
	jobs int
	// fixed is the weight of the late jobs left out of groups, best and lower.
	fixed int64
	// overhead is the work beside the states, in about the same unit.
	overhead int64
	// leastWidth is the shortest list that a backward sweep is worth thinning to.
	leastWidth int64

	// root relaxes all of groups, not just a core.
	root  *relaxation
	best  *plan
	lower int64
}

func newSearch(ctx context.Context, groups []Group, eps float64, opts core.Options) *search {
	s := &search{meter: core.NewMeter(ctx, opts), opts: opts, eps: eps, jobs: countJobs(groups), leastWidth: 16}
	s.groups, s.fixed = withoutHopeless(groups)
	return s
}

// run starts with a core of the given size and lists of beam states.
func (s *search) run(size int, beam int64) error {
	if err := s.start(); err != nil {
		return err
	}
	beam = min(beam, s.widestBeam())
	for !s.done() {
		err := s.tightenRoot()
		if err != nil || s.done() {
			return err
		}
		trimmed, err := s.pass(s.passLimit(), size, beam)
		if err != nil {
			return err
		}
		size = min(2*size, s.jobs)
		if trimmed {
			beam = min(4*beam, s.widestBeam())
		}
	}
	return nil
}

// start finds the Lagrangian bound and a greedy plan. It leaves a plan even at a limit.
func (s *search) start() error {
	s.meter.Charge(startSteps * s.jobs)
	least := leastPlan(s.groups, s.jobs)
	multipliers, err := findMultipliers(s.meter, s.groups)
	if err != nil {
		least.fill(anyJob)
		s.offer(least)
		return err
	}
	s.root = relax(s.groups, multipliers)
	s.offer(least.greedy(multipliers))
	s.lower = max(s.lower, s.root.bound(wide.Int{}))
	s.report()
	return nil
}

// passLimit is the highest cost that the next pass looks for. It asks for a gain of
// half the allowance, and stays within the 3·lower that widestBeam counts on.
func (s *search) passLimit() int64 {
	worthwhile := s.best.cost - 1 - s.allowance(s.lower)/2
	return min(worthwhile, core.MulSat(3, s.lower+s.fixed))
}

// widestBeam is the beam with which trimming costs up to 3·lower loses half the allowance.
func (s *search) widestBeam() int64 {
	stages := float64(max(s.jobs, 1))
	beam := math.Ceil(6*stages/min(s.eps, 1)) + 1
	return int64(min(beam, 1<<60))
}

// raise takes a bound on the plans that beat the best.
func (s *search) raise(lower int64) {
	lower = min(lower, s.best.cost)
	if lower > s.lower {
		s.lower = lower
		s.report()
	}
}

// allowance is the gap that may stay above a lower bound.
func (s *search) allowance(lower int64) int64 {
	if s.eps == 0 {
		return 0
	}
	return core.Allowance(s.eps, lower+s.fixed)
}

func (s *search) done() bool { return s.best != nil && s.best.cost-s.lower <= s.allowance(s.lower) }

// offer keeps the plan unless the best one is cheaper.
func (s *search) offer(p *plan) {
	if s.best == nil || p.cost <= s.best.cost {
		s.best = p
	}
}

func (s *search) report() {
	if s.opts.Incumbent != nil && s.best != s.handed {
		s.handed = s.best
		s.hand(s.best.cost, slices.Clone(s.best.early))
	}
	s.opts.Report(s.best.cost+s.fixed, s.lower+s.fixed)
}

// hand gives away early, the decisions of a plan of that cost.
func (s *search) hand(cost int64, early []bool) {
	toSchedule := s.toSchedule
	s.opts.Hand(cost+s.fixed, func() problems.Schedule { return toSchedule(early) })
}
