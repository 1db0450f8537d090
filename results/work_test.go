package results

import (
	"reflect"
	"strings"
	"testing"

	"github.com/schedbench/schedbench/problems"
)

func TestWorkSurvivesJSON(t *testing.T) {
	for _, decimals := range []int{0, 2} {
		want := Record{
			Params: Params{}, Status: problems.StatusFeasible, Objective: new(int64(700)), CostDecimals: decimals,
			Work: 2.000001, WorkUnits: 1, WorkLimit: 2, CutOff: true, CutBy: problems.LimitWork,
			Progress: []Improvement{{Seconds: 0.5, LowerBound: 100}, {Seconds: 1, Objective: new(int64(700)), LowerBound: 100, Work: 0.75}},
		}
		line, err := want.MarshalJSON()
		if err != nil || !strings.Contains(string(line), `"progress_work":[0,0.75]`) {
			t.Fatalf("%s, %v", line, err)
		}
		var got Record
		err = got.UnmarshalJSON(line)
		got.Params = Params{}
		if err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("%s gave %+v, %v", line, got, err)
		}
		if got.UnmarshalJSON([]byte(strings.Replace(string(line), "[0,0.75]", "[0]", 1))) == nil {
			t.Error("lists of different lengths were accepted")
		}
	}
}
