package problems

import (
	"fmt"
	"slices"
)

// Step is one piece of work on the machine.
type Step struct {
	// Job indexes the instance's jobs.
	Job int
	// Batch counts deliveries from 1. Only batch-delivery reads it.
	Batch int
	// Items is the size of the sublot. Only late-items reads it.
	Items int64
	// End, unless it is 0 in every step, is when the job ends. Only Sequencing reads it.
	End int64
}

// Schedule lists all the work, late work included, in machine order. Only in
// Sequencing may the machine idle, and a job with a RejectCost be left out.
type Schedule []Step

// Slot is a step with its times and cost.
type Slot struct {
	Job int
	// Batch counts from 1: family runs, deliveries or sublots. It is 0 in
	// a problem or instance that has none.
	Batch int
	// Items is 1 except in late-items.
	Items int64
	// Start and End enclose the setup, if any, and then the processing. Between
	// them the machine stops only for downtime.
	Start, End int64
	// Setup is the setup time at the start of the slot.
	Setup int64
	// Due is the job's due date or deadline as the instance gives it.
	Due int64
	// Late counts the slot's late items.
	Late int64
	// Cost is the slot's share of the objective. The first slot of a batch
	// carries the batch's cost. In max-tardiness it is what the slot adds to the largest,
	// and in makespan to the end. The last slot carries the closing setup or cost.
	Cost int64
	// Release is the job's release date.
	Release int64
}

// Evaluation is a checked schedule.
type Evaluation struct {
	Objective int64
	Slots     []Slot
	// Rejected lists the jobs that are left out. Their cost is in no slot.
	Rejected []int
	// Parts splits the Objective of total-cost. It is zero in other problems.
	Parts CostParts
}

// CostParts are the terms of total-cost, each summed over the jobs.
type CostParts struct {
	Tardiness, Earliness int64
	// Late is what late jobs pay once, and Holding what jobs pay until they end.
	Late, Holding int64
	// Changeover includes the closing cost.
	Changeover, Rejection int64
}

// add appends a slot that starts when the last one ends and returns it.
func (e *Evaluation) add(job int, setup, work, due int64) *Slot {
	slot := Slot{Job: job, Items: 1, Setup: setup, Due: due}
	if n := len(e.Slots); n > 0 {
		slot.Start = e.Slots[n-1].End
	}
	slot.End = slot.Start + setup + work
	e.Slots = append(e.Slots, slot)
	return &e.Slots[len(e.Slots)-1]
}

func (e *Evaluation) charge(slot *Slot, cost int64) {
	slot.Cost += cost
	e.Objective += cost
}

// DeadlineError reports work that must be on time and is not.
type DeadlineError struct {
	Job           string
	End, Deadline int64
}

func (e *DeadlineError) Error() string {
	return fmt.Sprintf("job %q ends at %d and misses its deadline %d by %d", e.Job, e.End, e.Deadline, e.End-e.Deadline)
}

func checkJobIndex(in Instance, row int, step Step) error {
	if step.Job < 0 || step.Job >= in.Len() {
		return fmt.Errorf("row %d of the schedule has job index %d, but there are %d jobs", row+1, step.Job, in.Len())
	}
	return nil
}

// scheduled returns which jobs s holds, and checks that it holds none twice.
func scheduled(in Instance, s Schedule) ([]bool, error) {
	seen := make([]bool, in.Len())
	for row, step := range s {
		if err := checkJobIndex(in, row, step); err != nil {
			return nil, err
		}
		if seen[step.Job] {
			return nil, fmt.Errorf("row %d of the schedule repeats job %q", row+1, in.JobID(step.Job))
		}
		seen[step.Job] = true
	}
	return seen, nil
}

func leftOutError(in Instance, j int) error {
	return fmt.Errorf("the schedule leaves out job %q", in.JobID(j))
}

// startEvaluation checks that s holds every job once.
func startEvaluation(in Instance, s Schedule) (Evaluation, error) {
	seen, err := scheduled(in, s)
	if err != nil {
		return Evaluation{}, err
	}
	if j := slices.Index(seen, false); j >= 0 {
		return Evaluation{}, leftOutError(in, j)
	}
	return Evaluation{Slots: make([]Slot, 0, len(s))}, nil
}
