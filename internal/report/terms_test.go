package report

import (
	"slices"
	"strings"
	"testing"

	"github.com/schedbench/schedbench/internal/analysis"
	"github.com/schedbench/schedbench/internal/analysis/analysistest"
	"github.com/schedbench/schedbench/results"
)

// Of a revenue of 100, a schedule worth 80.00 was published, and a bound of 90.00.
func TestRevenueIsMaximised(t *testing.T) {
	oas := func(r *results.Record) {
		r.Set, r.CostDecimals, r.ValueOffset, r.Maximised = "oas", 3, 100_000, true
		r.BestKnown, r.BestKnownBound = new(int64(20_010)), new(int64(9_990))
	}
	dir := analysistest.Write(t, results.Manifest{}, slices.Values([]results.Record{
		run("1", "a", feasible, 24_000, oas), run("2", "a", optimal, 20_004, oas), run("3", "a", feasible, 19_993, oas),
		run("4", "a", feasible, 12_000, oas), run("5", "a", feasible, 8_000, oas),
	}))
	r := New(t.Context(), must(analysis.Load(t.Context(), []string{dir}, analysis.Selection{})), nil)
	values := csvOf(t, r.publishedValues())
	for _, want := range []string{"best known,a revenue,", "80.000,76.000,5,worse", "79.996,0,matches", "80.007,0,matches", "88.000,-10,better", "92.000,-15,beyond the published bound"} {
		if !strings.Contains(values, want) {
			t.Errorf("no %q in\n%s", want, values)
		}
	}
	var text strings.Builder
	if err := r.WriteAllText(&text); err != nil {
		t.Fatal(err)
	}
	got := strings.Join(strings.Fields(text.String()), " ")
	if !strings.Contains(got, "match 2, beat 2 and miss 1") || !strings.Contains(got, "weak and second-hand") || strings.Contains(got, "New best") {
		t.Error(got)
	}
}
