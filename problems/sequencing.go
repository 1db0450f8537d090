package problems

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

func (*Sequencing) sealed() {}

// Kind implements Instance.
func (in *Sequencing) Kind() Kind { return in.Objective }

// Len implements Instance.
func (in *Sequencing) Len() int { return len(in.Jobs) }

// JobID implements Instance.
func (in *Sequencing) JobID(j int) string { return jobID(in.Jobs[j].ID, j) }

// changeover is what the machine needs before a job, or after the last.
type changeover struct{ time, cost int64 }

// family returns the row and column of job j in the matrices.
func (in *Sequencing) family(j int) int {
	if len(in.Families) == 0 {
		return j
	}
	return in.Jobs[j].Family
}

// changeoverTo returns what job j needs after job previous, which is -1 if j is the first.
func (in *Sequencing) changeoverTo(j, previous int) changeover {
	job := &in.Jobs[j]
	change := changeover{job.Setup, job.SetupCost}
	if len(in.Families) > 0 {
		family := &in.Families[job.Family]
		change = changeover{family.Setup, family.SetupCost}
	}
	if job.OwnSetup != nil {
		change.time = *job.OwnSetup
	}
	if previous < 0 {
		return change
	}
	from, to := in.family(previous), in.family(j)
	if from == to {
		return changeover{}
	}
	if in.SetupMatrix != nil {
		change.time = in.SetupMatrix[from][to]
	}
	if in.SetupCostMatrix != nil {
		change.cost = in.SetupCostMatrix[from][to]
	}
	return change
}

// closing returns what follows job j if it is the last.
func (in *Sequencing) closing(j int) changeover {
	job := &in.Jobs[j]
	if len(in.Families) == 0 {
		return changeover{job.ClosingSetup, job.ClosingCost}
	}
	family := &in.Families[job.Family]
	return changeover{family.ClosingSetup, family.ClosingCost}
}

// predecessors returns the jobs that must come before job j.
func (in *Sequencing) predecessors(j int) []int {
	if len(in.After) == 0 {
		return nil
	}
	return in.After[j]
}

// hasDueDates reports whether the objective knows due dates at all.
func (in *Sequencing) hasDueDates() bool {
	return in.Objective != KindCompletionTime && in.Objective != KindMakespan
}

// latestEnd returns the deadline, or a time that no schedule passes.
func (j *SequencingJob) latestEnd() int64 {
	if j.Deadline == nil {
		return MaxValue
	}
	return *j.Deadline
}
