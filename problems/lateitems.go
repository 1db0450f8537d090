package problems

import (
	"fmt"

	"github.com/schedbench/schedbench/internal/instance/schema"
)

// LateItems minimises the weight of late items. A job is a lot of identical
// items that may be split into sublots, each with a setup of its own
// (Kovalyov, Potts and Van Wassenhove).
type LateItems struct {
	Jobs []LateItemsJob
}

// LateItemsJob is a job of LateItems. Time and Weight are those of one item.
type LateItemsJob struct {
	ID     string
	Items  int64
	Time   int64
	Setup  int64
	Due    int64
	Weight int64
}

var lateItemsSchema = &schema.Problem{
	Name: string(KindLateItems), Paper: "Kovalyov, Potts and Van Wassenhove (1993)", PaperKey: "kovalyov1993",
	Minimises: "weight of late items", Plain: "a late item costs its weight; p and w are those of one item",
	New: func() schema.Instance { return &LateItems{} },
	Jobs: schema.ListOf(func(in *LateItems) *[]LateItemsJob { return &in.Jobs }, func(j *LateItemsJob) *string { return &j.ID },
		schema.Bind(schema.Items, func(in *LateItems, j int) *int64 { return &in.Jobs[j].Items }),
		schema.Bind(schema.Processing, func(in *LateItems, j int) *int64 { return &in.Jobs[j].Time }),
		schema.Bind(schema.Setup, func(in *LateItems, j int) *int64 { return &in.Jobs[j].Setup }),
		schema.Bind(schema.Due, func(in *LateItems, j int) *int64 { return &in.Jobs[j].Due }),
		schema.Bind(schema.Weight, func(in *LateItems, j int) *int64 { return &in.Jobs[j].Weight }).OrDefault()),
	Mark: schema.Items, Decides: schema.ColItems,
	Columns: []schema.Column{schema.ColJob, schema.ColItems, schema.ColStart, schema.ColSetup, schema.ColEnd, schema.ColDue, schema.ColLateItems, schema.ColCost},
}

func (*LateItems) sealed() {}

// Kind implements Instance.
func (*LateItems) Kind() Kind { return KindLateItems }

// Len implements Instance.
func (in *LateItems) Len() int { return len(in.Jobs) }

// JobID implements Instance.
func (in *LateItems) JobID(j int) string { return jobID(in.Jobs[j].ID, j) }

// Feasible implements Instance. Every instance is feasible.
func (*LateItems) Feasible() error { return nil }

// Validate implements Instance. The total time allows for an early and a late
// sublot of each job, which is all that an optimal schedule needs.
func (in *LateItems) Validate() error {
	v := newValidator(in, func(j int) bool { return in.Jobs[j].ID != "" })
	time, cost := totals()
	items := total{what: "the number of items"}
	for j, job := range in.Jobs {
		v.at("jobs", j)
		v.add(&items, "items", job.Items, 1)
		if job.Items == 0 {
			v.fail("items", "a job needs at least 1 item")
		}
		v.add(&time, "p", job.Time, job.Items)
		v.add(&time, "setup", job.Setup, min(job.Items, 2))
		v.add(&cost, "w", job.Weight, job.Items)
		v.number("d", job.Due)
	}
	return v.err
}

// Evaluate implements Instance. A job's sublots must add up to its items.
func (in *LateItems) Evaluate(s Schedule) (Evaluation, error) {
	e := Evaluation{Slots: make([]Slot, 0, len(s))}
	done := make([]int64, len(in.Jobs))
	for row, step := range s {
		if err := checkJobIndex(in, row, step); err != nil {
			return Evaluation{}, err
		}
		job := in.Jobs[step.Job]
		if left := job.Items - done[step.Job]; step.Items < 1 || step.Items > left {
			return Evaluation{}, fmt.Errorf("row %d of the schedule has %d items of job %q; a sublot needs at least 1, and %d are left",
				row+1, step.Items, in.JobID(step.Job), left)
		}
		done[step.Job] += step.Items
		slot := e.add(step.Job, job.Setup, step.Items*job.Time, job.Due)
		if slot.End > MaxValue {
			return Evaluation{}, fmt.Errorf("row %d of the schedule ends after the time limit %d", row+1, MaxValue)
		}
		slot.Batch, slot.Items = row+1, step.Items
		switch room := job.Due - slot.Start - job.Setup; {
		case room < 0:
			slot.Late = step.Items
		case slot.End > job.Due:
			slot.Late = step.Items - room/job.Time
		}
		e.charge(slot, slot.Late*job.Weight)
	}
	for j, job := range in.Jobs {
		if done[j] != job.Items {
			return Evaluation{}, fmt.Errorf("the schedule has %d of the %d items of job %q", done[j], job.Items, in.JobID(j))
		}
	}
	return e, nil
}
