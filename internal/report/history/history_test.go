package history

import (
	"encoding/json"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/schedbench/schedbench/internal/analysis/compare"
	"github.com/schedbench/schedbench/internal/report/chart"
	"github.com/schedbench/schedbench/results"
)

// build has five solvers on two instances. Each takes 1 ms and 4 ms to find the
// objective 100, until edit says otherwise.
func build(t *testing.T, version string, edit func(*results.Record)) *compare.Side {
	t.Helper()
	dir := t.TempDir()
	var lines []byte
	for run := range 30 {
		r := results.Record{
			Problem: "late-items", Solver: fmt.Sprint("s", run%5), Instance: fmt.Sprint("i", run%2), InstanceHash: fmt.Sprint(run % 2),
			Repeat: run/10 + 1, Status: "feasible", Objective: new(int64(100)), Seconds: 1e-3 * float64(1+3*(run%2)),
		}
		edit(&r)
		line, err := json.Marshal(r)
		if err != nil {
			t.Fatal(err)
		}
		lines = append(append(lines, line...), '\n')
	}
	manifest := fmt.Appendf(nil, `{"format_version":1,"build":{"version":%q}}`, version)
	for name, content := range map[string][]byte{"manifest.json": manifest, "records.jsonl": lines} {
		if err := os.WriteFile(filepath.Join(dir, name), content, 0o666); err != nil {
			t.Fatal(err)
		}
	}
	side, err := compare.Load(t.Context(), dir, compare.WallTime)
	if err != nil {
		t.Fatal(err)
	}
	return side
}

func TestStepsAreMarkedWhereTheyOccur(t *testing.T) {
	var builds []*compare.Side
	for version := range 4 {
		builds = append(builds, build(t, fmt.Sprint("v", version), func(r *results.Record) {
			switch {
			case r.Solver == "s0" && version >= 2:
				r.Seconds *= 1.5
			case r.Solver == "s1" && version == 1 && r.Instance == "i1":
				*r.Objective = 110
			case r.Solver == "s2" && version == 3:
				r.Status, r.Objective = "error", nil
			}
		}))
	}
	h, err := New(builds, compare.Defaults)
	if err != nil {
		t.Fatal(err)
	}
	plots := h.plots()
	time, quality := plots["time-late-items"].Series, plots["quality-late-items"].Series
	for want, series := range map[string]chart.Series{
		"1.00 1.00 1.50(+50%) 1.50":                              time[0],
		"1.00 1.00 1.00 1.00":                                    time[1],
		"1.00 1.05(worse objective) 1.00(better objective) 1.00": quality[1],
		"1.00 1.00 1.00(then new failure) NaN(new failure)":      quality[2],
	} {
		var got []string
		for _, p := range series.Points {
			if got = append(got, fmt.Sprintf("%.2f", p.Y)); p.Ringed {
				got[len(got)-1] += "(" + p.Label + ")"
			}
		}
		if strings.Join(got, " ") != want {
			t.Errorf("got %q, want %s", got, want)
		}
	}
	if seconds := h.tracks[0].time.values[0]; math.Abs(seconds-2e-3) > 1e-12 {
		t.Errorf("the geometric mean of 1 ms and 4 ms is %v", seconds)
	}
	var text strings.Builder
	if err := h.WriteText(&text); err != nil || !strings.Contains(strings.Join(strings.Fields(text.String()), " "), "v1 v2 late-items s0 slower: +50%") {
		t.Errorf("%v\n%s", err, &text)
	}
}

func TestMeansCoverTheSameInstances(t *testing.T) {
	m := commonMeans([]sample{{"a": 1, "b": 100}, {"z": 5}, {}, {"a": 3, "c": 100}})
	if got := fmt.Sprint(m.values); got != "[1 NaN NaN 3]" || m.instances != 1 {
		t.Errorf("%s over %d instances", got, m.instances)
	}
}

func TestEqualVersionsGoByFolder(t *testing.T) {
	names := buildNames([]*compare.Side{{Path: "runs/a"}, {Path: "runs/b"}})
	if !slices.Equal(names, []string{"a", "b"}) {
		t.Error(names)
	}
}
