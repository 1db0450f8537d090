package published

import (
	"fmt"
	"io/fs"
	"maps"
	"math"
	"strings"
	"testing"

	"github.com/schedbench/schedbench/configs"
	"github.com/schedbench/schedbench/generators"
	"github.com/schedbench/schedbench/internal/analysis/analysistest"
	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/results"
)

var run = analysistest.Record

func TestBuiltInSetsLoad(t *testing.T) {
	files, err := fs.ReadDir(configs.FS, "published")
	if err != nil {
		t.Fatal(err)
	}
	for _, file := range files {
		set, err := Load(strings.TrimSuffix(file.Name(), ".yaml"))
		if err != nil {
			t.Fatal(err)
		}
		if set.Testbed == nil {
			continue
		}
		// Spelt in another way than the records spell it, a value would never be the paper's.
		g, _ := generators.Find(set.Testbed.Generator)
		resolved, err := g.Resolve(set.Testbed.Params)
		if maps.DeleteFunc(resolved, func(name, _ string) bool { return set.Testbed.Params[name] == "" }); err != nil || !maps.Equal(resolved, set.Testbed.Params) {
			t.Errorf("%s: the parameters resolve to %v, %v", file.Name(), resolved, err)
		}
	}
}

func TestBadSetsAreRefused(t *testing.T) {
	for _, text := range []string{
		"titel: x",
		"testbed: {figures: [{label: a, measure: luck}]}",
		"testbed: {size: {values: [1, 2]}, figures: [{label: a, measure: over_size, values: [1]}]}",
		"testbed: {tables: [{name: t, figures: [a]}]}",
	} {
		if _, err := parse([]byte(text)); err == nil {
			t.Errorf("%s is taken", text)
		}
	}
}

// check compares the records with the set, and looks for each text with spaces folded.
func check(t *testing.T, set *Set, records []results.Record, wanted ...string) {
	t.Helper()
	c := set.Compare(analysistest.Load(t, results.Manifest{}, records...))
	var out strings.Builder
	for _, table := range append(c.Main, c.Details...) {
		if err := table.WriteText(&out); err != nil {
			t.Fatal(err)
		}
	}
	for _, verdict := range c.Verdicts {
		fmt.Fprintln(&out, verdict)
	}
	for _, want := range wanted {
		if !strings.Contains(strings.Join(strings.Fields(out.String()), " "), want) {
			t.Errorf("no %q in\n%s", want, &out)
		}
	}
}

func TestKressVerdicts(t *testing.T) {
	set, err := Load("kress")
	if err != nil {
		t.Fatal(err)
	}
	// At F = 5, alg1 needs 9, 10, …, 13 batches, four times each, and the optimum is 9.
	testbed := func(slack string, proven, peerSolves int) (records []results.Record) {
		params := func(r *results.Record) {
			r.Problem, r.Generator, r.N = problems.KindSetupCost, "kress", 16
			r.Params = results.Params{"families": "5", "family_size": "0", "slack": slack, "p_min": "1", "p_max": "100"}
		}
		for i := range 20 {
			name, exact, peer := slack+fmt.Sprint(i), problems.StatusOptimal, problems.StatusFeasible
			if i >= proven {
				exact = problems.StatusFeasible
			}
			if i >= peerSolves {
				peer = problems.StatusTimeout
			}
			records = append(records, run(name, "alg1", problems.StatusFeasible, int64(9+i%5), params), run(name, "exact", exact, 9, params))
			if peerSolves > 0 {
				records = append(records, run(name, "milp-paper", peer, 10, params))
			}
		}
		return records
	}
	check(t, set, testbed("10", 20, 0),
		"5 16 20 2.20 0.14 2.26 consistent 2.60 3.00 consistent",
		"5 16 20 1.22 0.08 1.47 differs 1.44 1.86 consistent",
		"Here exact with 10 s an instance stands in",
		"3 figures are consistent with the paper, 1 differs, and 6 are not comparable (another solver, another machine)",
		"qual_opt mean at F = 5 differs: 1.22 ± 0.08 here, 1.47 in the paper.")
	check(t, set, testbed("10", 10, 5),
		"5 16 10 1.22 0.12 1.47 not comparable", "some instances left out",
		"5 16 25 100 0 100 5 1.10 0.20 1.47 1.30 1.86 not comparable", "Here milp-paper with 10 s")
	// With a bound of 6 on the ten open instances, the mean lies between 11/9 and (11/9 + 11/6)/2.
	open := testbed("10", 10, 0)
	for i := range open {
		open[i].LowerBound = 6
	}
	check(t, set, open, "1.47 not comparable 1.44 1.86 not comparable 1.22 1.53 1.44 2.17")
	if line := set.Compare(analysistest.Load(t, results.Manifest{}, open...)).Curves[1].Lines[1]; !math.IsNaN(line.Ours[0].Value) || line.From[0] != 13.0/9 || line.To[0] != 13.0/6 {
		t.Errorf("the plot has %+v", line)
	}
	check(t, set, append(testbed("10", 20, 0), testbed("20", 20, 0)...),
		"(slack=10): 3 figures are consistent", "(slack=20): 0 figures are consistent with the paper, 0 differ, and 10 are not comparable",
		"slack is 20, not the paper's 10")
	check(t, set, []results.Record{run("i", "dp", problems.StatusOptimal, 1)}, "nothing to compare")
}

func TestExamplesAndRatios(t *testing.T) {
	set, err := parse([]byte(`
examples:
  - instance: one
    values:
      - {label: cost, solver: dp, published: 19}
      - {label: trace, solver: dp, trace: stage, published: "(1,2)"}
      - {label: misprint, solver: dp, figure: ub, published: 12, erratum: E1, corrected: 14}
      - {label: no misprint, solver: dp, figure: ub, published: 14, erratum: E2, corrected: 15}
      - {label: absent, solver: dp, figure: lb, published: 19}
      - {label: other eps, solver: dp, eps: 0.5, published: 19}
ratios:
  - {solver: mpr, source: T6, factor: 2, erratum: M1}
  - {solver: spt, source: T1, factor: 2}
`))
	if err != nil {
		t.Fatal(err)
	}
	details := func(r *results.Record) {
		r.Figures, r.Trace = map[string]int64{"ub": 14}, map[string]string{"stage": "(1,2)"}
	}
	check(t, set, []results.Record{
		run("one", "dp", problems.StatusOptimal, 19, details), run("one", "mpr", problems.StatusFeasible, 39), run("one", "spt", problems.StatusFeasible, 38),
	},
		"6 published values: 2 agree, 1 are known errata, 2 differ, 1 not run.", "misprint 12 14 erratum E1", "absent 19 not reported differs",
		"mpr T6 2.00 2.0526 erratum M1", "spt T1 2.00 2.0000 consistent", "passes the published 2 and reaches 2.05")
}
