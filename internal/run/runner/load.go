package runner

import (
	"fmt"

	"github.com/schedbench/schedbench/internal/message"
	"github.com/schedbench/schedbench/internal/run/machine"
	"github.com/schedbench/schedbench/internal/run/worker"
)

// secondsPerWork allows for a slow solver on a slow machine. The usual figure is 1.
const secondsPerWork = 4

// Load is what a shard has left to do. Times are in seconds, since the limits of
// a large sweep add up to more than a time.Duration holds.
type Load struct {
	Planned, Missing int
	// Total is the time that the missing runs take if each uses its time limit,
	// and Longest is the largest of those limits.
	Total, Longest float64
	// Estimated says that some run has only a work limit, which counts at secondsPerWork.
	Estimated bool
	// Slack is what the harness may add to Total: grace, timing and checking.
	Slack float64
	// Memory is the largest memory limit.
	Memory int64
	// Threads is the most cores that one run takes. A run counts in Total and Slack
	// once for each of its cores.
	Threads int
}

// WorstCase is the longest that so many workers take within the time limits.
func (l Load) WorstCase(workers int) float64 {
	if l.Threads > 1 {
		// A run waits only while too few cores are free for it.
		busy := max(workers-l.Threads+1, 1)
		return min(l.Longest+l.Total/float64(busy), l.Longest*float64(l.Missing))
	}
	// Graham's bound for list scheduling.
	return min(l.Longest+(l.Total-l.Longest)/float64(workers), l.Longest*float64((l.Missing+workers-1)/workers))
}

// Loads returns the load of each of count shards.
func (s *Sweep) Loads(count int) []Load {
	loads := make([]Load, count)
	for i, r := range s.plan.runs {
		l := &loads[s.shardOf(i, count)-1]
		if l.Planned++; s.done[i] {
			continue
		}
		solver := &s.plan.cells[r.cell].solver
		limits, threads := solver.Limits, max(solver.Threads, 1)
		l.Missing++
		l.Threads = max(l.Threads, threads)
		seconds := limits.Time.Seconds()
		if limits.Time == 0 {
			seconds = secondsPerWork * limits.Work
			l.Estimated = true
		}
		l.Total += float64(threads) * seconds
		l.Slack += float64(threads)*(worker.Grace(limits.Time)+2*limits.MinTime).Seconds() + 2e-6*float64(s.plan.instances[r.instance].jobs)
		if own := s.plan.cells[r.cell].group.Own; own != nil {
			l.Slack += float64(threads) * (own.Time + worker.Grace(own.Time)).Seconds()
		}
		l.Longest, l.Memory = max(l.Longest, seconds), max(l.Memory, limits.Memory)
	}
	return loads
}

// Load returns the load of this shard.
func (s *Sweep) Load() Load {
	// Shards past the number of runs are empty, however many there are.
	shard := s.opts.Shard
	if count := min(shard.Count, max(len(s.plan.runs), len(s.plan.cells))); shard.Index <= count {
		return s.Loads(count)[shard.Index-1]
	}
	return Load{}
}

// Overhead estimates generously what a runner needs apart from its solves: the
// seconds to plan and to read the records, and the bytes for itself and its workers.
func (s *Sweep) Overhead(workers int) (seconds float64, bytes int64) {
	for _, in := range s.plan.instances {
		seconds += 2e-6 * float64(in.jobs)
	}
	runs := int64(len(s.plan.runs))
	return seconds + 1e-4*float64(runs), 128<<20 + 500*runs + int64(workers)*(64<<20+500*int64(s.plan.mostJobs))
}

// DryRun describes the work that is left.
func (s *Sweep) DryRun() string {
	l := s.Load()
	limit := "time limit"
	if l.Estimated {
		limit = fmt.Sprintf("limit, and a unit of work %d s; about 1 s is usual", secondsPerWork)
	}
	return fmt.Sprintf("%s planned, %d done, %d to do\nworst case %s on %s, if every run takes its whole %s",
		message.Count(l.Planned, "run"), l.Planned-l.Missing, l.Missing, FormatSeconds(l.WorstCase(s.opts.Workers)), message.Count(s.opts.Workers, "worker"), limit)
}

// WarnOfOverload says so if the workers together may not fit this machine.
func (s *Sweep) WarnOfOverload() {
	l := s.Load()
	workers := min(s.opts.Workers, l.Missing)
	if have := s.machine.Memory; have > 0 && workers > 0 && l.Memory > have/int64(workers) {
		s.logf("warning: %s × the memory limit of %s is more than this machine's %s; lower --workers or the limit",
			message.Count(workers, "worker"), formatBytes(l.Memory), formatBytes(have))
	}
	switch cores := machine.UsableCores(); {
	case l.Threads > cores:
		s.logf("warning: a solver has %d threads, but there is room for %s; its timings will not hold for a larger machine", l.Threads, message.Count(cores, "core"))
	case min(s.opts.Workers, l.Missing*l.Threads) > cores:
		s.logf("warning: %d workers on %s slow each other down, and their timings with them", min(s.opts.Workers, l.Missing*l.Threads), message.Count(cores, "core"))
	}
}
