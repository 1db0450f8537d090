package shop

import (
	"math"
	"slices"

	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/solvers/internal/core"
)

// Infeasible is the cost of an order that breaks a constraint.
const Infeasible = math.MaxInt64

// Penalty is the cost of job j if it ends at end. It is linear up to the due date, and
// never falls after it.
func (s *Shop) Penalty(j int, end int64) int64 {
	job := &s.Jobs[j]
	holding := job.Holding * end
	switch {
	case end <= job.Due:
		return holding + job.Earliness*(job.Due-end)
	case s.countsLateJobs:
		return job.Weight
	case s.bottleneck:
		return end - job.Due
	}
	return holding + job.LateCost + job.Weight*(end-job.Due)
}

// IsBottleneck reports whether an order costs its largest penalty, and not their sum.
func (s *Shop) IsBottleneck() bool { return s.bottleneck }

// CountsLateJobs reports whether a late job costs the same however late it is.
func (s *Shop) CountsLateJobs() bool { return s.countsLateJobs }

// Combine adds a penalty to the cost of other jobs.
func (s *Shop) Combine(cost, penalty int64) int64 {
	if s.bottleneck {
		return max(cost, penalty)
	}
	return cost + penalty
}

// SetupCost is the cost of changing over from job i, which may be First, to job j.
func (s *Shop) SetupCost(i, j int) int64 {
	switch {
	case s.terms == nil:
		return 0
	case i == First:
		return s.terms[j].setupCost
	case s.Jobs[i].Family == s.Jobs[j].Family:
		return 0
	case s.costMatrix != nil:
		return s.costMatrix[s.Jobs[i].Family][s.Jobs[j].Family]
	}
	return s.terms[j].setupCost
}

// Closing is the penalty, to Combine with the others, for ending the order with job j at
// a time. Job j is First if the order is empty.
func (s *Shop) Closing(j int, end int64) int64 {
	switch {
	case j == First:
		return 0
	case s.Objective == problems.KindMakespan:
		return s.Calendar.Advance(end, s.ClosingSetup(j))
	}
	return s.termsOf(j).closingCost
}

// LeastPenalty is the least cost of job j if it ends between two times.
func (s *Shop) LeastPenalty(j int, from, to int64) int64 {
	job := &s.Jobs[j]
	if job.Earliness > job.Holding {
		from = max(from, min(to, job.Due))
	}
	return s.Penalty(j, from)
}

// LeastPenaltyFrom is the least cost of job j if it cannot end before a time, which
// may lie beyond the horizon.
func (s *Shop) LeastPenaltyFrom(j int, end int64) int64 {
	return s.LeastPenalty(j, min(end, s.Horizon), problems.MaxValue)
}

// AloneBound is the lower bound in which each job has the machine to itself.
func (s *Shop) AloneBound() int64 {
	var bound int64
	for j := range s.Jobs {
		least := min(s.LeastPenaltyFrom(j, s.EndAfter(0, j, 0)), s.RejectCost(j))
		bound = s.Combine(bound, least)
	}
	return bound
}

// Ceiling is a cost that no feasible order exceeds.
func (s *Shop) Ceiling() int64 {
	var ceiling, closing int64
	for j := range s.Jobs {
		worst := max(s.Penalty(j, 0), s.Penalty(j, s.Horizon)) + s.dearestSetup(j)
		if s.IsOptional(j) {
			worst = max(worst, s.RejectCost(j))
		}
		ceiling = s.Combine(ceiling, worst)
		closing = max(closing, s.Closing(j, s.Horizon))
	}
	return min(s.Combine(ceiling, closing), problems.MaxValue)
}

func (s *Shop) dearestSetup(j int) int64 {
	dearest := s.SetupCost(First, j)
	for from, row := range s.costMatrix {
		if to := s.Jobs[j].Family; from != to {
			dearest = max(dearest, row[to])
		}
	}
	return dearest
}

// Prefix is the start of an order, with each job as early as it can be.
type Prefix struct {
	Last      int
	End, Cost int64
}

// Empty is the prefix without jobs.
var Empty = Prefix{Last: First}

