package generators

import (
	"slices"
	"testing"

	"github.com/schedbench/schedbench/problems"
)

func span(in *problems.Sequencing, value func(problems.SequencingJob) int64) [2]int64 {
	values := make([]int64, in.Len())
	for j, job := range in.Jobs {
		values[j] = value(job)
	}
	return [2]int64{slices.Min(values), slices.Max(values)}
}

func TestStandardRecipe(t *testing.T) {
	in := generate[*problems.Sequencing](t, "earliness-tardiness", params{"n": "5000", "e_max": "4", "release": "0.5"}, 0)
	var work int64
	for _, job := range in.Jobs {
		work += job.Time
	}
	percent := func(x int64) int64 { return (100*x + work/2) / work }
	for name, c := range map[string][2][2]int64{
		"p":      {span(in, func(j problems.SequencingJob) int64 { return j.Time }), {1, 100}},
		"w":      {span(in, func(j problems.SequencingJob) int64 { return j.Weight }), {1, 10}},
		"e":      {span(in, func(j problems.SequencingJob) int64 { return j.Earliness }), {1, 4}},
		"setup":  {span(in, func(j problems.SequencingJob) int64 { return j.Setup }), {0, 0}},
		"d in %": {span(in, func(j problems.SequencingJob) int64 { return percent(j.Due) }), {20, 60}},
		"r in %": {span(in, func(j problems.SequencingJob) int64 { return percent(j.Release) }), {0, 50}},
	} {
		if c[0] != c[1] {
			t.Errorf("%s spans %v, want %v", name, c[0], c[1])
		}
	}
	equal := generate[*problems.Sequencing](t, "weighted-tardiness", params{"equal": "weights"}, 0)
	if got := span(equal, func(j problems.SequencingJob) int64 { return j.Weight + j.Release }); got != [2]int64{1, 1} {
		t.Errorf("with equal weights and no release dates, w + r spans %v", got)
	}
}

func TestSetups(t *testing.T) {
	for _, c := range []struct {
		setups, families string
		rows, used       int
		digest           string
	}{
		{"single", "0", 0, 1, "85a0faed6e9d0dc4"},
		{"single", "40", 0, 40, "c474a2cd2d6ffa92"},
		{"matrix", "0", 50, 1, "069864c0f92a8089"},
		{"matrix", "40", 40, 40, "701240f11b26b530"},
	} {
		in := generate[*problems.Sequencing](t, "tardy-jobs", params{"n": "50", "setups": c.setups, "families": c.families, "setup": "0.05", "release": "1"}, 0)
		used, setups := map[int]bool{}, slices.Concat(in.SetupMatrix...)
		for _, job := range in.Jobs {
			used[job.Family], setups = true, append(setups, job.Setup)
		}
		for _, family := range in.Families {
			setups = append(setups, family.Setup)
		}
		if len(in.SetupMatrix) != c.rows || len(used) != c.used || slices.Max(setups) != 5 {
			t.Errorf("%+v: %d rows, %d families in use, setups up to %d", c, len(in.SetupMatrix), len(used), slices.Max(setups))
		}
		if got := digest(t, in); got != c.digest {
			t.Errorf("digest %s is now %s", c.digest, got)
		}
	}
}
