package report

import (
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/schedbench/schedbench/internal/analysis/analysistest"
	"github.com/schedbench/schedbench/internal/instance/schema"
	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/results"
)

func TestTerminalHasTheFindingsAndThenOneTable(t *testing.T) {
	var records []results.Record
	for _, n := range []string{"10", "20", "40"} {
		at := func(eps, seconds float64) func(*results.Record) {
			return func(r *results.Record) {
				r.Generator, r.Params, r.Eps, r.Seconds = "g", results.Params{"n": n}, eps, seconds
			}
		}
		records = append(records,
			run(n, "dp", problems.StatusOptimal, 5, at(0, map[string]float64{"10": 1, "20": 3, "40": 5}[n])),
			run(n, "fptas", problems.StatusFeasible, 6, at(1, 2)), run(n, "fptas", problems.StatusFeasible, 5, at(0.1, 9)))
	}
	text := said(t, results.Manifest{}, records...)
	finding := strings.Index(text, "On g, fptas is faster than dp in 2 of 3 groups at ε=1 (first at n=20), and in 0 of 3 groups at ε=0.1.")
	table, rest := strings.Index(text, "Where a scheme is faster"), strings.Index(text, "--all-tables")
	if finding < 0 || table < finding || rest < table || strings.Contains(text, "Observed ratio") {
		t.Error(text)
	}
}

func TestFindingsCountTheCheapestExactly(t *testing.T) {
	const feasible, huge = problems.StatusFeasible, 1 << 60
	contains(t, said(t, results.Manifest{},
		run("a", "x", feasible, huge+1), run("a", "y", feasible, huge),
		run("b", "x", feasible, 3), run("b", "y", feasible, 3),
		run("c", "x", problems.StatusTimeout, 0), run("c", "y", feasible, 9),
		run("d", "x", feasible, 1),
	), "ties included: y on 3 of 3, x on 1 of 3.")
}

func TestFindingsNameTheQuickerProver(t *testing.T) {
	quick := func(r *results.Record) { r.Seconds = 0.5 }
	contains(t, said(t, results.Manifest{},
		run("a", "dp", problems.StatusOptimal, 1), run("a", "exact", problems.StatusOptimal, 1, quick),
		run("b", "dp", problems.StatusMemout, 0, quick), run("b", "exact", problems.StatusOptimal, 1),
		run("c", "dp", problems.StatusTimeout, 0), run("c", "exact", problems.StatusTimeout, 0),
	), "Least time to a proof: exact on 2 of 3, dp on 0 of 3.")
}

func TestBibTeXCitesWhatWasUsed(t *testing.T) {
	r := reportOf(t, analysistest.Load(t, results.Manifest{},
		run("a", "dp", problems.StatusOptimal, 1, func(r *results.Record) { r.Problem = problems.KindLateItems }),
		run("b", "dp", problems.StatusOptimal, 1, func(r *results.Record) { r.Problem, r.Set = problems.KindMakespan, "tsptw-dumas-makespan" })))
	text := r.bibTeX()
	contains(t, text, "@techreport{kovalyov1993,", "@article{dumas1995,", "Soulignac")
	if strings.Count(text, "@") != 2 {
		t.Error(text)
	}
	keys := slices.Collect(maps.Values(setPapers))
	for _, p := range schema.Problems {
		if p.Paper != "" {
			keys = append(keys, p.PaperKey)
		}
	}
	for _, key := range keys {
		if entry := bibEntry(key); !strings.HasPrefix(entry, "@") || strings.Count(entry, "{") != strings.Count(entry, "}") {
			t.Errorf("%s: %q", key, entry)
		}
	}
}

func TestFindingsNameAHeuristicWithoutASchedule(t *testing.T) {
	contains(t, said(t, results.Manifest{},
		run("a", "gtd", problems.StatusNone, 0), run("a", "exact", problems.StatusOptimal, 4),
		run("b", "gtd", problems.StatusOptimal, 2), run("b", "exact", problems.StatusOptimal, 2),
	), "a heuristic found no schedule: 1 of gtd.")
}

func TestTerminalShowsTheTableThatAnswersTheRun(t *testing.T) {
	certified := func(r *results.Record) { r.Certified = true }
	open := run("b", "exact", problems.StatusFeasible, 9, func(r *results.Record) { r.CutOff, r.LowerBound = true, 6 })
	contains(t, said(t, results.Manifest{}, run("a", "exact", problems.StatusOptimal, 4, certified), open), "What the optima rest on")
	if text := said(t, results.Manifest{}, open); strings.Contains(text, "Gaps to the best values") {
		t.Error("a lone run is set against itself:", text)
	}
	contains(t, said(t, results.Manifest{}, open, run("b", "edd", problems.StatusFeasible, 12)), "Gaps to the best values")
}
