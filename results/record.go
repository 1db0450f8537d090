// Package results reads run directories: a manifest.json and one or
// more append-only records*.jsonl files, a line a run.
package results

import "github.com/schedbench/schedbench/problems"

// Record is one run of one solver on one instance.
type Record struct {
	// Key identifies the run within its directory.
	Key     string        `json:"key"`
	Problem problems.Kind `json:"problem"`
	// Instance is a name for people; InstanceHash identifies the content.
	Instance     string `json:"instance"`
	InstanceHash string `json:"instance_hash"`
	// Group names the instances that one set of parameters, or one files entry, gives.
	Group string `json:"group"`
	// Generator is empty for an instance from a file.
	Generator string `json:"generator,omitempty"`
	// Params holds every parameter of the generator, defaults included.
	Params Params `json:"params"`
	// N is the number of jobs, or 0 in a problem of the user's own.
	N      int     `json:"n"`
	Solver string  `json:"solver"`
	Eps    float64 `json:"eps,omitempty"`
	// SolverParams holds the parameters that the config gives the solver.
	SolverParams Params `json:"solver_params,omitempty"`
	// Seed is nil unless the solver takes one.
	Seed *uint64 `json:"seed,omitempty"`
	// Threads is the number of cores that the config declares. 0 means one.
	Threads int `json:"threads,omitempty"`
	// Repeat counts from 1.
	Repeat int             `json:"repeat"`
	Status problems.Status `json:"status"`
	// Objective is what the checker computed, or nil without a valid schedule.
	Objective *int64 `json:"objective"`
	// LowerBound is the solver's claim, 0 if it made none.
	LowerBound int64 `json:"lower_bound"`
	// Certified says that a certificate of LowerBound, or of the status infeasible, passed
	// the checker and is stored. Without it those rest on the solver.
	Certified bool `json:"certified,omitempty"`
	// CostDecimals is 0 unless the instance has decimal costs. Then every
	// objective, bound and known value counts units of 10^-CostDecimals.
	CostDecimals int `json:"cost_decimals,omitempty"`
	// Seconds covers one solve alone: the mean over Iterations solves.
	Seconds    float64 `json:"seconds"`
	Iterations int     `json:"iterations,omitempty"`
	// Work is what the solver counted, where 1 is about a second of one core. It is
	// 0 if the solver counts none, or was killed.
	Work float64 `json:"work,omitempty"`
	// WorkUnits is the version of the units of Work: amounts of different versions
	// cannot be compared. It is 0 for a command, whose units are its own.
	WorkUnits int `json:"work_units,omitempty"`
	// CutOff marks a run that a limit ended, with or without a schedule.
	CutOff bool `json:"cut_off,omitempty"`
	// CutBy names that limit. It is empty in the records of earlier releases.
	CutBy problems.Limit `json:"cut_by,omitempty"`
	// Overrun marks a run that outlasted its time limit and the grace, as on a stalled
	// machine. Its schedule is the best that the solver had within the limit.
	Overrun bool `json:"overrun,omitempty"`
	// KnownOptimum is a published optimum that came with the instance.
	KnownOptimum *int64 `json:"known_optimum,omitempty"`
	// BestKnown and BestKnownBound are the best cost and lower bound in the
	// literature. Unlike KnownOptimum, a solver may beat them.
	BestKnown      *int64 `json:"best_known,omitempty"`
	BestKnownBound *int64 `json:"best_known_bound,omitempty"`
	// Set names the public set that the known values come from.
	Set string `json:"set,omitempty"`
	// A public format may state a schedule's value as ValueOffset plus its cost, or
	// if Maximised as ValueOffset minus its cost. All other fields hold costs.
	ValueOffset int64 `json:"value_offset,omitempty"`
	Maximised   bool  `json:"maximised,omitempty"`
	// Progress lists an anytime solver's improvements in order of time.
	Progress []Improvement `json:"-"`
	// Guarantee is the solver's promise on this instance unless it is cut off.
	Guarantee *problems.Guarantee `json:"guarantee,omitempty"`
	Figures   map[string]int64    `json:"figures,omitempty"`
	Trace     map[string]string   `json:"trace,omitempty"`
	// CPUSeconds and PeakBytes belong to one solve, child processes included.
	// They are 0 where the system cannot measure them.
	CPUSeconds float64 `json:"cpu_seconds,omitempty"`
	PeakBytes  int64   `json:"peak_bytes,omitempty"`
	// TimeLimit is in seconds and MemoryLimit in bytes. TimeLimit and WorkLimit are 0
	// if the run had no such limit.
	TimeLimit   float64 `json:"time_limit,omitempty"`
	WorkLimit   float64 `json:"work_limit,omitempty"`
	MemoryLimit int64   `json:"memory_limit,omitempty"`
	Host        string  `json:"host,omitempty"`
	CPU         string  `json:"cpu,omitempty"`
	// Build identifies the code that ran: the start of the SHA-256 of schedbench,
	// or of an external solver's program and files.
	Build string `json:"build,omitempty"`
	// SkippedAfter names the group on which the solver timed out, if that is why
	// this run was skipped.
	SkippedAfter string `json:"skipped_after,omitempty"`
	// Message says why a run failed or was skipped.
	Message string `json:"message,omitempty"`
}

// Improvement is the best that a solver had, Seconds after its start. In JSON it
// is [seconds, objective, lower_bound], and the list progress_work has the Work of each.
type Improvement struct {
	Seconds float64
	// Objective is nil while there is a bound but no schedule.
	Objective  *int64
	LowerBound int64
	// Work is what the solver had counted by then, or 0 if it did not say.
	Work float64
}
