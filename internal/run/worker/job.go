// Package worker runs solves in long-lived child processes, one at a time
// each, and holds them to their limits. Worker is the parent's side and Serve
// the child's; they talk gob over the child's standard input and output.
package worker

import (
	"encoding/json"
	"time"

	"github.com/schedbench/schedbench/internal/input/config"
	"github.com/schedbench/schedbench/internal/stored"
	"github.com/schedbench/schedbench/problems"
)

// Job is one run.
type Job struct {
	// Instance is in the encoding of package canon. If the problem is the user's
	// Own, it is the content of a file, and Name is that file's.
	Instance []byte
	Name     string
	Own      *config.OwnProblem
	Solver   config.Solver
	// Dir is where an external solver runs.
	Dir    string
	Seed   uint64
	Repeat int
	// KeepBelow asks for the schedule if it costs less.
	KeepBelow int64
	KeepLog   bool
	// OnlyCheck has the checker of Own judge Answer, and runs no solver.
	OnlyCheck bool
	Answer    []byte
}

// Outcome is a checked and measured run.
type Outcome struct {
	Status problems.Status
	// Objective means something only if the status has a schedule, or with Schedule.
	Objective  int64
	LowerBound int64
	CutOff     bool
	CutBy      problems.Limit
	// Overrun says that a built-in solver outlasted its time limit and the grace.
	Overrun bool
	// Starved says that the system, and not the run's limit, denied it memory.
	Starved   bool
	Work      float64
	Guarantee *problems.Guarantee
	Figures   map[string]int64
	Trace     map[string]string
	Message   string
	Usage
	Progress []Point
	// Schedule is a stored.Body in JSON, if the job asked for it. A run that failed
	// after a good answer has one too.
	Schedule []byte
	// Unjudged is an answer on which the checker failed.
	Unjudged []byte
	// Log is compressed with gzip.
	Log []byte
	// Certificate is nil unless the job asked for one and has an answer. It is not checked yet.
	Certificate []byte
}

// stopped is the outcome of a run that time or memory ended without an answer.
func stopped(status problems.Status, message string, usage Usage) Outcome {
	return Outcome{Status: status, CutOff: true, CutBy: limitOf(status), Starved: message == memoryRefused, Message: message, Usage: usage}
}

// limitOf names the limit behind a timeout or memout that says no more of itself.
func limitOf(status problems.Status) problems.Limit {
	if status == problems.StatusMemout {
		return problems.LimitMemory
	}
	return problems.LimitTime
}

func (o *Outcome) keep(job Job, objective int64, body func() stored.Body) {
	if objective >= job.KeepBelow {
		return
	}
	o.Objective = objective
	o.Schedule, _ = json.Marshal(body()) // strings and integers cannot fail
}

// Usage is the cost of one solve.
type Usage struct {
	Seconds, CPUSeconds float64
	// Iterations is the number of solves that the times are the mean of.
	Iterations int
	PeakBytes  int64
}

// reply is a worker's answer to a job.
type reply struct {
	Outcome
	// Incumbent, unless nil, replaces any that was sent before.
	Incumbent *incumbent
	// Interim says that the job goes on, and that only Incumbent is set.
	Interim bool
	// Spent asks for the worker to be replaced.
	Spent bool
	// Killed says that a signal from outside ended the solver.
	Killed bool
	// Fault is a failure of the harness, such as a full disk, and no result.
	Fault string
	// choked says that the checker raised an exception.
	choked bool
}

// endOfGrace is when a solver is killed.
func endOfGrace(limits config.Limits) time.Duration {
	return limits.Longest() + Grace(limits.Longest())
}

// Grace is how long a solver may take past its time limit to hand in its best.
func Grace(limit time.Duration) time.Duration {
	return min(max(limit/10, time.Second), 10*time.Second)
}
