package compare

import (
	"math/big"

	"github.com/schedbench/schedbench/problems"
)

// Verdict is what a difference amounts to.
type Verdict uint8

// The verdicts.
const (
	Same Verdict = iota
	// Tolerated is a difference that a limit may have caused.
	Tolerated
	Better
	Worse
)

// Change is a case whose answer differs.
type Change struct {
	Solver   Solver
	Instance string
	Verdict  Verdict
	// What names the difference, as in "lost proof".
	What string
	// Old and New are the answers as people read them.
	Old, New string
}

// judge compares two answers. Tolerance is the share by which the objective of
// a run that was cut off, or had other seeds, may differ.
// By work, a slower machine is no fault of the solver.
func judge(was, now answer, tolerance float64, byWork bool) (Verdict, string) {
	switch {
	case was.status.Failed() && now.status.Failed():
		return Tolerated, "still fails"
	case now.status.Failed():
		return Worse, "new failure"
	case was.status.Failed():
		return Better, "no longer fails"
	case was.claim == now.claim && was.seeds == nil && now.seeds == nil:
		return Same, ""
	case refutes(now, was):
		return Worse, "contradicts the old proof or bound"
	}
	loss, excusable := lost(was, now, tolerance)
	switch {
	case loss != "" && outOfOtherWork(now, was):
		return Tolerated, loss + " under other units of work"
	case loss != "" && byWork && outpaced(now, was):
		return Tolerated, loss + " with less work in the time"
	case loss != "" && now.cutOff && hadLess(now, was):
		return Tolerated, loss + " under a lower limit"
	case excusable && now.cutOff && !was.cutOff && nearLimit(was, now):
		return Tolerated, loss + " near the limit"
	case loss != "":
		return Worse, loss
	case refutes(was, now):
		return Worse, "contradicts the old schedule"
	}
	gain, excusable := lost(now, was, tolerance)
	switch {
	case excusable && was.cutOff && !now.cutOff && nearLimit(now, was):
		return Tolerated, gains[gain] + " near the limit"
	case gain != "":
		return Better, gains[gain]
	case compareObjectives(was, now, 0) != 0:
		return Tolerated, "objective within the tolerance"
	}
	return Same, ""
}

const (
	lostAnswer     = "lost answer"
	worseObjective = "worse objective"
	lostProof      = "lost proof"
	newCutOff      = "now cut off"
)

// gains names each loss as seen from the other side.
var gains = map[string]string{
	lostAnswer: "new answer", worseObjective: "better objective", lostProof: "new proof", newCutOff: "no longer cut off",
}

// lost names the gravest way in which now falls short of was, and says whether
// just missing a limit could explain it.
func lost(was, now answer, tolerance float64) (loss string, excusable bool) {
	if !was.cutOff && !now.cutOff && !was.byChance {
		tolerance = 0
	}
	switch {
	case was.answered() && !now.answered():
		return lostAnswer, true
	case compareObjectives(now, was, tolerance) > 0:
		return worseObjective, false
	case was.proven() && !now.proven():
		return lostProof, true
	case now.cutOff && !was.cutOff && was.status != problems.StatusSkipped:
		return newCutOff, true
	}
	return "", false
}

// compareObjectives compares a's objective with (1 + tolerance) times b's,
// exactly. It is 0 unless both have one.
func compareObjectives(a, b answer, tolerance float64) int {
	if !a.status.HasSchedule() || !b.status.HasSchedule() {
		return 0
	}
	limit := new(big.Rat).SetFloat64(1 + tolerance)
	return a.cost().Cmp(limit.Mul(limit, b.cost()))
}

// refutes reports whether a's schedule is cheaper than b claims any can be.
func refutes(a, b answer) bool {
	bound := b.bound
	if b.status == problems.StatusOptimal {
		bound = b.objective
	}
	return a.status.HasSchedule() && (b.status == problems.StatusInfeasible || a.value(a.cheapest()).Cmp(b.value(bound)) < 0)
}

// nearLimit reports whether a finished run used more than half of the limit
// that ended another. No chance decides on which side of a work limit a run falls.
func nearLimit(finished, cut answer) bool {
	if cut.cutBy == problems.LimitWork {
		return false
	}
	outOfTime := cut.status == problems.StatusTimeout || cut.status == problems.StatusSkipped || cut.seconds > cut.timeLimit/2
	if cut.status == problems.StatusMemout || !outOfTime {
		return lower(cut.memoryLimit, 2*finished.peakBytes)
	}
	return lower(cut.timeLimit, 2*finished.seconds)
}

// hadLess reports whether a's limits were lowered to below what b may have used.
func hadLess(a, b answer) bool {
	untimed := b.timeLimit == 0 && b.workLimit > 0
	lessTime := lower(a.timeLimit, b.timeLimit) || untimed && a.timeLimit > 0
	return lessTime && a.cutBy != problems.LimitWork && (b.cutOff || a.timeLimit < b.seconds) ||
		lower(a.memoryLimit, b.memoryLimit) && (b.cutOff || a.memoryLimit < b.peakBytes) ||
		hadLessWork(a, b)
}

// lower reports whether a limit is known and below the value.
func lower[T int64 | float64](limit, value T) bool { return 0 < limit && limit < value }
