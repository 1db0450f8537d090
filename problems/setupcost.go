package problems

import (
	"cmp"
	"slices"

	"github.com/schedbench/schedbench/internal/instance/schema"
)

// SetupCost asks for a schedule that meets every deadline with the fewest
// batches, a batch being a maximal run of one family. Setups take no time and
// cost Cost each (Kress, Barketau and Pesch).
type SetupCost struct {
	Cost int64
	// Families holds the family names. A family may have no jobs.
	Families []string
	Jobs     []SetupCostJob
}

// SetupCostJob is a job of SetupCost.
type SetupCostJob struct {
	ID string
	// Family indexes SetupCost.Families.
	Family   int
	Time     int64
	Deadline int64
}

var setupCostSchema = &schema.Problem{
	Name: string(KindSetupCost), Paper: "Kress, Barketau and Pesch", PaperKey: "kress-barketau-pesch",
	Minimises: "setup cost × batches, with every deadline met", Plain: "meet every deadline with the fewest changes of family",
	New:      func() schema.Instance { return &SetupCost{} },
	Whole:    []schema.Value{schema.Bind(schema.SetupCost, func(in *SetupCost, _ int) *int64 { return &in.Cost }).OrDefault()},
	Families: schema.ListOf(func(in *SetupCost) *[]string { return &in.Families }, func(id *string) *string { return id }),
	Jobs: schema.ListOf(func(in *SetupCost) *[]SetupCostJob { return &in.Jobs }, func(j *SetupCostJob) *string { return &j.ID },
		schema.Bind(schema.Family, func(in *SetupCost, j int) *int { return &in.Jobs[j].Family }),
		schema.Bind(schema.Processing, func(in *SetupCost, j int) *int64 { return &in.Jobs[j].Time }),
		schema.Bind(schema.Due, func(in *SetupCost, j int) *int64 { return &in.Jobs[j].Deadline })),
	Mark: schema.Family, Tightest: "jobs in deadline order",
	Columns: []schema.Column{schema.ColJob, schema.ColFamily, schema.ColBatch, schema.ColStart, schema.ColEnd, schema.ColDeadline, schema.ColCost},
}

func (*SetupCost) sealed() {}

// Kind implements Instance.
func (*SetupCost) Kind() Kind { return KindSetupCost }

// Len implements Instance.
func (in *SetupCost) Len() int { return len(in.Jobs) }

// JobID implements Instance.
func (in *SetupCost) JobID(j int) string { return jobID(in.Jobs[j].ID, j) }

// Validate implements Instance.
func (in *SetupCost) Validate() error {
	v := newValidator(in, func(j int) bool { return in.Jobs[j].ID != "" })
	time, cost := totals()
	v.add(&cost, "setup_cost", in.Cost, int64(len(in.Jobs)))
	v.distinct("families", len(in.Families), func(f int) string { return in.Families[f] })
	for j, job := range in.Jobs {
		v.at("jobs", j)
		v.family(job.Family, len(in.Families))
		v.add(&time, "p", job.Time, 1)
		v.number("d", job.Deadline)
	}
	return v.err
}

// Evaluate implements Instance. A missed deadline is a *DeadlineError.
func (in *SetupCost) Evaluate(s Schedule) (Evaluation, error) {
	e, err := startEvaluation(in, s)
	if err != nil {
		return e, err
	}
	family, batch := -1, 0
	for _, step := range s {
		job := in.Jobs[step.Job]
		slot := e.add(step.Job, 0, job.Time, job.Deadline)
		if job.Family != family {
			family = job.Family
			batch++
			e.charge(slot, in.Cost)
		}
		slot.Batch = batch
		if slot.End > job.Deadline {
			return Evaluation{}, &DeadlineError{Job: in.JobID(step.Job), End: slot.End, Deadline: job.Deadline}
		}
	}
	return e, nil
}

// Feasible implements Instance. Deadline order is feasible if any order is.
func (in *SetupCost) Feasible() error {
	s := make(Schedule, len(in.Jobs))
	for j := range s {
		s[j].Job = j
	}
	slices.SortStableFunc(s, func(a, b Step) int { return cmp.Compare(in.Jobs[a.Job].Deadline, in.Jobs[b.Job].Deadline) })
	_, err := in.Evaluate(s)
	return err
}
