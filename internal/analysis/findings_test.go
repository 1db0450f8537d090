package analysis_test

import (
	"fmt"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/schedbench/schedbench/internal/analysis"
	"github.com/schedbench/schedbench/internal/analysis/analysistest"
	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/results"
)

const (
	optimal    = problems.StatusOptimal
	feasible   = problems.StatusFeasible
	infeasible = problems.StatusInfeasible
	timeout    = problems.StatusTimeout
)

type (
	change  = func(*results.Record)
	records = []results.Record
)

var run = analysistest.Record

func bound(x int64) change     { return func(r *results.Record) { r.LowerBound = x } }
func known(x int64) change     { return func(r *results.Record) { r.KnownOptimum = &x } }
func seconds(x float64) change { return func(r *results.Record) { r.Seconds = x } }
func eps(x float64) change     { return func(r *results.Record) { r.Eps = x } }
func cutOff(r *results.Record) { r.CutOff = true }
func cents(r *results.Record)  { r.CostDecimals = 2 }

func promise(factor float64, offset int64) change {
	return func(r *results.Record) { r.Guarantee = &problems.Guarantee{Factor: factor, Offset: offset} }
}

func write(t *testing.T, rs ...results.Record) string {
	return analysistest.Write(t, results.Manifest{}, slices.Values(rs))
}

func TestFindingsAndReferences(t *testing.T) {
	const huge = 1 << 60
	for name, c := range map[string]struct {
		records            records
		reference, finding string
	}{
		"a proof":              {records{run("i", "a", optimal, 10), run("i", "b", feasible, 15, promise(1.5, 0))}, "proven optimum 10", ""},
		"a bound that is met":  {records{run("i", "a", timeout, 0, bound(10)), run("i", "b", feasible, 10)}, "proven optimum 10", ""},
		"the best bound":       {records{run("i", "a", feasible, 30, bound(8), promise(1.1, 0)), run("i", "b", timeout, 0, bound(9))}, "lower bound 9", ""},
		"no bound":             {records{run("i", "a", feasible, 30)}, "none 0", ""},
		"a cost of 0":          {records{run("i", "a", feasible, 0)}, "proven optimum 0", ""},
		"a published optimum":  {records{run("i", "a", optimal, 7, known(7))}, "published optimum 7", ""},
		"infeasible":           {records{run("i", "a", infeasible, 0), run("i", "b", problems.StatusNone, 0)}, "infeasible 0", ""},
		"no promise cut off":   {records{run("i", "a", optimal, 10), run("i", "b", feasible, 99, promise(1, 0), cutOff)}, "proven optimum 10", ""},
		"an offset":            {records{run("i", "a", optimal, 10), run("i", "b", feasible, 15, promise(1, 5))}, "proven optimum 10", ""},
		"a failed run's bound": {records{run("i", "a", problems.StatusInvalid, 0, bound(5))}, "none 0", "failed run: a on i: invalid"},
		"a broken guarantee": {
			records{run("i", "a", feasible, 10), run("i", "b", feasible, 16, promise(1.5, 0), eps(0.5))}, "none 0",
			"broken guarantee: b ε=0.5 on i: its schedule costs 16, above 1.5 × optimum: a has a schedule of cost 10",
		},
		"a broken guarantee at 0": {
			records{run("i", "a", optimal, 0), run("i", "b", feasible, 1, promise(100, 0))}, "proven optimum 0", "broken guarantee: b",
		},
		"a false proof": {
			records{run("i", "a", optimal, 1050, bound(1050), cents), run("i", "b", feasible, 1000, bound(900), cents)}, "lower bound 900",
			"contradiction: a on i: it claims that 10.50 is optimal, but b has a schedule of cost 10.00",
		},
		"a false proof past float64": {
			records{run("i", "a", optimal, huge+1), run("i", "b", optimal, huge)}, fmt.Sprint("proven optimum ", huge), "contradiction: a",
		},
		"a false bound": {
			records{run("i", "a", timeout, 0, bound(11)), run("i", "b", feasible, 10)}, "none 0", "it claims the lower bound 11",
		},
		"a false infeasibility": {
			records{run("i", "a", infeasible, 0), run("i", "b", feasible, 10)}, "none 0", "it claims that no schedule exists",
		},
		"above a known optimum": {records{run("i", "a", optimal, 8, known(7))}, "published optimum 7", "but the known optimum is 7"},
		"below a known optimum": {records{run("i", "a", feasible, 6, known(7))}, "none 0", "costs 6, below the known optimum 7"},
	} {
		t.Run(name, func(t *testing.T) {
			d := analysistest.Load(t, results.Manifest{}, c.records...)
			if r := d.Origins[0].Instances[0].Reference; fmt.Sprint(r.Kind, " ", r.Value) != c.reference {
				t.Errorf("the reference is %v, want %s", r, c.reference)
			}
			if err := d.Findings.Err(); (err == nil) != (c.finding == "") || err != nil && (len(d.Findings.List) != 1 || !strings.Contains(err.Error(), c.finding)) {
				t.Errorf("found %v, want %q", err, c.finding)
			}
			slices.Reverse(c.records)
			if audit, err := analysis.Audit(write(t, c.records...)); err != nil || !reflect.DeepEqual(audit, d.Findings) {
				t.Errorf("the audit finds %v, %v, but the report %v", audit.List, err, d.Findings.List)
			}
		})
	}
}

func TestAuditCountsWhatItDoesNotName(t *testing.T) {
	var rs records
	for i := range 25 {
		rs = append(rs, run(fmt.Sprint(i), "a", problems.StatusError, 0))
	}
	findings, err := analysis.Audit(write(t, rs...))
	if err != nil {
		t.Fatal(err)
	}
	if text := findings.Err().Error(); !strings.HasPrefix(text, "25 failed runs, 0 broken") || !strings.Contains(text, "and 15 more") {
		t.Error(text)
	}
}
