package report

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/schedbench/schedbench/internal/analysis"
	"github.com/schedbench/schedbench/internal/analysis/analysistest"
	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/results"
)

func counted(instance, solver string, changes ...func(*results.Record)) results.Record {
	count := func(r *results.Record) { r.Work, r.WorkUnits, r.WorkLimit = 0.5, 1, 2 }
	return analysistest.Record(instance, solver, problems.StatusFeasible, 7, append([]func(*results.Record){count}, changes...)...)
}

// said is what a report prints, with its warnings.
func said(t *testing.T, manifest results.Manifest, records ...results.Record) string {
	t.Helper()
	r := New(t.Context(), analysistest.Load(t, manifest, records...), DefaultTargets)
	var out strings.Builder
	if err := r.WriteText(&out); err != nil {
		t.Fatal(err)
	}
	return strings.Join(strings.Fields(out.String()+strings.Join(r.Warnings, " ")), " ")
}

var digestPattern = regexp.MustCompile(`memory: (\w{4}-\w{4}-\w{4})\.`)

func TestDigestCoversTheFiguresAndNothingElse(t *testing.T) {
	other := counted("b", "dp")
	digest := func(records ...results.Record) string {
		match := digestPattern.FindStringSubmatch(said(t, results.Manifest{}, records...))
		if match == nil {
			t.Fatalf("no digest of %+v", records)
		}
		return match[1]
	}
	want := digest(counted("a", "dp"), other)
	elsewhere := counted("a", "dp", func(r *results.Record) {
		r.Key, r.Host, r.CPU, r.Build = "k", "h", "c", "b"
		r.Seconds, r.CPUSeconds, r.PeakBytes, r.Iterations = 3, 2, 99, 5
	})
	if got := digest(other, elsewhere); got != want {
		t.Errorf("another order and machine give %s, not %s", got, want)
	}
	if digest(counted("a", "dp"), other, other, other) == want {
		t.Error("two more runs cancel out")
	}
	for name, change := range map[string]func(*results.Record){
		"objective": func(r *results.Record) { r.Objective = new(int64(8)) },
		"bound":     func(r *results.Record) { r.LowerBound = 1 },
		"status":    func(r *results.Record) { r.Status = problems.StatusOptimal },
		"work":      func(r *results.Record) { r.Work += 1e-9 },
		"states":    func(r *results.Record) { r.Figures = map[string]int64{"states": 1} },
		"instance":  func(r *results.Record) { r.InstanceHash = "c" },
		"eps":       func(r *results.Record) { r.Eps = 0.5 },
		"cut off":   func(r *results.Record) { r.CutOff, r.CutBy = true, problems.LimitWork },
		"memory":    func(r *results.Record) { r.CutOff, r.CutBy = true, problems.LimitMemory },
	} {
		if digest(counted("a", "dp", change), other) == want {
			t.Errorf("the digest misses the %s", name)
		}
	}
}

func TestReportSaysWhyThereIsNoDigest(t *testing.T) {
	late := func(r *results.Record) { r.CutOff, r.CutBy, r.Overrun = true, problems.LimitTime, true }
	killed := func(r *results.Record) { r.Status, r.CutBy, r.Work = problems.StatusMemout, problems.LimitMemory, 0 }
	for want, text := range map[string]string{
		"since the clock cut off 1 run":                      said(t, results.Manifest{}, counted("a", "dp", late)),
		"the time limit cut off 1 run before the work limit": said(t, results.Manifest{}, counted("a", "dp", late)),
		"1 run overran": said(t, results.Manifest{}, counted("a", "dp", late)),
		"since the memory that the system measured": said(t, results.Manifest{}, counted("a", "dp", killed)),
		"since not all runs are done":               said(t, results.Manifest{Planned: 2}, counted("a", "dp")),
	} {
		if !strings.Contains(text, want) || digestPattern.MatchString(text) {
			t.Errorf("want %q and no digest in: %s", want, text)
		}
	}
	released := analysistest.Record("a", "dp", problems.StatusOptimal, 7)
	if text := said(t, results.Manifest{}, released); strings.Contains(strings.ToLower(text), "digest") {
		t.Errorf("a directory without work reports otherwise than it did: %s", text)
	}
}

func loadByWork(t *testing.T, records ...results.Record) (*analysis.Dataset, error) {
	t.Helper()
	dir := analysistest.Write(t, results.Manifest{}, slices.Values(records))
	return analysis.Load(t.Context(), []string{dir}, analysis.Selection{Work: true})
}

func TestGrowthByWorkIgnoresTheClock(t *testing.T) {
	var records []results.Record
	for _, n := range []int{10, 20, 40} {
		for _, eps := range []float64{1, 0.5, 0.1} {
			records = append(records, counted(fmt.Sprint(n), "fptas", func(r *results.Record) {
				r.N, r.Eps, r.Work = n, eps, 1e-6*float64(n*n*n)/eps
			}))
		}
	}
	d, err := loadByWork(t, records...)
	if err != nil {
		t.Fatal(err)
	}
	series := d.Testbeds[0].Series[0]
	inJobs, inEps := series.GrowthInJobs()[0].Time, series.Groups[0].GrowthInEps()[0].Time
	if math.Abs(inJobs.Value-3)+math.Abs(inEps.Value-1)+inJobs.Margin > 1e-6 {
		t.Errorf("exponents %+v in n and %+v in 1/ε", inJobs, inEps)
	}
	if header := New(t.Context(), d, DefaultTargets).growthInJobs().Header; !slices.Contains(header, "work exponent") {
		t.Errorf("%q", header)
	}
}

func TestConvergenceByWork(t *testing.T) {
	d, err := loadByWork(t, counted("a", "local", func(r *results.Record) {
		r.Progress = []results.Improvement{{Seconds: 0.9, Work: 0.125, Objective: new(int64(14))}, {Seconds: 1, Work: 0.25, Objective: new(int64(7))}}
	}))
	if err != nil {
		t.Fatal(err)
	}
	// The gap is 1 up to 0.125, then a half up to 0.25.
	sum := d.Testbeds[0].Groups[0].AnytimeSummaries([]float64{0})[0]
	if sum.Horizon != 2 || sum.Integral.Mean != 0.1875 || sum.Targets[0].Effort != 0.25 {
		t.Errorf("%+v", sum)
	}
}

func TestRunOutOfWorkIsNotChargedItsTimeLimit(t *testing.T) {
	d := analysistest.Load(t, results.Manifest{}, counted("a", "dp", func(r *results.Record) {
		r.Status, r.Objective, r.CutOff, r.CutBy = problems.StatusTimeout, nil, true, problems.LimitWork
	}))
	if got := d.Origins[0].Instances[0].Outcomes[0].Effort; got != 1 {
		t.Errorf("a run of 1 s counts as %g s", got)
	}
}

func TestWorkThatCannotStandInIsRefused(t *testing.T) {
	uncounted := analysistest.Record("a", "milp", problems.StatusOptimal, 7)
	for want, records := range map[string][]results.Record{
		"has counted work":        {uncounted},
		"--filter 'solver!=milp'": {counted("a", "dp"), uncounted},
		"different units":         {counted("a", "dp"), counted("b", "dp", func(r *results.Record) { r.WorkUnits = 2 })},
	} {
		if _, err := loadByWork(t, records...); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("want %q, got %v", want, err)
		}
	}
}
