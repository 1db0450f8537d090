package solvertest

import (
	"reflect"
	"testing"

	"github.com/schedbench/schedbench/problems"
)

func TestEachVisitsEverySchedule(t *testing.T) {
	for want, in := range map[int]problems.Instance{
		24: &problems.BiasedTardiness{Jobs: make([]problems.BiasedTardinessJob, 4)},
		// 4! orders, each cut in 2³ ways.
		192: &problems.BatchDelivery{Jobs: make([]problems.BatchDeliveryJob, 4)},
		// aab, aba and baa, and two of them again with a single sublot aa.
		5: &problems.LateItems{Jobs: []problems.LateItemsJob{{Items: 2}, {Items: 1}}},
	} {
		got := 0
		if Each(in, func(problems.Evaluation) { got++ }); got != want {
			t.Errorf("%s has %d schedules, want %d", in.Kind(), got, want)
		}
	}
}

func TestSublotSearchAgreesWithEnumeration(t *testing.T) {
	for seed := range uint64(300) {
		in := Sized(problems.KindLateItems, seed, Size{Jobs: 3, Items: 2, Time: 4, Cost: 9})
		want := Infeasible
		Each(in, func(e problems.Evaluation) { want = min(want, e.Objective) })
		if got := Optimum(in); got != want {
			t.Fatalf("optimum %d, want %d, of %+v", got, want, in)
		}
	}
}

func TestRandomCoversTheCorners(t *testing.T) {
	for _, kind := range problems.Kinds() {
		var zero, huge, infeasible int
		for seed := range uint64(300) {
			in := Random(kind, seed)
			optimum := Optimum(in)
			if (optimum == Infeasible) != (in.Feasible() != nil) || !reflect.DeepEqual(in, Random(kind, seed)) {
				t.Fatalf("%s, seed %d: optimum %d, but Feasible says %v, or the draw changed", kind, seed, optimum, in.Feasible())
			}
			switch {
			case optimum == 0:
				zero++
			case optimum == Infeasible:
				infeasible++
			case optimum > problems.MaxValue/16:
				huge++
			}
		}
		constrained := kind == problems.KindSetupCost || kind == problems.KindFamilyTardy
		if zero == 0 || zero > 120 || huge == 0 || constrained != (infeasible > 0) {
			t.Errorf("%s: %d optima are zero, %d huge and %d infeasible", kind, zero, huge, infeasible)
		}
	}
}

func TestVerifyRefutes(t *testing.T) {
	in := &problems.BiasedTardiness{Due: 1, Jobs: []problems.BiasedTardinessJob{{Time: 1, Bias: 5}, {Time: 1, Bias: 2}}}
	poor := problems.Schedule{{Job: 1}, {Job: 0}}
	for name, sol := range map[string]problems.Solution{
		"false proof":      {Status: problems.StatusOptimal, Schedule: poor, Objective: 5, LowerBound: 5},
		"broken guarantee": {Status: problems.StatusFeasible, Schedule: poor, Objective: 5},
		"false objective":  {Status: problems.StatusFeasible, Schedule: poor, Objective: 2},
		"bound at a limit": {Status: problems.StatusTimeout, LowerBound: 3},
		"not infeasible":   {Status: problems.StatusInfeasible},
		"no status":        {},
	} {
		if Verify(in, sol, 2, problems.Guarantee{Factor: 2}) == nil {
			t.Errorf("%s passes", name)
		}
	}
	sol := problems.Solution{Status: problems.StatusFeasible, Schedule: poor, Objective: 5}
	if err := Verify(in, sol, 2, problems.Guarantee{Factor: 2.5}); err != nil {
		t.Error(err)
	}
}
