package problems

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/schedbench/schedbench/internal/instance/schema"
)

// Sequencing is an instance of one of the seven sequencing objectives. A job is
// processed without pre-emption by others, and not before its release date. The
// machine may idle.
type Sequencing struct {
	// Objective is KindWeightedTardiness, KindEarlinessTardiness, KindTardyJobs,
	// KindMaxTardiness, KindCompletionTime, KindMakespan or KindTotalCost.
	Objective Kind
	// Families may be empty. Then each job is its own family.
	Families []SequencingFamily
	// SetupMatrix, unless nil, has a row and a column for each family. Entry [i][j]
	// replaces the setup of family j after family i.
	SetupMatrix [][]int64
	Jobs        []SequencingJob

	// SetupCostMatrix is to SetupCost what SetupMatrix is to Setup.
	SetupCostMatrix [][]int64
	// After is nil, or lists for each job the indices of jobs that must come earlier.
	After [][]int
	// Downtime lists, in any order, when the machine neither works nor is set up.
	Downtime []Interval
	// NoPause makes a job's processing fit between two downtimes. Setups always pause.
	NoPause bool
	// SetupAfterRelease keeps a job's setup from beginning before its release date.
	SetupAfterRelease bool
}

// Interval holds the times t with Start ≤ t < End.
type Interval struct{ Start, End int64 }

// SequencingFamily is a family of Sequencing. Its setup comes before the first job
// on the machine, and at each change to it.
type SequencingFamily struct {
	ID    string
	Setup int64
	// ClosingSetup follows the last job, if that is of this family. Only makespan counts it.
	ClosingSetup int64
	// SetupCost and ClosingCost are paid in total-cost, with Setup and ClosingSetup.
	SetupCost, ClosingCost int64
}

// SequencingJob is a job of Sequencing. A value that the objective lacks must be 0.
type SequencingJob struct {
	ID string
	// Family indexes Sequencing.Families. Without any, the job has its own Setup.
	Family  int
	Setup   int64
	Time    int64
	Release int64
	// Due may be negative.
	Due int64
	// Weight prices tardiness, a late job or the completion time.
	Weight int64
	// Earliness is the cost of each unit of time that the job ends early.
	Earliness int64

	// NoDue marks a job that is never late or early. Its Due must be 0.
	NoDue bool
	// Deadline, unless nil, is the latest end.
	Deadline *int64
	// OwnSetup, unless nil, replaces the Setup of the job's family when the machine
	// changes over to this job. It needs families, and no SetupMatrix.
	OwnSetup *int64
	// ClosingSetup, SetupCost and ClosingCost are those of SequencingFamily, for an
	// instance without families.
	ClosingSetup, SetupCost, ClosingCost int64

	// In total-cost, a late job pays LateCost once, and every job pays Holding for
	// each unit of time until it ends.
	LateCost, Holding int64
	// RejectCost, unless nil, lets total-cost leave the job out at this price.
	RejectCost *int64
}

var (
	sequencingDue    = schema.Bind(schema.Due, func(in *Sequencing, j int) *int64 { return &in.Jobs[j].Due }).OrNegative()
	sequencingWeight = schema.Bind(schema.Weight, func(in *Sequencing, j int) *int64 { return &in.Jobs[j].Weight }).OrDefault()
	sequencingEarly  = schema.Bind(schema.Earliness, func(in *Sequencing, j int) *int64 { return &in.Jobs[j].Earliness }).OrDefault()

	sequencingSchemas = []*schema.Problem{
		describeSequencing(KindWeightedTardiness, "sum of w·(C − d) over tardy jobs", "a late job costs its weight for each unit of time that it is late",
			sequencingDue, sequencingWeight.PerTime()),
		describeSequencing(KindEarlinessTardiness, "sum of e·(d − C) over early and w·(C − d) over tardy jobs",
			"finish just in time: each unit of time early costs the earliness weight, each one late the weight", sequencingDue, sequencingWeight.PerTime(), sequencingEarly),
		describeSequencing(KindTardyJobs, "weight of tardy jobs", "a late job costs its weight, however late it is", sequencingDue, sequencingWeight),
		describeSequencing(KindMaxTardiness, "largest tardiness", "keep the worst delay as short as possible", sequencingDue),
		describeSequencing(KindCompletionTime, "sum of w·C", "a job costs its weight for each unit of time until it is done", sequencingWeight.PerTime()),
	}
)

