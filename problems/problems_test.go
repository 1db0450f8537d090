package problems

import (
	"errors"
	"math"
	"strings"
	"testing"
)

func order(jobs ...int) Schedule {
	s := make(Schedule, len(jobs))
	for i, j := range jobs {
		s[i].Job = j
	}
	return s
}

func setupCost() *SetupCost {
	return &SetupCost{Cost: 7, Families: []string{"red", "blue"}, Jobs: []SetupCostJob{
		{ID: "a", Time: 3, Deadline: 3}, {ID: "b", Family: 1, Time: 2, Deadline: 9}, {ID: "c", Time: 4, Deadline: 9},
	}}
}

func familyTardy(maxTardy *int64) *FamilyTardy {
	return &FamilyTardy{
		Families: []Family{{ID: "red", Setup: 2, Due: 6, MaxTardy: maxTardy}, {ID: "blue", Setup: 1, Due: 5}},
		Jobs:     []FamilyTardyJob{{Time: 4, Weight: 10}, {Time: 1, Weight: 20}, {Family: 1, Time: 1, Weight: 40}},
	}
}

func batchDelivery() *BatchDelivery {
	return &BatchDelivery{Setup: 2, DeliveryCost: 100, DeliveryTime: 1, Jobs: []BatchDeliveryJob{
		{Time: 3, Weight: 1, Due: 6}, {Time: 1, Weight: 2, Due: 8},
	}}
}

func lateItems() *LateItems {
	return &LateItems{Jobs: []LateItemsJob{
		{Items: 10, Time: 2, Setup: 3, Due: 12, Weight: 1}, {Items: 4, Setup: 1, Due: 12, Weight: 100},
	}}
}

func biasedTardiness() *BiasedTardiness {
	return &BiasedTardiness{Due: 5, Jobs: []BiasedTardinessJob{{Time: 5, Weight: 2, Bias: 12}, {Time: 7, Weight: 3, Bias: 14}}}
}

func wantError(t *testing.T, err error, want string) {
	t.Helper()
	if (err == nil) != (want == "") || err != nil && !strings.Contains(err.Error(), want) {
		t.Errorf("error = %v, want %q", err, want)
	}
}

func TestEvaluate(t *testing.T) {
	for name, c := range map[string]struct {
		in   Instance
		s    Schedule
		want int64
		err  string
	}{
		"two batches":                {setupCost(), order(0, 2, 1), 14, ""},
		"three batches":              {setupCost(), order(0, 1, 2), 21, ""},
		"missed deadline":            {setupCost(), order(1, 0, 2), 0, `job "a" ends at 5 and misses its deadline 3 by 2`},
		"job left out":               {setupCost(), order(0, 2), 0, `leaves out job "b"`},
		"job twice":                  {setupCost(), order(0, 2, 2), 0, `row 3 of the schedule repeats job "c"`},
		"no such job":                {setupCost(), order(0, -1), 0, "job index -1"},
		"ends on its due date":       {familyTardy(nil), order(0, 1, 2), 60, ""},
		"each change sets up":        {familyTardy(nil), order(1, 2, 0), 10, ""},
		"within the tardy limit":     {familyTardy(new(int64(1))), order(2, 1, 0), 10, ""},
		"past the tardy limit":       {familyTardy(new(int64(1))), order(2, 0, 1), 0, "limit of 1 tardy"},
		"waits for its batch":        {batchDelivery(), Schedule{{Job: 0, Batch: 1}, {Job: 1, Batch: 1}}, 101, ""},
		"late by the delivery time":  {batchDelivery(), Schedule{{Job: 0, Batch: 1}, {Job: 1, Batch: 2}}, 202, ""},
		"no batch numbers":           {batchDelivery(), order(0, 1), 0, "row 1 of the schedule has batch 0"},
		"a batch number skipped":     {batchDelivery(), Schedule{{Job: 0, Batch: 1}, {Job: 1, Batch: 3}}, 0, "has batch 3"},
		"part of a sublot is late":   {lateItems(), Schedule{{Job: 1, Items: 4}, {Job: 0, Items: 10}}, 6, ""},
		"instant items on time":      {lateItems(), Schedule{{Job: 0, Items: 4}, {Job: 1, Items: 4}, {Job: 0, Items: 6}}, 6, ""},
		"each sublot sets up":        {lateItems(), Schedule{{Job: 0, Items: 1}, {Job: 0, Items: 9}, {Job: 1, Items: 4}}, 407, ""},
		"items missing":              {lateItems(), Schedule{{Job: 1, Items: 4}, {Job: 0, Items: 9}}, 0, "9 of the 10 items"},
		"too many items":             {lateItems(), Schedule{{Job: 1, Items: math.MaxInt64}}, 0, "4 are left"},
		"an empty sublot":            {lateItems(), Schedule{{Job: 1}}, 0, "needs at least 1"},
		"no bias on the due date":    {biasedTardiness(), order(0, 1), 14 + 3*7, ""},
		"the straddling job is late": {biasedTardiness(), order(1, 0), 14 + 3*2 + 12 + 2*7, ""},
		"setups past the horizon": {
			&LateItems{Jobs: []LateItemsJob{{Items: 3, Setup: MaxValue / 2}}},
			Schedule{{Items: 1}, {Items: 1}, {Items: 1}}, 0, "row 3 of the schedule ends after",
		},
	} {
		t.Run(name, func(t *testing.T) {
			wantError(t, c.in.Validate(), "")
			e, err := c.in.Evaluate(c.s)
			wantError(t, err, c.err)
			var now, cost int64
			for _, slot := range e.Slots {
				if slot.Start != now {
					t.Errorf("slot %+v does not start at %d", slot, now)
				}
				now, cost = slot.End, cost+slot.Cost
			}
			if e.Objective != c.want || cost != c.want {
				t.Errorf("objective %d from slots that cost %d, want %d", e.Objective, cost, c.want)
			}
		})
	}
}

