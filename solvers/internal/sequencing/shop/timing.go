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
	if s.Uses(Downtime | SetupAfterRelease) {
		return s.endByCalendar(setup, j, now)
	}
	return s.Jobs[j].PlainEnd(setup, now)
}

// PlainEnd is EndAfter for a shop with neither Downtime nor SetupAfterRelease. It is
// short enough for the compiler to inline in hot loops.
func (job *Job) PlainEnd(setup, now int64) int64 { return max(now+setup, job.Release) + job.Time }

func (s *Shop) endByCalendar(setup int64, j int, now int64) int64 {
	job := &s.Jobs[j]
	if s.Uses(SetupAfterRelease) {
		now = max(now, job.Release)
	}
	ready := max(s.Calendar.Advance(now, setup), job.Release)
	return s.endOfWork(ready, job.Time)
}

// endOfWork is the earliest end of processing that may begin at ready.
func (s *Shop) endOfWork(ready, length int64) int64 {
	if s.Uses(NoPause) && length > 0 {
		return s.Calendar.firstFit(ready, length) + length
	}
	return s.Calendar.Advance(ready, length)
}

// LatestBegin is the last time at which the processing of job j can begin, to end by
// a time. It takes no account of the release date, and may be negative.
func (s *Shop) LatestBegin(j int, end int64) int64 {
	length := s.Jobs[j].Time
	if s.Uses(NoPause) && length > 0 {
		return s.Calendar.lastFit(end, length)
	}
	return s.Calendar.Retreat(end, length)
}

// LatestFree undoes EndAfter: it is the last time at which the job before may end, for
// job j to end by a time. That time must leave room for the release date.
func (s *Shop) LatestFree(setup int64, j int, end int64) int64 {
	return s.Calendar.Retreat(s.LatestBegin(j, end), setup)
}

// EndBy is the last time up to a given one at which the calendar lets job j end.
func (s *Shop) EndBy(j int, time int64) int64 {
	begin := s.LatestBegin(j, time)
	if begin < 0 {
		return begin
	}
	return s.endOfWork(begin, s.Jobs[j].Time)
}

// EndFrom is the first time from a given one on at which the calendar lets job j end.
func (s *Shop) EndFrom(j int, time int64) int64 {
	if !s.Uses(Downtime) {
		return time
	}
	ready := max(s.LatestBegin(j, time-1)+1, 0)
	return s.endOfWork(ready, s.Jobs[j].Time)
}

// TimeUnit is the greatest common divisor of the times that a job's end can depend
// on, so that the best timing of an order ends every job at a multiple of it. A due
// date or deadline counts only where a job may wait for it.
func (s *Shop) TimeUnit() int64 {
	waits := s.HasEarliness()
	if waits && s.Uses(Downtime) {
		return 1 // A job may leave its last moment of work for after a downtime.
	}
	var unit int64
	for j := range s.Jobs {
		job := &s.Jobs[j]
		unit = core.GCD(unit, job.Time)
		unit = core.GCD(unit, job.Release)
		unit = core.GCD(unit, job.Setup)
		if waits && job.Due != s.Horizon {
			unit = core.GCD(unit, max(job.Due, 0))
		}
		if waits && s.Deadline(j) < s.Horizon {
			unit = core.GCD(unit, max(s.Deadline(j), 0))
		}
	}
	for from, row := range s.Matrix {
		for to, setup := range row {
			if from != to {
				unit = core.GCD(unit, setup)
			}
		}
	}
	for shift := 1; shift < len(s.Calendar.opens); shift++ {
		unit = core.GCD(unit, s.Calendar.closes[shift-1])
		unit = core.GCD(unit, s.Calendar.opens[shift])
	}
	return max(unit, 1)
}
