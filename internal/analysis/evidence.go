package analysis

import (
	"fmt"
	"math"

	"github.com/schedbench/schedbench/internal/table"
	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/results"
)

// unknown stands for a cost that no run has shown.
const unknown = math.MaxInt64

// Claim is what one run says about its instance.
type Claim struct {
	Status problems.Status
	// Objective is the checked cost, if the status has a schedule.
	Objective  int64
	LowerBound int64
	// Guarantee has the factor 0 if the solver promises nothing.
	Guarantee problems.Guarantee
	CutOff    bool
}

func claimOf(r results.Record) (Claim, error) {
	c := Claim{Status: r.Status, LowerBound: r.LowerBound, CutOff: r.CutOff}
	if r.Status.HasSchedule() {
		if r.Objective == nil {
			return c, fmt.Errorf("the record of %s on %s is %s but has no objective", r.Solver, r.Instance, r.Status)
		}
		c.Objective = *r.Objective
	}
	if r.Guarantee != nil {
		c.Guarantee = *r.Guarantee
	}
	return c, nil
}

// promises reports whether a guarantee covers the run's schedule.
func (c Claim) promises() bool { return c.Guarantee.Factor > 0 && c.Status.HasSchedule() && !c.CutOff }

// evidence is what refutes claims about an instance: the cheapest schedule that
// passed the checker, and a published optimum.
type evidence struct {
	best, published int64
	// bestBy is the solver of that schedule.
	bestBy *Solver
}

func noEvidence() evidence { return evidence{best: unknown, published: unknown} }

func (e *evidence) add(c Claim, by *Solver) {
	// Ties go by name, so that the order of the records changes no message.
	if c.Status.HasSchedule() && (c.Objective < e.best || c.Objective == e.best && by != e.bestBy && by.Label() < e.bestBy.Label()) {
		e.best, e.bestBy = c.Objective, by
	}
}

// ceiling is at least the optimum.
func (e *evidence) ceiling() int64 { return min(e.best, e.published) }

// refutes reports whether the claim's proof or bound is false.
func (e *evidence) refutes(c Claim) bool {
	return c.LowerBound > e.ceiling() ||
		c.Status == problems.StatusOptimal && c.Objective > e.ceiling() ||
		c.Status == problems.StatusInfeasible && e.ceiling() != unknown
}

// judge returns what is wrong with a run, or an empty kind.
func (e *evidence) judge(c Claim, message string, decimals uint8) (kind FindingKind, detail string) {
	cost := func(x int64) string { return table.Decimal(x, decimals).String() }
	fact := func() string {
		if e.published <= e.best {
			return "the known optimum is " + cost(e.published)
		}
		return fmt.Sprintf("%s has a schedule of cost %s", e.bestBy.Label(), cost(e.best))
	}
	switch {
	case c.Status.Failed():
		return FailedRun, fmt.Sprintf("%s: %s", c.Status, message)
	case c.Status.HasSchedule() && e.published != unknown && c.Objective < e.published:
		return Contradiction, fmt.Sprintf("its schedule costs %s, below the known optimum %s", cost(c.Objective), cost(e.published))
	case !e.refutes(c):
		if c.promises() && !c.Guarantee.Holds(c.Objective, e.ceiling()) {
			promise := fmt.Sprintf("%g × optimum", c.Guarantee.Factor)
			if c.Guarantee.Offset != 0 {
				promise += " + " + cost(c.Guarantee.Offset)
			}
			return BrokenGuarantee, fmt.Sprintf("its schedule costs %s, above %s: %s", cost(c.Objective), promise, fact())
		}
		return "", ""
	case c.Status == problems.StatusInfeasible:
		return Contradiction, "it claims that no schedule exists, but " + fact()
	case c.Status == problems.StatusOptimal:
		return Contradiction, fmt.Sprintf("it claims that %s is optimal, but %s", cost(c.Objective), fact())
	}
	return Contradiction, fmt.Sprintf("it claims the lower bound %s, but %s", cost(c.LowerBound), fact())
}