func describeSequencing(kind Kind, minimises, plain string, own ...schema.Value) *schema.Problem {
	columns := []schema.Column{schema.ColJob, schema.ColFamily, schema.ColRelease, schema.ColStart, schema.ColSetup, schema.ColEnd, schema.ColDue, schema.ColLate, schema.ColCost}
	if kind == KindCompletionTime {
		columns = slices.DeleteFunc(columns, func(c schema.Column) bool { return c == schema.ColDue || c == schema.ColLate })
	}
	mark := map[Kind]*schema.Field{KindEarlinessTardiness: schema.Earliness, KindCompletionTime: schema.Processing}[kind]
	return &schema.Problem{
		Name: string(kind), Minimises: minimises, Plain: plain,
		New: func() schema.Instance { return &Sequencing{Objective: kind} },
		Families: schema.ListOf(func(in *Sequencing) *[]SequencingFamily { return &in.Families }, func(f *SequencingFamily) *string { return &f.ID },
			schema.Bind(schema.Setup, func(in *Sequencing, f int) *int64 { return &in.Families[f].Setup }).OrDefault()),
		Jobs: schema.ListOf(func(in *Sequencing) *[]SequencingJob { return &in.Jobs }, func(j *SequencingJob) *string { return &j.ID },
			append([]schema.Value{
				schema.Bind(schema.Family, func(in *Sequencing, j int) *int { return &in.Jobs[j].Family }),
				schema.Bind(schema.Processing, func(in *Sequencing, j int) *int64 { return &in.Jobs[j].Time }),
				schema.Bind(schema.Setup, func(in *Sequencing, j int) *int64 { return &in.Jobs[j].Setup }).OrDefault(),
				schema.Bind(schema.Release, func(in *Sequencing, j int) *int64 { return &in.Jobs[j].Release }).OrDefault(),
			}, own...)...),
		Matrix:      func(in schema.Instance) *[][]int64 { return &in.(*Sequencing).SetupMatrix },
		OwnFamilies: true, Idles: true, ChargesTime: kind != KindTardyJobs, Mark: cmp.Or(mark, schema.Due), Columns: columns,
	}
}

func (*Sequencing) sealed() {}

// Kind implements Instance.
func (in *Sequencing) Kind() Kind { return in.Objective }

// Len implements Instance.
func (in *Sequencing) Len() int { return len(in.Jobs) }

// JobID implements Instance.
func (in *Sequencing) JobID(j int) string { return jobID(in.Jobs[j].ID, j) }

// Feasible implements Instance. Every instance is feasible.
func (*Sequencing) Feasible() error { return nil }

// family returns the row and column of job j in the matrix, and its first setup.
func (in *Sequencing) family(j int) (index int, setup int64) {
	if len(in.Families) == 0 {
		return j, in.Jobs[j].Setup
	}
	f := in.Jobs[j].Family
	return f, in.Families[f].Setup
}

