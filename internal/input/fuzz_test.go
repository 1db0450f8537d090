package input

import (
	"bytes"
	"reflect"
	"testing"

	"github.com/schedbench/schedbench/internal/input/instjson"
	"github.com/schedbench/schedbench/internal/input/solution"
	"github.com/schedbench/schedbench/internal/instance"
)

// FuzzRead: whatever is accepted is valid, and survives a trip through JSON.
func FuzzRead(f *testing.F) {
	for _, sample := range append([]string{pisingerSample, jookenSample, pisingerCSVSample, schSample, deliveryTable}, jsonSamples...) {
		f.Add([]byte(sample), uint8(0))
	}
	for _, c := range tableVariants() {
		f.Add([]byte(c[0]), uint8(1))
	}
	for _, c := range tableErrors {
		f.Add([]byte(c[0]), uint8(0))
	}
	for _, table := range []string{
		"job,p,A,B,C\nA,1,0,1,2\nB,2,3,0,4\nC,3,5,6,0\n", "from,to,min,cost\na,b,1,2\nb,a,3,4\n", "3\n0 1 2\n3 0 4\n5 6 0\n", "a b\na 0 1\nb 2 0\n",
		"job,line,qty,units/h,due,deadline,after\na,x,5,3,1h 5m,9,\nb,x,6,2,,,a\nc,y,1,1,2,,\n", `{"jobs":[{"name":"a","duration":1,"due":2,"after":[]}]}`,
	} {
		f.Add([]byte(table), uint8(0))
	}
	choices := [][]string{
		nil, {"start=2026-03-01", "time_unit=hours"}, {"problem=biased-tardiness"}, {"problem=late-items", "due=5", "round=1"},
		{"column=p=x", "decimal=comma", "delivery_cost=1"}, {"format=wt", "jobs=2"}, {"format=sch"}, {"format=pisinger-csv"}, {"format=wt"},
	}
	f.Fuzz(func(t *testing.T, data []byte, choice uint8) {
		items, err := Read("f", data, optionsOf(t, choices[int(choice)%len(choices)]...))
		if err == nil && len(items) == 0 {
			t.Fatal("neither an instance nor an error")
		}
		for _, item := range items {
			if err := item.Instance.Validate(); err != nil {
				t.Fatal(err)
			}
			var out bytes.Buffer
			if err := instjson.Write(&out, item); err != nil {
				t.Fatal(err)
			}
			if again := mustRead(t, "f.json", out.String()); !reflect.DeepEqual(again.Instance, item.Instance) {
				t.Fatalf("it changed in\n%s", &out)
			}
		}
	})
}

// FuzzReadSolution: whatever is accepted passes the check.
func FuzzReadSolution(f *testing.F) {
	f.Add([]byte(`{"status":"optimal","objective":3.5,"lower_bound":1,"figures":{"a":1},"cut_off":true,` + oneBatch + `}`))
	f.Add([]byte(`{"schedule":[{"job":"a","items":4,"start":0,"end":11},{"job":"a","items":6}]}`))
	items := []instance.Item{mustRead(f, "jobs.csv", deliveryTable), mustRead(f, "in.json", jsonSamples[4])}
	f.Fuzz(func(t *testing.T, data []byte) {
		for _, item := range items {
			if sol, err := solution.Read("s", data, item); err == nil {
				if _, err := item.Check(sol); err != nil || sol.LowerBound < 0 {
					t.Fatalf("%+v: %v", sol, err)
				}
			}
		}
	})
}
