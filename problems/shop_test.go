package problems

import (
	"errors"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/schedbench/schedbench/internal/instance/schema"
)

// threeOrders has a least cost of 19: a ends at 6, b at 16, and c is left out.
func threeOrders() *Sequencing {
	return &Sequencing{
		Objective: KindTotalCost, Downtime: []Interval{{8, 12}}, After: [][]int{nil, {0}, nil},
		Families: []SequencingFamily{{ID: "red", Setup: 1, SetupCost: 4}, {ID: "blue", Setup: 2, SetupCost: 6}},
		Jobs: []SequencingJob{
			{ID: "a", Time: 5, Due: 6, Weight: 3},
			{ID: "b", Family: 1, Time: 4, Due: 14, Weight: 1, Deadline: new(int64(20))},
			{ID: "c", Time: 3, Due: 9, Weight: 2, RejectCost: new(int64(7))},
		},
	}
}

func TestTotalCostIsSplitIntoItsParts(t *testing.T) {
	in := threeOrders()
	e, err := in.Evaluate(order(0, 1))
	if want := (CostParts{Tardiness: 2, Changeover: 10, Rejection: 7}); err != nil || e.Objective != 19 || e.Parts != want || !slices.Equal(e.Rejected, []int{2}) {
		t.Errorf("%+v, %v", e, err)
	}

	in.SetupCostMatrix = [][]int64{{0, 100}, {200, 0}}
	in.Families[0].ClosingCost = 1000
	in.Jobs[0].OwnSetup = new(int64(0))
	in.Jobs[0].Earliness = 5
	in.Jobs[1].LateCost = 30
	in.Jobs[2].Holding = 2
	e, err = in.Evaluate(Schedule{{Job: 0, End: 5}, {Job: 1, End: 15}, {Job: 2, End: 19}})
	want := CostParts{Tardiness: 1 + 20, Earliness: 5, Late: 30, Holding: 38, Changeover: 4 + 100 + 200 + 1000}
	if errors.Join(err, in.Validate()) != nil || e.Parts != want || e.Objective != 1398 || e.Slots[2].Cost != 20+38+200+1000 {
		t.Errorf("%+v, %v", e, err)
	}
}

func TestClosingSetupPausesAndCountsInMakespan(t *testing.T) {
	in := &Sequencing{Objective: KindMakespan, Downtime: []Interval{{6, 10}}, Jobs: []SequencingJob{{Time: 2, ClosingSetup: 1}, {Time: 3, ClosingSetup: 2}}}
	for want, s := range map[int64]Schedule{11: order(0, 1), 6: order(1, 0)} {
		if e, err := in.Evaluate(s); errors.Join(err, in.Validate()) != nil || e.Objective != want {
			t.Errorf("%v: %+v, %v; want %d", s, e, err, want)
		}
	}
}

func TestEveryJobMayBeLeftOut(t *testing.T) {
	in := &Sequencing{Objective: KindTotalCost, Jobs: []SequencingJob{{Time: 1, ClosingCost: 5, RejectCost: new(int64(3)), Deadline: new(int64(0))}}}
	_, err := Check(in, Solution{Status: StatusOptimal, Objective: 3})
	wantError(t, err, "")
	_, err = Check(in, Solution{Status: StatusInfeasible})
	wantError(t, err, "has a feasible schedule")
}

func TestShopRefusesSchedules(t *testing.T) {
	in := threeOrders()
	in.NoPause = true
	in.Jobs[0].RejectCost = new(int64(1))
	for want, s := range map[string]Schedule{
		`job "b" must come after job "a", but comes before it`:           order(1, 0),
		`job "b" must come after job "a", which the schedule leaves out`: order(1),
		`leaves out job "b"`: order(0),
		`job "b" ends at 21 and misses its deadline 20 by 1`:                  order(0, 2, 1),
		`job "b" ends at 22 and misses its deadline 20 by 2`:                  {{Job: 0, End: 6}, {Job: 1, End: 22}},
		`job "a" cannot end at 13: it would run during downtime; its next po`: {{Job: 0, End: 13}, {Job: 1, End: 20}},
	} {
		_, err := in.Evaluate(s)
		wantError(t, err, want)
	}
}

