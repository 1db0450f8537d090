package worker

import (
	"bufio"
	"bytes"
	"context"
	"encoding/gob"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"os/signal"
	"runtime"
	"runtime/debug"
	"syscall"
	"time"

	"github.com/schedbench/schedbench/internal/instance"
	"github.com/schedbench/schedbench/internal/instance/canon"
	"github.com/schedbench/schedbench/internal/proc"
	"github.com/schedbench/schedbench/internal/stored"
	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/solvers"
)

// scratchVariable names the worker's temporary folder in its environment.
const scratchVariable = "SCHEDBENCH_WORKER_DIR"

// Algorithm is what a worker needs of a solvers.Solver.
type Algorithm interface {
	Solve(context.Context, problems.Instance, solvers.Options) (problems.Solution, error)
	Promise(in problems.Instance, eps float64) (problems.Guarantee, bool)
}

type server struct {
	find    func(problems.Kind, string) (Algorithm, bool)
	replies *gob.Encoder
	scratch string
	heap    heap
}

// Serve makes this process a worker. It returns only if no Worker started it.
// Otherwise it kills its process group once the context or the parent ends.
func Serve(ctx context.Context, find func(problems.Kind, string) (Algorithm, bool)) error {
	s := server{find: find, replies: gob.NewEncoder(os.Stdout), scratch: os.Getenv(scratchVariable)}
	if s.scratch == "" {
		return errors.New("a worker is started by 'schedbench run', not by hand")
	}
	_ = os.Unsetenv(scratchVariable)
	// What a solver prints must not get between the replies.
	os.Stdout = os.Stderr
	// One core a solve, its garbage collection included.
	runtime.GOMAXPROCS(1)
	// A reply to a dead parent must fail, and not end this process before it has cleaned up.
	signal.Notify(make(chan os.Signal, 1), syscall.SIGPIPE)
	proc.Lead(s.quit)
	context.AfterFunc(ctx, s.quit)

	jobs := gob.NewDecoder(bufio.NewReader(os.Stdin))
	for r := (reply{}); ; {
		var job Job
		if s.replies.Encode(r) != nil || jobs.Decode(&job) != nil {
			s.quit()
		}
		var err error
		if r, err = s.run(job); err != nil {
			r = reply{Fault: err.Error()}
		}
	}
}

func (s *server) quit() {
	// Held for good: the end of a child must not be reported as its crash.
	verdict.Lock()
	s.die()
}

func (s *server) die() {
	proc.EndDescendants()
	removeScratch(s.scratch)
	proc.KillOwnGroup()
}

func (s *server) run(job Job) (reply, error) {
	debug.SetMemoryLimit(math.MaxInt64) // the last job's limit is not for this instance
	switch {
	case job.OnlyCheck:
		return s.check(job, job.Answer)
	case job.Own != nil:
		return s.runOwn(job)
	}
	item, err := canon.Decode(job.Instance)
	if err != nil {
		return reply{}, err
	}
	item.Name = job.Name
	if len(job.Solver.Command) > 0 {
		return s.runCommand(job, item.Bare())
	}
	algorithm, ok := s.find(item.Instance.Kind(), job.Solver.Name)
	if !ok {
		return reply{}, fmt.Errorf("%s has no solver %q", item.Instance.Kind(), job.Solver.Name)
	}
	return s.runBuiltIn(job, item, algorithm), nil
}

