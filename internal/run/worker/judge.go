package worker

import (
	"cmp"
	"fmt"

	"github.com/schedbench/schedbench/internal/input/config"
	"github.com/schedbench/schedbench/problems"
)

const (
	overMemory    = "the solver passed the memory limit"
	memoryRefused = "the system refused the solver more memory"
)

// judge checks an answer and holds it to the limits.
func judge(in problems.Instance, sol problems.Solution, usage Usage, limits config.Limits) Outcome {
	if _, err := problems.Check(in, sol); err != nil {
		return Outcome{Status: problems.StatusInvalid, Message: err.Error(), Usage: usage}
	}
	return hold(sol, usage, limits)
}

// hold holds a checked answer to the limits.
func hold(sol problems.Solution, usage Usage, limits config.Limits) Outcome {
	if usage.PeakBytes > limits.Memory {
		// As if it had been caught in the act.
		return stopped(problems.StatusMemout, overMemory, usage)
	}
	out := Outcome{
		Status: sol.Status, Objective: sol.Objective, LowerBound: sol.LowerBound, CutOff: sol.CutOff, CutBy: sol.CutBy,
		Work: sol.Work, Figures: sol.Figures, Trace: sol.Trace, Usage: usage,
	}
	// The grace is for handing in a schedule, not for finishing a proof.
	lateStatus := problems.StatusTimeout
	switch sol.Status {
	case problems.StatusTimeout, problems.StatusMemout:
		out.CutOff = true
		lateStatus = sol.Status
	case problems.StatusOptimal, problems.StatusFeasible:
		lateStatus = problems.StatusFeasible
	case problems.StatusInfeasible, problems.StatusNone:
	default:
		return Outcome{Status: problems.StatusError, Message: fmt.Sprintf("the solver gave the status %q", sol.Status), Usage: usage}
	}
	if usage.Seconds > limits.Longest().Seconds() {
		out.Status = lateStatus
		out.CutOff = true
	}
	if out.CutOff {
		out.CutBy = cmp.Or(out.CutBy, limitOf(out.Status))
	}
	return out
}