func TestShopValidation(t *testing.T) {
	for want, spoil := range map[string]func(*Sequencing){
		`jobs[0].after: the jobs form a cycle: "a" after "c" after "b" after "a"`: func(in *Sequencing) { in.After = [][]int{{2}, {0}, {1}} },
		`jobs[2].after: the jobs form a cycle: "c" after "c"`:                     func(in *Sequencing) { in.After[2] = []int{2} },

		"jobs[1].after: unknown job index 3":     func(in *Sequencing) { in.After[1] = []int{3} },
		`the job "a" is named twice`:             func(in *Sequencing) { in.After[1] = []int{0, 0} },
		"after: it has 1 lists, but needs 3":     func(in *Sequencing) { in.After = in.After[:1] },
		"precedences are more than the limit":    func(in *Sequencing) { in.After[1] = make([]int, schema.MaxLinks+1) },
		"intervals are more than the limit":      func(in *Sequencing) { in.Downtime = make([]Interval, schema.MaxIntervals+1) },
		"downtime[0].end: this interval ends at": func(in *Sequencing) { in.Downtime[0].End = 7 },
		"downtime[0].start: -1 is negative":      func(in *Sequencing) { in.Downtime[0].Start = -1 },
		"jobs[1].deadline: -1 is negative":       func(in *Sequencing) { *in.Jobs[1].Deadline = -1 },
		"jobs[0].d: it is 6, but NoDue is set":   func(in *Sequencing) { in.Jobs[0].NoDue = true },
		"jobs[0].closing_cost: where there are":  func(in *Sequencing) { in.Jobs[0].ClosingCost = 1 },
		"setup_cost: tardy-jobs has no such":     func(in *Sequencing) { in.Objective = KindTardyJobs },
		"setup_cost_matrix: entry 1 of row 1":    func(in *Sequencing) { in.SetupCostMatrix = [][]int64{{1, 0}, {0, 0}} },
		"where there is a setup_matrix": func(in *Sequencing) {
			in.SetupMatrix = [][]int64{{0, 0}, {0, 0}}
			in.Jobs[0].OwnSetup = new(int64(1))
		},

		"jobs[0].p: with":             func(in *Sequencing) { in.Downtime[0].End = MaxValue },
		"jobs[0].w: with":             func(in *Sequencing) { in.Downtime[0].End = MaxValue / 2 },
		"jobs[1].closing_setup: with": func(in *Sequencing) { in.Families[1].ClosingSetup = MaxValue },
		"jobs[0].setup: with":         func(in *Sequencing) { in.Jobs[0].OwnSetup = new(MaxValue) },
		"jobs[0].u: with":             func(in *Sequencing) { in.Jobs[0].LateCost = MaxValue },
		"jobs[0].h: with":             func(in *Sequencing) { in.Jobs[0].Holding = MaxValue / 20 },
		"jobs[2].reject_cost: with":   func(in *Sequencing) { *in.Jobs[2].RejectCost = MaxValue },
		"jobs[2].setup_cost: with":    func(in *Sequencing) { in.SetupCostMatrix = [][]int64{{0, 0}, {MaxValue / 2, 0}} },
		"jobs[1].closing_cost: with":  func(in *Sequencing) { in.Families[1].ClosingCost = MaxValue },
	} {
		in := threeOrders()
		spoil(in)
		wantError(t, in.Validate(), want)
	}
}

// anyOrderWorks tries every schedule that begins with s.
func anyOrderWorks(in *Sequencing, s Schedule) bool {
	if _, err := in.Evaluate(s); err == nil {
		return true
	}
	return slices.ContainsFunc(in.allJobs(), func(j int) bool {
		return !slices.Contains(s, Step{Job: j}) && anyOrderWorks(in, append(s, Step{Job: j}))
	})
}

func TestFeasibleDecidesSmallShops(t *testing.T) {
	r := rand.New(rand.NewPCG(11, 12))
	answers := map[bool]int{}
	for range 600 {
		in := randomCalendarShop(r)
		n := min(len(in.Jobs), 5)
		in.Jobs = in.Jobs[:n]
		in.After = make([][]int, n)
		for j := range n {
			in.Jobs[j].Deadline = new(5 + r.Int64N(40))
			if r.IntN(3) == 0 {
				in.Jobs[j].RejectCost = new(int64(1))
			}
			if j > 0 && r.IntN(3) == 0 {
				in.After[j] = []int{r.IntN(j)}
			}
			in.SetupMatrix = append(in.SetupMatrix, []int64{r.Int64N(20), 0, r.Int64N(20), r.Int64N(3), r.Int64N(20)}[:n])
		}
		want := anyOrderWorks(in, nil)
		answers[want]++
		if err := in.Feasible(); (err == nil) != want {
			t.Fatalf("%+v: Feasible says %v, but trying all says %v", in, err, want)
		}
	}
	if answers[true] < 100 || answers[false] < 100 {
		t.Errorf("the draws are one-sided: %v", answers)
	}
}
