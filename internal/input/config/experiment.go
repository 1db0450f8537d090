// Package config loads an experiment from YAML and resolves it into groups of
// instances and the solvers to run on each.
package config

import (
	"encoding/json"
	"fmt"
	"time"

	"github.com/schedbench/schedbench/generators"
	"github.com/schedbench/schedbench/internal/instance"
	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/results"
)

// Experiment is a resolved config. Its JSON form goes into the manifest.
type Experiment struct {
	Name string `json:"name"`
	Seed uint64 `json:"seed"`
	// Published names a built-in set of published figures, or is empty.
	Published string  `json:"published,omitempty"`
	Groups    []Group `json:"groups"`
	Repeats   int     `json:"repeats"`
	// SkipAfterTimeout skips a solver on larger groups of a series once it has
	// timed out on a whole group.
	SkipAfterTimeout bool `json:"skip_after_timeout,omitempty"`
	// SkipAfterLimit does so once any limit has cut off every run of a group.
	SkipAfterLimit bool  `json:"skip_after_limit,omitempty"`
	Slurm          Slurm `json:"slurm,omitzero"`
	Keep           Keep  `json:"keep,omitzero"`
	// UnmatchedBestKnown holds the rows of best_known that name no instance, so
	// that a report can write the whole table.
	UnmatchedBestKnown []Known `json:"unmatched_best_known,omitempty"`
	// Source loads this experiment again from any folder: an absolute path or
	// a built-in name.
	Source string `json:"-"`
	// Dir is the config's folder, where external solvers run. It is empty for
	// a built-in config.
	Dir string `json:"-"`
	// Notes tell the user what the file readers assumed or ignored, and Warnings
	// what is probably a mistake.
	Notes, Warnings []string `json:"-"`
}

// Keep says what is stored of every run, beyond each instance's best schedule.
type Keep struct {
	Schedules    bool `json:"schedules,omitempty"`
	Logs         bool `json:"logs,omitempty"`
	Certificates bool `json:"certificates,omitempty"`
}

// Group is the instances of one set of generator parameters, or those of one
// problem in one files entry.
type Group struct {
	// Name is unique in the experiment, such as "kress families=5".
	Name      string         `json:"name"`
	Problem   problems.Kind  `json:"problem"`
	Generator string         `json:"generator,omitempty"`
	Params    results.Params `json:"params,omitempty"`
	Files     []string       `json:"files,omitempty"`
	Count     int            `json:"count"`
	// Series is shared by the groups that differ only in size, and Size orders them.
	Series string `json:"-"`
	Size   int    `json:"-"`
	// Own is set if Problem is none of ours.
	Own *OwnProblem `json:"own_problem,omitempty"`
	// Solvers has one entry for each solver, ε and set of parameters.
	Solvers []Solver `json:"solvers"`

	instance func(index int) (instance.Item, error)
	paths    []string
}

// Path returns the file of instance index, if the problem is the user's own.
func (g Group) Path(index int) string { return g.paths[index] }

// Instance makes or fetches instance index, from 0, under a name that is unique
// in the experiment and may be any text. It is safe for concurrent use. In a
// problem of the user's own, the item's Instance is nil.
func (g Group) Instance(index int) (instance.Item, error) { return g.instance(index) }

// Solver is one solver with its settings.
type Solver struct {
	// Name goes into the records. It is the catalogue's name unless Command is set.
	Name string  `json:"name"`
	Eps  float64 `json:"eps,omitempty"`
	// Command is an external solver's program and arguments, with the
	// placeholders still in them.
	Command []string `json:"command,omitempty"`
	Protocol
	// Watch holds patterns for more files that count as the command's code.
	Watch      []string `json:"watch,omitempty"`
	UpperBound int64    `json:"upper_bound,omitempty"`
	Trace      bool     `json:"trace,omitempty"`
	Limits     Limits   `json:"limits"`
	// Params holds one value of each parameter that the config gives.
	Params results.Params `json:"params,omitempty"`
	// Threads is the number of cores that a run takes. 0 means one.
	Threads int `json:"threads,omitempty"`
	// Certify asks the solver for a certificate, which takes part of its limits.
	Certify bool `json:"certify,omitempty"`
}

// Limits bounds one run.
type Limits struct {
	// Time and Work are 0 for no such limit. A run has at least one of them.
	Time time.Duration `json:"time_ns"`
	Work float64       `json:"work,omitempty"`
	// Memory is in bytes.
	Memory int64 `json:"memory_bytes"`
	// MinTime is how long a quick solve is repeated for, to time it. With 0
	// every solve runs once.
	MinTime time.Duration `json:"min_time_ns"`
}

// Slurm holds the site's options for sbatch.
type Slurm struct {
	Partition string   `json:"partition,omitempty"`
	Account   string   `json:"account,omitempty"`
	Options   []string `json:"options,omitempty"`
}

// Runs is the number of runs that the experiment asks for.
func (e *Experiment) Runs() int {
	runs := 0
	for _, g := range e.Groups {
		runs += g.Count * len(g.Solvers) * e.Repeats
	}
	return runs
}

// Restore reads a manifest's config. Only its generated groups can make their instances.
func Restore(m results.Manifest) (*Experiment, error) {
	exp := &Experiment{}
	if err := json.Unmarshal(m.Config, exp); err != nil {
		return nil, fmt.Errorf("the manifest's config: %w", err)
	}
	for i := range exp.Groups {
		g := &exp.Groups[i]
		g.instance = func(int) (instance.Item, error) {
			return instance.Item{}, fmt.Errorf("this schedbench cannot make the instances of %s", g.Name)
		}
		if generator, ok := generators.Find(g.Generator); ok {
			g.instance = generatedGroup(generator, exp.Seed, g.Params, g.Count).instance
		}
	}
	return exp, nil
}

// Generated returns the instances of each group that has a generator.
func (e *Experiment) Generated() []instance.Series {
	var all []instance.Series
	for i := range e.Groups {
		group := &e.Groups[i]
		if group.Generator != "" {
			all = append(all, instance.Series{Count: group.Count, Instance: group.Instance})
		}
	}
	return all
}
