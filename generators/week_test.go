package generators

import (
	"slices"
	"testing"

	"github.com/schedbench/schedbench/problems"
)

func TestWeekFollowsItsRecipe(t *testing.T) {
	in := generate[*problems.Sequencing](t, "week", params{"n": "3000", "problem": "earliness-tardiness"}, 0)
	var work, released int64
	for _, job := range in.Jobs {
		work += job.Time
		released += min(job.Release, 1)
		if job.Due%960 != 0 || job.Release%960 != 0 || job.Release >= job.Due || job.Weight == 4 {
			t.Fatalf("%+v", job)
		}
	}
	changes := slices.DeleteFunc(slices.Concat(in.SetupMatrix...), func(time int64) bool { return time == 0 })
	for name, c := range map[string][2][2]int64{
		"p":           {span(in, func(j problems.SequencingJob) int64 { return j.Time }), {20, 480}},
		"w":           {span(in, func(j problems.SequencingJob) int64 { return j.Weight }), {1, 5}},
		"e":           {span(in, func(j problems.SequencingJob) int64 { return j.Earliness }), {1, 1}},
		"family":      {span(in, func(j problems.SequencingJob) int64 { return int64(j.Family) }), {0, 499}},
		"first setup": {span(in, func(j problems.SequencingJob) int64 { return in.Families[j.Family].Setup }), {10, 60}},
		"change":      {{slices.Min(changes), slices.Max(changes)}, {10, 120}},
		"day":         {span(in, func(j problems.SequencingJob) int64 { return j.Due / 960 }), {1, work * 9 / 9600}},
	} {
		if c[0] != c[1] {
			t.Errorf("%s spans %v, want %v", name, c[0], c[1])
		}
	}
	if released < 1400 || released > 1600 || in.Downtime != nil {
		t.Errorf("%d jobs have a release date, and the downtime is %v", released, in.Downtime)
	}
}

func TestWeekendsAreDown(t *testing.T) {
	in := generate[*problems.Sequencing](t, "week", params{"n": "60", "shifts": "weekdays"}, 0)
	want := []problems.Interval{{Start: 5280, End: 5760}, {Start: 6720, End: 10080}, {Start: 11040, End: 11520}}
	if got := in.Downtime[3:6]; !slices.Equal(got, want) {
		t.Errorf("from Thursday to Monday the downtime is %v, want %v", got, want)
	}
	for _, job := range in.Jobs {
		dueAtNight := slices.ContainsFunc(in.Downtime, func(down problems.Interval) bool { return down.Start == job.Due })
		if !dueAtNight || job.Release%1440 != 0 || job.Release/1440%7 > 4 {
			t.Errorf("%+v", job)
		}
	}
}
