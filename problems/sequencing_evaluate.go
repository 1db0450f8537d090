package problems

import (
	"fmt"
	"math/bits"
	"slices"
)

// Evaluate implements Instance. If any step has an End, the schedule is taken as
// timed. Otherwise it gets the earliest times at which its order costs least.
func (in *Sequencing) Evaluate(s Schedule) (Evaluation, error) {
	rejected, err := in.checkOrder(s)
	if err != nil {
		return Evaluation{}, err
	}
	m := newMachine(in)
	timed := slices.ContainsFunc(s, func(step Step) bool { return step.End != 0 })
	slots, err := m.place(s, timed)
	if err != nil {
		return Evaluation{}, err
	}
	if !timed {
		if err := m.delay(slots); err != nil {
			return Evaluation{}, err
		}
	}
	for i := range slots {
		slot := &slots[i]
		slot.Start = m.latestStart(slot, slot.End)
		if slot.End > slot.Due && in.hasDueDates() && !in.Jobs[slot.Job].NoDue {
			slot.Late = 1
		}
	}
	return m.price(Evaluation{Slots: slots, Rejected: rejected})
}

// checkOrder checks all that does not depend on times, and returns the jobs left out.
func (in *Sequencing) checkOrder(s Schedule) (rejected []int, err error) {
	held, err := scheduled(in, s)
	if err != nil {
		return nil, err
	}
	for j := range held {
		if held[j] {
			continue
		}
		if in.Jobs[j].RejectCost == nil {
			return nil, leftOutError(in, j)
		}
		rejected = append(rejected, j)
	}
	return rejected, in.checkPrecedences(s, held)
}

// place gives each step its setup, and its end: the given one if timed, or else the earliest.
func (m machine) place(s Schedule, timed bool) ([]Slot, error) {
	slots := make([]Slot, len(s))
	previous := Slot{Job: -1}
	for row, step := range s {
		job := &m.Jobs[step.Job]
		slot := Slot{Job: step.Job, Batch: previous.Batch, Items: 1, Due: job.Due, Release: job.Release}
		if len(m.Families) > 0 && (row == 0 || job.Family != m.Jobs[previous.Job].Family) {
			slot.Batch++
		}
		slot.Setup = m.changeoverTo(step.Job, previous.Job).time
		slot.End = m.earliestEnd(step.Job, slot.Setup, previous.End)
		if timed {
			if err := m.checkEnd(row, step, slot.End); err != nil {
				return nil, err
			}
			slot.End = step.End
		}
		if slot.End > job.latestEnd() {
			return nil, &DeadlineError{Job: m.JobID(step.Job), End: slot.End, Deadline: job.latestEnd()}
		}
		slots[row] = slot
		previous = slot
	}
	return slots, nil
}

func (m machine) checkEnd(row int, step Step, earliest int64) error {
	if step.End < earliest || step.End > MaxValue {
		return &TimingError{Row: row, Job: m.JobID(step.Job), End: step.End, Earliest: earliest}
	}
	if next := m.endFrom(step.Job, step.End); next != step.End {
		return &TimingError{Row: row, Job: m.JobID(step.Job), End: step.End, Earliest: next, Downtime: true}
	}
	return nil
}

// TimingError reports an end that a timed schedule cannot have.
type TimingError struct {
	// Row counts from 0.
	Row           int
	Job           string
	End, Earliest int64
	// Downtime says that End would have the job run while the machine is down.
	// Earliest is then the next end that does not.
	Downtime bool
}

func (e *TimingError) Error() string {
	switch {
	case e.Downtime:
		return fmt.Sprintf("job %q cannot end at %d: it would run during downtime; its next possible end is %d", e.Job, e.End, e.Earliest)
	case e.End >= e.Earliest:
		return fmt.Sprintf("row %d of the schedule ends after the time limit %d", e.Row+1, MaxValue)
	}
	return fmt.Sprintf("job %q cannot end at %d: its release date, its setup and the job before it allow %d at the earliest", e.Job, e.End, e.Earliest)
}

// bill sums the costs of a schedule. Validate rules out overflow only up to the
// horizon, and a timed schedule may idle beyond it.
type bill struct {
	sum      int64
	overflow bool
}

// add charges price·units, to a part as well as to the sum.
func (b *bill) add(part *int64, price, units int64) {
	hi, cost := bits.Mul64(uint64(price), uint64(units))
	if hi != 0 || cost > uint64(MaxValue-b.sum) {
		b.overflow = true
		return
	}
	b.sum += int64(cost)
	*part += int64(cost)
}

// price fills in the costs of timed slots.
func (m machine) price(e Evaluation) (Evaluation, error) {
	var b bill
	for i := range e.Slots {
		before := b.sum
		m.chargeEnd(&b, &e.Parts, &e.Slots[i])
		m.chargeChangeover(&b, &e.Parts, e.Slots, i)
		e.Slots[i].Cost = b.sum - before
	}
	for _, j := range e.Rejected {
		b.add(&e.Parts.Rejection, *m.Jobs[j].RejectCost, 1)
	}
	if b.overflow {
		return Evaluation{}, fmt.Errorf("the schedule idles so long that its cost exceeds the limit %d", MaxValue)
	}
	e.Objective = b.sum
	if m.Objective != KindTotalCost {
		e.Parts = CostParts{}
	}
	return e, nil
}

// chargeEnd charges what the slot's end adds to the objective.
func (m machine) chargeEnd(b *bill, parts *CostParts, slot *Slot) {
	job := &m.Jobs[slot.Job]
	tardiness := slot.Late * (slot.End - slot.Due)
	switch m.Objective {
	case KindMakespan:
		b.add(&parts.Holding, 1, slot.End-b.sum)
	case KindCompletionTime:
		b.add(&parts.Holding, job.Weight, slot.End)
	case KindMaxTardiness:
		b.add(&parts.Tardiness, 1, max(tardiness-b.sum, 0))
	case KindTardyJobs:
		b.add(&parts.Late, job.Weight, slot.Late)
	default:
		b.add(&parts.Tardiness, job.Weight, tardiness)
		b.add(&parts.Earliness, job.Earliness, max(slot.Due-slot.End, 0))
		b.add(&parts.Late, job.LateCost, slot.Late)
		b.add(&parts.Holding, job.Holding, slot.End)
	}
}

// chargeChangeover charges the change to slot i and, if that is the last, the closing.
func (m machine) chargeChangeover(b *bill, parts *CostParts, slots []Slot, i int) {
	slot := &slots[i]
	isLast := i == len(slots)-1
	if m.Objective == KindMakespan && isLast {
		b.add(&parts.Changeover, 1, m.shifts.Finish(slot.End, m.closing(slot.Job).time)-slot.End)
	}
	if m.Objective != KindTotalCost {
		return
	}
	previous := -1
	if i > 0 {
		previous = slots[i-1].Job
	}
	b.add(&parts.Changeover, m.changeoverTo(slot.Job, previous).cost, 1)
	if isLast {
		b.add(&parts.Changeover, m.closing(slot.Job).cost, 1)
	}
}
