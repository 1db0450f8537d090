package compare

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"slices"
	"strconv"

	"github.com/schedbench/schedbench/internal/analysis"
	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/results"
)

// Solver is a solver of one problem with its ε and parameters.
type Solver struct {
	Problem problems.Kind
	Name    string
	Eps     float64
	Tuning  analysis.Tuning
}

// Label is the name with any parameters and ε.
func (s Solver) Label() string {
	return (&analysis.Solver{Name: s.Name, Eps: s.Eps, Tuning: s.Tuning}).Label()
}

// Compare orders solvers by problem, name, parameters and falling ε.
func (s Solver) Compare(other Solver) int {
	return cmp.Or(cmp.Compare(s.Problem, other.Problem), cmp.Compare(s.Name, other.Name), s.Tuning.Compare(other.Tuning), cmp.Compare(other.Eps, s.Eps))
}

// peer is the solver without its ε and parameters, since a change hits all of those alike.
func (s Solver) peer() Solver { return Solver{Problem: s.Problem, Name: s.Name} }

// Key pairs the cases of two directories.
type Key struct {
	Solver       Solver
	InstanceHash string
}

// Case is all repeats of one solver on one instance.
type Case struct {
	Instance, Group string
	worst           answer
	worked          tally
	// draws has every repeat of a seeded solver.
	draws []draw
	// Samples has the runs that ended by themselves, with a time and no failure.
	Samples []Sample
	// Censored counts the other runs.
	Censored int
}

// Sample is the measurements of one run.
type Sample struct {
	Repeat, Iterations int
	Seconds            float64
	PeakBytes          int64
	// Seed is nil unless the solver takes one.
	Seed *uint64
	pace float64
}

// Timed reports whether the samples give the solver's time. With some repeats
// cut off they would flatter it.
func (c *Case) Timed() bool { return len(c.Samples) > 0 && c.Censored == 0 }

// Objective returns, in the user's units, that of the worst repeat or the mean of
// the seeds, and the least that went into it.
func (c *Case) Objective() (value, least float64, ok bool) {
	a := c.answer()
	value, _ = a.cost().Float64()
	least, _ = a.value(a.cheapest()).Float64()
	return value, least, a.status.HasSchedule()
}

// Side is a run directory.
type Side struct {
	Path     string
	Manifest results.Manifest
	Clock    Clock
	Cases    map[Key]*Case
	records  int
	// counted says that some run has work.
	counted  bool
	timeline []moment
	machines map[string]bool
}

// Clock is the measure of a record that decides whether a solver is slower.
type Clock string

// The clocks.
const (
	WallTime Clock = "wall time"
	CPUTime  Clock = "CPU time"
	Work     Clock = "counted work"
)

// Load reads a run directory.
func Load(ctx context.Context, path string, clock Clock) (*Side, error) {
	manifest, err := results.ReadManifest(path)
	if err != nil {
		return nil, err
	}
	s := newSide(path, manifest, clock)
	err = results.Scan(path, func(r results.Record) error {
		switch {
		case r.InstanceHash == "":
			return fmt.Errorf("%s on %s has no instance_hash to pair it by", r.Solver, r.Instance)
		case r.Status.HasSchedule() && r.Objective == nil:
			return fmt.Errorf("%s on %s is %s but has no objective", r.Solver, r.Instance, r.Status)
		}
		s.add(r)
		return ctx.Err()
	})
	if err != nil {
		return nil, err
	}
	if clock == Work && !s.counted {
		return nil, fmt.Errorf("--work: no run in %s has counted work", path)
	}
	s.findPaces()
	return s, nil
}

func newSide(path string, manifest results.Manifest, clock Clock) *Side {
	return &Side{Path: path, Manifest: manifest, Clock: clock, Cases: map[Key]*Case{}, machines: map[string]bool{}}
}

func (s *Side) add(r results.Record) {
	s.records++
	s.machines[cmp.Or(r.CPU, s.Manifest.Machine.CPU)] = true
	key, a := Key{Solver{r.Problem, r.Solver, r.Eps, analysis.NewTuning(r.SolverParams, r.Threads)}, r.InstanceHash}, answerOf(r)
	c := s.Cases[key]
	if c == nil {
		c = &Case{Instance: r.Instance, Group: r.Group, worst: a}
		s.Cases[key] = c
	}
	// Equal instances may go by several names, and records come in any order.
	if cmp.Or(cmp.Compare(r.Instance, c.Instance), cmp.Compare(r.Group, c.Group)) < 0 {
		c.Instance, c.Group = r.Instance, r.Group
	}
	if a.worseThan(c.worst) {
		c.worst = a
	}
	c.worked.add(a)
	s.counted = s.counted || r.Work > 0
	if r.Seed != nil {
		c.draws = append(c.draws, draw{*r.Seed, a})
	}
	seconds := r.Seconds
	if s.Clock == CPUTime {
		seconds = r.CPUSeconds
	}
	if a.cutOff || a.status.Failed() || a.status == problems.StatusSkipped || seconds <= 0 {
		c.Censored++
		return
	}
	s.timeline = append(s.timeline, moment{key.Solver.peer(), c, len(c.Samples)})
	c.Samples = append(c.Samples, Sample{r.Repeat, r.Iterations, seconds, r.PeakBytes, r.Seed, 0})
}

// Keys lists the cases by solver and instance name.
func (s *Side) Keys() []Key {
	return slices.SortedFunc(maps.Keys(s.Cases), func(a, b Key) int {
		if order := a.Solver.Compare(b.Solver); order != 0 {
			return order
		}
		return cmp.Or(cmp.Compare(s.Cases[a].Instance, s.Cases[b].Instance), cmp.Compare(a.InstanceHash, b.InstanceHash))
	})
}

// Warnings says what is amiss with the directory itself.
func (s *Side) Warnings() []string {
	var warnings []string
	if s.records < s.Manifest.Planned {
		warnings = append(warnings, fmt.Sprintf("%s is partial: it has %d of %d runs", s.Path, s.records, s.Manifest.Planned))
	}
	if s.Manifest.MixedBuilds {
		warnings = append(warnings, s.Path+" holds records of more than one build")
	}
	if len(s.machines) > 1 && s.Clock != Work {
		warnings = append(warnings, fmt.Sprintf("%s holds timings of unlike machines: %q", s.Path, slices.Sorted(maps.Keys(s.machines))))
	}
	return warnings
}

// Build names the program that made the directory.
func (s *Side) Build() string {
	b := s.Manifest.Build
	return fmt.Sprintf("%s (%.8s)", b.Version, b.Hash)
}

func (s *Side) machine() string {
	m := s.Manifest.Machine
	cpu := m.CPU
	if len(s.machines) == 1 {
		// On a cluster, the manifest describes only the node that submitted.
		cpu = slices.Collect(maps.Keys(s.machines))[0]
	}
	return cpu + ", " + strconv.Itoa(m.Cores) + " cores, " + m.OS + "/" + m.Arch
}
