// Package schematest describes weighted-tardiness as it might be after gaining one
// field of each form, for the tests of what works from a description.
package schematest

import (
	"slices"
	"strconv"
	"testing"

	"github.com/schedbench/schedbench/internal/instance/schema"
	"github.com/schedbench/schedbench/problems"
)

// Shop is the made-up instance. It cannot be solved or evaluated.
type Shop struct {
	problems.Instance

	Families    []Family
	Jobs        []Job
	SetupMatrix [][]int64

	Rent       int64
	NoPause    bool
	Cold       bool
	Downtime   []Interval
	After      [][]int
	CostMatrix [][]int64
}

// Interval is a downtime.
type Interval struct{ Start, End int64 }

// Family has gained Closing.
type Family struct {
	ID             string
	Setup, Closing int64
}

// Job has gained its last three fields.
type Job struct {
	ID                                string
	Family                            int
	Time, Setup, Release, Due, Weight int64

	NoDue              bool
	Deadline, OwnSetup *int64
}

// Kind implements problems.Instance.
func (*Shop) Kind() problems.Kind { return problems.KindWeightedTardiness }

// Len implements problems.Instance.
func (in *Shop) Len() int { return len(in.Jobs) }

// JobID implements problems.Instance.
func (in *Shop) JobID(j int) string {
	if in.Jobs[j].ID == "" {
		return strconv.Itoa(j + 1)
	}
	return in.Jobs[j].ID
}

// Validate refuses only downtimes out of order.
func (in *Shop) Validate() error {
	for i := 1; i < len(in.Downtime); i++ {
		if in.Downtime[i].Start < in.Downtime[i-1].End {
			return &problems.FieldError{List: "downtime", Index: i, Field: "start", Cause: "out of order"}
		}
	}
	return nil
}

var (
	rent       = &schema.Field{Key: "rent", Words: "rent", Unit: schema.Cost}
	closing    = &schema.Field{Key: "closing_setup", Words: "closing setup", Unit: schema.Time}
	deadline   = &schema.Field{Key: "deadline", Words: "deadline", Unit: schema.Time, Default: schema.None}
	resumable  = &schema.Field{Key: "resumable", Default: 1}
	cold       = &schema.Field{Key: "cold"}
	downtime   = &schema.Field{Key: "downtime", Words: "downtime", Unit: schema.Time}
	after      = &schema.Field{Key: "after", Words: "predecessors"}
	costMatrix = &schema.Field{Key: "setup_cost_matrix", Words: "setup cost matrix", Unit: schema.Cost}
)

func describe() *schema.Problem {
	due := schema.Bind(schema.Due, func(in *Shop, j int) *int64 { return &in.Jobs[j].Due }).OrNegative()
	return &schema.Problem{
		Name:  string(problems.KindWeightedTardiness),
		New:   func() schema.Instance { return &Shop{} },
		Whole: []schema.Value{schema.Bind(rent, func(in *Shop, _ int) *int64 { return &in.Rent }).AddedLater()},
		Families: schema.ListOf(func(in *Shop) *[]Family { return &in.Families }, func(f *Family) *string { return &f.ID },
			schema.Bind(schema.Setup, func(in *Shop, f int) *int64 { return &in.Families[f].Setup }).OrDefault(),
			schema.Bind(closing, func(in *Shop, f int) *int64 { return &in.Families[f].Closing }).AddedLater()),
		Jobs: schema.ListOf(func(in *Shop) *[]Job { return &in.Jobs }, func(j *Job) *string { return &j.ID },
			schema.Bind(schema.Family, func(in *Shop, j int) *int { return &in.Jobs[j].Family }),
			schema.Bind(schema.Processing, func(in *Shop, j int) *int64 { return &in.Jobs[j].Time }),
			schema.Bind(schema.Setup, func(in *Shop, j int) *int64 { return &in.Jobs[j].Setup }).OrDefault(),
			schema.BindLimit(schema.Setup, func(in *Shop, j int) **int64 { return &in.Jobs[j].OwnSetup }).OverFamily(),
			schema.Bind(schema.Release, func(in *Shop, j int) *int64 { return &in.Jobs[j].Release }).OrDefault(),
			schema.OrNone(due, func(in *Shop, j int) *bool { return &in.Jobs[j].NoDue }),
			schema.BindLimit(deadline, func(in *Shop, j int) **int64 { return &in.Jobs[j].Deadline }).AddedLater(),
			schema.Bind(schema.Weight, func(in *Shop, j int) *int64 { return &in.Jobs[j].Weight }).Or(1)),
		OwnFamilies: true,
		Matrix:      func(in schema.Instance) *[][]int64 { return &in.(*Shop).SetupMatrix },
		Flags: []schema.Flag{
			schema.BindFlag(resumable, func(in *Shop) *bool { return &in.NoPause }),
			schema.BindFlag(cold, func(in *Shop) *bool { return &in.Cold }),
		},
		Intervals:     []schema.Intervals{schema.BindIntervals(downtime, func(in *Shop) *[]Interval { return &in.Downtime })},
		Links:         []schema.Links{schema.BindLinks(after, func(in *Shop) *[][]int { return &in.After })},
		OtherMatrices: []schema.Matrix{schema.BindMatrix(costMatrix, func(in *Shop) *[][]int64 { return &in.CostMatrix })},
	}
}

