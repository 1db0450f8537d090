package report

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/schedbench/schedbench/internal/analysis"
	"github.com/schedbench/schedbench/internal/analysis/analysistest"
	"github.com/schedbench/schedbench/internal/input/config"
	"github.com/schedbench/schedbench/internal/report/chart"
	"github.com/schedbench/schedbench/internal/stored"
	"github.com/schedbench/schedbench/internal/table"
	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/results"
)

const feasible, optimal = problems.StatusFeasible, problems.StatusOptimal

// store appends a schedule to the directory's.
func store(t *testing.T, dir, instance, objective string, jobs ...string) {
	file := must(os.OpenFile(filepath.Join(dir, "schedules.jsonl"), os.O_APPEND|os.O_CREATE|os.O_WRONLY, 0o666))
	s := stored.Schedule{Head: stored.Head{InstanceHash: instance, Objective: json.Number(objective)}, Body: stored.Body{Jobs: jobs}}
	if must(file.Write(append(must(json.Marshal(s)), '\n'))); file.Close() != nil {
		t.Fatal("cannot store")
	}
}

func planned(e config.Experiment) results.Manifest {
	return results.Manifest{Config: must(json.Marshal(e))}
}

func csvOf(t *testing.T, tab table.Table) string {
	var out strings.Builder
	if err := tab.WriteCSV(&out); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func TestBestKnownValues(t *testing.T) {
	known := func(value, bound int64) func(*results.Record) {
		return func(r *results.Record) { r.BestKnown, r.BestKnownBound = &value, &bound }
	}
	optimum := func(r *results.Record) { r.KnownOptimum = new(int64(7)) }
	dir := analysistest.Write(t, planned(config.Experiment{UnmatchedBestKnown: []config.Known{{Instance: "other", Value: "1.5"}}}), slices.Values([]results.Record{
		run("it's", "a", feasible, 90, known(100, 80)), run("it's", "b", feasible, 100, known(100, 80)),
		run("same", "a", feasible, 60, known(50, 0)), run("same", "b", optimal, 50, known(50, 0)),
		run("worse", "a", feasible, 22, known(20, 0)), run("worse", "b", problems.StatusTimeout, 0, known(20, 0)),
		run("typo", "a", feasible, 30, known(3, 0)), run("typo", "b", optimal, 30, known(3, 0)),
		run("opt", "a", feasible, 7, known(9, 0), optimum), run("opt", "b", feasible, 8, known(9, 0), optimum),
		run("new", "a", feasible, 5), run("new", "b", feasible, 4),
	}))
	store(t, dir, "it's", "95", "1", "2")
	store(t, dir, "it's", "90", "2", "1")
	d := must(analysis.Load(t.Context(), []string{dir}, analysis.Selection{}))
	r := reportOf(t, d)
	contains(t, terminal(t, r),
		"opt 10 7 9 7 8 0.000 matches", "it's 10 100 90 100 -10.000 better", "worse 10 20 22 timeout 10.000 worse",
		"1 published optimum, 4 best known, 1 best found",
		"Of 1 published optimum, our best schedules match 1 and miss 0. Reached by: a 1, b 0.",
		"Of 4 best known values, our best schedules match 1, beat 1 and miss 2. Reached by: a 1, b 2.",
		"New best for it's: 90 by a, against the best known 100.", "schedules.jsonl:2", `'it'\''s'`, "no contradiction")
	contains(t, strings.Join(r.Warnings, "\n"), "cannot be right for 1 instance (typo)")

	want := []string{"instance,value,lower_bound", "it's,90,80", "new,4,", "opt,7,7", "other,1.5,", "same,50,50", "typo,30,30", "worse,20,"}
	filtered := must(analysis.Load(t.Context(), []string{dir}, analysis.Selection{Filters: []analysis.Filter{{Key: "instance", Values: []string{"new"}}}}))
	for _, r := range []*Report{r, reportOf(t, filtered)} {
		if got := slices.Sorted(strings.FieldsSeq(csvOf(t, r.bestKnown))); !slices.Equal(got, want) {
			t.Errorf("the updated table is %q", got)
		}
	}
}

func plotNamed(t *testing.T, r *Report, prefix string) chart.Chart {
	i := slices.IndexFunc(r.plots, func(p plot) bool { return strings.HasPrefix(p.name, prefix) })
	if i < 0 {
		t.Fatalf("no plot %s", prefix)
	}
	return r.plots[i].chart
}

func TestProfilesSetLikeAgainstLike(t *testing.T) {
	var records []results.Record
	for _, name := range []string{"a", "b"} {
		records = append(records, run(name, "approx", feasible, 200, at(5, 0.001)), run(name, "dp", optimal, 100, at(5, 2)),
			run(name, "exact", optimal, 100, at(5, 4), func(r *results.Record) { r.Progress = []results.Improvement{{Seconds: 0.5, Objective: r.Objective}} }))
	}
	r := reportOf(t, analysistest.Load(t, results.Manifest{}, records...))
	for prefix, want := range map[string]string{"time-to-proof": "dp 1, exact 2", "time-to-within-0": "dp 4, exact 1", "profile": "approx 1, dp 2000, exact 4000"} {
		var got []string
		for _, s := range plotNamed(t, r, prefix).(chart.XY).Series {
			if s.Points[len(s.Points)-1].Y > 0 {
				got = append(got, fmt.Sprint(s.Name, " ", s.Points[0].X))
			}
		}
		if strings.Join(got, ", ") != want {
			t.Errorf("%s has %q", prefix, got)
		}
	}
}

func TestLargestSizes(t *testing.T) {
	var records []results.Record
	for _, n := range []int{10, 20, 40, 80} {
		dp, exact := run("i", "dp", optimal, 100, at(n, 1)), run("i", "exact", optimal, 100, at(n, 0.5))
		if n > 10 {
			dp = run("i", "dp", problems.StatusMemout, 0, at(n, 1))
		}
		if n == 80 {
			exact.Status, exact.CutOff, exact.LowerBound = feasible, true, 90
		}
		records = append(records, dp, exact, run("i", "fptas", feasible, int64(100+n/10), at(n, 2), scheme(0.5)))
	}
	r := reportOf(t, analysistest.Load(t, planned(config.Experiment{SkipAfterTimeout: true}), records...))
	contains(t, terminal(t, r), "dp 10 1000 20 memout 1.0000 1.0000 exact 40 500 80 cut off 1.0000 1.0000 fptas ε=0.5 80 2000 1.0400 1.2000 1.5")
	bars := plotNamed(t, r, "crossover").(chart.Bars).Bars
	if bars[1].Value != 40 || bars[1].Open || !bars[2].Open || bars[2].Remark != "80, ≤ +20%" {
		t.Errorf("the bars are %+v", bars)
	}
}

func TestExternalSolverIsNotItsNamesake(t *testing.T) {
	late := run("i", "exact", problems.StatusTimeout, 0)
	for _, command := range [][]string{nil, {"./mine"}} {
		group := config.Group{Name: late.Group, Problem: late.Problem, Solvers: []config.Solver{{Name: "exact", Command: command}}}
		d := analysistest.Load(t, planned(config.Experiment{Groups: []config.Group{group}}), late)
		if exact := len(d.Testbeds[0].ExactSolvers()) > 0; exact != (command == nil) {
			t.Errorf("with the command %q it is exact: %v", command, exact)
		}
	}
}

func TestProofsAreCountedOverAllTestbeds(t *testing.T) {
	elsewhere := func(r *results.Record) { r.Problem, r.Generator, r.Group = "late-items", "late-items", "other" }
	d := analysistest.Load(t, results.Manifest{},
		run("easy", "mine", optimal, 5), run("hard", "mine", problems.StatusTimeout, 0, elsewhere))
	if proofs, _ := highlights(d); len(d.Testbeds) != 2 || proofs != "mine 1 of 2" {
		t.Errorf("%q on %d testbeds", proofs, len(d.Testbeds))
	}
}

func TestSeriesShareAFigure(t *testing.T) {
	var records []results.Record
	for _, coefficients := range []string{"10", "100", "1000"} {
		for _, n := range []int{5, 10} {
			records = append(records, run(coefficients, "dp", optimal, 1, at(n, 1), func(r *results.Record) { r.Params["range"] = coefficients }))
		}
	}
	r := reportOf(t, analysistest.Load(t, results.Manifest{}, records...))
	var names []string
	for _, p := range r.plots {
		if strings.Contains(p.name, "time-n") {
			names = append(names, fmt.Sprint(p.name, " ", p.inPanel))
		}
	}
	want := []string{"panels-time-n-family-tardy false", "time-n-family-tardy-range-10 true", "time-n-family-tardy-range-100 true", "time-n-family-tardy-range-1000 true"}
	if figure := plotNamed(t, r, "panels").(chart.Panels); !slices.Equal(names, want) || len(figure.Charts) != 3 || figure.Charts[2].(chart.XY).Title != "range=1000" {
		t.Errorf("the plots are %q", names)
	}
}

func TestPageSaysWhatItLeavesOut(t *testing.T) {
	var records []results.Record
	for i := range pageInstances + 1 {
		records = append(records, run(fmt.Sprint(i), "a", feasible, 1))
	}
	r := reportOf(t, analysistest.Load(t, results.Manifest{}, records...))
	e := r.explorer()
	if rows := strings.Count(csvOf(t, r.instances), "\n"); len(e.Rows) != pageInstances || e.Rows[pageInstances-1][0] != "9999" || rows != pageInstances+2 {
		t.Errorf("the page has %d rows and the file %d", len(e.Rows), rows)
	}
	contains(t, e.Notes[0], "only the first 10000 of 10001 instances")
}

func TestNoScheduleIsNoMiss(t *testing.T) {
	optimum := func(r *results.Record) { r.KnownOptimum = new(int64(7)) }
	dir := analysistest.Write(t, planned(config.Experiment{}), slices.Values([]results.Record{
		run("worse", "a", feasible, 8, optimum), run("none", "a", problems.StatusTimeout, 0, optimum),
	}))
	d := must(analysis.Load(t.Context(), []string{dir}, analysis.Selection{}))
	contains(t, terminal(t, reportOf(t, d)), "match 0 and miss 1; for 1 no solver of the group has a schedule.")
}
