package problems

import "github.com/schedbench/schedbench/internal/instance/schema"

// BiasedTardiness minimises the sum of Bias + Weight·(C − Due) over the jobs
// that end at a time C after the common due date (Moslehi and Kianfar).
type BiasedTardiness struct {
	Due  int64
	Jobs []BiasedTardinessJob
}

// BiasedTardinessJob is a job of BiasedTardiness.
type BiasedTardinessJob struct {
	ID   string
	Time int64
	// Weight is the penalty for each unit of tardiness.
	Weight int64
	// Bias is the fixed penalty for being tardy at all, u in instance files.
	Bias int64
}

var biasedTardinessSchema = &schema.Problem{
	Name: string(KindBiasedTardiness), Paper: "Moslehi and Kianfar (2014)", PaperKey: "moslehi2014",
	Minimises: "sum of u + w·(C − d) over tardy jobs", Plain: "a late job costs u, plus w for each unit of time that it is late",
	New:   func() schema.Instance { return &BiasedTardiness{} },
	Whole: []schema.Value{schema.Bind(schema.Due, func(in *BiasedTardiness, _ int) *int64 { return &in.Due })},
	Jobs: schema.ListOf(func(in *BiasedTardiness) *[]BiasedTardinessJob { return &in.Jobs }, func(j *BiasedTardinessJob) *string { return &j.ID },
		schema.Bind(schema.Processing, func(in *BiasedTardiness, j int) *int64 { return &in.Jobs[j].Time }),
		schema.Bind(schema.Weight, func(in *BiasedTardiness, j int) *int64 { return &in.Jobs[j].Weight }).OrDefault().PerTime(),
		schema.Bind(schema.LateCost, func(in *BiasedTardiness, j int) *int64 { return &in.Jobs[j].Bias }).OrDefault()),
	Mark: schema.Due, ChargesTime: true,
	Columns: []schema.Column{schema.ColJob, schema.ColStart, schema.ColEnd, schema.ColDue, schema.ColLate, schema.ColCost},
}

func (*BiasedTardiness) sealed() {}

// Kind implements Instance.
func (*BiasedTardiness) Kind() Kind { return KindBiasedTardiness }

// Len implements Instance.
func (in *BiasedTardiness) Len() int { return len(in.Jobs) }

// JobID implements Instance.
func (in *BiasedTardiness) JobID(j int) string { return jobID(in.Jobs[j].ID, j) }

// Feasible implements Instance. Every instance is feasible.
func (*BiasedTardiness) Feasible() error { return nil }

// Validate implements Instance. The cost allows for every job ending last.
func (in *BiasedTardiness) Validate() error {
	v := newValidator(in, func(j int) bool { return in.Jobs[j].ID != "" })
	time, cost := totals()
	v.number("d", in.Due)
	for j, job := range in.Jobs {
		v.at("jobs", j)
		v.add(&time, "p", job.Time, 1)
	}
	for j, job := range in.Jobs {
		v.at("jobs", j)
		v.add(&cost, "u", job.Bias, 1)
		v.add(&cost, "w", job.Weight, max(time.sum-in.Due, 0))
	}
	return v.err
}

// Evaluate implements Instance.
func (in *BiasedTardiness) Evaluate(s Schedule) (Evaluation, error) {
	e, err := startEvaluation(in, s)
	if err != nil {
		return e, err
	}
	for _, step := range s {
		job := in.Jobs[step.Job]
		if slot := e.add(step.Job, 0, job.Time, in.Due); slot.End > in.Due {
			slot.Late = 1
			e.charge(slot, job.Bias+job.Weight*(slot.End-in.Due))
		}
	}
	return e, nil
}
