package history

import (
	"fmt"
	"io"
	"math"
	"path/filepath"
	"slices"

	"github.com/schedbench/schedbench/internal/analysis"
	"github.com/schedbench/schedbench/internal/analysis/compare"
	"github.com/schedbench/schedbench/internal/message"
	"github.com/schedbench/schedbench/internal/report/chart"
	"github.com/schedbench/schedbench/internal/report/naming"
	"github.com/schedbench/schedbench/internal/table"
	"github.com/schedbench/schedbench/internal/textfile"
	"github.com/schedbench/schedbench/problems"
)

// WriteText lists the steps.
func (h *History) WriteText(w io.Writer) error {
	t := table.Table{Title: "Steps", Header: []string{"from", "to", "problem", "solver", "change"}}
	for i := range h.builds {
		for _, track := range h.tracks {
			for _, s := range slices.Concat(track.time.steps[i], track.work[i], track.quality.steps[i]) {
				tone := table.Good
				if s.verdict == compare.Worse {
					tone = table.Bad
				}
				t.Add(table.Text(h.names[i-1]), table.Text(h.names[i]), table.Text(string(track.solver.Problem)),
					table.Text(track.solver.Label()), table.Text(s.detail).With(tone))
			}
		}
	}
	if len(t.Rows) == 0 {
		_, err := fmt.Fprintf(w, "No step in %s.\n", message.Count(len(h.builds), "build"))
		return err
	}
	return t.WriteText(w)
}

// Write puts the plots of each problem, and their data, into a folder.
func (h *History) Write(dir string, formats []string) error {
	for name, plot := range h.plots() {
		for _, format := range formats {
			file, err := chart.Render(plot, format)
			if err == nil {
				err = textfile.SaveBytes(filepath.Join(dir, name+"."+format), file)
			}
			if err != nil {
				return err
			}
		}
	}
	return textfile.Save(filepath.Join(dir, "history.csv"), h.table().WriteCSV)
}

func (h *History) table() table.Table {
	effort, instances := "seconds", "timed_instances"
	if h.byWork() {
		effort, instances = "work", "counted_instances"
	}
	t := table.Table{Header: []string{"directory", "build", "problem", "solver", "eps", effort, instances, "ratio_to_best", "rated_instances", "solver_params"}}
	for i, build := range h.builds {
		for _, track := range h.tracks {
			var eps table.Cell
			if track.solver.Eps > 0 {
				eps = table.Significant(track.solver.Eps, 6)
			}
			t.Add(table.Text(build.Path), table.Text(build.Build()), table.Text(string(track.solver.Problem)), table.Text(track.solver.Name), eps,
				table.Significant(track.time.values[i], 3), table.Int(track.time.instances),
				table.Fixed(track.quality.values[i], 4), table.Int(track.quality.instances), table.Text(track.solver.Tuning.After("")))
		}
	}
	return t
}

// plots returns the charts by file name.
func (h *History) plots() map[string]chart.XY {
	plots := map[string]chart.XY{}
	builds := chart.Axis{Label: "build", Names: h.names}
	var kinds []problems.Kind
	var solvers []*analysis.Solver
	for _, t := range h.tracks {
		kinds, solvers = append(kinds, t.solver.Problem), append(solvers, styled(t.solver))
	}
	files, styles := naming.Files{}, naming.NewStyles(solvers)
	effort, caveat := "time", ", as measured: drift of the machine is not taken out."
	if h.byWork() {
		effort, caveat = "work", ". A build that counts in earlier units is left out. Work cannot see a slower inner loop."
	}
	for _, problem := range slices.Compact(kinds) {
		time := chart.XY{
			Title: string(problem) + ": " + effort + " over builds", X: builds, Ringed: "step",
			Y:    chart.Axis{Label: string(h.builds[0].Clock) + " relative to the first build", Scale: chart.Log, Include: []float64{0.9, 1.1}},
			Note: "Geometric mean over the instances that the solver finished in every build shown" + caveat,
		}
		quality := chart.XY{
			Title: string(problem) + ": quality over builds", X: builds, Ringed: "step",
			Y:    chart.Axis{Label: "objective relative to the best found", Scale: chart.LogAboveOne, Include: []float64{1}},
			Note: "Mean over the instances on which the solver has a schedule in every build shown.",
		}
		for _, t := range h.tracks {
			if t.solver.Problem == problem {
				time.Series = append(time.Series, series(t.solver, styles, t.time, t.time.first()))
				quality.Series = append(quality.Series, series(t.solver, styles, t.quality, 1))
			}
		}
		plots[files.Claim(effort+" "+string(problem))], plots[files.Claim("quality "+string(problem))] = time, quality
	}
	return plots
}

// first is the oldest value there is.
func (m measure) first() float64 {
	return m.values[max(0, slices.IndexFunc(m.values, func(v float64) bool { return !math.IsNaN(v) }))]
}

func series(solver compare.Solver, styles *naming.Styles, m measure, unit float64) chart.Series {
	s := chart.Series{Name: solver.Label(), Style: styles.Of(styled(solver))}
	for i, v := range m.values {
		p := chart.Point{X: float64(i), Y: v / unit}
		steps := m.steps[i]
		if len(steps) > 0 {
			p.Ringed, p.Label = true, steps[0].label
		}
		s.Points = append(s.Points, p)
		// A build that lost every answer has no point to ring.
		if len(steps) > 0 && math.IsNaN(v) && !s.Points[i-1].Ringed {
			s.Points[i-1].Ringed, s.Points[i-1].Label = true, "then "+p.Label
		}
	}
	return s
}

func styled(s compare.Solver) *analysis.Solver {
	return &analysis.Solver{Name: s.Name, Eps: s.Eps, Tuning: s.Tuning}
}