// Validate implements Instance. The horizon is the last release date, or in
// earliness-tardiness the last due date if that is later, plus all the work with
// the longest setups. Every job may end there without overflow.
func (in *Sequencing) Validate() error {
	v := newValidator(in, func(j int) bool { return in.Jobs[j].ID != "" })
	if !slices.ContainsFunc(sequencingSchemas, func(p *schema.Problem) bool { return p.Name == string(in.Objective) }) {
		v.fail("problem", fmt.Sprintf("%q is no objective of Sequencing", in.Objective))
	}
	longest := in.validateSetups(v)
	time, cost := totals()
	for j, job := range in.Jobs {
		v.at("jobs", j)
		in.validateJob(v, job)
		if time.sum = max(time.sum, job.Release); in.Objective == KindEarlinessTardiness {
			time.sum = max(time.sum, job.Due)
		}
	}
	for j := 0; j < len(in.Jobs) && v.err == nil; j++ {
		v.at("jobs", j)
		f, setup := in.family(j)
		if longest != nil {
			setup = max(setup, longest[f])
		}
		v.add(&time, "p", in.Jobs[j].Time, 1)
		v.add(&time, "setup", setup, 1)
	}
	for j := 0; j < len(in.Jobs) && v.err == nil; j++ {
		v.at("jobs", j)
		job := in.Jobs[j]
		units := max(time.sum-job.Due, 0)
		if units > MaxValue {
			v.fail("d", fmt.Sprintf("with %d here the tardiness can exceed %d and could overflow int64; scale the data down", job.Due, MaxValue))
		}
		if in.Objective == KindTardyJobs {
			units = 1
		}
		v.add(&cost, "w", job.Weight, units)
		v.add(&cost, "e", job.Earliness, max(job.Due, 0))
	}
	return v.err
}

func (in *Sequencing) validateJob(v *validator, job SequencingJob) {
	if len(in.Families) > 0 || job.Family != 0 {
		v.family(job.Family, len(in.Families))
	}
	v.number("setup", job.Setup)
	v.number("r", job.Release)
	switch lacks := string(in.Objective) + " has no such value"; {
	case job.Due < -MaxValue || job.Due > MaxValue:
		v.fail("d", fmt.Sprintf("%d is beyond the limit ±%d, past which sums could overflow int64", job.Due, MaxValue))
	case job.Setup != 0 && len(in.Families) > 0:
		v.fail("setup", "where there are families, a setup belongs to the family and not to a job")
	case job.Due != 0 && in.Objective == KindCompletionTime:
		v.fail("d", lacks)
	case job.Weight != 0 && in.Objective == KindMaxTardiness:
		v.fail("w", lacks)
	case job.Earliness != 0 && in.Objective != KindEarlinessTardiness:
		v.fail("e", lacks)
	}
}

// validateSetups returns the longest change to each family, or nil without a matrix.
func (in *Sequencing) validateSetups(v *validator) (longest []int64) {
	v.distinct("families", len(in.Families), func(f int) string { return in.Families[f].ID })
	for f, family := range in.Families {
		v.at("families", f)
		v.number("setup", family.Setup)
	}
	if in.SetupMatrix == nil {
		return nil
	}
	size, of := len(in.Families), "family"
	if size == 0 {
		size, of = len(in.Jobs), "job"
	}
	if v.at("", 0); len(in.SetupMatrix) != size {
		v.fail(schema.MatrixKey, fmt.Sprintf("it has %d rows, but needs %d: one for each %s", len(in.SetupMatrix), size, of))
	}
	longest = make([]int64, size)
	for i, row := range in.SetupMatrix {
		if len(row) != size {
			v.fail(schema.MatrixKey, fmt.Sprintf("row %d has %d entries, but needs %d: one for each %s", i+1, len(row), size, of))
		}
		for j := 0; j < size && v.err == nil; j++ {
			switch x := row[j]; {
			case x < 0 || x > MaxValue:
				v.fail(schema.MatrixKey, fmt.Sprintf("entry %d of row %d is %d, outside 0 to %d", j+1, i+1, x, MaxValue))
			case i != j:
				longest[j] = max(longest[j], x)
			case x != 0 && len(in.Families) > 0:
				v.fail(schema.MatrixKey, fmt.Sprintf("entry %d of row %[1]d is %d, but there is no setup within a family", i+1, x))
			}
		}
	}
	return longest
}
