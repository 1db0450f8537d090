package worker

import (
	"bytes"
	"cmp"
	"fmt"
	"os"
	"regexp"
	"strings"

	"github.com/schedbench/schedbench/internal/decimal"
	"github.com/schedbench/schedbench/internal/input/config"
	"github.com/schedbench/schedbench/internal/instance"
	"github.com/schedbench/schedbench/internal/message"
	"github.com/schedbench/schedbench/internal/proc"
	"github.com/schedbench/schedbench/internal/run/exchange"
	"github.com/schedbench/schedbench/internal/stored"
	"github.com/schedbench/schedbench/problems"
)

const (
	// checkerMemory is what a checker may take even beside a frugal solver.
	checkerMemory = 2 << 30
	checkerOutput = 1 << 20
	answerName    = "solution.txt"
)

// runOwn runs a solver on a problem of the user's own, and then the checker.
func (s *server) runOwn(job Job) (reply, error) {
	x, err := exchange.New(job.Solver.Protocol, instance.Item{CostDecimals: job.Own.Decimals})
	if err != nil {
		return reply{}, err
	}
	f, err := s.newFolder(fileName(job.Name, job.Solver.Command), answerName)
	defer f.remove()
	if err = cmp.Or(err, os.WriteFile(f.instance, job.Instance, 0o666)); err != nil {
		return reply{}, fmt.Errorf("cannot write the instance for %s: %w", job.Solver.Name, err)
	}
	l := newListener(job, x, f, len(job.Instance)>>4)
	end, err := l.p.run(s)
	if err != nil {
		return reply{}, err
	}
	l.finish(end)

	var checked reply
	cutOff, answered := end.late || end.broke != "", l.file == "" || l.seen != nil
	if !l.flooded && answered && (end.err == nil && !cutOff || len(bytes.TrimSpace(l.raw)) > 0) && !l.p.watch.overMemory() {
		if checked, err = s.check(job, l.raw); err != nil {
			return reply{}, err
		}
		// What a solver leaves when it crashes or a limit ends it may be only a log, or half an answer.
		if checked.Status.HasSchedule() || end.err == nil || cutOff && checked.Status == problems.StatusError && !checked.choked {
			l.best = problems.Solution{Status: problems.StatusFeasible, Objective: checked.Objective}
		}
	}
	r := l.conclude(end, func(sol problems.Solution, usage Usage) Outcome {
		switch {
		case checked.Status.Failed():
			return Outcome{Status: checked.Status, Message: checked.Message, Usage: usage}
		case sol.LowerBound > sol.Objective:
			return Outcome{Status: problems.StatusInvalid, Usage: usage, Message: fmt.Sprintf("the solver claims lower bound %s, above the cost %s of its own answer",
				decimal.Format(sol.LowerBound, job.Own.Decimals), decimal.Format(sol.Objective, job.Own.Decimals))}
		}
		return hold(sol, usage, job.Solver.Limits)
	})
	r.Killed = r.Killed || checked.Killed
	switch {
	case checked.Status.HasSchedule():
		r.keep(job, checked.Objective, func() stored.Body { return stored.PackText(l.raw) })
	case checked.Status == problems.StatusError, !l.flooded && l.p.watch.overMemory():
		// Nobody has judged this answer yet, and it may have taken hours.
		r.Unjudged = l.raw
	}
	return r, nil
}

// traceback finds an uncaught exception, which also ends Python, Java and Node with status 1.
var traceback = regexp.MustCompile(`(?m)^(Traceback \(most recent call last\)|SyntaxError: |IndentationError: |Exception in thread |Node\.js v)`)

// check has the user's checker price an answer. It gets a fresh copy of the instance.
func (s *server) check(job Job, answer []byte) (reply, error) {
	own := job.Own
	f, err := s.newFolder(fileName(job.Name, own.Check), answerName)
	defer f.remove()
	if err = cmp.Or(err, os.WriteFile(f.instance, job.Instance, 0o666), os.WriteFile(f.solution, answer, 0o666)); err != nil {
		return reply{}, fmt.Errorf("cannot write the checker's files: %w", err)
	}
	p := f.process(own.Check, nil, map[string]string{})
	p.dir, p.limits = own.Dir, config.Limits{Time: own.Time, Memory: max(job.Solver.Limits.Memory, checkerMemory)}
	var stdout []byte
	p.hear = func(c chunk) {
		if !c.stderr && len(stdout) <= checkerOutput {
			if stdout = append(stdout, c.text...); len(stdout) > checkerOutput {
				p.kill()
			}
		}
	}
	end, err := p.run(s)
	if err != nil {
		return reply{}, err
	}
	said, stderr := strings.TrimSpace(string(stdout)), p.stderr.take()
	r := reply{Spent: !proc.SeesDescendants}
	fail := func(why string) {
		r.Status, r.Message = problems.StatusError, withStderr("the checker failed: "+why, stderr)
	}
	switch {
	case end.state == nil:
		fail("it did not start: " + end.err.Error())
	case len(stdout) > checkerOutput:
		fail(fmt.Sprintf("it printed more than %d MiB", checkerOutput>>20))
	case end.late:
		fail(fmt.Sprintf("it did not end within %v; the problem's key time allows more", own.Time))
	case end.broke != "":
		fail("it passed the memory limit")
	case end.state.ExitCode() == 1 && !traceback.MatchString(stderr):
		why := cmp.Or(said, strings.TrimSpace(stderr), "it gives no reason")
		r.Status, r.Message = problems.StatusInvalid, "the checker rejects the answer: "+strings.ToValidUTF8(why[:min(len(why), tailBytes)], "")
	case end.err != nil:
		fail("it ended with " + end.err.Error())
		r.Killed, r.choked = proc.KilledFromOutside(end.state), end.state.ExitCode() == 1
	default:
		n, isNumber := decimal.Parse(said)
		cost, fits := n.Round(own.Decimals).Truncate(own.Decimals)
		switch {
		case !isNumber || n.Negative():
			fail(fmt.Sprintf("it printed %q, and not just the cost, a number from 0", message.Clip(said)))
		case !fits || cost > problems.MaxValue:
			fail(fmt.Sprintf("the cost %s is too large to keep with %d decimals; lower the problem's key decimals", message.Clip(said), own.Decimals))
		default:
			r.Status, r.Objective = problems.StatusFeasible, cost
		}
	}
	return r, nil
}
