package report

import (
	"encoding/csv"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/schedbench/schedbench/internal/analysis"
	"github.com/schedbench/schedbench/internal/analysis/analysistest"
	"github.com/schedbench/schedbench/internal/report/chart"
	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/results"
)

var run = analysistest.Record

// at makes the record one of a generated instance with n jobs, taking that long.
func at(n int, seconds float64) func(*results.Record) {
	return func(r *results.Record) {
		r.Generator, r.N, r.Params, r.Seconds = "family-tardy", n, results.Params{"n": fmt.Sprint(n)}, seconds
		r.Instance = fmt.Sprint(n, "-", r.Instance)
		r.InstanceHash, r.PeakBytes = r.Instance, int64(n)<<20
	}
}

func scheme(eps float64) func(*results.Record) {
	return func(r *results.Record) {
		r.Eps, r.Guarantee, r.Figures = eps, &problems.Guarantee{Factor: 1 + eps}, map[string]int64{"states": int64(float64(r.N) / eps)}
	}
}

func contains(t *testing.T, text string, wanted ...string) {
	t.Helper()
	for _, want := range wanted {
		if !strings.Contains(strings.Join(strings.Fields(text), " "), want) {
			t.Errorf("no %q in\n%s", want, text)
		}
	}
}

func terminal(t *testing.T, r *Report) string {
	t.Helper()
	var out strings.Builder
	if err := r.WriteAllText(&out); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func TestSweep(t *testing.T) {
	var records []results.Record
	for _, n := range []int{10, 20, 40} {
		for _, name := range []string{"a", "b"} {
			dp := problems.StatusOptimal
			if n == 40 {
				dp = problems.StatusTimeout
			}
			records = append(records, run(name, "dp", dp, 100, at(n, float64(n*n)/100), func(r *results.Record) { r.LowerBound = 100 }),
				run(name, "fptas", problems.StatusFeasible, int64(100+n), at(n, 0.5), scheme(1)),
				run(name, "fptas", problems.StatusFeasible, 101, at(n, 3), scheme(0.1)))
		}
	}
	r := reportOf(t, analysistest.Load(t, results.Manifest{}, records...))
	contains(t, terminal(t, r),
		"dp 6 4 4 2 4 1.0000 1.0000 4 proven", "fptas ε=1 6 6 0 0 4 1.1500 1.4000 2 4 proven, 2 bound",
		"fptas dp always n ≥ 20", "dp 4 of 6", "fptas 1.4000", "did not finish: 2 timeout")
	var names []string
	for _, p := range r.plots {
		names = append(names, strings.Split(p.name, "-family")[0])
	}
	want := []string{
		"time-to-within-1", "time-to-within-0", "mean-ranks", "scatter-cost", "scatter-time",
		"ratio-size", "ratio-eps", "time-quality", "ratio-boxes", "profile", "solved", "time-n", "states-n", "time-eps", "states-eps",
	}
	if !slices.Equal(names, want) {
		t.Errorf("the plots are %q", names)
	}
	for _, p := range r.plots {
		if xy, ok := p.chart.(chart.XY); ok && strings.HasPrefix(p.name, "profile") {
			// dp takes 2 and 8 times the fastest on a third each, and never solves the rest.
			if steps := xy.Series[0].Points; steps[2].X != 2 || steps[4].X != 8 || len(steps) != 5 || int(steps[4].Y) != 66 {
				t.Errorf("the profile of dp is %v", steps)
			}
		}
	}
}

func TestSideBySide(t *testing.T) {
	optimal := problems.StatusOptimal
	contains(t, terminal(t, reportOf(t, analysistest.Load(t, results.Manifest{},
		run("a", "dp", optimal, 1, at(1, 2)), run("b", "dp", problems.StatusTimeout, 0, at(1, 0)),
		run("a", "exact", optimal, 1, at(1, 0.001)), run("b", "exact", optimal, 1, at(1, 0.003)),
		run("a", "dp", problems.StatusMemout, 0, at(9, 1)), run("a", "exact", optimal, 1, at(9, 0.25)),
	))), "n of dp ms dp MiB exact ms exact MiB", "1 2 6000 (1) 1.0 2.00 1.0 9 1 memout 9.0 250 9.0")
}

func TestFamilies(t *testing.T) {
	var records []results.Record
	for _, n := range []int{2, 8} {
		records = append(records, run("i", "exact", problems.StatusOptimal, 2, at(n, 1)), run("i", "mpr", problems.StatusFeasible, int64(n), at(n, 1)))
	}
	contains(t, terminal(t, reportOf(t, analysistest.Load(t, results.Manifest{Published: "worst-cases"}, records...))),
		"mpr n 1.0000 4.0000 2 proven", "passes the published 2 at n = 8 and reaches 4.00")
}

var awkwardNames = []string{"=1+1", "<b>", "50%_a", `../x\y`, "$a^{", "</script>"}

// awkwardReport has awkward names, twenty solvers, zero times and costs, and a
// solver with no result.
func awkwardReport(t *testing.T) string {
	var records []results.Record
	for _, instance := range awkwardNames {
		for i := range 20 {
			name, status := fmt.Sprint("s", i), problems.StatusFeasible
			if i < len(awkwardNames) {
				name = awkwardNames[i]
			}
			if i == 19 {
				status = problems.StatusError
			}
			records = append(records, run(instance, name, status, 0, func(r *results.Record) {
				r.Group, r.Seconds, r.Message, r.Host = "<b>=50%_a/..", 0, "<b>\n"+strings.Repeat("long ", 100), "=1+1"
			}))
		}
	}
	dir := t.TempDir()
	if err := reportOf(t, analysistest.Load(t, results.Manifest{Name: "<b>", Planned: 1000}, records...)).Write(t.Context(), dir, nil); err != nil {
		t.Fatal(err)
	}
	return dir
}

func must[T any](x T, err error) T {
	if err != nil {
		panic(err)
	}
	return x
}

func TestAwkwardReport(t *testing.T) {
	dir := awkwardReport(t)
	t.Run("page", func(t *testing.T) {
		page := string(must(os.ReadFile(filepath.Join(dir, "index.html"))))
		if found := regexp.MustCompile(`<b>|(src|href)="[^#d]`).FindString(page); found != "" {
			t.Errorf("the page has %s", found)
		}
		if ends := strings.Count(page, "</script"); ends != strings.Count(pageSource, "</script") {
			t.Errorf("the page ends a script %d times", ends)
		}
		contains(t, page, "<td>&lt;b&gt;</td>", `src="data:image/png;base64,`, "is partial: 120 of 1000", "6 failed runs")
	})
	t.Run("workbook", func(t *testing.T) {
		book := must(excelize.OpenFile(filepath.Join(dir, "report.xlsx")))
		sheets := book.GetSheetList()
		if sheets[book.GetActiveSheetIndex()] != "summary" || !slices.Equal(sheets[len(sheets)-5:], []string{"plots", "runs", "provenance", "conditions", "parameters"}) {
			t.Errorf("the sheets are %q", sheets)
		}
		if rows := must(book.GetRows("runs")); len(rows) != 121 || !slices.ContainsFunc(rows, func(row []string) bool { return row[0] == "=1+1" }) {
			t.Errorf("the runs are %q", rows)
		}
		if rows := must(book.GetRows("instances")); len(rows) < 8 || len(rows[1]) != 5+3*20 {
			t.Errorf("the instances are %q", rows)
		}
		if !slices.ContainsFunc(book.GetDefinedName(), func(name excelize.DefinedName) bool {
			return name.Scope == "runs" && strings.HasSuffix(name.RefersTo, "$121")
		}) {
			t.Errorf("the runs have no filter among %v", book.GetDefinedName())
		}
		if len(must(book.GetPictureCells("plots"))) != len(must(filepath.Glob(filepath.Join(dir, "*.png")))) {
			t.Error("the workbook lacks a plot")
		}
	})
	t.Run("csv", func(t *testing.T) {
		for _, path := range must(filepath.Glob(filepath.Join(dir, "*.csv"))) {
			rows := must(csv.NewReader(strings.NewReader(string(must(os.ReadFile(path))))).ReadAll())
			if slices.ContainsFunc(slices.Concat(rows...), func(field string) bool { return strings.HasPrefix(field, "=") || field == "NaN" }) {
				t.Errorf("%s holds a formula or NaN", path)
			}
		}
	})
	t.Run("pdflatex", func(t *testing.T) {
		runIn(t, dir, "pdflatex", "-halt-on-error", "-interaction=nonstopmode", "report.tex")
	})
}

func runIn(t *testing.T, dir, program string, args ...string) {
	if _, err := exec.LookPath(program); err != nil {
		t.Skip("needs " + program)
	}
	cmd := exec.Command(program, args...)
	cmd.Dir = dir
	if out, err := cmd.CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
}

func TestRunsTableSaysWhereItStops(t *testing.T) {
	var records []results.Record
	for i := range sampleRuns + 5 {
		records = append(records, run(fmt.Sprint(i), "a", problems.StatusOptimal, 1))
	}
	r := reportOf(t, analysistest.Load(t, results.Manifest{}, records...))
	for limit, title := range map[int]string{sampleRuns + 2: "The first 1002 of 1005 runs; runs.csv has all", sampleRuns + 5: ""} {
		runs := r.runsTable(limit)
		var out strings.Builder
		if err := runs.WriteCSV(&out); err != nil {
			t.Fatal(err)
		}
		rows := must(csv.NewReader(strings.NewReader(out.String())).ReadAll())
		if runs.Title != title || len(rows) != limit+1 || rows[limit][0] != fmt.Sprint(limit-1) {
			t.Errorf("limit %d: %d rows under the title %q", limit, len(rows), runs.Title)
		}
	}
}

func TestFailedWriteKeepsTheFormerFile(t *testing.T) {
	out := &folder{path: t.TempDir()}
	if err := out.writeBytes("a.csv", []byte("former")); err != nil {
		t.Fatal(err)
	}
	if err := out.write("a.csv", func(io.Writer) error { return io.ErrShortWrite }); err == nil {
		t.Error("the failure is lost")
	}
	if files := must(os.ReadDir(out.path)); len(files) != 1 || string(must(os.ReadFile(filepath.Join(out.path, "a.csv")))) != "former" {
		t.Errorf("the folder holds %v", files)
	}
}

func reportOf(t *testing.T, d *analysis.Dataset) *Report { return New(t.Context(), d, DefaultTargets) }
