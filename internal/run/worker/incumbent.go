package worker

import (
	"fmt"
	"sync"
	"time"

	"github.com/schedbench/schedbench/internal/instance/canon"
	"github.com/schedbench/schedbench/internal/stored"
	"github.com/schedbench/schedbench/problems"
)

const (
	// sendEvery is the least pause between two incumbents, so that a quick solve builds none.
	sendEvery = 50 * time.Millisecond
	// sendShare keeps the sending to a hundredth of a solve's time.
	sendShare = 100
)

// incumbent is a built-in solver's best within its time limit. The worker sends it
// to the parent during the solve, since a stalled worker may never answer again.
type incumbent struct {
	Schedule problems.Schedule
	// AtMost is what the solver claims of its cost.
	AtMost   int64
	Progress []Point
}

// keeper holds the best that a solver has handed out. It is safe for concurrent use.
type keeper struct {
	limit time.Duration
	clock func() time.Duration
	trail *trail

	mu       sync.Mutex
	best     int64
	schedule func() problems.Schedule
	unsent   bool
	nextSend time.Duration
	// beaten says that a better schedule came after the limit.
	beaten bool
}

// take is solvers.Options.Incumbent.
func (k *keeper) take(best int64, schedule func() problems.Schedule) {
	k.mu.Lock()
	defer k.mu.Unlock()
	switch {
	case k.schedule != nil && best >= k.best:
	case k.clock() > k.limit:
		k.beaten = true
	default:
		k.best = best
		k.schedule = schedule
		k.unsent = true
	}
}

func (k *keeper) improvedLate() bool {
	k.mu.Lock()
	defer k.mu.Unlock()
	return k.beaten
}

// incumbent builds the best schedule, or returns nil if there is none.
func (k *keeper) incumbent() *incumbent {
	k.mu.Lock()
	best, schedule := k.best, k.schedule
	k.unsent = false
	k.mu.Unlock()
	if schedule == nil {
		return nil
	}
	return &incumbent{Schedule: schedule(), AtMost: best, Progress: k.trail.until(k.limit)}
}

// forward sends a better incumbent, if that is due. It is for one goroutine at a time.
func (k *keeper) forward(send func(*incumbent)) {
	began := k.clock()
	k.mu.Lock()
	due := k.unsent && began >= max(k.nextSend, sendEvery)
	k.mu.Unlock()
	if !due {
		return
	}
	send(k.incumbent())
	ended := k.clock()
	k.nextSend = ended + max(sendEvery, min(sendShare*(ended-began), k.limit/10))
}

// rescue checks the incumbent of a run that overran, and makes it the outcome.
func (best *incumbent) rescue(job Job, usage Usage) (Outcome, error) {
	item, err := canon.Decode(job.Instance)
	if err != nil {
		return Outcome{}, err
	}
	in := item.Instance
	e, err := in.Evaluate(best.Schedule)
	if err == nil && e.Objective > best.AtMost {
		err = fmt.Errorf("the solver claims at most %d, but it costs %d", best.AtMost, e.Objective)
	}
	if err != nil {
		return Outcome{Status: problems.StatusInvalid, Message: "its best schedule within the time limit: " + err.Error(), Overrun: true, Usage: usage}, nil
	}
	sol := problems.Solution{Status: problems.StatusFeasible, Schedule: best.Schedule, Objective: e.Objective, CutOff: true}
	if steps := len(best.Progress); steps > 0 {
		sol.LowerBound = best.Progress[steps-1].LowerBound
	}
	out := judge(in, sol, usage, job.Solver.Limits)
	out.markOverrun()
	if out.Status.HasSchedule() {
		out.keep(job, out.Objective, func() stored.Body { return stored.Pack(in, sol.Schedule) })
	}
	// No step is to show after the limit, at which this schedule was known.
	within := out
	within.Seconds = min(out.Seconds, job.Solver.Limits.Time.Seconds())
	out.Progress = (&trail{points: best.Progress}).finish(within)
	return out, nil
}

func (o *Outcome) markOverrun() {
	o.Overrun = true
	if o.Status.HasSchedule() {
		o.Message = "overran the time limit and its grace; this is its best schedule from within the limit"
	}
}
