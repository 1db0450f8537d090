package instjson

import (
	"reflect"
	"strings"
	"testing"

	"github.com/schedbench/schedbench/internal/instance"
	"github.com/schedbench/schedbench/internal/instance/schema"
	"github.com/schedbench/schedbench/internal/instance/schema/schematest"
	"github.com/schedbench/schedbench/internal/textfile"
	"github.com/schedbench/schedbench/problems"
)

func written(t *testing.T, in problems.Instance) string {
	t.Helper()
	var out strings.Builder
	if err := Write(&out, instance.Item{Instance: in}); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func read(text string) (problems.Instance, error) {
	items, err := Read(textfile.File{Name: "x.json", Text: []byte(text)}, "")
	if err != nil {
		return nil, err
	}
	return items[0].Instance, nil
}

func TestUnusedFieldsAreNotWritten(t *testing.T) {
	const want = `{"problem":"weighted-tardiness","families":[
{"id":"red","setup":2},
{"id":"blue","setup":1}
],"setup_matrix":[
[0,5],
[3,0]
],"jobs":[
{"id":"a","family":"red","p":5,"r":6,"d":0,"w":2},
{"id":"2","family":"blue","p":4,"r":0,"d":-4,"w":1},
{"id":"c","family":"red","p":3,"r":0,"d":9,"w":1}
]}
`
	if got := written(t, schematest.Released()); got != want {
		t.Errorf("got\n%swant\n%s", got, want)
	}
}

func TestZeroSetupBesideAFamily(t *testing.T) {
	for extra, replaces := range map[string]bool{
		``: false, `"own_setups":false,`: false, `"setup_matrix":[[0]],`: false,
		`"own_setups":true,`: true, `"downtime":[[1,2]],`: true,
	} {
		in, err := read(`{"problem":"tardy-jobs",` + extra + `"families":[{"id":"f","setup":3}],"jobs":[{"family":"f","p":1,"d":1,"setup":0}]}`)
		if err != nil || replaces != (in.(*problems.Sequencing).Jobs[0].OwnSetup != nil) {
			t.Errorf("with %s: %+v, %v", extra, in, err)
		}
	}
}

func TestLaterFieldsReadBack(t *testing.T) {
	var text string
	for _, in := range schematest.Mixes() {
		text = written(t, in)
		back, err := read(text)
		if err != nil || !reflect.DeepEqual(back, in) {
			t.Fatalf("%sreads as %+v, %v", text, back, err)
		}
	}
	const want = `{"problem":"total-cost","resumable":false,"setup_after_release":true,"downtime":[[8,36028797018963968],[0,2]],"families":[
{"id":"red","setup":2},
{"id":"blue","setup":1,"closing_setup":1}
],"setup_cost_matrix":[
[0,0],
[0,0]
],"jobs":[
{"id":"a","family":"red","p":5,"r":6,"w":2,"e":0,"reject_cost":0,"after":["c","2"]},
{"id":"2","family":"blue","p":4,"r":0,"d":-4,"w":1,"e":0,"deadline":0,"setup":0},
{"id":"c","family":"red","p":3,"r":0,"d":9,"w":1,"e":0,"after":["2"]}
]}
`
	if text != want {
		t.Errorf("got\n%swant\n%s", text, want)
	}
}

func TestDefaultsMayBeSpelledOut(t *testing.T) {
	got, err := read(`{"problem":"total-cost", "resumable":true, "setup_after_release":false, "downtime":[], "setup_cost_matrix":null,
		"jobs":[{"p":1, "setup":2, "d":null, "deadline":null, "after":[]}]}`)
	want := &problems.Sequencing{Objective: problems.KindTotalCost, Jobs: []problems.SequencingJob{{Time: 1, Setup: 2, Weight: 1, NoDue: true}}}
	if err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v, %v; want %+v", got, err, want)
	}
}

func TestFaultsOfLaterFieldsHavePlaceAndCause(t *testing.T) {
	for _, c := range []struct{ ofInstance, ofJob, want string }{
		{ofInstance: `"resumable":0,`, want: `2:13: resumable must be true or false, not 0`},
		{ofInstance: `"resumeable":true,`, want: `2:1: unknown key "resumeable"`},
		{ofInstance: `"downtime":3,`, want: `2:12: downtime must be a list, not 3`},
		{ofInstance: `"downtime":[3,4],`, want: `2:13: an entry of downtime must be a pair [start, end], not 3`},
		{ofInstance: `"downtime":[[3,4,5]],`, want: `2:13: an entry of downtime must be a pair [start, end], not [3,4,5]`},
		{ofInstance: `"downtime":[[4,3]],`, want: `2:16: downtime: this interval ends at 3, before its start 4`},
		{ofInstance: `"downtime":[[-1,3]],`, want: `2:14: downtime: -1 is negative`},
		{ofInstance: `"downtime":[[1,null]],`, want: `2:16: downtime must be a number, not null`},
		{ofInstance: `"downtime":[[1,2.5]],`, want: `2:16: downtime: 2.5 is not an integer`},
		{ofInstance: `"downtime":[` + strings.Repeat("[1,2],", schema.MaxIntervals) + `[1,2]],`, want: `2:12: downtime: 100001 intervals are more than`},
		{ofInstance: `"setup_cost_matrix":[[0,1]],`, want: `2:21: setup_cost_matrix has 1 rows, but needs 2: one for each job`},
		{ofInstance: `"setup_cost_matrix":[[0,1],[1]],`, want: `2:28: this row of setup_cost_matrix has 1 entries, but needs 2`},
		{ofJob: `,"deadline":-1`, want: `4:13: deadline: -1 is negative`},
		{ofJob: `,"after":"a"`, want: `4:10: after must be a list, not "a"`},
		{ofJob: `,"after":[null]`, want: `4:11: an entry of after must be text, not null`},
		{ofJob: `,"after":["z"]`, want: `4:11: after: unknown job "z"`},
		{ofJob: `,"after":[` + strings.Repeat("1,", schema.MaxLinks) + `1]`, want: `4:10: after: with this list the jobs have more than the limit`},
		{ofJob: `,"after":[3]},{"p":1,"after":[2]`, want: `4:10: jobs[1].after: the jobs form a cycle: "2" after "3" after "2"`},
		{ofJob: `,"after":[2]`, want: `4:11: after: the job "2" names itself`},
		{ofJob: `,"after":["a","a"]`, want: `4:15: after: the job "a" is named twice`},
	} {
		_, err := read(`{"problem":"total-cost",` + "\n" + c.ofInstance + "\n" + `"jobs":[{"id":"a","p":1},{"p":2` + "\n" + c.ofJob + "}]}")
		if err == nil || !strings.HasPrefix(err.Error(), "x.json:"+c.want) {
			t.Errorf("got %v\nwant x.json:%s", err, c.want)
		}
	}
}