// Append returns the prefix with job j after it. From a missed deadline on, its cost
// is Infeasible. Precedences are the caller's to keep.
func (s *Shop) Append(p Prefix, j int) Prefix {
	end := s.End(p.Last, j, p.End)
	if end > s.Deadline(j) || p.Cost == Infeasible {
		return Prefix{Last: j, End: end, Cost: Infeasible}
	}
	cost := s.Combine(p.Cost, s.Penalty(j, end))
	if s.Uses(SetupCosts) {
		cost += s.SetupCost(p.Last, j)
	}
	return Prefix{Last: j, End: end, Cost: cost}
}

// Cost is the objective of an order under its best timing, or Infeasible if it breaks a
// deadline or a precedence. An optional job that it lacks is paid for as left out; any
// other that it lacks is not counted.
func (s *Shop) Cost(order []int) int64 {
	cost, _ := s.costAndPieces(order)
	return cost
}

// ChargedCost is Cost, and counts its work.
func (s *Shop) ChargedCost(order []int, meter *core.Meter) int64 {
	const stepsPerPiece = 150
	stepsPerJob := 60
	if s.HasEarliness() {
		stepsPerJob += 200
	}
	if s.Uses(Downtime) {
		stepsPerJob += 400
	}
	cost, pieces := s.costAndPieces(order)
	meter.Charge(stepsPerJob*len(order) + stepsPerPiece*pieces)
	return cost
}

// costAndPieces also returns the number of pieces that the timing has extended.
func (s *Shop) costAndPieces(order []int) (cost int64, pieces int) {
	if s.Within(Classic) {
		return s.classicCost(order), 0
	}
	if s.Uses(Precedences) && !s.keepsPrecedences(order) {
		return Infeasible, 0
	}
	prefix := Empty
	for _, j := range order {
		prefix = s.Append(prefix, j)
	}
	if prefix.Cost == Infeasible {
		return Infeasible, 0
	}
	if s.HasEarliness() {
		prefix.Cost, pieces = s.penaltiesWithIdleTime(order)
		prefix.Cost += s.setupCosts(order)
	}
	return s.Combine(prefix.Cost, s.Closing(prefix.Last, prefix.End)) + s.rejectCosts(order), pieces
}

// classicCost is short enough a loop for the processor to fetch several jobs at once, which
// matters on a million of them.
func (s *Shop) classicCost(order []int) (cost int64) {
	if s.HasEarliness() {
		return s.convexPenalties(order)
	}
	var now int64
	last := First
	for _, j := range order {
		now = s.Jobs[j].PlainEnd(s.Setup(last, j), now)
		cost = s.Combine(cost, s.Penalty(j, now))
		last = j
	}
	return cost
}

func (s *Shop) keepsPrecedences(order []int) bool {
	done := make([]bool, len(s.Jobs))
	for _, j := range order {
		for _, i := range s.After(j) {
			if !done[i] {
				return false
			}
		}
		done[j] = true
	}
	return true
}

func (s *Shop) setupCosts(order []int) (cost int64) {
	last := First
	for _, j := range order {
		cost += s.SetupCost(last, j)
		last = j
	}
	return cost
}

// rejectCosts is the price of the optional jobs that an order lacks.
func (s *Shop) rejectCosts(order []int) int64 {
	if !s.Uses(OptionalJobs) {
		return 0
	}
	cost := s.allRejected
	for _, j := range order {
		if s.IsOptional(j) {
			cost -= s.RejectCost(j)
		}
	}
	return cost
}

// Hand gives the caller of a solve a better order, which it copies.
func (s *Shop) Hand(opts core.Options, cost int64, order []int) {
	if opts.Incumbent != nil {
		kept := slices.Clone(order)
		opts.Hand(cost, func() problems.Schedule { return s.Schedule(kept) })
	}
}

// Solution returns a feasible order of all the jobs that must be done, as optimal if it
// meets the bound.
func (s *Shop) Solution(order []int, lowerBound int64) problems.Solution {
	return core.Bounded(s.Schedule(order), s.Cost(order), lowerBound)
}
