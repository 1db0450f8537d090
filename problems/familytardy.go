package problems

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/schedbench/schedbench/internal/instance/schema"
)

// FamilyTardy minimises the weight of tardy jobs. The jobs of a family share a
// due date, and each change to a family takes its setup time (Erel and Ghosh).
type FamilyTardy struct {
	Families []Family
	Jobs     []FamilyTardyJob
}

// Family is a family of FamilyTardy. It may have no jobs.
type Family struct {
	ID    string
	Setup int64
	Due   int64
	// MaxTardy, unless nil, limits the number of the family's tardy jobs.
	MaxTardy *int64
}

// FamilyTardyJob is a job of FamilyTardy.
type FamilyTardyJob struct {
	ID string
	// Family indexes FamilyTardy.Families.
	Family int
	Time   int64
	Weight int64
}

var familyTardySchema = &schema.Problem{
	Name: string(KindFamilyTardy), Paper: "Erel and Ghosh (2007)", PaperKey: "erel2007",
	Minimises: "weight of tardy jobs", Plain: "a late job costs its weight, however late it is",
	New: func() schema.Instance { return &FamilyTardy{} },
	Families: schema.ListOf(func(in *FamilyTardy) *[]Family { return &in.Families }, func(f *Family) *string { return &f.ID },
		schema.Bind(schema.Setup, func(in *FamilyTardy, f int) *int64 { return &in.Families[f].Setup }),
		schema.Bind(schema.Due, func(in *FamilyTardy, f int) *int64 { return &in.Families[f].Due }),
		schema.BindLimit(maxTardyField, func(in *FamilyTardy, f int) **int64 { return &in.Families[f].MaxTardy })),
	Jobs: schema.ListOf(func(in *FamilyTardy) *[]FamilyTardyJob { return &in.Jobs }, func(j *FamilyTardyJob) *string { return &j.ID },
		schema.Bind(schema.Family, func(in *FamilyTardy, j int) *int { return &in.Jobs[j].Family }),
		schema.Bind(schema.Processing, func(in *FamilyTardy, j int) *int64 { return &in.Jobs[j].Time }),
		schema.Bind(schema.Weight, func(in *FamilyTardy, j int) *int64 { return &in.Jobs[j].Weight }).OrDefault()),
	Mark: schema.Due, FamilyBy: schema.Due, Tightest: "only the shortest jobs that max_tardy needs on time before it",
	Columns: []schema.Column{schema.ColJob, schema.ColFamily, schema.ColBatch, schema.ColStart, schema.ColSetup, schema.ColEnd, schema.ColDue, schema.ColLate, schema.ColCost},
}

func (*FamilyTardy) sealed() {}

// Kind implements Instance.
func (*FamilyTardy) Kind() Kind { return KindFamilyTardy }

// Len implements Instance.
func (in *FamilyTardy) Len() int { return len(in.Jobs) }

// JobID implements Instance.
func (in *FamilyTardy) JobID(j int) string { return jobID(in.Jobs[j].ID, j) }

// Validate implements Instance.
func (in *FamilyTardy) Validate() error {
	v := newValidator(in, func(j int) bool { return in.Jobs[j].ID != "" })
	time, cost := totals()
	v.distinct("families", len(in.Families), func(f int) string { return in.Families[f].ID })
	size := make([]int64, len(in.Families))
	for j, job := range in.Jobs {
		v.at("jobs", j)
		v.family(job.Family, len(in.Families))
		v.add(&time, "p", job.Time, 1)
		v.add(&cost, "w", job.Weight, 1)
		if v.err != nil {
			return v.err
		}
		size[job.Family]++
	}
	for f, family := range in.Families {
		v.at("families", f)
		// A schedule may set up again for every job.
		v.add(&time, "setup", family.Setup, size[f])
		v.number("d", family.Due)
		if family.MaxTardy != nil {
			v.number("max_tardy", *family.MaxTardy)
		}
	}
	return v.err
}

// Evaluate implements Instance.
func (in *FamilyTardy) Evaluate(s Schedule) (Evaluation, error) {
	e, err := startEvaluation(in, s)
	if err != nil {
		return e, err
	}
	tardy := make([]int64, len(in.Families))
	current, batch := -1, 0
	for _, step := range s {
		job := in.Jobs[step.Job]
		family := in.Families[job.Family]
		var setup int64
		if job.Family != current {
			current, setup = job.Family, family.Setup
			batch++
		}
		slot := e.add(step.Job, setup, job.Time, family.Due)
		slot.Batch = batch
		if slot.End <= family.Due {
			continue
		}
		slot.Late = 1
		e.charge(slot, job.Weight)
		tardy[current]++
		if family.MaxTardy != nil && tardy[current] > *family.MaxTardy {
			return Evaluation{}, fmt.Errorf("family %q has more than its limit of %d tardy jobs: %w", family.ID, *family.MaxTardy,
				&DeadlineError{Job: in.JobID(step.Job), End: slot.End, Deadline: family.Due})
		}
	}
	return e, nil
}

// Feasible implements Instance. Only MaxTardy can make an instance infeasible:
// the shortest jobs that each family must have on time go first, by due date.
func (in *FamilyTardy) Feasible() error {
	members := make([][]int, len(in.Families))
	for j, job := range in.Jobs {
		members[job.Family] = append(members[job.Family], j)
	}
	var limited []int
	for f, family := range in.Families {
		if family.MaxTardy != nil && int64(len(members[f])) > *family.MaxTardy {
			limited = append(limited, f)
		}
	}
	slices.SortStableFunc(limited, func(a, b int) int { return cmp.Compare(in.Families[a].Due, in.Families[b].Due) })
	var now int64
	for _, f := range limited {
		family, jobs := in.Families[f], members[f]
		slices.SortStableFunc(jobs, func(a, b int) int { return cmp.Compare(in.Jobs[a].Time, in.Jobs[b].Time) })
		now += family.Setup
		for _, j := range jobs[:int64(len(jobs))-*family.MaxTardy] {
			if now += in.Jobs[j].Time; now > family.Due {
				return &DeadlineError{Job: in.JobID(j), End: now, Deadline: family.Due}
			}
		}
	}
	return nil
}
