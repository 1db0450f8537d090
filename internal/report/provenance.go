package report

import (
	"cmp"
	"crypto/sha256"
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/schedbench/schedbench/internal/analysis"
	"github.com/schedbench/schedbench/internal/message"
	"github.com/schedbench/schedbench/internal/table"
	"github.com/schedbench/schedbench/internal/version"
	"github.com/schedbench/schedbench/results"
)

func machineText(m results.Machine) string {
	text := fmt.Sprintf("%s: %s, %s, %s/%s", m.Host, m.CPU, message.Count(m.Cores, "core"), m.OS, m.Arch)
	if m.Memory > 0 {
		text += fmt.Sprintf(", %.1f GiB", float64(m.Memory)/(1<<30))
	}
	return text
}

// summary is what a reader sees first: the verdicts, and what was run on what.
func (r *Report) summary() table.Table {
	t := table.Table{Name: "summary", Title: r.title, Header: []string{"item", "statement"}}
	for _, warning := range r.Warnings {
		t.Add(table.Text("warning"), table.Text(warning).With(table.Warn))
	}
	for _, verdict := range r.verdicts {
		t.Add(table.Text("result"), verdict)
	}
	t.Rows = append(t.Rows, r.setup().Rows...)
	return t
}

// setup says what was run on what.
func (r *Report) setup() table.Table {
	t := table.Table{Header: []string{"item", "statement"}}
	add := func(item, text string) { t.Add(table.Text(item), table.Text(text)) }
	for _, testbed := range r.data.Testbeds {
		instances := 0
		var solvers []string
		for _, pool := range testbed.Pools {
			instances += len(pool.Instances)
			for _, s := range pool.Solvers {
				solvers = append(solvers, s.Label())
			}
		}
		add("testbed", fmt.Sprintf("%s, problem %s: %s in %s, with %s", testbed.Name, testbed.Problem,
			message.Count(instances, "instance"), message.Count(len(testbed.Groups), "group"), strings.Join(distinct(solvers), ", ")))
	}
	for _, dir := range r.data.Dirs {
		m := dir.Manifest
		add("run", fmt.Sprintf("%s in %s: %d of %d runs, started %s with schedbench %s",
			m.Name, dir.Path, dir.Records, m.Planned, m.Created.UTC().Format("2006-01-02 15:04 UTC"), m.Build.Version))
		add("machine", machineText(m.Machine)+", "+message.Count(m.Workers, "worker"))
	}
	return t
}

func provenance(d *analysis.Dataset) []table.Table {
	return []table.Table{directoriesTable(d), conditionsTable(d), parametersTable(d)}
}

func directoriesTable(d *analysis.Dataset) table.Table {
	t := table.Table{
		Name: "provenance", Title: "Run directories", Header: []string{"directory", "item", "value"},
		Notes: []string{"Each directory's manifest.json holds its whole resolved config. This report was written by schedbench " + version.String() + "."},
	}
	for _, dir := range d.Dirs {
		m := dir.Manifest
		for _, item := range [][2]string{
			{"experiment", m.Name}, {"seed", dir.Seed}, {"started", m.Created.UTC().Format(time.RFC3339)},
			{"runs", fmt.Sprintf("%d of %d", dir.Records, m.Planned)}, {"workers", fmt.Sprint(m.Workers)},
			{"version", m.Build.Version}, {"commit", m.Build.Commit}, {"Go", m.Build.Go}, {"SHA-256", m.Build.Hash},
			{"started on", machineText(m.Machine)},
		} {
			if item[1] != "" {
				t.Add(table.Text(dir.Path), table.Text(item[0]), table.Text(item[1]))
			}
		}
	}
	return t
}

func conditionsTable(d *analysis.Dataset) table.Table {
	type condition struct {
		solver string
		*analysis.Setting
	}
	runs := map[condition]int{}
	for _, r := range d.Runs {
		runs[condition{r.Setting.Tuning.After(r.Solver.Name), r.Setting}]++
	}
	t := table.Table{
		Name: "conditions", Title: "Where and under what limits each solver ran",
		Header: []string{"directory", "solver", "CPU", "host", "build", "time limit s", "memory limit MiB", "runs"},
	}
	counted := d.Digest.Counted > 0
	if counted {
		t.Header = append(t.Header, "work limit", "version of work units")
	}
	for _, c := range slices.SortedFunc(maps.Keys(runs), func(a, b condition) int {
		return cmp.Or(cmp.Compare(a.Dir.Path, b.Dir.Path), cmp.Compare(a.solver, b.solver), cmp.Compare(a.Host, b.Host), cmp.Compare(a.CPU, b.CPU),
			cmp.Compare(a.Build, b.Build), cmp.Compare(a.TimeLimit, b.TimeLimit), cmp.Compare(a.WorkLimit, b.WorkLimit), cmp.Compare(a.MemoryLimit, b.MemoryLimit))
	}) {
		row := []table.Cell{
			table.Text(c.Dir.Path), table.Text(c.solver), table.Text(c.CPU), table.Text(c.Host), table.Text(shortBuild(c.Build)),
			positiveCell(c.TimeLimit), positiveCell(float64(c.MemoryLimit) / mebibyte), table.Int(runs[c]),
		}
		if counted {
			row = append(row, positiveCell(c.WorkLimit), countCell(c.WorkUnits))
		}
		t.Add(row...)
	}
	return t
}

// shortBuild cuts a whole hash, and keeps a build that names a program's version.
func shortBuild(build string) string {
	if len(build) == 2*sha256.Size {
		return build[:16]
	}
	return build
}

func parametersTable(d *analysis.Dataset) table.Table {
	t := table.Table{Name: "parameters", Title: "The instances", Header: []string{"problem", "testbed", "parameters", "instances"}}
	for _, origin := range d.Origins {
		var params []string
		for _, name := range origin.ParamNames() {
			params = append(params, name+"="+origin.Params[name])
		}
		t.Add(table.Text(string(origin.Problem)), table.Text(origin.Testbed), table.Text(strings.Join(params, " ")), table.Int(len(origin.Instances)))
	}
	return t
}
