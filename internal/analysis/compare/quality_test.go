package compare

import (
	"errors"
	"strings"
	"testing"

	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/results"
)

// record is a run of 1 s under limits of 10 s and 1,000 bytes, then edited.
func record(status problems.Status, objective int64, edits ...func(*results.Record)) results.Record {
	r := results.Record{
		Problem: "late-items", Solver: "dp", Instance: "a", InstanceHash: "a", Repeat: 1,
		Status: status, Seconds: 1, TimeLimit: 10, PeakBytes: 100, MemoryLimit: 1000,
	}
	if status.HasSchedule() {
		r.Objective = &objective
	}
	for _, edit := range edits {
		edit(&r)
	}
	return r
}

func sideOf(records ...results.Record) *Side {
	s := newSide("dir", results.Manifest{}, WallTime)
	for _, r := range records {
		s.add(r)
	}
	return s
}

func mustCompare(t *testing.T, was, now *Side, opts Options) *Comparison {
	t.Helper()
	c, err := Compare(was, now, opts)
	if err != nil {
		t.Fatal(err)
	}
	return c
}

func TestQualityVerdicts(t *testing.T) {
	const optimal, feasible = problems.StatusOptimal, problems.StatusFeasible
	type edit = func(*results.Record)
	cut := func(r *results.Record) { r.CutOff, r.Seconds = true, r.TimeLimit }
	slow := func(r *results.Record) { r.Seconds = 6 }
	large := func(r *results.Record) { r.PeakBytes = 600 }
	hurried := func(r *results.Record) { r.TimeLimit = 0.5 }
	decimals := func(n int) edit { return func(r *results.Record) { r.CostDecimals = n } }
	bound := func(b int64) edit { return func(r *results.Record) { r.LowerBound = b } }
	ended := func(status problems.Status) results.Record { return record(status, 0) }
	for i, test := range []struct {
		was, now results.Record
		verdict  Verdict
		what     string
	}{
		{record(optimal, 100), record(optimal, 100), Same, ""},
		{record(feasible, 100), record(feasible, 101), Worse, "worse objective"},
		{record(feasible, 1<<62), record(feasible, 1<<62+1), Worse, "worse objective"},
		{record(feasible, 0), record(feasible, 1), Worse, "worse objective"},
		{record(feasible, 101), record(feasible, 100), Better, "better objective"},
		{record(feasible, 15, decimals(1)), record(feasible, 150, decimals(2)), Same, ""},
		{record(feasible, 150, decimals(2)), record(feasible, 16, decimals(1)), Worse, "worse objective"},
		{record(optimal, 100), record(feasible, 100), Worse, "lost proof"},
		{record(feasible, 100), record(optimal, 100), Better, "new proof"},
		{record(optimal, 100), record(optimal, 99), Worse, "contradicts the old proof or bound"},
		{record(feasible, 100, bound(90)), record(feasible, 89), Worse, "contradicts the old proof or bound"},
		{record(feasible, 100, cut), record(optimal, 101), Worse, "contradicts the old schedule"},
		{record(feasible, 100), ended(problems.StatusInfeasible), Worse, "contradicts the old schedule"},
		{ended(problems.StatusInfeasible), ended(problems.StatusNone), Worse, "lost answer"},
		{record(feasible, 100), ended(problems.StatusNone), Worse, "lost answer"},
		{record(feasible, 100), ended(problems.StatusSkipped), Worse, "lost answer"},
		{ended(problems.StatusTimeout), ended(problems.StatusError), Worse, "new failure"},
		{record(optimal, 100), ended(problems.StatusInvalid), Worse, "new failure"},
		{ended(problems.StatusError), ended(problems.StatusInvalid), Tolerated, "still fails"},
		{ended(problems.StatusError), record(feasible, 1), Better, "no longer fails"},

		{record(feasible, 100, cut), record(feasible, 105, cut), Tolerated, "objective within the tolerance"},
		{record(feasible, 100, cut), record(feasible, 106, cut), Worse, "worse objective"},
		{record(feasible, 100, cut), record(feasible, 200, hurried, cut), Tolerated, "worse objective under a lower limit"},
		{record(optimal, 100), record(feasible, 200, hurried, cut), Tolerated, "worse objective under a lower limit"},
		{record(optimal, 100), record(feasible, 100, cut), Worse, "lost proof"},
		{record(optimal, 100, slow), record(feasible, 101, cut), Tolerated, "lost proof near the limit"},
		{record(optimal, 100, slow), record(feasible, 150, cut), Worse, "worse objective"},
		{record(feasible, 100), record(feasible, 100, cut), Worse, "now cut off"},
		{record(optimal, 100), ended(problems.StatusTimeout), Worse, "lost answer"},
		{record(optimal, 100, slow), ended(problems.StatusTimeout), Tolerated, "lost answer near the limit"},
		{ended(problems.StatusTimeout), record(optimal, 100, slow), Tolerated, "new answer near the limit"},
		{record(optimal, 100, slow), ended(problems.StatusMemout), Worse, "lost answer"},
		{record(optimal, 100, large), ended(problems.StatusMemout), Tolerated, "lost answer near the limit"},
		{ended(problems.StatusTimeout), ended(problems.StatusMemout), Same, ""},
	} {
		was, now := answerOf(test.was), answerOf(test.now)
		if verdict, what := judge(was, now, 0.05, false); verdict != test.verdict || what != test.what {
			t.Errorf("%d: %v to %v gives %d %q, want %d %q", i, was, now, verdict, what, test.verdict, test.what)
		}
	}
}

