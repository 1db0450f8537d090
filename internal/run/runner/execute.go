package runner

import (
	"cmp"
	"context"
	"fmt"
	"os/exec"
	"sync"
	"sync/atomic"

	"golang.org/x/sync/errgroup"
	"golang.org/x/sync/semaphore"

	"github.com/schedbench/schedbench/internal/message"
	"github.com/schedbench/schedbench/internal/run/worker"
	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/results"
)

// session is one call of Run.
type session struct {
	*Sweep
	store *store
	shown *progress
	// cores has one for each of Options.Workers.
	cores *semaphore.Weighted

	counting sync.Mutex
	// greedy holds the solvers that have been warned of.
	greedy map[string]bool
	// clockCut says that warnOfClock has spoken.
	clockCut bool
}

// Run does the missing runs of an open sweep and records each as it ends.
func (s *Sweep) Run(ctx context.Context) error {
	var missing []int32
	for _, i := range s.order.runs {
		if !s.done[i] && s.mine(int(i)) {
			missing = append(missing, i)
		}
	}
	planned := s.Load().Planned
	if len(missing) == 0 {
		s.logf("%s: nothing to do, %s already done", s.plan.exp.Name, message.Count(planned, "run"))
		return nil
	}
	workers := make([]worker.Worker, min(s.opts.Workers, len(missing)))
	s.logf("%s: %s to do on %s, %d already done", s.plan.exp.Name, message.Count(len(missing), "run"), message.Count(len(workers), "worker"), planned-len(missing))
	s.WarnOfOverload()
	st, err := s.openStore()
	if err != nil {
		return err
	}
	for i := range workers {
		workers[i].Command = func() (*exec.Cmd, error) { return s.self.command(s.opts.WorkerArgs) }
		defer workers[i].Close()
	}

	now := &session{Sweep: s, store: st, shown: startProgress(s.opts.Log, len(missing)), cores: semaphore.NewWeighted(int64(s.opts.Workers)), greedy: map[string]bool{}}
	for len(missing) > 0 && err == nil {
		end := 1
		for end < len(missing) && s.stageOf(missing[end]) == s.stageOf(missing[0]) {
			end++
		}
		err = now.runStage(ctx, workers, missing[:end])
		missing = missing[end:]
	}
	now.shown.stop()
	if err = cmp.Or(err, st.schedules.Close(), st.records.Close()); err != nil {
		s.logf("%s left; the same command goes on from here", message.Count(s.Load().Missing, "run"))
	}
	return err
}

func (s *session) runStage(ctx context.Context, workers []worker.Worker, runs []int32) error {
	var next atomic.Int64
	all, ctx := errgroup.WithContext(ctx)
	for w := range workers {
		all.Go(func() error {
			for n := next.Add(1) - 1; n < int64(len(runs)); n = next.Add(1) - 1 {
				r := s.plan.runs[runs[n]]
				rec, out, err := s.execute(ctx, &workers[w], r)
				if err != nil {
					return err
				}
				rec.Host, rec.CPU = s.machine.Host, s.machine.CPU
				if err := s.store.add(r, &rec, &out); err != nil {
					return fmt.Errorf("cannot record a run: %w", err)
				}
				s.recorded(int(runs[n]), &rec)
			}
			return nil
		})
	}
	return all.Wait()
}

func (s *session) recorded(i int, rec *results.Record) {
	s.counting.Lock()
	defer s.counting.Unlock()
	s.count(i, rec)
	s.shown.add(rec.Status)
	s.warnOfCores(rec)
	s.warnOfClock(rec)
}

// warnOfClock speaks once if a time limit comes before a work limit.
func (s *session) warnOfClock(rec *results.Record) {
	if rec.WorkLimit > 0 && rec.CutBy == problems.LimitTime && !s.clockCut {
		s.clockCut = true
		s.logf("warning: the time limit cut off %s on %s before its work limit did; such runs differ between machines", rec.Solver, rec.Instance)
	}
}

