package problems

import (
	"slices"

	"github.com/schedbench/schedbench/internal/instance/schema"
)

// ofJob binds a field to a number of each job.
func ofJob(f *schema.Field, at func(*SequencingJob) *int64) schema.Value {
	return schema.Bind(f, func(in *Sequencing, j int) *int64 { return at(&in.Jobs[j]) }).OrDefault()
}

// limitOfJob binds a field to a number that a job may lack.
func limitOfJob(f *schema.Field, at func(*SequencingJob) **int64) schema.Value {
	return schema.BindLimit(f, func(in *Sequencing, j int) **int64 { return at(&in.Jobs[j]) })
}

// ofFamily binds a field to a number of each family.
func ofFamily(f *schema.Field, at func(*SequencingFamily) *int64) schema.Value {
	return schema.Bind(f, func(in *Sequencing, i int) *int64 { return at(&in.Families[i]) }).Or(0)
}

var sequencingSchemas = describeObjectives()

func describeObjectives() []*schema.Problem {
	due := schema.OrNone(ofJob(schema.Due, func(j *SequencingJob) *int64 { return &j.Due }).OrNegative(),
		func(in *Sequencing, j int) *bool { return &in.Jobs[j].NoDue })
	weight := ofJob(schema.Weight, func(j *SequencingJob) *int64 { return &j.Weight })
	early := ofJob(schema.Earliness, func(j *SequencingJob) *int64 { return &j.Earliness })

	tardiness := describeSequencing(KindWeightedTardiness, "sum of w·(C − d) over tardy jobs",
		"a late job costs its weight for each unit of time that it is late", due, weight.PerTime())

	justInTime := describeSequencing(KindEarlinessTardiness, "sum of e·(d − C) over early and w·(C − d) over tardy jobs",
		"finish just in time: each unit of time early costs the earliness weight, each one late the weight", due, weight.PerTime(), early)
	justInTime.Mark = schema.Earliness

	tardyJobs := describeSequencing(KindTardyJobs, "weight of tardy jobs", "a late job costs its weight, however late it is", due, weight)
	tardyJobs.ChargesTime = false

	maxTardiness := describeSequencing(KindMaxTardiness, "largest tardiness", "keep the worst delay as short as possible", due)

	completion := describeSequencing(KindCompletionTime, "sum of w·C", "a job costs its weight for each unit of time until it is done", weight.PerTime())

	makespan := describeSequencing(KindMakespan, "end of the last job and its closing setup", "finish everything as early as possible")
	makespan.Later = true
	makespan.Columns = slices.DeleteFunc(makespan.Columns, func(c schema.Column) bool { return c == schema.ColCost })

	return []*schema.Problem{tardiness, justInTime, tardyJobs, maxTardiness, completion, makespan, describeTotalCost(due, weight.PerTime(), early.Or(0))}
}

func describeTotalCost(shared ...schema.Value) *schema.Problem {
	p := describeSequencing(KindTotalCost, "sum of the costs of tardiness, earliness, late jobs, holding, changeovers and jobs left out",
		"the least cost in all, of delays, changeovers and orders turned down", shared...)
	p.Later = true
	p.Mark = schema.Processing
	p.Jobs.Values = append(p.Jobs.Values,
		ofJob(schema.LateCost, func(j *SequencingJob) *int64 { return &j.LateCost }).AddedLater(),
		ofJob(schema.Holding, func(j *SequencingJob) *int64 { return &j.Holding }).AddedLater(),
		limitOfJob(schema.RejectCost, func(j *SequencingJob) **int64 { return &j.RejectCost }).AddedLater(),
		ofJob(schema.SetupCost, func(j *SequencingJob) *int64 { return &j.SetupCost }).Or(0).AddedLater(),
		ofJob(schema.ClosingCost, func(j *SequencingJob) *int64 { return &j.ClosingCost }).AddedLater())
	p.Families.Values = append(p.Families.Values,
		ofFamily(schema.SetupCost, func(f *SequencingFamily) *int64 { return &f.SetupCost }).AddedLater(),
		ofFamily(schema.ClosingCost, func(f *SequencingFamily) *int64 { return &f.ClosingCost }).AddedLater())
	p.OtherMatrices = []schema.Matrix{
		schema.BindMatrix(schema.SetupCostMatrix, func(in *Sequencing) *[][]int64 { return &in.SetupCostMatrix }),
	}
	return p
}

// describeSequencing describes the constraints, which all objectives share, and the objective's own values.
func describeSequencing(kind Kind, minimises, plain string, own ...schema.Value) *schema.Problem {
	first := []schema.Value{
		schema.Bind(schema.Family, func(in *Sequencing, j int) *int { return &in.Jobs[j].Family }),
		schema.Bind(schema.Processing, func(in *Sequencing, j int) *int64 { return &in.Jobs[j].Time }),
		ofJob(schema.Setup, func(j *SequencingJob) *int64 { return &j.Setup }),
		ofJob(schema.Release, func(j *SequencingJob) *int64 { return &j.Release }),
	}
	last := []schema.Value{
		limitOfJob(schema.Deadline, func(j *SequencingJob) **int64 { return &j.Deadline }).AddedLater(),
		limitOfJob(schema.Setup, func(j *SequencingJob) **int64 { return &j.OwnSetup }).OverFamily(),
		ofJob(schema.ClosingSetup, func(j *SequencingJob) *int64 { return &j.ClosingSetup }).AddedLater(),
	}
	p := &schema.Problem{
		Name: string(kind), Minimises: minimises, Plain: plain,
		New: func() schema.Instance { return &Sequencing{Objective: kind} },
		Families: schema.ListOf(func(in *Sequencing) *[]SequencingFamily { return &in.Families }, func(f *SequencingFamily) *string { return &f.ID },
			ofFamily(schema.Setup, func(f *SequencingFamily) *int64 { return &f.Setup }),
			ofFamily(schema.ClosingSetup, func(f *SequencingFamily) *int64 { return &f.ClosingSetup }).AddedLater()),
		Jobs: schema.ListOf(func(in *Sequencing) *[]SequencingJob { return &in.Jobs }, func(j *SequencingJob) *string { return &j.ID },
			slices.Concat(first, own, last)...),
		Matrix: func(in schema.Instance) *[][]int64 { return &in.(*Sequencing).SetupMatrix },
		Flags: []schema.Flag{
			schema.BindFlag(schema.Resumable, func(in *Sequencing) *bool { return &in.NoPause }),
			schema.BindFlag(schema.SetupAfterRelease, func(in *Sequencing) *bool { return &in.SetupAfterRelease }),
		},
		Intervals:   []schema.Intervals{schema.BindIntervals(schema.Downtime, func(in *Sequencing) *[]Interval { return &in.Downtime })},
		Links:       []schema.Links{schema.BindLinks(schema.After, func(in *Sequencing) *[][]int { return &in.After })},
		OwnFamilies: true, Idles: true, ChargesTime: true, Mark: schema.Due,
		Columns: []schema.Column{
			schema.ColJob, schema.ColFamily, schema.ColRelease, schema.ColStart, schema.ColSetup, schema.ColEnd, schema.ColDue, schema.ColLate, schema.ColCost,
		},
	}
	if schema.Find(own, schema.Due) == nil {
		p.Mark = schema.Processing
		p.Columns = slices.DeleteFunc(p.Columns, func(c schema.Column) bool { return c == schema.ColDue || c == schema.ColLate })
	}
	return p
}
