package problems

import (
	"errors"
	"fmt"
)

// Status is how a solve ended.
type Status string

// The statuses. Only the first two come with a schedule.
const (
	StatusOptimal    Status = "optimal"    // proven optimal
	StatusFeasible   Status = "feasible"   // a schedule, also an anytime solver's best at its limit
	StatusInfeasible Status = "infeasible" // proven to have no schedule
	StatusNone       Status = "none"       // a heuristic found no schedule
	StatusTimeout    Status = "timeout"    // out of time with no schedule
	StatusMemout     Status = "memout"     // out of memory with no schedule
	StatusInvalid    Status = "invalid"    // the answer failed the check
	StatusError      Status = "error"      // the solver crashed or wrote no readable answer
	StatusSkipped    Status = "skipped"    // not run: refused by the solver, or past a size that timed out
)

// HasSchedule reports whether a solution of this status holds a schedule.
func (s Status) HasSchedule() bool { return s == StatusOptimal || s == StatusFeasible }

// Failed reports whether the status is a fault of the solver, as opposed to a
// result such as a time-out.
func (s Status) Failed() bool { return s == StatusInvalid || s == StatusError }

// Solution is what a solver claims. Check tests the claims.
type Solution struct {
	Status   Status
	Schedule Schedule
	// Objective is the true cost of Schedule.
	Objective int64
	// LowerBound is at most the optimum. It is 0 if the solver knows no better.
	LowerBound int64
	// CutOff marks an answer that a limit ended early. No guarantee covers it.
	CutOff bool
	// CutBy names that limit, where it is known.
	CutBy Limit
	// Work is what the solver counted, or 0 if it counts none. 1 is about a second of one core.
	Work float64
	// Figures holds the solver's own counts, such as "states".
	Figures map[string]int64
	// Trace holds named intermediate results, if they were asked for.
	Trace map[string]string
}

// Check tests every claim of sol that the instance alone can refute, and
// returns the evaluation of its schedule, if it has one.
func Check(in Instance, sol Solution) (Evaluation, error) {
	if sol.Status == StatusInfeasible && in.Feasible() == nil {
		return Evaluation{}, errors.New("the solver claims that the instance is infeasible, but it has a feasible schedule")
	}
	if !sol.Status.HasSchedule() {
		return Evaluation{}, nil
	}
	e, err := in.Evaluate(sol.Schedule)
	switch {
	case err != nil:
		return Evaluation{}, err
	case sol.Objective != e.Objective:
		return e, fmt.Errorf("the solver claims objective %d, but its schedule costs %d", sol.Objective, e.Objective)
	case sol.LowerBound > e.Objective:
		return e, fmt.Errorf("the solver claims lower bound %d, above the cost %d of its own schedule", sol.LowerBound, e.Objective)
	}
	return e, nil
}