// warnOfCores speaks once of each solver that uses more cores than it declares.
func (s *session) warnOfCores(rec *results.Record) {
	// The margins are for a runtime's helper threads, and for the steps of the CPU clock.
	threads := max(rec.Threads, 1)
	if rec.CPUSeconds > (float64(threads)+0.25)*rec.Seconds+0.05 && !s.greedy[rec.Solver] {
		s.greedy[rec.Solver] = true
		s.logf("warning: solver %s used %.1f cores on %s, but has %s; declare its threads, or hold it to them, for a fair timing",
			rec.Solver, rec.CPUSeconds/rec.Seconds, rec.Instance, message.Count(threads, "thread"))
	}
}

// runOn waits for so many cores, and holds them during the run.
func (s *session) runOn(ctx context.Context, cores int, w *worker.Worker, job worker.Job, c *cell) (worker.Outcome, error) {
	if err := s.cores.Acquire(ctx, int64(cores)); err != nil {
		return worker.Outcome{}, err
	}
	defer s.cores.Release(int64(cores))
	return s.runAsBuilt(ctx, w, job, c)
}

func (s *session) execute(ctx context.Context, w *worker.Worker, r run) (rec results.Record, out worker.Outcome, err error) {
	c, exp := &s.plan.cells[r.cell], s.plan.exp
	in, err := s.plan.load(&s.plan.instances[r.instance])
	if err = cmp.Or(ctx.Err(), err); err != nil {
		return rec, out, err
	}
	// Only earlier stages count here, and their tally is final.
	if group := s.skipAfter(r.cell); group != "" {
		rec = s.plan.record(r, in, problems.StatusSkipped)
		rec.SkippedAfter, rec.Message = group, "the solver timed out on every run of "+group
		if exp.SkipAfterLimit {
			rec.Message = "the solver reached a limit on every run of " + group
		}
		return rec, out, nil
	}
	if in.Hash() != s.plan.instances[r.instance].hash {
		return rec, out, fmt.Errorf("instance %s has changed since this run began", in.Name)
	}
	job := worker.Job{
		Instance: in.Data, Name: cmp.Or(in.File, in.Name), Own: c.group.Own, Solver: c.solver, Dir: exp.Dir,
		Repeat: int(r.repeat), KeepBelow: s.store.wanted(r), KeepLog: exp.Keep.Logs,
	}
	if c.seeded {
		job.Seed = s.plan.seed(r)
	}
	cores := min(max(c.solver.Threads, 1), s.opts.Workers)
	out, err = s.runOn(ctx, cores, w, job, c)
	if err == nil && out.Starved && c.solver.Limits.Work > 0 && cores < s.opts.Workers {
		// The other workers may have had the memory, and must not decide a work-limited run.
		out, err = s.runOn(ctx, s.opts.Workers, w, job, c)
	}
	if err != nil {
		return rec, out, err
	}
	certified, err := certify(ctx, in.Item, &out)
	if err != nil {
		return rec, out, err
	}
	rec = s.plan.record(r, in, out.Status)
	rec.Certified = certified
	if out.Status.HasSchedule() {
		rec.Objective = new(out.Objective)
	}
	rec.LowerBound, rec.CutOff, rec.Guarantee = out.LowerBound, out.CutOff, out.Guarantee
	rec.Seconds, rec.CPUSeconds, rec.Iterations, rec.PeakBytes = out.Seconds, out.CPUSeconds, out.Iterations, out.PeakBytes
	rec.CutBy, rec.Overrun = out.CutBy, out.Overrun
	rec.Work = out.Work
	rec.Figures, rec.Trace, rec.Message = out.Figures, out.Trace, out.Message
	for i, p := range out.Progress {
		rec.Progress = append(rec.Progress, results.Improvement{Seconds: p.Seconds, LowerBound: p.LowerBound, Work: p.Work})
		if p.Objective != worker.NoObjective {
			rec.Progress[i].Objective = &out.Progress[i].Objective
		}
	}
	return rec, out, nil
}
