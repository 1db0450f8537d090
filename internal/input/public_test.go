package input

import (
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"github.com/schedbench/schedbench/internal/instance"
	"github.com/schedbench/schedbench/problems"
)

// One knapsack in three formats: capacity 5, total profit 12, best profit 9.
const (
	pisingerSample    = "3 5\r\n3 2\r\n4 2\r\n5 3\r\n0 1 1\r\n"
	jookenSample      = "3\n0 3 2\n1 4 2\n2 5 3\n5\n"
	pisingerCSVSample = "small_1\nn 3\nc 5\nz 9\ntime 0.00\n1,3,2,0\n2,4,2,1\n3,5,3,1\n-----\n\n"
	schSample         = " 2\n 2\n 20 4 5\n 6 1 15\n 1\n 10 1 2\n"
)

func sameInstance(t *testing.T, got instance.Item, wantJSON string) {
	t.Helper()
	if want := mustRead(t, "want.json", wantJSON).Instance; !reflect.DeepEqual(got.Instance, want) {
		t.Errorf("got  %+v\nwant %+v", got.Instance, want)
	}
}

func TestKnapsackFormats(t *testing.T) {
	for problem, want := range map[string]string{
		"family-tardy":     `"families":[{"id":"due 5","setup":0,"d":5}],"jobs":[{"family":"due 5","p":2,"w":3},{"family":"due 5","p":2,"w":4},{"family":"due 5","p":3,"w":5}]`,
		"batch-delivery":   `"setup":0,"delivery_cost":0,"jobs":[{"p":2,"w":3,"d":5},{"p":2,"w":4,"d":5},{"p":3,"w":5,"d":5}]`,
		"late-items":       `"jobs":[{"items":1,"setup":0,"p":2,"w":3,"d":5},{"items":1,"setup":0,"p":2,"w":4,"d":5},{"items":1,"setup":0,"p":3,"w":5,"d":5}]`,
		"biased-tardiness": `"d":5,"jobs":[{"p":2,"w":0,"u":3},{"p":2,"w":0,"u":4},{"p":3,"w":0,"u":5}]`,
	} {
		for _, sample := range []string{pisingerSample, jookenSample, pisingerCSVSample} {
			item := mustRead(t, "knap", sample, "problem="+problem)
			sameInstance(t, item, `{"problem":"`+problem+`",`+want+`}`)
			if known := sample == pisingerCSVSample; known != (item.Optimum != nil) || known && *item.Optimum != 3 {
				t.Errorf("%s: optimum %v", problem, item.Optimum)
			}
		}
	}
}

func TestOptimaBesideTheFile(t *testing.T) {
	dir := t.TempDir()
	read := func(optima string) ([]instance.Item, error) {
		for name, text := range map[string]string{"f_0.2.in": jookenSample, "optima.csv": optima} {
			if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o600); err != nil {
				t.Fatal(err)
			}
		}
		return ReadFile(filepath.Join(dir, "f_0.2.in"), Options{})
	}
	for optima, want := range map[string]*int64{
		"name,optimum\nother,1\nf_0.2.in,9\n": new(int64(3)),
		"\uFEFFname;optimum\r\nf_0.2;9\r\n":   new(int64(3)),
		"name,optimum\nf_0.2.in,-1\n":         nil,
		"name,optimum\nother,9\n":             nil,
	} {
		if items, err := read(optima); err != nil || !reflect.DeepEqual(items[0].Optimum, want) {
			t.Errorf("%q: %v, %v", optima, items, err)
		}
	}
	for optima, want := range map[string]string{
		"f_0.2.in,13\n":          "above the total profit 12",
		"f_0.2.in,x\n":           `optima.csv:1: the optimum "x"`,
		"f_0.2.in,9\nf_0.2,8\n":  "optima.csv:2: a second optimum",
		"name\nf_0.2.in,9,max\n": "each row must be",
	} {
		_, err := read(optima)
		wantError(t, err, want)
	}
}

func TestORLibrary(t *testing.T) {
	sameInstance(t, mustRead(t, "wt2.txt", "1 2 3 4 5 6\n7 8 9 10\n11 11", "instance=2"),
		`{"problem":"family-tardy","families":[{"id":"due 11","setup":0,"d":11}],"jobs":[{"family":"due 11","p":7,"w":9},{"family":"due 11","p":8,"w":10}]}`)
	const want = `{"problem":"biased-tardiness","d":15,"jobs":[{"p":20,"w":5},{"p":6,"w":15}]}`
	sameInstance(t, mustRead(t, "sch.txt", schSample, "instance=1", "h=0.6"), want)
	sameInstance(t, mustRead(t, "sch.txt", schSample, "instance=sch-1-h0.6"), want)
	// In floating point 0.29 × 100 is just under 29.
	if due := mustRead(t, "sch", "1\n1\n100 1 1\n", "h=0.29").Instance.(*problems.BiasedTardiness).Due; due != 29 {
		t.Errorf("due date %d, want 29", due)
	}
}

func TestPublicErrors(t *testing.T) {
	for _, c := range [][]string{
		{"3 5\n3 2\n4 2\n", "f:3: the file ends after 2 of 3 jobs"},
		{"1 5\n3 2\n4 2\n", "f:3: after the 1 items, expected nothing or a solution line"},
		{"2 5\n3 2\n4 -2\n", "f:3: -2 is negative"},
		{"2 5\n3 2\n4 2.5\n", `f:3: "2.5" is not an integer`},
		{"2 5\n3 4000000000000000000\n4 4000000000000000000\n", "f:3: with 4000000000000000000 here the total time"},
		{"99999999999 5\n3 2\n", "more than the limit"},
		{"2\n0 3 2\n1 4\n5\n", `f:3: expected "id PROFIT SIZE", found "1 4"`},
		{"1\n0 3 2\n", `the file ends where a line "CAPACITY" should follow`, "format=jooken"},
		{jookenSample, "cannot be read as setup-cost", "problem=setup-cost"},
		{jookenSample, "--h is for sch files, but this file's format is jooken", "h=0.2"},
		{strings.Replace(pisingerCSVSample, "n 3", "n 2", 1), `f:8: expected "-----"`},
		{pisingerCSVSample, "there is no instance 2", "instance=2"},
		{pisingerCSVSample, `did you mean "small_1"`, "instance=small1"},
		{schSample + "5\n", "f:7: found \"5\" after the last instance"},
		{"1 2 3 4 5 6 7 8 9 10 11 12", "give --jobs"},
		{"1 2 3 4", "4 numbers do not divide into instances of 1 jobs", "jobs=1"},
	} {
		_, err := Read("f", []byte(c[0]), optionsOf(t, c[2:]...))
		wantError(t, err, c[1])
	}
}
