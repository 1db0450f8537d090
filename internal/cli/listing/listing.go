// Package listing describes what this build offers: problems, solvers,
// generators and built-in configs.
package listing

import (
	"strings"

	"github.com/schedbench/schedbench/generators"
	"github.com/schedbench/schedbench/internal/input/config"
	"github.com/schedbench/schedbench/internal/instance/schema"
	"github.com/schedbench/schedbench/internal/table"
	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/solvers"
)

// Listing is the output of "list --json".
type Listing struct {
	Problems   []problem        `json:"problems"`
	Solvers    []solver         `json:"solvers"`
	Generators []generator      `json:"generators"`
	Configs    []config.BuiltIn `json:"configs"`
}

type problem struct {
	Name      problems.Kind `json:"name"`
	Minimises string        `json:"minimises"`
	Paper     string        `json:"paper"`
}

type solver struct {
	Problem    problems.Kind `json:"problem"`
	Name       string        `json:"name"`
	Summary    string        `json:"summary"`
	Guarantee  string        `json:"guarantee"`
	Complexity string        `json:"complexity"`
	UsesEps    bool          `json:"uses_eps"`
	Seeded     bool          `json:"seeded"`
	Parallel   bool          `json:"parallel"`
	Params     []solverParam `json:"params,omitempty"`
	// Missing says what the solver lacks on this machine.
	Missing string `json:"missing,omitempty"`
}

type solverParam struct {
	Name    string `json:"name"`
	Summary string `json:"summary"`
}

type generator struct {
	Name    string        `json:"name"`
	Problem problems.Kind `json:"problem"`
	Summary string        `json:"summary"`
	Params  []param       `json:"params"`
}

type param struct {
	Name    string `json:"name"`
	Default string `json:"default"`
	Allowed string `json:"allowed"`
	Summary string `json:"summary"`
}

// New collects the catalogues.
func New() Listing {
	l := Listing{Configs: config.BuiltIns()}
	for _, p := range schema.Problems {
		l.Problems = append(l.Problems, problem{problems.Kind(p.Name), p.Minimises, p.Paper})
	}
	for _, s := range solvers.All() {
		entry := solver{
			Problem: s.Problem, Name: s.Name, Summary: s.Summary, Guarantee: s.Guarantee, Complexity: s.Complexity,
			UsesEps: s.UsesEps, Seeded: s.Seeded, Parallel: s.Parallel,
		}
		for _, p := range s.Params {
			entry.Params = append(entry.Params, solverParam{p.Name, p.Summary})
		}
		if err := s.Ready(); err != nil {
			entry.Missing = err.Error()
		}
		l.Solvers = append(l.Solvers, entry)
	}
	for _, g := range generators.All() {
		entry := generator{Name: g.Name, Problem: g.Problem, Summary: g.Summary}
		for _, p := range g.Params {
			entry.Params = append(entry.Params, param{p.Name, p.Default, p.Allowed(), p.Summary})
		}
		l.Generators = append(l.Generators, entry)
	}
	return l
}

// Tables returns the listing for people.
func (l Listing) Tables() []table.Table {
	var tables []table.Table
	for _, p := range l.Problems {
		t := table.Table{
			Title:  strings.TrimSuffix(string(p.Name)+": "+p.Minimises+" — "+p.Paper, " — "),
			Header: []string{"solver", "guarantee", "method"},
		}
		for _, s := range l.Solvers {
			if s.Problem != p.Name {
				continue
			}
			t.Add(texts(s.Name, s.Guarantee, s.Summary)...)
			for _, param := range s.Params {
				t.Notes = append(t.Notes, s.Name+" takes the parameter "+param.Name+": "+param.Summary)
			}
			if s.Missing != "" {
				t.Notes = append(t.Notes, s.Name+": "+s.Missing)
			}
		}
		tables = append(tables, t)
	}
	gens := table.Table{
		Title:  "Generators",
		Header: []string{"generator", "problem", "instances"},
		Notes:  []string{"'schedbench list --generator NAME' shows a generator's parameters."},
	}
	for _, g := range l.Generators {
		gens.Add(texts(g.Name, string(g.Problem), g.Summary)...)
	}
	configs := table.Table{
		Title:  "Built-in configs",
		Header: []string{"config", "experiment"},
		Notes:  []string{"'schedbench list --config NAME' prints one as YAML."},
	}
	for _, c := range l.Configs {
		configs.Add(texts(c.Name, c.Summary)...)
	}
	return append(tables, gens, configs)
}

// Parameters returns the table of a generator's parameters.
func Parameters(g generators.Generator) table.Table {
	t := table.Table{Title: g.Name + ": " + g.Summary, Header: []string{"parameter", "default", "meaning"}}
	for _, p := range g.Params {
		t.Add(texts(p.Name, p.Default, p.Summary)...)
		t.Notes = append(t.Notes, p.Name+" is "+p.Allowed()+".")
	}
	t.Notes = []string{strings.Join(t.Notes, " ")}
	return t
}

func texts(values ...string) []table.Cell {
	row := make([]table.Cell, len(values))
	for i, v := range values {
		row[i] = table.Text(v)
	}
	return row
}