func TestValidate(t *testing.T) {
	const half = MaxValue/2 + 1
	red := []string{"red"}
	for want, in := range map[string]Instance{
		"jobs: the instance has no jobs":   &SetupCost{},
		`jobs[1].id: duplicate id "2"`:     &SetupCost{Families: red, Jobs: []SetupCostJob{{ID: "2"}, {}}},
		`families[1].id: duplicate id`:     &SetupCost{Families: []string{"a", "a"}, Jobs: []SetupCostJob{{}}},
		"jobs[0].family: unknown family":   &FamilyTardy{Jobs: []FamilyTardyJob{{}}},
		"jobs[0].d: -1 is negative":        &SetupCost{Families: red, Jobs: []SetupCostJob{{Deadline: -1}}},
		"d: 9223372036854775807 is above":  &BiasedTardiness{Due: math.MaxInt64, Jobs: []BiasedTardinessJob{{}}},
		"jobs[1].p: with":                  &SetupCost{Families: red, Jobs: []SetupCostJob{{Time: half}, {Time: half}}},
		"setup_cost: with":                 &SetupCost{Cost: half, Families: red, Jobs: []SetupCostJob{{}, {}}},
		"families[0].setup: with":          &FamilyTardy{Families: []Family{{Setup: half}}, Jobs: []FamilyTardyJob{{}, {}}},
		"families[0].max_tardy: -1":        familyTardy(new(int64(-1))),
		"delivery_cost: with":              &BatchDelivery{DeliveryCost: half, Jobs: []BatchDeliveryJob{{}, {}}},
		"jobs[0].items: a job needs":       &LateItems{Jobs: []LateItemsJob{{}}},
		"jobs[0].p: with 4294967296":       &LateItems{Jobs: []LateItemsJob{{Items: 1 << 32, Time: 1 << 32}}},
		"jobs[0].w: with 2147483648 here ": &BiasedTardiness{Jobs: []BiasedTardinessJob{{Time: 1 << 31, Weight: 1 << 31}}},
	} {
		err := in.Validate()
		if _, ok := errors.AsType[*FieldError](err); !ok || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("error = %v, want %q", err, want)
		}
	}
}

func TestFeasible(t *testing.T) {
	tight := setupCost()
	tight.Jobs[2].Deadline = 6
	wantError(t, tight.Feasible(), `job "c" ends at 7 and misses its deadline 6 by 1`)
	wantError(t, setupCost().Feasible(), "")
	wantError(t, familyTardy(new(int64(1))).Feasible(), "")
	wantError(t, familyTardy(new(int64(0))).Feasible(), `job "1" ends at 7`)
}

func TestCheckRefutesFalseClaims(t *testing.T) {
	for want, sol := range map[string]Solution{
		"":                        {Status: StatusOptimal, Schedule: order(0, 2, 1), Objective: 14, LowerBound: 14},
		"claims objective 7":      {Status: StatusFeasible, Schedule: order(0, 2, 1), Objective: 7},
		"claims lower bound 15":   {Status: StatusFeasible, Schedule: order(0, 2, 1), Objective: 14, LowerBound: 15},
		"has a feasible schedule": {Status: StatusInfeasible},
		"leaves out":              {Status: StatusOptimal},
	} {
		_, err := Check(setupCost(), sol)
		wantError(t, err, want)
	}
}

func TestGuaranteeHolds(t *testing.T) {
	for _, c := range []struct {
		g                  Guarantee
		objective, optimum int64
		want               bool
	}{
		{Guarantee{Factor: 1.15}, 115, 100, true}, // the float64 is below 1.15
		{Guarantee{Factor: 1.15}, 116, 100, false},
		{Guarantee{Factor: 2}, 0, 0, true},
		{Guarantee{Factor: 2}, 1, 0, false},
		{Guarantee{Factor: 1.5}, 15e14 + 1, 1e15, false},
		{Guarantee{Factor: 1}, 1<<60 + 1, 1 << 60, false},
		{Guarantee{Factor: 0.5, Offset: 10}, 12, 4, true},
		{Guarantee{Factor: 0.5, Offset: 10}, 13, 4, false},
	} {
		if got := c.g.Holds(c.objective, c.optimum); got != c.want {
			t.Errorf("%+v.Holds(%d, %d) = %v", c.g, c.objective, c.optimum, got)
		}
	}
}
