package problems

import "github.com/schedbench/schedbench/internal/worktime"

// machine times the jobs of an instance under its calendar.
type machine struct {
	*Sequencing
	shifts worktime.Shifts
}

func newMachine(in *Sequencing) machine { return machine{in, worktime.Between(in.Downtime)} }

// lastStretch returns how much of job j must lie in the shift in which it ends.
func (m machine) lastStretch(j int) int64 {
	if m.NoPause {
		return m.Jobs[j].Time
	}
	return min(m.Jobs[j].Time, 1)
}

// endFrom returns the first time from t on at which the calendar lets job j end.
func (m machine) endFrom(j int, t int64) int64 { return m.shifts.EndFrom(t, m.lastStretch(j)) }

// earliestEnd returns when job j ends, with that setup, if the machine is free from t on.
func (m machine) earliestEnd(j int, setup, t int64) int64 {
	job := &m.Jobs[j]
	if m.SetupAfterRelease {
		t = max(t, job.Release)
	}
	ready := max(m.shifts.Finish(t, setup), job.Release)
	return m.endFrom(j, m.shifts.Finish(ready, job.Time))
}

// latestStart returns when the slot's setup must begin for its job to end at t.
func (m machine) latestStart(slot *Slot, t int64) int64 {
	return m.shifts.Begin(t, slot.Setup+m.Jobs[slot.Job].Time)
}
