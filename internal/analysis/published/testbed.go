package published

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/schedbench/schedbench/internal/analysis"
	"github.com/schedbench/schedbench/internal/table"
)

// Testbed is a paper's experiment on random instances of rising size.
type Testbed struct {
	Generator string
	// Params are those that the paper fixes.
	Params map[string]string
	Size   struct {
		Param, Label string
		Values       []float64
	}
	// Sample is the number of instances of each size.
	Sample int
	// Solver is the algorithm that the paper measures, and Machine what on.
	Solver, Machine string
	// Peer describes the solver that the paper compares it with. The first of
	// StandIns that has run takes its place.
	Peer          string
	StandIns      []string `yaml:"stand_ins"`
	Figures       []Figure
	Tables, Plots []Layout
}

// Figure is a column of a paper's table: the mean or the maximum of a measure.
type Figure struct {
	Label, Measure string
	Max            bool
	Decimals       int
	// Values has an element for each size, nil where the paper has none.
	Values []*float64
}

// Layout puts figures into one table or plot.
type Layout struct {
	Name, Title string
	Figures     []string
	// Plain leaves a table's intervals and verdicts out.
	Plain bool
	// Axis labels a plot's values.
	Axis string
}

func (t *Testbed) check() error {
	for _, f := range t.Figures {
		if _, ok := measures[f.Measure]; !ok {
			return fmt.Errorf("figure %s has the unknown measure %q", f.Label, f.Measure)
		}
		if len(f.Values) != len(t.Size.Values) {
			return fmt.Errorf("figure %s has %d values for %d sizes", f.Label, len(f.Values), len(t.Size.Values))
		}
	}
	for _, layout := range slices.Concat(t.Tables, t.Plots) {
		for _, label := range layout.Figures {
			if t.figureIndex(label) < 0 {
				return fmt.Errorf("%s has the unknown figure %q", layout.Name, label)
			}
		}
	}
	return nil
}

func (t *Testbed) figureIndex(label string) int {
	return slices.IndexFunc(t.Figures, func(f Figure) bool { return f.Label == label })
}

// replica is one rerun of the testbed: one solver and one set of parameters.
type replica struct {
	*Testbed
	solver, standIn *analysis.Solver
	// standInSetting has its limits.
	standInSetting *analysis.Setting
	// params holds all but the size.
	params map[string]string
	rows   []*row
}

// row is the instances of one size, with a result for each figure.
type row struct {
	size      float64
	instances []*analysis.Instance
	results   []result
}

func (t *Testbed) replicas(d *analysis.Dataset) []*replica {
	var all []*replica
	for _, origin := range d.Origins {
		size, ok := analysis.Number(origin.Params[t.Size.Param])
		if origin.Generator != t.Generator || !ok {
			continue
		}
		params := maps.Clone(map[string]string(origin.Params))
		delete(params, t.Size.Param)
		for _, solver := range origin.Solvers {
			if solver.Name != t.Solver {
				continue
			}
			i := slices.IndexFunc(all, func(r *replica) bool { return r.solver == solver && maps.Equal(r.params, params) })
			if i < 0 {
				i, all = len(all), append(all, &replica{Testbed: t, solver: solver, params: params})
			}
			all[i].rows = append(all[i].rows, &row{size: size, instances: origin.Instances})
		}
	}
	for _, r := range all {
		r.chooseStandIn()
		r.judge()
	}
	return all
}

// chooseStandIn prefers, of two with the same name, the one from the solver's directory.
func (r *replica) chooseStandIn() {
	for _, name := range r.StandIns {
		for _, row := range r.rows {
			for _, in := range row.instances {
				for _, o := range in.Outcomes {
					if s := o.Worst.Solver; s.Name == name && (r.standIn == nil || s.Dir == r.solver.Dir) {
						r.standIn, r.standInSetting = s, o.Worst.Setting
					}
				}
			}
		}
		if r.standIn != nil {
			return
		}
	}
}

// departures lists the parameters that are not the paper's.
func (r *replica) departures() []string {
	var list []string
	for _, name := range slices.Sorted(maps.Keys(r.Params)) {
		if r.params[name] != r.Params[name] {
			list = append(list, fmt.Sprintf("%s is %s, not the paper's %s", name, r.params[name], r.Params[name]))
		}
	}
	return list
}

// distinction says what tells the replica from the others.
func (r *replica) distinction(all []*replica) string {
	var parts []string
	if r.solver.Dir != "" {
		parts = append(parts, r.solver.Label())
	}
	for _, name := range slices.Sorted(maps.Keys(r.params)) {
		if slices.ContainsFunc(all, func(other *replica) bool { return other.params[name] != r.params[name] }) {
			parts = append(parts, name+"="+r.params[name])
		}
	}
	if len(parts) == 0 {
		return ""
	}
	return " (" + strings.Join(parts, ", ") + ")"
}

func (t *Testbed) compare(c *Comparison, title string, d *analysis.Dataset) {
	all := t.replicas(d)
	if len(all) == 0 {
		c.say(table.Warn, "%s: nothing to compare, since there is no run of %s on the generator %s.", title, t.Solver, t.Generator)
	}
	for _, r := range all {
		suffix := r.distinction(all)
		for _, layout := range t.Tables {
			out := r.table(layout)
			if out.Title += suffix; layout.Plain {
				c.Details = append(c.Details, out)
			} else {
				c.Main = append(c.Main, out)
			}
		}
		c.Details = append(c.Details, r.verdictTable(title+suffix))
		c.Curves = append(c.Curves, r.curves(suffix)...)
		r.conclude(c, title+suffix)
	}
}
