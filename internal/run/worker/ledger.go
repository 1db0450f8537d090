package worker

import (
	"fmt"
	"time"

	"github.com/schedbench/schedbench/internal/input/solution"
	"github.com/schedbench/schedbench/internal/run/exchange"
	"github.com/schedbench/schedbench/problems"
)

// burst is how long the answers that a solver flushes together may take to arrive.
const burst = 25 * time.Millisecond

// ledger keeps the best of an external solver's answers and claims.
//
// Past the limit a solver hands in once. If it has answered before, it must do so
// within a fifth of the grace, or searching on would pay.
type ledger struct {
	limit time.Duration
	// trusted says that the solver saw the whole instance, so that its claims count.
	trusted bool

	// best has the status "" until there is an answer.
	best  problems.Solution
	bound int64
	// These are claims of the log. An infeasible instance has none too.
	optimal, infeasible, none bool
	// work is the most that the solver has reported.
	work  float64
	flaw  error
	trail trail
	// closes is when the answers after the limit stop counting, or 0 before the first.
	closes  time.Duration
	tooLate int
}

func (l *ledger) open(at time.Duration) bool {
	if l.closes > 0 {
		return at <= l.closes
	}
	return at <= l.limit+Grace(l.limit)/5 || !l.best.Status.HasSchedule()
}

// improves reports whether the answer is a better schedule.
func (l *ledger) improves(a exchange.Answer) bool {
	return a.Flaw == nil && a.Status.HasSchedule() && (!l.best.Status.HasSchedule() || a.Objective < l.best.Objective)
}

func (l *ledger) answer(at time.Duration, a exchange.Answer) {
	better := l.improves(a)
	if !l.open(at) {
		if better {
			l.tooLate++
		}
		return
	}
	if at > l.limit && l.closes == 0 && a.Status.HasSchedule() {
		l.closes = at + burst
	}
	switch {
	case l.flaw != nil:
		return
	case a.Flaw != nil:
		l.flaw = a.Flaw
		return
	case better && l.best.Status == problems.StatusOptimal && l.trusted:
		l.flaw = fmt.Errorf("%w: the solver called %d optimal, and then found %d", solution.ErrWrongAnswer, l.best.Objective, a.Objective)
		return
	case a.Status == problems.StatusOptimal && !better && a.Objective > l.best.Objective && l.trusted:
		l.flaw = fmt.Errorf("%w: the solver called %d optimal, after it had found %d", solution.ErrWrongAnswer, a.Objective, l.best.Objective)
		return
	case better, !l.best.Status.HasSchedule():
		l.best = a.Solution
	case a.Status == problems.StatusOptimal:
		l.best.Status = a.Status
	}
	// The last answer knows best how the solve ended.
	l.best.CutOff = a.CutOff || a.Status == problems.StatusTimeout || a.Status == problems.StatusMemout
	l.best.CutBy = ""
	if a.Status == problems.StatusMemout || a.CutBy == problems.LimitMemory {
		l.best.CutBy = problems.LimitMemory
	}
	if a.Figures != nil {
		l.best.Figures = a.Figures
	}
	l.claim(at, exchange.Claim{Bound: a.LowerBound, Work: a.Work})
}

func (l *ledger) claim(at time.Duration, c exchange.Claim) {
	l.work = max(l.work, c.Work)
	l.none = l.none || c.None || c.Infeasible
	if l.trusted && l.open(at) {
		l.optimal = l.optimal || c.Optimal
		l.infeasible = l.infeasible || c.Infeasible
		l.bound = max(l.bound, c.Bound)
	}
	objective := int64(NoObjective)
	if l.best.Status.HasSchedule() {
		objective = l.best.Objective
	}
	l.trail.add(at, l.work, objective, l.bound)
}

// settle makes an answer of the log's word that there is no schedule, once all is read.
func (l *ledger) settle() {
	switch {
	case l.flaw != nil:
	case l.infeasible && l.best.Status.HasSchedule():
		l.flaw = fmt.Errorf("%w: the solver called the instance infeasible, and gave a schedule", solution.ErrWrongAnswer)
	case l.best.Status != "":
	case l.infeasible:
		l.best.Status = problems.StatusInfeasible
		l.bound = 0 // what such a log shows stands for infinity
	case l.none:
		l.best.Status = problems.StatusNone
	}
}

// solution returns the best answer with all that was claimed of it.
func (l *ledger) solution() problems.Solution {
	sol := l.best
	sol.Work = l.work
	switch sol.LowerBound = l.bound; {
	case !sol.Status.HasSchedule():
	case !l.trusted:
		sol.Status = problems.StatusFeasible
	case l.optimal:
		sol.Status, sol.LowerBound = problems.StatusOptimal, max(l.bound, sol.Objective)
	}
	return sol
}
