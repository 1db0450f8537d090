package analysis_test

import (
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/schedbench/schedbench/internal/analysis"
	"github.com/schedbench/schedbench/internal/analysis/analysistest"
	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/results"
)

func testbed(t *testing.T, rs ...results.Record) *analysis.Testbed {
	return analysistest.Load(t, results.Manifest{}, rs...).Testbeds[0]
}

// sized makes the record one of the family-tardy generator.
func sized(n, coefficients int) change {
	return func(r *results.Record) {
		r.Generator, r.N, r.Params = "family-tardy", n, results.Params{"n": fmt.Sprint(n), "range": fmt.Sprint(coefficients)}
		r.Instance += fmt.Sprint(" ", n, " ", coefficients)
		r.InstanceHash = r.Instance
	}
}

func expect(t *testing.T, what, want string, got ...any) {
	t.Helper()
	if text := strings.TrimSpace(fmt.Sprintln(got...)); text != want {
		t.Errorf("%s: got %s, want %s", what, text, want)
	}
}

func TestAveragesCoverTheSameInstances(t *testing.T) {
	g := testbed(t,
		run("1", "a", optimal, 10), run("1", "b", feasible, 15, promise(4, 0)), run("1", "c", problems.StatusSkipped, 0),
		run("2", "a", feasible, 20, bound(10), cutOff, seconds(10)), run("2", "b", feasible, 25, promise(3, 0), seconds(3)),
		run("3", "a", problems.StatusMemout, 0, bound(10), seconds(0.1)), run("3", "b", feasible, 35, promise(3, 0), seconds(2)),
		run("4", "a", optimal, 0), run("4", "b", feasible, 5, promise(1, 5)),
		run("5", "b", feasible, 0, promise(3, 0), seconds(100)),
	).Groups[0]
	a, b, c := g.Summaries[0], g.Summaries[1], g.Summaries[2]
	if want := (analysis.Counts{Solved: 3, Proven: 2, AtOptimum: 2, CutOff: 1, Memout: 1, NotRun: 1}); a.Counts != want {
		t.Errorf("a has %+v", a.Counts)
	}
	expect(t, "a on shared", "2 1.5 2 [0 1 1]", a.Common.Count, a.Common.Mean.Value, a.Common.Max, a.Common.Against)
	expect(t, "b on shared", "2 2 2.5", b.Common.Count, b.Common.Mean.Value, b.Common.Max)
	expect(t, "a on own", "2 1 NaN", a.Own.Count, a.Own.Max, a.Guarantee)
	expect(t, "b on own", "4 2.125 3.5 4 1", b.Own.Count, b.Own.Mean.Value, b.Own.Max, b.Guarantee, b.Counts.NoRatio)
	expect(t, "a's times", "4 2 5.5 10", a.Times.Count, a.Times.Unfinished, a.Times.Median, a.Times.Max)
	expect(t, "b's times", "4 0 1.5 3", b.Times.Count, b.Times.Unfinished, b.Times.Median, b.Times.Max)
	expect(t, "c", "1 4 0 0", c.Counts.Skipped, c.Counts.NotRun, c.Common.Count, c.Times.Count)
}

func TestRepeatsAreOneObservation(t *testing.T) {
	var rs records
	for i, cost := range []int64{10, 10, 10, 10, 10, 10, 24} {
		rs = append(rs, run("1", "a", feasible, cost, known(10), seconds(float64(i+1))), run("1", "b", optimal, 10))
	}
	g := testbed(t, append(rs, run("1", "b", timeout, 0))...).Groups[0]
	a, b := g.Summaries[0], g.Summaries[1]
	expect(t, "a", "1 {1.2 NaN} 2.4 4", a.Own.Count, a.Own.Mean, a.Own.Max, a.Times.Median)
	expect(t, "b", "0 1", b.Counts.Solved, b.Counts.Timeout)
	expect(t, "tests", "[]", g.PairedTests())
}

func TestPairedTests(t *testing.T) {
	var rs records
	for i := range 10 {
		name := fmt.Sprint(i)
		rs = append(rs, run(name, "a", optimal, 100, seconds(20)), run(name, "b", feasible, int64(101+i)), run(name, "c", timeout, 0))
	}
	var got []string
	for _, test := range testbed(t, rs...).Groups[0].PairedTests() {
		better := "neither"
		if s := test.Better(); s != nil {
			better = s.Name
		}
		got = append(got, fmt.Sprintln(test.Measure, test.A.Name+test.B.Name, better, test.Adjusted*1024))
	}
	// c gave up before a was done, which does not make it the faster.
	expect(t, "tests", "cost ab a 8\ntime ab b 8\ntime ac neither 1024\ntime bc b 8", strings.Join(got, ""))
}

