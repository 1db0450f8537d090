package report

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/schedbench/schedbench/internal/analysis"
	"github.com/schedbench/schedbench/internal/table"
)

// sampleRuns is how many rows are held, for a renderer to size its columns by.
const sampleRuns = 1000

// runsTable has a row for each of the first runs, at most limit of them.
func (r *Report) runsTable(limit int) table.Table {
	var params []string
	for _, t := range r.data.Testbeds {
		params = distinct(slices.Concat(params, r.labels.own[t], t.Pooled))
	}
	figures, total := r.data.Figures, r.data.RunCount
	t := table.Table{Name: "runs", Header: slices.Concat(
		[]string{"instance", "problem", "testbed"}, params,
		[]string{
			"jobs", "solver", "eps", "repeat", "status", "cut_off", "objective", "lower_bound", "reference", "reference_kind", "ratio",
			"guarantee", "guarantee_offset", "seconds", "cpu_seconds", "iterations", "peak_bytes",
		},
		figures, []string{"directory", "host", "message", "seed", "best", "best_kind", "gap_percent", analysis.ThreadsKey})}
	tuning := []string{analysis.ThreadsKey}
	for _, key := range r.data.SolverKeys {
		if key != analysis.ThreadsKey {
			t.Header, tuning = append(t.Header, "solver."+key), append(tuning, key)
		}
	}
	counted := r.data.Digest.Counted > 0
	if counted {
		t.Header = append(t.Header, "work", "cut_by", "overrun")
	}
	setTerms := r.hasSetTerms()
	if setTerms {
		t.Header = append(t.Header, "set_value")
	}
	certificates := anyCertified(r.data)
	if certificates {
		t.Header = append(t.Header, "certified")
	}
	if total > limit {
		t.Title = fmt.Sprintf("The first %d of %d runs; runs.csv has all", limit, total)
	}
	t.Stream(func(yield func([]table.Cell) bool) {
		var row []table.Cell
		for in, run := range r.data.Runs {
			row = appendRun(row[:0], in, run, params, figures)
			for _, key := range tuning {
				value, _ := run.Setting.Tuning.Value(key)
				row = append(row, paramCell(value))
			}
			if counted {
				row = append(row, positiveCell(run.Work), table.Text(string(run.CutBy())), table.Text(strconv.FormatBool(run.Overrun)))
			}
			if setTerms {
				row = append(row, valueCell(in, analysis.Cost{Value: run.Objective, Known: run.Status.HasSchedule()}))
			}
			if certificates {
				row = append(row, table.Text(strconv.FormatBool(run.Certified)))
			}
			if !yield(row) {
				return
			}
		}
	}, min(total, limit), min(sampleRuns, limit))
	return t
}

func appendRun(row []table.Cell, in *analysis.Instance, run *analysis.Run, params, figures []string) []table.Cell {
	cost := func(x int64, exists bool) table.Cell {
		if !exists {
			return table.Cell{}
		}
		return costCell(in, x)
	}
	count := func(x int64, exists bool) table.Cell {
		if !exists {
			return table.Cell{}
		}
		return table.Int(x)
	}
	row = append(row, table.Text(in.Name), table.Text(string(in.Origin.Problem)), table.Text(in.Origin.Testbed))
	for _, name := range params {
		row = append(row, paramCell(in.Origin.Params[name]))
	}
	reference, best, ratio, gap := in.Reference, in.Best(), math.NaN(), math.NaN()
	if run.Status.HasSchedule() {
		ratio, gap = reference.Ratio(float64(run.Objective)), best.Gap(run.Objective)
	}
	row = append(row, countCell(in.Jobs), table.Text(run.Solver.Program()), positiveCell(run.Solver.Eps), table.Int(int(run.Repeat)),
		table.Text(string(run.Status)), table.Text(strconv.FormatBool(run.CutOff)), cost(run.Objective, run.Status.HasSchedule()), cost(run.LowerBound, true),
		cost(reference.Value, reference.Kind < analysis.NoReference), table.Text(reference.Kind.String()), ratioCell(ratio),
		positiveCell(run.Guarantee.Factor), cost(run.Guarantee.Offset, run.Guarantee.Offset != 0),
		table.Significant(run.Seconds, 3), table.Significant(run.CPUSeconds, 3),
		count(int64(run.Iterations), run.Iterations > 0), count(run.PeakBytes, run.PeakBytes > 0))
	for _, name := range figures {
		row = append(row, count(run.Figure(name)))
	}
	return append(row, table.Text(run.Setting.Dir.Name), table.Text(run.Setting.Host), table.Text(run.Message),
		seedCell(run), cost(best.Value, best.Kind != analysis.NoBest), table.Text(best.Kind.String()), gapCell(gap))
}