func TestOneBadRepeatIsARegression(t *testing.T) {
	good := record(problems.StatusOptimal, 5)
	for _, bad := range []results.Record{record(problems.StatusError, 0), record(problems.StatusFeasible, 6), record(problems.StatusFeasible, 5)} {
		if mustCompare(t, sideOf(good), sideOf(good, bad, good), Defaults).Err() == nil {
			t.Errorf("%v passes", answerOf(bad))
		}
	}
}

func TestPairingGoesByContent(t *testing.T) {
	on := func(name, hash string, status problems.Status) results.Record {
		return record(status, 5, func(r *results.Record) { r.Instance, r.InstanceHash = name, hash })
	}
	const ok = problems.StatusOptimal
	was := sideOf(on("a", "1", ok), on("b", "2", ok))
	c := mustCompare(t, was, sideOf(on("renamed", "1", ok), on("b", "3", ok)), Defaults)
	if c.Pairs != 1 || len(c.OnlyOld) != 1 || len(c.OnlyNew) != 1 || c.Err() != nil {
		t.Errorf("%d pairs, only old %v, only new %v: %v", c.Pairs, c.OnlyOld, c.OnlyNew, c.Err())
	}
	if c.Options.RequireAll = true; c.Err() == nil {
		t.Error("a missing case passes RequireAll")
	}
	if mustCompare(t, was, sideOf(on("a", "1", ok), on("c", "4", problems.StatusError)), Defaults).Err() == nil {
		t.Error("a failure on a new instance passes")
	}
	if _, err := Compare(was, sideOf(on("a", "9", ok)), Defaults); !errors.Is(err, ErrNoPairs) {
		t.Errorf("no pairs gives %v", err)
	}
}

func TestWarnings(t *testing.T) {
	was := sideOf(record(problems.StatusOptimal, 5))
	now := sideOf(record(problems.StatusOptimal, 5, func(r *results.Record) { r.CPU, r.TimeLimit = "other", 20 }))
	now.Manifest = results.Manifest{Planned: 2, Workers: 8, MixedBuilds: true}
	all := strings.Join(append(now.Warnings(), mustCompare(t, was, now, Defaults).Warnings()...), "\n")
	for _, want := range []string{"1 of 2 runs", "more than one build", "limits differ", "unlike machines", "workers", "--repeats 3"} {
		if !strings.Contains(all, want) {
			t.Errorf("no %q in\n%s", want, all)
		}
	}
}

func TestPercentHasNoSignedZero(t *testing.T) {
	for ratio, want := range map[float64]string{0.999: "0%", 1.001: "0%", 1.25: "+25%", 0.99: "-1%"} {
		if got := Percent(ratio); got != want {
			t.Errorf("Percent(%g) = %s, want %s", ratio, got, want)
		}
	}
}
