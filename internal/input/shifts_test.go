package input

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/schedbench/schedbench/problems"
)

// friday is a start at 08:00.
const friday = "start=2026-03-06T08:00"

func shopOf(t *testing.T, table string, options ...string) *problems.Sequencing {
	t.Helper()
	return mustRead(t, "jobs.csv", table, append(options, friday, "problem=makespan")...).Instance.(*problems.Sequencing)
}

func TestShiftsGiveDowntime(t *testing.T) {
	for _, c := range []struct {
		options []string
		// want has the first downtimes, as starts and ends in hours.
		want []int64
	}{
		{[]string{"shifts=Mon-Fri 06:00-22:00"}, []int64{14, 70, 86, 94}},
		{[]string{"shifts=Mo-Fr 6-14", "shifts=weekdays 2pm - 10pm"}, []int64{14, 70, 86, 94}},
		{[]string{"shifts=Mon,Fri 9-12, 13-17; Sat 9h-11h"}, []int64{0, 1, 4, 5, 9, 25, 27, 73}},
		{[]string{"shifts=Sun-Thu 22:00-06:00"}, []int64{0, 62, 70, 86}},
		{[]string{"shifts=22:00-09:00"}, []int64{1, 14, 25, 38}},
		{[]string{"shifts=Mon-Fri"}, []int64{16, 64}},
		{[]string{"shifts=Mon-Fri 06:00-22:00", "closed=2026-03-09..2026-03-10"}, []int64{14, 118}},
		{[]string{"closed=2026-03-01, 2026-03-07", "closed=2026-03-06 10:00..2026-03-06 12:00"}, []int64{2, 4, 16, 40}},
	} {
		var got []int64
		for _, down := range shopOf(t, "job,hours\na,20\n", c.options...).Downtime {
			got = append(got, down.Start, down.End)
		}
		if len(got) < len(c.want) || !slices.Equal(got[:len(c.want)], c.want) {
			t.Errorf("%q: downtime %v, want %v first", c.options, got, c.want)
		}
	}
	if down := shopOf(t, "job,hours\na,20\n", "shifts=06:00-06:00").Downtime; down != nil {
		t.Errorf("downtime %v around the clock", down)
	}
}

func TestWorkThatFillsItsShiftsFits(t *testing.T) {
	// Three shifts of 8 h 20 min, which no decimal number of hours is, end on Sunday before 17:00.
	item := mustRead(t, "jobs.csv", "job,hours\na,25\n", friday, "shifts=08:00-16:20", "problem=makespan")
	e, err := item.Instance.Evaluate(problems.Schedule{{Job: 0}})
	if err != nil || item.Time(e.Objective) != "56.3332" {
		t.Errorf("it ends at %s, error %v", item.Time(e.Objective), err)
	}
}

func TestDowntimeOutlastsEveryOrder(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for trial := range 40 {
		table := "hours,setup,r\n"
		var order problems.Schedule
		for _, job := range random.Perm(30) {
			table += fmt.Sprintf("%d,%d,%d\n", random.IntN(11), random.IntN(4), random.IntN(2000))
			order = append(order, problems.Step{Job: job})
		}
		in := shopOf(t, table, "shifts=Mon-Thu 08:00-12:00", "shifts=Sat 20:00-06:00", "closed=2026-06-01..2026-08-31",
			fmt.Sprint("no_pause=", trial%2 == 0), "setup_after_release=true")
		e, err := in.Evaluate(order)
		if last := in.Downtime[len(in.Downtime)-1]; err != nil || e.Objective > last.Start {
			t.Fatalf("the order ends at %d, and the last downtime starts at %d; error %v", e.Objective, last.Start, err)
		}
	}
}

func TestCalendarErrors(t *testing.T) {
	const jobs, days = "job,hours\na,9\n", "shifts=Mon-Fri 08:00-16:00"
	wantRefusals(t, [][]string{
		{jobs, "give --start", days},
		{jobs, "give --shifts or --closed", "no_pause=true"},
		{jobs, `job "a" takes 9h0m0s and fits between no two downtimes`, friday, days, "no_pause=true"},
		{"job,duration (days)\na,2\n", "give this in hours", friday, days},
		{"job,duration\na,1d 4h\n", "give this in hours", friday, days},
		{"job,hours\na,1e9\n", "more than the limit", friday, days},
		{jobs, "ends before it starts", friday, "closed=2026-03-09..2026-03-07"},
		{jobs, "--date-order", friday, "closed=03/04/2026"},
		{"job,hours,d\na,1,2\n", "family-tardy has no downtime", friday, days, "problem=family-tardy"},
	})
	for _, text := range []string{"always", "Mon-Fry 8-16", "Mon 25:00-26:00", "Mon 8", "8-16 Mon", "Mon-Fri 9-5"} {
		var opts Options
		wantError(t, opts.Set("shifts", text), "is not days and hours")
	}
}
