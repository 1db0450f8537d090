package worker

import (
	"bufio"
	"cmp"
	"context"
	"encoding/gob"
	"errors"
	"fmt"
	"os/exec"
	"sync/atomic"
	"time"

	"github.com/schedbench/schedbench/internal/proc"
	"github.com/schedbench/schedbench/problems"
)

const (
	// attempts bounds how often a run starts when signals from outside end it.
	attempts = 3
	// settle is the pause after a crash. A shutdown or a cancelled cluster job
	// signals every process in turn, and its first victim is no result.
	settle = 50 * time.Millisecond
	// startLimit is generous because the program may be on a slow shared disk.
	startLimit = 2 * time.Minute
	// exchangeLimit is for writing a large model, and for checking a backlog of answers.
	exchangeLimit = 2 * time.Minute
)

// Worker runs jobs in a child process, which it starts on demand and replaces
// when needed. It is for one goroutine.
type Worker struct {
	// Command returns the command that calls Serve.
	Command func() (*exec.Cmd, error)

	child *child
}

// Run returns the outcome of a job. An error is never the solver's fault: the
// context ended, or the harness failed.
func (w *Worker) Run(ctx context.Context, job Job) (Outcome, error) {
	var oomKills int64
	for attempt := 1; ; attempt++ {
		if attempt == attempts {
			oomKills = proc.OOMKills()
		}
		r, err := w.try(ctx, job)
		if err == nil && r.Status == problems.StatusError {
			time.Sleep(settle)
			err = ctx.Err()
		}
		switch {
		case err != nil:
			return Outcome{}, err
		case r.Killed && attempt < attempts:
			continue
		case r.Killed && proc.OOMKills() > oomKills:
			r.Status, r.Message = problems.StatusMemout, "the system ran out of memory and killed the solver"
			r.CutOff, r.CutBy = true, problems.LimitMemory
			r.Starved = true
		}
		return r.Outcome, nil
	}
}

func (w *Worker) try(ctx context.Context, job Job) (reply, error) {
	if w.child == nil {
		cmd, err := w.Command()
		if err == nil {
			w.child, err = start(ctx, cmd)
		}
		if errors.Is(err, errKilled) {
			return reply{Outcome: Outcome{Status: problems.StatusError, Message: err.Error()}, Killed: true}, nil
		}
		if err != nil {
			return reply{}, fmt.Errorf("cannot start a worker: %w", err)
		}
	}
	c, limits := w.child, job.Solver.Limits
	// The worker stops a solve itself. This limit is for a worker that cannot,
	// and leaves time to unpack the instance and to check the answer.
	patience := limits.Longest() + 3*Grace(limits.Time) + 4*limits.MinTime + time.Duration(len(job.Instance))*10*time.Microsecond
	if job.Own != nil {
		patience += job.Own.Time + Grace(job.Own.Time)
	}
	if job.Own != nil || len(job.Solver.Command) > 0 {
		patience += exchangeLimit
	}
	c.stderr.take()
	began := time.Now()
	var r reply
	var best *incumbent
	err := c.await(ctx, patience, func() (err error) {
		r, best, err = c.ask(job)
		return err
	})
	elapsed := time.Since(began)
	if err != nil || r.Spent || r.Fault != "" {
		w.Close()
		switch {
		case ctx.Err() != nil:
			return reply{}, ctx.Err()
		case r.Fault != "":
			return reply{}, errors.New(r.Fault)
		case err != nil:
			r = c.postMortem(err)
			r.Seconds = elapsed.Seconds()
		}
	}
	if r.Overrun && r.Status == problems.StatusTimeout && best != nil {
		r.Outcome, err = best.rescue(job, r.Usage)
		return r, err
	}
	return r, nil
}

// ask returns the reply to a job, and even with an error the last incumbent.
func (c *child) ask(job Job) (reply, *incumbent, error) {
	if err := c.jobs.Encode(job); err != nil {
		return reply{}, nil, err
	}
	var best *incumbent
	for {
		var r reply
		if err := c.replies.Decode(&r); err != nil {
			return reply{}, best, err
		}
		best = cmp.Or(r.Incumbent, best)
		if !r.Interim {
			return r, best, nil
		}
	}
}

// Close ends the child process and all that it started.
func (w *Worker) Close() {
	if w.child != nil {
		w.child.close()
		w.child = nil
	}
}

var (
	errSilent = errors.New("the worker does not answer")
	errKilled = errors.New("the worker was killed as it started")
)

type child struct {
	cmd     *exec.Cmd
	group   *proc.Group
	jobs    *gob.Encoder
	replies *gob.Decoder
	stderr  tail
	// scratch is the child's temporary folder, so that a kill leaves no files.
	scratch string
}

func start(ctx context.Context, cmd *exec.Cmd) (*child, error) {
	stdin, err := cmd.StdinPipe()
	if err != nil {
		return nil, err
	}
	stdout, err := cmd.StdoutPipe()
	if err != nil {
		return nil, err
	}
	c := &child{cmd: cmd, jobs: gob.NewEncoder(stdin), replies: gob.NewDecoder(bufio.NewReader(stdout))}
	if c.scratch, err = newScratch(); err != nil {
		return nil, err
	}
	cmd.Env = append(cmd.Environ(), scratchVariable+"="+c.scratch, "TMPDIR="+c.scratch, "TMP="+c.scratch)
	cmd.Stderr, cmd.WaitDelay = &c.stderr, time.Second
	if c.group, err = proc.StartGroup(cmd); err != nil {
		removeScratch(c.scratch)
		return nil, err
	}
	// The greeting keeps the start out of the first job's time.
	if err = c.await(ctx, startLimit, func() error { return c.replies.Decode(new(reply)) }); err == nil {
		return c, nil
	}
	c.close()
	switch r := c.postMortem(err); {
	case ctx.Err() != nil:
		return nil, ctx.Err()
	case r.Killed:
		return nil, errKilled
	default:
		return nil, errors.New(r.Message)
	}
}

// await calls talk, and kills the child to end it early if the context ends or
// patience runs out.
func (c *child) await(ctx context.Context, patience time.Duration, talk func() error) error {
	kill := func() { _ = c.cmd.Process.Kill() }
	var answered, silent atomic.Bool
	timer := time.AfterFunc(patience, func() {
		// Let an answer through that came while this process was suspended.
		if time.Sleep(time.Second); !answered.Load() {
			silent.Store(true)
			kill()
		}
	})
	defer timer.Stop()
	defer context.AfterFunc(ctx, kill)()
	err := talk()
	if answered.Store(true); err != nil && silent.Load() {
		return errSilent
	}
	return err
}

func (c *child) close() {
	c.group.Close()
	removeScratch(c.scratch)
}

// postMortem says why a child, now closed, gave no reply.
func (c *child) postMortem(err error) reply {
	stderr := c.stderr.take()
	switch failure := goFailure(stderr); {
	case errors.Is(err, errSilent):
		out := stopped(problems.StatusTimeout, "killed past the time limit: "+err.Error(), Usage{})
		out.Overrun = true
		return reply{Outcome: out}
	case failure != "" && refusedMemory(stderr):
		return reply{Outcome: stopped(problems.StatusMemout, memoryRefused, Usage{})}
	case failure != "":
		return reply{Outcome: Outcome{Status: problems.StatusError, Message: withStderr("the solver crashed: "+failure, stderr)}}
	}
	state := c.cmd.ProcessState
	return reply{
		Outcome: Outcome{Status: problems.StatusError, Message: withStderr("the worker ended with "+state.String(), stderr)},
		Killed:  state != nil && proc.KilledFromOutside(state),
	}
}
