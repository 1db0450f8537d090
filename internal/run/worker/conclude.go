package worker

import (
	"cmp"
	"errors"
	"fmt"
	"strings"

	"github.com/schedbench/schedbench/internal/input/solution"
	"github.com/schedbench/schedbench/internal/message"
	"github.com/schedbench/schedbench/internal/proc"
	"github.com/schedbench/schedbench/problems"
)

// ownLimitShare is the part of the time limit from which a program that keeps its
// own time is taken to have run out of it. Many stop early to hand in.
const ownLimitShare = 0.8

// judgement holds an answer to the instance and the limits.
type judgement func(problems.Solution, Usage) Outcome

// aftermath is all that is known of an external solver's run once it has ended.
type aftermath struct {
	*listener
	end            ending
	stdout, stderr string
	judge          judgement
	// outOfMemory is overMemory, memoryRefused, or empty if memory was enough.
	outOfMemory string
}

// conclude says how the run ended. The first case that applies decides.
func (l *listener) conclude(end ending, judge judgement) reply {
	a := aftermath{listener: l, end: end, stdout: l.p.stdout.take(), stderr: l.p.stderr.take(), judge: judge}
	l.settle()
	a.outOfMemory = a.memoryTrouble()
	if a.metLimit() {
		// The limit may have come between the log's proof and the schedule that it is of.
		l.optimal = false
	}

	r := reply{Spent: !proc.SeesDescendants}
	switch {
	case end.state == nil:
		r.Outcome = a.fail(problems.StatusError, "the solver did not start: "+end.err.Error())
	case l.flooded:
		r.Outcome = a.fail(problems.StatusError, fmt.Sprintf("the solver printed more than %d MiB", l.most>>20))
	case end.err != nil && !a.metLimit(): // After a limit, any exit status will do.
		r.Outcome = a.crashed()
		r.Killed = proc.KilledFromOutside(end.state)
	case l.flaw != nil:
		r.Outcome = a.flawed()
	case a.outOfMemory != "":
		r.Outcome = a.ranOutOfMemory()
	case l.best.Status != "":
		r.Outcome = a.answered()
	default:
		r.Outcome = a.unanswered()
	}
	r.Progress = l.trail.finish(r.Outcome)
	r.Log = l.log.compressed()
	return r
}

func (a *aftermath) memoryTrouble() string {
	if a.end.broke == problems.StatusMemout || a.p.watch.overMemory() {
		return overMemory
	}
	// A solver that ends well with an answer has got over whatever its log says.
	wentWrong := a.end.err != nil || a.best.Status == ""
	if wentWrong && (refusedMemory(a.stderr) || refusedMemory(a.stdout)) {
		return memoryRefused
	}
	return ""
}

func (a *aftermath) metLimit() bool { return a.end.late || a.outOfMemory != "" }

// ownTimeRanOut guesses what an order or a file of variables cannot say: that the
// program's own clock stopped it.
func (a *aftermath) ownTimeRanOut() bool {
	nearLimit := a.end.Seconds >= ownLimitShare*a.limit.Seconds()
	return a.mute && a.p.ownClock && nearLimit
}

// workRanOut reports whether the program ended by itself, with its work at the limit.
func (a *aftermath) workRanOut() bool { return a.workLimit > 0 && a.work >= a.workLimit && !a.end.late }

// fail is the outcome of a run without an answer. One that a limit cut off keeps its bound.
func (a *aftermath) fail(status problems.Status, why string) Outcome {
	out := Outcome{Status: status, Usage: a.end.Usage}
	if !status.Failed() {
		out = stopped(status, why, a.end.Usage)
		out.LowerBound = a.bound
		out.Work = a.work
	}
	out.Message = withStderr(why, a.stderr)
	if a.best.Status == "" && a.flaw == nil && !a.flooded {
		out.Message = withOutput(why, a.stdout, a.stderr)
	}
	return out
}

func (a *aftermath) crashed() Outcome {
	why := "the solver ended with " + a.end.err.Error()
	switch {
	case a.best.Status.HasSchedule() && a.end.state.Exited():
		why += fmt.Sprintf(" after an answer (if that is no failure, give it ok_exit: %d)", a.end.state.ExitCode())
	case a.best.Status != "" && strings.TrimSpace(a.stderr) == "":
		why = withOutput(why, a.stdout, "")
	}
	return a.fail(problems.StatusError, why)
}

// flawed tells a wrong answer from one that cannot be read.
func (a *aftermath) flawed() Outcome {
	if errors.Is(a.flaw, solution.ErrWrongAnswer) {
		return a.fail(problems.StatusInvalid, a.flaw.Error())
	}
	return a.fail(problems.StatusError, a.flaw.Error())
}

// ranOutOfMemory keeps a schedule that came while the solver was within its memory.
func (a *aftermath) ranOutOfMemory() Outcome {
	sol := a.solution()
	// If only the peak shows it afterwards, nothing says that the answer came first.
	caughtInTheAct := a.end.broke == problems.StatusMemout || a.outOfMemory == memoryRefused
	if !sol.Status.HasSchedule() || !caughtInTheAct {
		return a.fail(problems.StatusMemout, a.outOfMemory)
	}
	sol.Status = problems.StatusFeasible
	sol.CutOff = true
	sol.CutBy = problems.LimitMemory
	within := a.end.Usage
	within.PeakBytes = 0
	out := a.judge(sol, within)
	out.Usage = a.end.Usage
	out.Starved = a.outOfMemory == memoryRefused
	out.Message = cmp.Or(out.Message, a.outOfMemory+" after this answer")
	return out
}

func (a *aftermath) answered() Outcome {
	sol := a.solution()
	proven := sol.Status == problems.StatusOptimal || sol.Status == problems.StatusInfeasible
	switch {
	case proven, sol.CutBy != "":
	case a.workRanOut(), sol.CutOff && a.p.limits.Time == 0:
		sol.CutOff = true
		sol.CutBy = problems.LimitWork
	case sol.Status == problems.StatusFeasible && a.ownTimeRanOut():
		sol.CutOff = true
	}
	out := a.judge(sol, a.end.Usage)
	if out.Status.Failed() {
		return a.fail(out.Status, out.Message)
	}
	if a.tooLate > 0 {
		out.Message = message.Count(a.tooLate, "better answer") + " came too long after the time limit to count"
	}
	return out
}

func (a *aftermath) unanswered() Outcome {
	switch {
	case a.end.broke == problems.StatusTimeout:
		return a.fail(problems.StatusTimeout, "killed past the time limit")
	case a.end.late:
		return a.fail(problems.StatusTimeout, "stopped past the time limit")
	case a.workRanOut():
		out := a.fail(problems.StatusTimeout, "no answer within its work limit: "+a.miss())
		out.CutBy = problems.LimitWork
		return out
	case a.ownTimeRanOut():
		return a.fail(problems.StatusTimeout, "no answer by its own time limit: "+a.miss())
	}
	if a.mute && a.x.MayLackSchedule() {
		return a.fail(problems.StatusError, a.miss()+" (if it says that it has no schedule, give it the pattern infeasible or none)")
	}
	return a.fail(problems.StatusError, a.miss())
}

// miss says why there is no answer.
func (l *listener) miss() string {
	if l.scanner == nil {
		return "the solver ended without writing the file {solution}"
	}
	return l.scanner.Miss().Error()
}
