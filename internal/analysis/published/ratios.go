package published

import (
	"github.com/schedbench/schedbench/internal/analysis"
	"github.com/schedbench/schedbench/internal/table"
	"github.com/schedbench/schedbench/problems"
)

// Ratio is a worst-case ratio that a paper claims for a solver.
type Ratio struct {
	Solver, Source string
	Factor         float64
	// Erratum labels a claim that is known to be false.
	Erratum string
}

// test returns the solver's largest ratio to an optimum, and the first group
// that refutes the claim, if one does.
func (r Ratio) test(t *analysis.Testbed) (largest float64, refuted *analysis.Group) {
	for _, g := range t.Groups {
		for _, in := range g.Instances {
			for _, o := range in.Outcomes {
				run := o.Worst
				if run.Solver.Name != r.Solver || run.Solver.External || !run.Status.HasSchedule() || run.CutOff || !in.Reference.IsOptimum() {
					continue
				}
				if ratio := in.Reference.Ratio(float64(run.Objective)); ratio > largest {
					largest = ratio
				}
				if refuted == nil && !(problems.Guarantee{Factor: r.Factor}).Holds(run.Objective, in.Reference.Value) {
					refuted = g
				}
			}
		}
	}
	return largest, refuted
}

func (s *Set) compareRatios(c *Comparison, d *analysis.Dataset) {
	out := table.Table{
		Name: "published-ratios", Title: s.Title + " beside the largest observed, against optima",
		Header: []string{"testbed", "solver", "source", "claimed", "observed", "verdict"},
	}
	for _, r := range s.Ratios {
		for _, t := range d.Testbeds {
			largest, refuted := r.test(t)
			if largest == 0 {
				continue
			}
			verdict := consistent
			if refuted != nil {
				if verdict = differs; r.Erratum != "" {
					verdict = table.Text("erratum " + r.Erratum).With(table.Warn)
				}
				first := ""
				if t.Size != "" {
					first = " at " + t.Size + " = " + refuted.Params[t.Size]
				}
				c.say(verdict.Tone, "On %s, the ratio of %s passes the published %g%s and reaches %.2f (%s).",
					t.Name, r.Solver, r.Factor, first, largest, verdict.Text)
			}
			out.Add(table.Text(t.Name), table.Text(r.Solver), table.Text(r.Source), table.Fixed(r.Factor, 2), table.Fixed(largest, 4), verdict)
		}
	}
	if len(out.Rows) > 0 {
		c.Main = append(c.Main, out)
	}
}
