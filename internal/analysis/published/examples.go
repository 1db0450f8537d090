package published

import (
	"cmp"
	"strconv"

	"github.com/schedbench/schedbench/internal/analysis"
	"github.com/schedbench/schedbench/internal/table"
)

// Example is a worked example of a paper.
type Example struct {
	Instance, Source string
	Values           []Value
}

// Value is one printed result: a solver's objective, or else the named figure
// or trace entry.
type Value struct {
	Label, Solver string
	Eps           float64
	Figure, Trace string
	Published     string
	// Erratum labels a misprint, and Corrected is then the right value.
	Erratum, Corrected string
	Note               string
}

type agreement int

const (
	agrees agreement = iota
	knownErratum
	disagrees
	notRun
)

// runs returns the value's run from each directory that has one.
func (v Value) runs(instances []*analysis.Instance) (runs []*analysis.Run, decimals uint8) {
	for _, in := range instances {
		for _, o := range in.Outcomes {
			if s := o.Worst.Solver; s.Name == v.Solver && s.Eps == v.Eps {
				runs, decimals = append(runs, o.Worst), in.Decimals
			}
		}
	}
	return runs, decimals
}

func (v Value) computed(r *analysis.Run, decimals uint8) string {
	figure, hasFigure := r.Figure(v.Figure)
	trace, hasTrace := r.Trace[v.Trace]
	switch {
	case hasFigure:
		return strconv.FormatInt(figure, 10)
	case hasTrace:
		return trace
	case !r.Status.HasSchedule():
		return string(r.Status)
	case v.Figure != "" || v.Trace != "":
		return "not reported"
	}
	return table.Decimal(r.Objective, decimals).String()
}

// judge returns the first computed value that is wrong, or else the right one.
func (v Value) judge(instances []*analysis.Instance) (computed string, result agreement) {
	expected, result := v.Published, agrees
	if v.Erratum != "" {
		expected, result = v.Corrected, knownErratum
	}
	runs, decimals := v.runs(instances)
	if len(runs) == 0 {
		return "", notRun
	}
	for _, r := range runs {
		if computed = v.computed(r, decimals); computed != expected {
			return computed, disagrees
		}
	}
	return computed, result
}

func (s *Set) compareExamples(c *Comparison, d *analysis.Dataset) {
	byName := map[string][]*analysis.Instance{}
	for in := range d.Instances {
		byName[in.Name] = append(byName[in.Name], in)
	}
	counts := table.Table{Name: "examples", Title: s.Title, Header: []string{"example", "values", "agree", "errata", "differ", "not run"}}
	all := table.Table{
		Name: "example-values", Title: "Every published value beside the computed one",
		Header: []string{"example", "value", "solver", "published", "computed", "verdict", "note"},
	}
	marked := table.Table{
		Name: "example-errata", Title: "The values that are not as published",
		Header: []string{"example", "value", "published", "computed", "verdict"},
		Notes: []string{
			"An erratum is a known fault of the paper, which docs/errata.md explains. The table example-values has every value in full.",
			"No paper prints the counterexamples: there, published means what its printed algorithm or theorem gives.",
		},
	}
	var total [notRun + 1]int
	for _, e := range s.Examples {
		var own [notRun + 1]int
		source := table.Text(cmp.Or(e.Source, e.Instance))
		for _, v := range e.Values {
			computed, result := v.judge(byName[e.Instance])
			own[result]++
			total[result]++
			verdict := [...]table.Cell{
				agrees:       table.Text("agrees").With(table.Good),
				knownErratum: table.Text("erratum " + v.Erratum).With(table.Warn),
				disagrees:    differs,
				notRun:       table.Text("not run"),
			}[result]
			solver := analysis.Solver{Name: v.Solver, Eps: v.Eps}
			all.Add(source, table.Text(v.Label), table.Text(solver.Label()), valueCell(v.Published), valueCell(computed), verdict, table.Text(v.Note))
			if result == knownErratum || result == disagrees {
				marked.Add(source, table.Text(v.Label), valueCell(shorten(v.Published)), valueCell(shorten(computed)), verdict)
			}
		}
		counts.Add(source, table.Int(len(e.Values)), table.Int(own[agrees]), table.Int(own[knownErratum]), table.Int(own[disagrees]), table.Int(own[notRun]))
	}
	if c.Main = append(c.Main, counts); len(marked.Rows) > 0 {
		c.Main = append(c.Main, marked)
	}
	c.Details = append(c.Details, all)
	tone := table.Good
	if total[disagrees] > 0 {
		tone = table.Bad
	} else if total[notRun] > 0 {
		tone = table.Warn
	}
	c.say(tone, "%d published values: %d agree, %d are known errata, %d differ, %d not run.",
		len(all.Rows), total[agrees], total[knownErratum], total[disagrees], total[notRun])
}

// shorten keeps a list of states from widening a table past the terminal.
func shorten(text string) string {
	const most = 20
	if runes := []rune(text); len(runes) > most {
		return string(runes[:most-1]) + "…"
	}
	return text
}

func valueCell(text string) table.Cell {
	if x, err := strconv.ParseInt(text, 10, 64); err == nil {
		return table.Int(x)
	}
	return table.Text(text)
}
