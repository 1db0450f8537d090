package problems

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
