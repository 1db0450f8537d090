package shop

import (
	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/solvers/internal/core"
)

// Penalty is the cost of job j if it ends at end. It falls up to the due date, and
// never falls after it.
func (s *Shop) Penalty(j int, end int64) int64 {
	job := &s.Jobs[j]
	switch {
	case end <= job.Due:
		return job.Earliness * (job.Due - end)
	case s.CountsLateJobs():
		return job.Weight
	case s.IsBottleneck():
		return end - job.Due
	}
	return job.Weight * (end - job.Due)
}

// IsBottleneck reports whether an order costs its largest penalty, and not their sum.
func (s *Shop) IsBottleneck() bool { return s.Objective == problems.KindMaxTardiness }

// CountsLateJobs reports whether a late job costs the same however late it is.
func (s *Shop) CountsLateJobs() bool { return s.Objective == problems.KindTardyJobs }

// Combine adds a penalty to the cost of other jobs.
func (s *Shop) Combine(cost, penalty int64) int64 {
	if s.IsBottleneck() {
		return max(cost, penalty)
	}
	return cost + penalty
}

// LeastPenalty is the least cost of job j if it ends between two times.
func (s *Shop) LeastPenalty(j int, from, to int64) int64 {
	return s.Penalty(j, max(from, min(to, s.Jobs[j].Due)))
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
		bound = s.Combine(bound, s.LeastPenaltyFrom(j, s.EndAfter(0, j, 0)))
	}
	return bound
}

// Prefix is the start of an order, with each job as early as it can be.
type Prefix struct {
	Last      int
	End, Cost int64
}

// Empty is the prefix without jobs.
var Empty = Prefix{Last: First}

// Append returns the prefix with job j after it.
func (s *Shop) Append(p Prefix, j int) Prefix {
	end := s.End(p.Last, j, p.End)
	return Prefix{Last: j, End: end, Cost: s.Combine(p.Cost, s.Penalty(j, end))}
}

// Cost is the objective of an order of some or all jobs, under its best timing.
func (s *Shop) Cost(order []int) int64 {
	if s.HasEarliness() {
		return s.costWithIdleTime(order)
	}
	prefix := Empty
	for _, j := range order {
		prefix = s.Append(prefix, j)
	}
	return prefix.Cost
}

// costWithIdleTime follows Garey, Tarjan and Wilfong (1988), with weights. The least
// cost of a prefix is convex in the idle time that it holds in all. The heap has the
// breakpoints of the falling part, each with its change of slope.
func (s *Shop) costWithIdleTime(order []int) int64 {
	var breakpoints core.Heap[int64]
	var cost, earliest, work int64
	last := First
	for _, j := range order {
		job := &s.Jobs[j]
		earliest = s.End(last, j, earliest)
		work += s.Setup(last, j) + job.Time
		last = j

		wanted := max(job.Due, earliest)
		cost += s.Penalty(j, wanted)
		// Keys are negated, so that the longest idle time comes first.
		key := work - wanted
		breakpoints.Push(key, job.Earliness+job.Weight)
		// The job's rising slope cancels as much of the falling part, from its end.
		for rising := job.Weight; rising > 0; {
			top := &breakpoints[0]
			cancelled := min(rising, top.Value)
			cost += cancelled * (key - top.Key)
			rising -= cancelled
			top.Value -= cancelled
			if top.Value == 0 {
				breakpoints.Pop()
			}
		}
	}
	return cost
}

// Solution returns an order of all jobs, as optimal if it meets the bound.
func (s *Shop) Solution(order []int, lowerBound int64) problems.Solution {
	return core.Bounded(core.Sequence(order), s.Cost(order), lowerBound)
}
