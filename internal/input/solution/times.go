package solution

import (
	"errors"
	"slices"

	"github.com/schedbench/schedbench/internal/instance"
	"github.com/schedbench/schedbench/internal/jsonwalk"
	"github.com/schedbench/schedbench/internal/message"
	"github.com/schedbench/schedbench/internal/worktime"
	"github.com/schedbench/schedbench/problems"
)

// claimedTimes are a row's times, either of which may be absent.
type claimedTimes struct{ row, start, end jsonwalk.Value }

// checkTimes holds the claims against the slots.
func checkTimes(item instance.Item, times []claimedTimes, slots []problems.Slot) error {
	m := newMachine(item)
	var free int64
	for i, slot := range slots {
		starts := []int64{slot.Start, slot.Start + slot.Setup}
		if m.shop != nil {
			starts = m.starts(slot, free, times[i].start, item.TimeDecimals)
		}
		if err := checkClaim(times[i].start, "start", item.TimeDecimals, starts...); err != nil {
			return err
		}
		if err := checkClaim(times[i].end, "end", item.TimeDecimals, slot.End); err != nil {
			return err
		}
		free = slot.End
	}
	return nil
}

// machine times the rows of a problem in which the machine may idle. For any other, shop is nil.
type machine struct {
	shop   *problems.Sequencing
	shifts worktime.Shifts
}

func newMachine(item instance.Item) machine { return machine{item.Shop(), item.Shifts()} }

// starts returns true starts of a slot, with the claim among them if it is one. A start
// is that of the setup or of the work, or the end of the setup. A setup may be done
// ahead of time, and work may be said to start in the downtime that it waits for.
func (m machine) starts(slot problems.Slot, free int64, claim jsonwalk.Value, decimals int) []int64 {
	work := m.shifts.Begin(slot.End, m.shop.Jobs[slot.Job].Time)
	starts := []int64{slot.Start, work, m.shifts.Finish(slot.Start, slot.Setup)}
	if claim.Kind() != jsonwalk.Number {
		return starts
	}
	earliest := free
	if m.shop.SetupAfterRelease || slot.Setup == 0 {
		earliest = max(free, slot.Release)
	}
	t, _ := scaleClaim(claim, decimals)
	if earliest <= t && t < slot.Start && (slot.Setup > 0 || m.shifts.Worked(t) == m.shifts.Worked(slot.Start)) {
		starts = append(starts, t)
	}
	return starts
}

// endFrom returns the earliest end of a slot whose setup may begin at t.
func (m machine) endFrom(slot problems.Slot, t int64) int64 {
	job := &m.shop.Jobs[slot.Job]
	t = min(max(t, 0), problems.MaxValue)
	if m.shop.SetupAfterRelease {
		t = max(t, job.Release)
	}
	end := m.shifts.Finish(max(m.shifts.Finish(t, slot.Setup), job.Release), job.Time)
	if m.shop.NoPause {
		return m.shifts.EndFrom(end, job.Time)
	}
	return end
}

// evaluateRows evaluates a schedule by the times that its rows claim, and puts those
// into it unless they are the checker's own.
func evaluateRows(item instance.Item, schedule problems.Schedule, times []claimedTimes, list jsonwalk.Value) (problems.Evaluation, error) {
	lacksEnd := func(row claimedTimes) bool { return row.end.Kind() == jsonwalk.Absent }
	// Under a calendar the checker's own times can take seconds to find.
	if item.Shifts().HasDowntime() && !slices.ContainsFunc(times, lacksEnd) {
		for i, row := range times {
			end, err := readTime(row.end, "end", item, 0)
			if err != nil {
				return problems.Evaluation{}, err
			}
			schedule[i].End = end
		}
		return evaluate(item, schedule, times, list)
	}
	own, err := evaluate(item, schedule, times, list)
	if err != nil || !item.Problem().Idles || agrees(item, times, own.Slots) {
		return own, err
	}
	if err := adoptTimes(item, schedule, times, own.Slots); err != nil {
		return own, err
	}
	return evaluate(item, schedule, times, times[0].row)
}

// evaluate places an impossible end at its row, and any other fault at the fallback.
func evaluate(item instance.Item, schedule problems.Schedule, times []claimedTimes, fallback jsonwalk.Value) (problems.Evaluation, error) {
	e, err := item.Instance.Evaluate(schedule)
	if err == nil {
		return e, nil
	}
	if early, ok := errors.AsType[*problems.TimingError](err); ok {
		fallback = times[early.Row].row
	}
	return e, wrong(fallback, "%w", item.InUserUnits(err))
}

// agrees reports whether the rows claim just the checker's own times.
func agrees(item instance.Item, times []claimedTimes, own []problems.Slot) bool {
	if checkTimes(item, times, own) != nil {
		return false
	}
	m := newMachine(item)
	for i, row := range times {
		if row.end.Kind() != jsonwalk.Absent || row.start.Kind() != jsonwalk.Number {
			continue
		}
		// An early start without an end may also mean that the job itself is early.
		start, _ := scaleClaim(row.start, item.TimeDecimals)
		if m.endFrom(own[i], start) < own[i].End {
			return false
		}
	}
	return true
}

// adoptTimes gives the schedule the ends that its rows claim. A row without an end
// begins its setup at its start, or else as early as it can.
func adoptTimes(item instance.Item, schedule problems.Schedule, times []claimedTimes, own []problems.Slot) error {
	m := newMachine(item)
	var free int64
	for i, slot := range own {
		start, err := readTime(times[i].start, "start", item, free)
		if err != nil {
			return err
		}
		free, err = readTime(times[i].end, "end", item, m.endFrom(slot, start))
		if err != nil {
			return err
		}
		schedule[i].End = free
	}
	return nil
}

func readTime(claim jsonwalk.Value, key string, item instance.Item, absent int64) (int64, error) {
	if claim.Kind() == jsonwalk.Absent {
		return absent, nil
	}
	if err := claim.Expect(key, jsonwalk.Number); err != nil {
		return 0, err
	}
	t, exact := scaleClaim(claim, item.TimeDecimals)
	if t < 0 || t > problems.MaxValue {
		return 0, wrong(claim, "its %s %s is outside 0 to %s", key, message.Clip(claim.Raw()), item.Time(problems.MaxValue))
	}
	if !exact {
		return 0, wrong(claim, "its %s %s is no multiple of %s, the instance's step of time", key, message.Clip(claim.Raw()), item.Time(1))
	}
	return t, nil
}
