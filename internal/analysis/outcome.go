package analysis

import (
	"cmp"
	"math"
	"slices"

	"github.com/schedbench/schedbench/internal/analysis/stat"
	"github.com/schedbench/schedbench/problems"
)

// Outcome is one solver's result on one instance. Repeats are no independent
// observations, so they become one.
type Outcome struct {
	Solver *Solver
	Runs   []*Run
	// Worst is the repeat that did worst. Its status is the outcome's.
	Worst *Run
	// Cost is the mean objective, NaN unless every repeat has a schedule.
	Cost float64
	// Effort is the median time or work, NaN if the run was skipped.
	Effort float64
	// PeakBytes is the largest of the repeats.
	PeakBytes int64
	// Proven is set if every repeat proved what no other run refutes.
	Proven bool
}

// Cheapest returns the repeat with the best schedule, or nil if none has any.
func (o *Outcome) Cheapest() *Run {
	var best *Run
	for _, r := range o.Runs {
		if r.Status.HasSchedule() && (best == nil || r.Objective < best.Objective) {
			best = r
		}
	}
	return best
}

// Cheaper compares mean costs, exactly if the repeats of each agree. It is false
// unless both have a schedule in every repeat.
func (o *Outcome) Cheaper(other *Outcome) bool {
	if o.Cost == other.Cost && o.steady() && other.steady() {
		return o.Worst.Objective < other.Worst.Objective
	}
	return o.Cost < other.Cost
}

func (o *Outcome) steady() bool { return o.Cheapest().Objective == o.Worst.Objective }

// Finished reports whether the run ended by itself with an answer.
func (c Claim) Finished() bool {
	switch c.Status {
	case problems.StatusOptimal, problems.StatusInfeasible:
		return true
	case problems.StatusFeasible, problems.StatusNone:
		return !c.CutOff
	}
	return false
}

// Solved reports whether the run finished with a schedule or a proof that there is none.
func (c Claim) Solved() bool { return c.Finished() && c.Status != problems.StatusNone }

var statusesBestFirst = []problems.Status{
	problems.StatusInfeasible, problems.StatusNone, problems.StatusTimeout, problems.StatusMemout,
	problems.StatusSkipped, problems.StatusError, problems.StatusInvalid,
}

// compareRuns puts finished schedules first, then those cut off, each by cost,
// then the other statuses.
func compareRuns(a, b *Run) int {
	rank := func(r *Run) int {
		if r.Status.HasSchedule() && r.Finished() {
			return -2
		}
		return slices.Index(statusesBestFirst, r.Status)
	}
	return cmp.Or(cmp.Compare(rank(a), rank(b)), cmp.Compare(a.Objective, b.Objective))
}

// collectOutcomes needs the runs sorted by solver.
func (in *Instance) collectOutcomes() {
	solvers := 0
	for i, r := range in.runs {
		if i == 0 || r.Solver != in.runs[i-1].Solver {
			solvers++
		}
	}
	in.Outcomes = make([]Outcome, 0, solvers)
	for start, end := 0, 1; start < len(in.runs); start, end = end, end+1 {
		for end < len(in.runs) && in.runs[end].Solver == in.runs[start].Solver {
			end++
		}
		in.Outcomes = append(in.Outcomes, in.outcomeOf(in.runs[start:end]))
	}
}

// Proves reports whether a run claims optimality or infeasibility, and no other refutes that.
func (in *Instance) Proves(r *Run) bool {
	claims := r.Status == problems.StatusOptimal || r.Status == problems.StatusInfeasible
	return claims && !in.facts.refutes(r.Claim)
}

func (in *Instance) outcomeOf(repeats []*Run) Outcome {
	o := Outcome{Solver: repeats[0].Solver, Runs: repeats, Worst: slices.MaxFunc(repeats, compareRuns), Proven: true}
	better := 0.0
	for _, r := range repeats {
		// Summing differences keeps the mean of equal costs exact.
		better += float64(o.Worst.Objective - r.Objective)
		o.PeakBytes = max(o.PeakBytes, r.PeakBytes)
		o.Proven = o.Proven && in.Proves(r)
	}
	o.Cost = math.NaN()
	if o.Worst.Status.HasSchedule() {
		o.Cost = float64(o.Worst.Objective) - better/float64(len(repeats))
	}
	o.Effort = o.medianCharge(o.Worst.Setting.byWork)
	return o
}

// Seconds is the median time, also where the effort is work. It is NaN if the run was skipped.
func (o *Outcome) Seconds() float64 { return o.medianCharge(false) }

func (o *Outcome) medianCharge(byWork bool) float64 {
	charges := make([]float64, len(o.Runs))
	for i, r := range o.Runs {
		charges[i] = r.charged(byWork)
	}
	if slices.ContainsFunc(charges, math.IsNaN) {
		return math.NaN()
	}
	return stat.Median(charges)
}