func (s *server) runBuiltIn(job Job, item instance.Item, algorithm Algorithm) reply {
	in, limits := item.Instance, job.Solver.Limits
	opts := solvers.Options{
		Eps: job.Solver.Eps, Memory: limits.Memory, UpperBound: job.Solver.UpperBound, Trace: job.Solver.Trace,
		WorkLimit: limits.Work, Seed: job.Seed, Threads: job.Solver.Threads, Params: job.Solver.Params,
	}
	if opts.Threads > 1 {
		runtime.GOMAXPROCS(opts.Threads)
		defer runtime.GOMAXPROCS(1)
	}
	var proof bytes.Buffer
	if job.Solver.Certify {
		opts.Certificate = &proof
	}
	var improvements trail
	var clock func() time.Duration
	opts.Worked = improvements.worked
	opts.Progress = func(best, bound int64) { improvements.add(clock(), 0, best, bound) }
	kept := &keeper{limit: limits.Time, trail: &improvements}
	if limits.Time > 0 {
		opts.Incumbent = kept.take
	}

	w := s.watch(limits, true)
	ctx, cancel := within(limits.Time, 0)
	clock = proc.Stopwatch()
	kept.clock = clock
	w.forward(kept)
	sol, err := algorithm.Solve(ctx, in, opts)
	elapsed := clock()
	usage := w.stop(elapsed)
	cancel()

	overran := elapsed > endOfGrace(limits)
	var out Outcome
	switch {
	case errors.Is(err, solvers.ErrRefused):
		return reply{Outcome: Outcome{Status: problems.StatusSkipped, Message: err.Error()}}
	case err != nil:
		out = Outcome{Status: problems.StatusError, Message: err.Error(), Usage: usage}
	case !bytes.Equal(canon.Encode(item), job.Instance):
		out = Outcome{Status: problems.StatusInvalid, Message: "the solver changed its instance", Usage: usage}
	default:
		out = judge(in, sol, usage, limits)
	}
	if overran && !out.Status.Failed() && out.Status != problems.StatusMemout && kept.improvedLate() {
		out = stopped(problems.StatusTimeout, "it had no schedule within the time limit", usage)
		out.Overrun = true
		return reply{Outcome: out, Incumbent: kept.incumbent()}
	}
	if overran {
		out.markOverrun()
	}
	if promise, ok := algorithm.Promise(in, opts.Eps); ok {
		out.Guarantee = &promise
	}
	if out.Status.HasSchedule() {
		out.keep(job, out.Objective, func() stored.Body { return stored.Pack(in, sol.Schedule) })
	}
	if job.Solver.Certify && (out.Status.HasSchedule() || out.Status == problems.StatusInfeasible) {
		out.Certificate = proof.Bytes()
		opts.Certificate = io.Discard // for the solves that only time it
	}
	if elapsed < limits.MinTime && !out.CutOff && !out.Status.Failed() && !w.hadChildren {
		opts.Progress, opts.Worked, opts.Incumbent = nil, nil, nil
		ctx, cancel := within(limits.Time, 3*limits.MinTime)
		defer cancel()
		retime(&out.Usage, limits.MinTime, func() bool {
			again, err := algorithm.Solve(ctx, in, opts)
			return err == nil && !again.CutOff
		})
	}
	out.Progress = improvements.finish(out)
	return reply{Outcome: out}
}

// within returns a context for a time limit and so much more. Without a limit it has
// no deadline, which solvers would plan by.
func within(limit, more time.Duration) (context.Context, context.CancelFunc) {
	if limit == 0 {
		return context.WithCancel(context.Background())
	}
	return context.WithTimeout(context.Background(), limit+more)
}

// retime replaces the times of one quick solve by the means over as many as
// fill minTime. It leaves them if solve returns false.
func retime(usage *Usage, minTime time.Duration, solve func() bool) {
	repeat := func(period time.Duration) (count int, elapsed time.Duration) {
		clock := proc.Stopwatch()
		for elapsed < period {
			// Growing batches keep the clock's own cost out.
			for range 1 + count/8 {
				if !solve() {
					return 0, 0
				}
				count++
			}
			elapsed = clock()
		}
		return count, elapsed
	}
	// Warm the caches and the heap, as far as the first solve has not.
	repeat(minTime/4 - time.Duration(usage.Seconds*float64(time.Second)))
	before := proc.Used()
	if count, elapsed := repeat(minTime); count > 0 {
		usage.Iterations = count
		usage.Seconds = elapsed.Seconds() / float64(count)
		usage.CPUSeconds = (proc.Used().CPU - before.CPU).Seconds() / float64(count)
	}
}
