// Package instance holds an instance with its name and units, as it passes from
// generators and files to solvers and summaries.
package instance

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/schedbench/schedbench/internal/decimal"
	"github.com/schedbench/schedbench/internal/instance/schema"
	"github.com/schedbench/schedbench/problems"
)

// MaxJobs is the most that the readers take.
const MaxJobs = 10_000_000

// TooMany is the error for a count above MaxJobs.
func TooMany(what string, count int) error {
	return fmt.Errorf("%d %s are more than the limit of %d", count, what, MaxJobs)
}

// MaxMatrixSide is the most rows of a setup matrix that the readers take. It then fills 800 MB.
const MaxMatrixSide = 10_000

// Describe returns a problem's description, or nil if there is no such problem.
func Describe(kind problems.Kind) *schema.Problem {
	if i := slices.IndexFunc(schema.Problems, func(p *schema.Problem) bool { return p.Name == string(kind) }); i >= 0 {
		return schema.Problems[i]
	}
	return nil
}

// New returns an instance of the problem, without jobs.
func New(p *schema.Problem) problems.Instance { return p.New().(problems.Instance) }

// DueFamily names the family of the jobs that share a due date.
func DueFamily(due string) string { return "due " + due }

// Item is a validated instance with what its file says about it.
type Item struct {
	// Name is the file's own name for the instance, or empty.
	Name     string
	Instance problems.Instance
	// Machine names the machine of a table that assigns its jobs to several, or is empty.
	Machine string
	// Optimum is a published optimum, or nil.
	Optimum *int64
	// BestKnown and KnownBound are the least published cost and the greatest
	// published lower bound of an instance that is still open, or nil.
	BestKnown, KnownBound *int64
	// Source says who published these values, or is empty.
	Source string
	// Set is the key of the public set that has these values, or is empty.
	Set string
	// Terms turns costs into the values that the instance's file format is known by.
	Terms Terms
	// TimeDecimals and CostDecimals say by which power of ten the user's times
	// and costs were multiplied to make them integers.
	TimeDecimals, CostDecimals int
	// Calendar, unless nil, ties the times to dates.
	Calendar *Calendar
	// Assumed says that the problem was inferred from a table's columns, and
	// Others lists further problems that the table can be read as.
	Assumed bool
	Others  []problems.Kind
	// DueMoved says that due dates were rounded or raised to 0. That keeps which
	// jobs are late, but not by how much.
	DueMoved bool
	// Notes tell the user what was assumed or ignored.
	Notes []string
	// Warnings tell the user what looks wrong.
	Warnings []string
}

// Series is a numbered set of instances, each of which is made when it is asked for.
type Series struct {
	Count    int
	Instance func(index int) (Item, error)
}

// Problem describes the item's problem.
func (it Item) Problem() *schema.Problem { return Describe(it.Instance.Kind()) }

// Bare returns the item as an external solver sees it: in integers, and without
// any published value.
func (it Item) Bare() Item { return Item{Name: it.Name, Instance: it.Instance} }

// Time returns a time of the instance in the user's units.
func (it Item) Time(t int64) string { return decimal.Format(t, it.TimeDecimals) }

// Cost returns a cost of the instance in the user's units.
func (it Item) Cost(c int64) string { return decimal.Format(c, it.CostDecimals) }

// Check is problems.Check, and also holds sol against the published values.
// Its errors give times and costs in the user's units.
func (it Item) Check(sol problems.Solution) (problems.Evaluation, error) {
	e, err := problems.Check(it.Instance, sol)
	switch {
	case err != nil && e.Slots == nil:
		return e, it.InUserUnits(err)
	case err != nil && sol.Objective != e.Objective:
		return e, fmt.Errorf("it claims objective %s, but its schedule costs %s", it.Cost(sol.Objective), it.Cost(e.Objective))
	case err != nil:
		return e, fmt.Errorf("it claims lower bound %s, above the cost %s of its own schedule", it.Cost(sol.LowerBound), it.Cost(e.Objective))
	}
	return e, it.checkPublished(sol)
}

// checkPublished passes a schedule that beats the best known: that is a new record.
func (it Item) checkPublished(sol problems.Solution) error {
	lower, lowerName, upper, upperName := it.KnownBound, "published lower bound", it.BestKnown, "best known cost"
	if it.Optimum != nil {
		lower, lowerName, upper, upperName = it.Optimum, "published optimum", it.Optimum, "published optimum"
	}
	switch {
	case lower != nil && sol.Status.HasSchedule() && sol.Objective < *lower && it.Terms.Differ():
		return fmt.Errorf("its schedule's %s %s beats the %s %s", it.Terms.Noun(), it.Cost(it.Terms.Value(sol.Objective)),
			strings.Replace(lowerName, "lower ", "", 1), it.Cost(it.Terms.Value(*lower+it.Terms.Tolerance)))
	case lower != nil && sol.Status.HasSchedule() && sol.Objective < *lower:
		return fmt.Errorf("its schedule costs %s, less than the %s %s", it.Cost(sol.Objective), lowerName, it.Cost(*lower))
	case upper == nil:
	case sol.Status == problems.StatusInfeasible:
		return fmt.Errorf("it claims that the instance is infeasible, but the %s is %s", upperName, it.Cost(*upper))
	case sol.Status == problems.StatusOptimal && sol.Objective > *upper:
		return fmt.Errorf("it claims that %s is optimal, but the %s is %s", it.Cost(sol.Objective), upperName, it.Cost(*upper))
	case sol.LowerBound > *upper:
		return fmt.Errorf("it claims lower bound %s, above the %s %s", it.Cost(sol.LowerBound), upperName, it.Cost(*upper))
	}
	return nil
}

// InUserUnits rewords a missed deadline or an impossible end if the times were scaled.
func (it Item) InUserUnits(err error) error {
	if it.TimeDecimals == 0 {
		return err
	}
	if miss, ok := errors.AsType[*problems.DeadlineError](err); ok {
		return fmt.Errorf("job %q ends at %s and misses its deadline %s by %s",
			miss.Job, it.Time(miss.End), it.Time(miss.Deadline), it.Time(miss.End-miss.Deadline))
	}
	if early, ok := errors.AsType[*problems.TimingError](err); ok && early.End < early.Earliest {
		if early.Downtime {
			return fmt.Errorf("job %q cannot end at %s: it would run during downtime; its next possible end is %s",
				early.Job, it.Time(early.End), it.Time(early.Earliest))
		}
		return fmt.Errorf("job %q cannot end at %s: its release date, its setup and the job before it allow %s at the earliest",
			early.Job, it.Time(early.End), it.Time(early.Earliest))
	}
	return err
}

// The figures of solvers that are costs, and so have the instance's decimals.
const (
	FigureLB     = "lb"     // the lower bound that a scheme scaled by
	FigureUB     = "ub"     // the upper bound that a scheme cut at
	FigureMinMax = "minmax" // the least possible maximum penalty
)

// IsCost reports whether a solver's figure is a cost.
func IsCost(figure string) bool {
	return figure == FigureLB || figure == FigureUB || figure == FigureMinMax
}