// Install puts the description in place of the real one until the test ends.
// The test must not be parallel.
func Install(t testing.TB) {
	released := schema.Problems
	t.Cleanup(func() { schema.Problems = released })
	schema.Problems = slices.Insert(slices.Clone(released), 0, describe())
}

// Released returns an instance of the real problem.
func Released() *problems.Sequencing {
	return &problems.Sequencing{
		Objective:   problems.KindWeightedTardiness,
		Families:    []problems.SequencingFamily{{ID: "red", Setup: 2}, {ID: "blue", Setup: 1}},
		SetupMatrix: [][]int64{{0, 5}, {3, 0}},
		Jobs: []problems.SequencingJob{
			{ID: "a", Time: 5, Release: 6, Weight: 2},
			{Family: 1, Time: 4, Due: -4, Weight: 1},
			{ID: "c", Time: 3, Due: 9, Weight: 1},
		},
	}
}

// Plain returns the same instance as a Shop.
func Plain() *Shop {
	return &Shop{
		Families:    []Family{{ID: "red", Setup: 2}, {ID: "blue", Setup: 1}},
		SetupMatrix: [][]int64{{0, 5}, {3, 0}},
		Jobs: []Job{
			{ID: "a", Time: 5, Release: 6, Weight: 2},
			{Family: 1, Time: 4, Due: -4, Weight: 1},
			{ID: "c", Time: 3, Due: 9, Weight: 1},
		},
	}
}

// Changes has, by key, a change to Plain that uses the field. Zeros stand where
// they could be taken for the default.
var Changes = map[string]func(*Shop){
	"rent":              func(in *Shop) { in.Rent = 1 },
	"closing_setup":     func(in *Shop) { in.Families[1].Closing = 1 },
	"d":                 func(in *Shop) { in.Jobs[0].NoDue = true },
	"deadline":          func(in *Shop) { in.Jobs[1].Deadline = new(int64(0)) },
	"setup":             func(in *Shop) { in.Jobs[1].OwnSetup = new(int64(0)) },
	"resumable":         func(in *Shop) { in.NoPause = true },
	"cold":              func(in *Shop) { in.Cold = true },
	"downtime":          func(in *Shop) { in.Downtime = []Interval{{0, 2}, {8, problems.MaxValue}} },
	"after":             func(in *Shop) { in.After = [][]int{{2, 1}, nil, {1}} },
	"setup_cost_matrix": func(in *Shop) { in.CostMatrix = [][]int64{{0, 0}, {0, 0}} },
}

// With returns Plain after the changes of those keys.
func With(keys ...string) *Shop {
	in := Plain()
	for _, key := range keys {
		Changes[key](in)
	}
	return in
}

// Mixes returns Plain after each subset of the changes. The last has them all.
func Mixes() []*Shop {
	subsets := [][]string{nil}
	for key := range Changes {
		for _, subset := range subsets {
			subsets = append(subsets, append(slices.Clone(subset), key))
		}
	}
	var all []*Shop
	for _, subset := range subsets {
		all = append(all, With(subset...))
	}
	return all
}
