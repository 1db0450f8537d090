// Package analysis turns the records of run directories into figures: what is
// wrong, each instance's reference, and summaries and tests for each group. It
// knows no problem by name.
package analysis

import (
	"fmt"
	"slices"

	"github.com/schedbench/schedbench/internal/input/config"
	"github.com/schedbench/schedbench/internal/instance"
	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/results"
	"github.com/schedbench/schedbench/solvers"
)

// Dataset is the selected runs of some directories.
type Dataset struct {
	Dirs      []*Directory
	Selection Selection
	// Origins holds every selected instance once, and Hidden those that a filter drops.
	Origins  []*Origin
	Hidden   []*Instance
	Testbeds []*Testbed
	Findings Findings
	Digest   Digest
	// RunCount counts the selected runs.
	RunCount int
	// Figures names all the counts that solvers report, in order.
	Figures []string
	// SolverKeys names all the parameters of solvers, and PooledKeys those of them
	// whose values are pooled.
	SolverKeys, PooledKeys []string
}

// Directory is one run directory.
type Directory struct {
	Path string
	// Name is the shortest end of Path that tells it from the other directories.
	Name     string
	Manifest results.Manifest
	// Seed is empty if the manifest holds no config.
	Seed string
	// Records counts the finished runs, selected or not.
	Records int
	// Skips is set if a solver went on to larger sizes only until a limit stopped it.
	Skips bool

	unmatched []config.Known
}

// Solver is a solver of one problem with its ε and parameters.
type Solver struct {
	Problem problems.Kind
	Name    string
	Eps     float64
	Tuning  Tuning
	// External marks a program of the user's, whatever its name.
	External bool
	// Dir is empty unless directories ran this solver with unlike builds or limits.
	Dir string
	// rank orders the solvers as the experiment lists them.
	rank int
}

// BuiltIn returns the catalogue's entry, if the solver is one of ours.
func (s *Solver) BuiltIn() (solvers.Solver, bool) {
	if s.External {
		return solvers.Solver{}, false
	}
	return solvers.Find(s.Problem, s.Name)
}

// Method is the label without ε.
func (s *Solver) Method() string { return s.Tuning.After(s.Program()) }

// Program is the label without ε and parameters.
func (s *Solver) Program() string {
	if s.Dir == "" {
		return s.Name
	}
	return s.Name + "@" + s.Dir
}

// Label tells the solver from all others of its problem.
func (s *Solver) Label() string {
	if s.Eps == 0 {
		return s.Method()
	}
	return fmt.Sprintf("%s ε=%g", s.Method(), s.Eps)
}

// Origin is a generator with all its parameters, or a files entry.
type Origin struct {
	Problem problems.Kind
	// Testbed is the generator's name or that of the files entry.
	Testbed   string
	Generator string
	// Group is the name that the records give.
	Group     string
	Params    results.Params
	Instances []*Instance
	// Solvers were planned or have run.
	Solvers []*Solver
}

// Instance is an instance with each solver's outcome on it.
type Instance struct {
	Name   string
	Origin *Origin
	// Jobs is its size, or 0 in a problem of the user's own.
	Jobs int
	// Decimals scales its costs.
	Decimals uint8
	// Terms turns costs into the values of its public set.
	Terms     instance.Terms
	Reference Reference
	Outcomes  []Outcome

	runs  []*Run
	facts *facts
}

// Runs returns the selected runs, by solver and repeat.
func (in *Instance) Runs() []*Run { return in.runs }

// Outcome returns the solver's outcome, or nil if it has not run.
func (in *Instance) Outcome(s *Solver) *Outcome {
	for i := range in.Outcomes {
		if in.Outcomes[i].Solver == s {
			return &in.Outcomes[i]
		}
	}
	return nil
}

// Run is a record, with what it shares with other records held once.
type Run struct {
	Claim
	Solver              *Solver
	Setting             *Setting
	Repeat, Iterations  int32
	Seconds, CPUSeconds float64
	// Work is 0 if none was counted. Effort is Seconds or Work: see effort.go.
	Work, Effort float64
	PeakBytes    int64
	Trace        map[string]string
	Message      string
	// Refused marks a run that was skipped because the solver cannot take the instance.
	Refused bool
	// Certified marks a claim that a checked certificate bears out.
	Certified bool
	// Overrun marks a run that outlasted its time limit and the grace.
	Overrun bool
	cutBy   uint8
	// Seeded marks a run that was given Seed.
	Seeded bool
	Seed   uint64

	// figures holds the solver's own counts, in the order of figureNames.
	figures     []int64
	figureNames *[]string
	progress    []byte
}

// Setting is where and under what limits a run was made.
type Setting struct {
	Dir                  *Directory
	Host, CPU, Build     string
	TimeLimit, WorkLimit float64
	WorkUnits            int
	MemoryLimit          int64
	// byWork says that the efforts of the runs are their work.
	byWork bool
	// Tuning has all the run's parameters, also those that its Solver pools.
	Tuning Tuning
}

// Figure returns the run's count of that name.
func (r *Run) Figure(name string) (int64, bool) {
	if i := slices.Index(*r.figureNames, name); i >= 0 {
		return r.figures[i], true
	}
	return 0, false
}

// Instances yields every selected instance.
func (d *Dataset) Instances(yield func(*Instance) bool) {
	for _, origin := range d.Origins {
		for _, in := range origin.Instances {
			if !yield(in) {
				return
			}
		}
	}
}

// Runs yields every selected run, by instance, solver and repeat.
func (d *Dataset) Runs(yield func(*Instance, *Run) bool) {
	for in := range d.Instances {
		for _, r := range in.runs {
			if !yield(in, r) {
				return
			}
		}
	}
}
