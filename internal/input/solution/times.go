package solution

import (
	"errors"

	"github.com/schedbench/schedbench/internal/instance"
	"github.com/schedbench/schedbench/internal/jsonwalk"
	"github.com/schedbench/schedbench/internal/message"
	"github.com/schedbench/schedbench/problems"
)

// claimedTimes are a row's times, either of which may be absent.
type claimedTimes struct{ row, start, end jsonwalk.Value }

// checkTimes holds the claims against the slots. A start is that of the setup or
// of the work. Where the machine may idle, a setup may also be done ahead of time.
func checkTimes(item instance.Item, times []claimedTimes, slots []problems.Slot) error {
	idles := item.Problem().Idles
	var free int64
	for i, slot := range slots {
		starts := []int64{slot.Start, slot.Start + slot.Setup}
		if start := times[i].start; idles && slot.Setup > 0 && start.Kind() == jsonwalk.Number {
			if t, _ := scaleClaim(start, item.TimeDecimals); free <= t && t < slot.Start {
				starts = append(starts, t)
			}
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

// adoptTimes gives the schedule the ends that its rows claim, unless those are
// the checker's own, and evaluates it again. A row without an end begins its
// setup at its start, or else as early as it can.
func adoptTimes(item instance.Item, schedule problems.Schedule, times []claimedTimes, own problems.Evaluation) (problems.Evaluation, error) {
	waits := func(i int) bool {
		start, exact := int64(0), false
		if times[i].end.Kind() == jsonwalk.Absent && times[i].start.Kind() == jsonwalk.Number {
			start, exact = scaleClaim(times[i].start, item.TimeDecimals)
		}
		slot := own.Slots[i]
		return exact && max(start+slot.Setup, slot.Release) < slot.Start+slot.Setup
	}
	// An early start without an end may also mean that the job itself is early.
	agrees := checkTimes(item, times, own.Slots) == nil
	for i := 0; agrees && i < len(times); i++ {
		agrees = !waits(i)
	}
	if agrees {
		return own, nil
	}
	var now int64
	for i, slot := range own.Slots {
		start, err := readTime(times[i].start, "start", item, now)
		if err != nil {
			return own, err
		}
		work := slot.End - slot.Start - slot.Setup
		if now, err = readTime(times[i].end, "end", item, max(min(start, problems.MaxValue)+slot.Setup, slot.Release)+work); err != nil {
			return own, err
		}
		schedule[i].End = now
	}
	e, err := item.Instance.Evaluate(schedule)
	if early, ok := errors.AsType[*problems.TimingError](err); ok {
		return e, wrong(times[early.Row].row, "%w", item.InUserUnits(err))
	} else if err != nil {
		return e, wrong(times[0].row, "%w", err)
	}
	return e, nil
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
