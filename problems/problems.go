// Package problems defines the single-machine scheduling models: their
// instances, their validation, and the cost of a schedule computed from the
// definition. No solver shares that code, so it can judge every solver.
package problems

import (
	"strconv"

	"github.com/schedbench/schedbench/internal/instance/schema"
)

// Kind names a problem, as instance files and records spell it.
type Kind string

// The problems of the five papers.
const (
	KindSetupCost       Kind = "setup-cost"
	KindFamilyTardy     Kind = "family-tardy"
	KindBatchDelivery   Kind = "batch-delivery"
	KindLateItems       Kind = "late-items"
	KindBiasedTardiness Kind = "biased-tardiness"
)

// The objectives of Sequencing.
const (
	KindWeightedTardiness  Kind = "weighted-tardiness"
	KindEarlinessTardiness Kind = "earliness-tardiness"
	KindTardyJobs          Kind = "tardy-jobs"
	KindMaxTardiness       Kind = "max-tardiness"
	KindCompletionTime     Kind = "completion-time"
	KindMakespan           Kind = "makespan"
	KindTotalCost          Kind = "total-cost"
)

// Kinds returns every problem, in the order that listings use.
func Kinds() []Kind {
	kinds := make([]Kind, len(schema.Problems))
	for i, p := range schema.Problems {
		kinds[i] = Kind(p.Name)
	}
	return kinds
}

// Instance is one of *SetupCost, *FamilyTardy, *BatchDelivery, *LateItems,
// *BiasedTardiness and *Sequencing. Evaluate and Feasible need one that passed Validate.
type Instance interface {
	Kind() Kind
	// Len is the number of jobs.
	Len() int
	// JobID is the id of job j, or its position from 1 if it has none.
	JobID(j int) string
	// Validate returns a *FieldError for the first value that the model forbids.
	Validate() error
	// Evaluate times and prices a schedule, or says why it is not allowed.
	Evaluate(s Schedule) (Evaluation, error)
	// Feasible returns nil if some schedule is allowed, and otherwise a
	// *DeadlineError for the first deadline that no schedule can meet. For a
	// Sequencing with deadlines the question is NP-hard: there nil is certain, but
	// ErrNoScheduleFound says only that a short search failed.
	Feasible() error

	// sealed leaves room to add methods without breaking callers.
	sealed()
}

func jobID(id string, j int) string {
	if id == "" {
		return strconv.Itoa(j + 1)
	}
	return id
}
