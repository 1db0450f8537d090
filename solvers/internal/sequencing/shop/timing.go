package shop

import "github.com/schedbench/schedbench/solvers/internal/core"

// Setup is the setup of job j after job i, which may be First.
func (s *Shop) Setup(i, j int) int64 {
	next := &s.Jobs[j]
	switch {
	case i == First:
		return next.Setup
	case s.Jobs[i].Family == next.Family:
		return 0
	case s.Matrix != nil:
		return s.Matrix[s.Jobs[i].Family][next.Family]
	}
	return next.Setup
}

// End is the earliest end of job j after job i, which ended at now.
func (s *Shop) End(i, j int, now int64) int64 {
	return s.EndAfter(s.Setup(i, j), j, now)
}

// EndAfter is End for a caller that knows the setup, or a lower bound on it. The end
// never falls as the setup or now rises.
func (s *Shop) EndAfter(setup int64, j int, now int64) int64 {
	job := &s.Jobs[j]
	return max(now+setup, job.Release) + job.Time
}

// TimeUnit is the greatest common divisor of the times that a job's end can depend
// on, so that the best timing of an order ends every job at a multiple of it. A due
// date counts only where a job may wait for it.
func (s *Shop) TimeUnit() int64 {
	var unit int64
	for j := range s.Jobs {
		job := &s.Jobs[j]
		unit = core.GCD(unit, job.Time)
		unit = core.GCD(unit, job.Release)
		unit = core.GCD(unit, job.Setup)
		if s.HasEarliness() {
			unit = core.GCD(unit, max(job.Due, 0))
		}
	}
	for from, row := range s.Matrix {
		for to, setup := range row {
			if from != to {
				unit = core.GCD(unit, setup)
			}
		}
	}
	return max(unit, 1)
}