func TestGrowthAndOvertaking(t *testing.T) {
	var rs records
	for _, n := range []int{10, 20, 40, 80} {
		x, dp := float64(n), optimal
		if n == 80 {
			dp = timeout
		}
		rs = append(rs, run("i", "dp", dp, 5, sized(n, 9), seconds(x*x*x/1e4)), run("i", "moore", feasible, 6, sized(n, 9)))
		for _, e := range []float64{1, 0.1, 0.01} {
			rs = append(rs, run("i", "scheme", feasible, 5, sized(n, 9), eps(e), seconds(x*x/1e4/e*3)))
		}
	}
	bed := testbed(t, rs...)
	series, exact := bed.Series[0], bed.ExactSolvers()
	inJobs, inEps := series.GrowthInJobs(), bed.Groups[0].GrowthInEps()
	round := func(x float64) float64 { return math.Round(x*1e6) / 1e6 }
	expect(t, "dp in n", "3 3 1", round(inJobs[0].Time.Value), inJobs[0].Points, inJobs[0].Left)
	expect(t, "the scheme in n and 1/ε", "2 1", round(inJobs[2].Time.Value), round(inEps[0].Time.Value))
	expect(t, "exact solvers", "1 dp", len(exact), exact[0].Name)
	var from []string
	for _, s := range analysis.Schemes(series.Solvers)[0] {
		from = append(from, series.Lead(s, exact[0]).From.Params["n"])
	}
	expect(t, "overtaking", "[10 40 80]", from)
	reverse := series.Lead(exact[0], analysis.Schemes(series.Solvers)[0][1])
	expect(t, "falling behind", "true 20", reverse.From == nil, reverse.Until.Params["n"])
}

func TestOnlyEvidenceMakesASolverExact(t *testing.T) {
	var names []string
	for _, s := range testbed(t,
		run("1", "dp", timeout, 0), run("1", "mine", optimal, 5), run("1", "anytime", feasible, 6, cutOff), run("1", "crash", problems.StatusError, 0),
		run("1", "lucky", optimal, 5), run("2", "lucky", feasible, 5),
	).ExactSolvers() {
		names = append(names, s.Name)
	}
	expect(t, "exact solvers", "[dp mine]", names)
}

func TestSelection(t *testing.T) {
	var rs records
	for _, size := range []change{sized(100, 1000), sized(20, 1000), sized(100, 9), sized(20, 9)} {
		rs = append(rs, run("i", "dp", optimal, 10, size), run("i", "fptas", feasible, 11, size, eps(0.5)), run("i", "fptas", feasible, 12, size, eps(1)))
	}
	dir := write(t, rs...)
	for _, c := range []struct{ filter, groupBy, want string }{
		{"n!=0", "n range", "20/9:3 100/9:3 20/1000:3 100/1000:3 pooled [] first dp 1"},
		{"range=1e3", "n range", "20/1000:3 100/1000:3 pooled [] first dp 1"},
		{"eps=0.50", "n", "20/:2 100/:2 pooled [range] first dp 1"},
		{"solver=fptas", "problem", "/:2 pooled [n range] first fptas ε=1 1.2"},
		{"rnage=9", "n", `did you mean "range"`},
		{"solver=fptsa", "n", `did you mean "fptas"`},
		{"n=20", "size", "unknown parameter to group by"},
		{"n=7", "n", "no run matches"},
	} {
		filter, err := analysis.ParseFilter(c.filter)
		if err != nil {
			t.Fatal(err)
		}
		d, err := analysis.Load(t.Context(), []string{dir}, analysis.Selection{Filters: []analysis.Filter{filter}, GroupBy: strings.Fields(c.groupBy)})
		got := fmt.Sprint(err)
		if err == nil {
			got = ""
			for _, g := range d.Testbeds[0].Groups {
				got += fmt.Sprintf("%s/%s:%d ", g.Params["n"], g.Params["range"], len(g.Solvers))
			}
			first := d.Testbeds[0].Groups[0].Summaries[0]
			got += fmt.Sprintln("pooled", d.Testbeds[0].Pooled, "first", first.Solver.Label(), first.Own.Max)
		}
		if !strings.Contains(got, c.want) {
			t.Errorf("%s by %s: got %s, want %s", c.filter, c.groupBy, got, c.want)
		}
	}
}

func TestDirectoriesMergeOnlyLikeWithLike(t *testing.T) {
	longer := func(r *results.Record) { r.TimeLimit = 60 }
	rebuilt := func(r *results.Record) { r.Build = "other" }
	first := write(t, run("1", "a", feasible, 12), run("1", "b", feasible, 12), run("1", "c", feasible, 12))
	second := write(t, run("2", "a", feasible, 12), run("1", "b", optimal, 10, longer), run("1", "c", feasible, 11, rebuilt))
	d, err := analysis.Load(t.Context(), []string{first, second}, analysis.Selection{})
	if err != nil {
		t.Fatal(err)
	}
	var got []string
	for _, sum := range d.Testbeds[0].Groups[0].Summaries {
		got = append(got, fmt.Sprintf("%s %d %g", sum.Solver.Label(), sum.Counts.Solved, sum.Own.Max))
	}
	x, y := filepath.Base(first), filepath.Base(second)
	if want := []string{"a 2 1.2", "b@" + x + " 1 1.2", "b@" + y + " 1 1", "c@" + x + " 1 1.2", "c@" + y + " 1 1.1"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
	if _, err := analysis.Load(t.Context(), []string{first, first + "/."}, analysis.Selection{}); err == nil {
		t.Error("a directory counts twice")
	}
}
