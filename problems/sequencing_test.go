package problems

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

var sequencingKinds = []Kind{KindWeightedTardiness, KindEarlinessTardiness, KindTardyJobs, KindMaxTardiness, KindCompletionTime}

// twoColours has a setup before a release date, and a matrix that replaces a setup.
func twoColours(kind Kind) *Sequencing {
	in := &Sequencing{
		Objective: kind, Families: []SequencingFamily{{ID: "red", Setup: 2}, {ID: "blue", Setup: 1}}, SetupMatrix: [][]int64{{0, 5}, {3, 0}},
		Jobs: []SequencingJob{{ID: "a", Time: 3, Due: 9, Weight: 2}, {ID: "b", Family: 1, Time: 4, Release: 2, Due: -1, Weight: 1}},
	}
	for j := range in.Jobs {
		switch kind {
		case KindMaxTardiness:
			in.Jobs[j].Weight = 0
		case KindCompletionTime:
			in.Jobs[j].Due = 0
		}
	}
	return in
}

func TestSequencingObjectives(t *testing.T) {
	// b ends at 6 and a at 12.
	for i, want := range []int64{7 + 2*3, 7 + 2*3, 1 + 2, 7, 6 + 2*12} {
		in := twoColours(sequencingKinds[i])
		e, err := in.Evaluate(Schedule{{Job: 1}, {Job: 0}})
		if err = errors.Join(err, in.Validate()); err != nil || e.Objective != want || e.Slots[0].Start != 1 || e.Slots[1].Setup != 3 {
			t.Errorf("%s: %+v, %v; want cost %d", in.Objective, e, err, want)
		}
	}
}

func TestTimedSchedules(t *testing.T) {
	in := twoColours(KindWeightedTardiness)
	if e, err := in.Evaluate(Schedule{{Job: 1, End: 7}, {Job: 0, End: 20}}); err != nil || e.Objective != 8+2*11 {
		t.Errorf("%+v, %v", e, err)
	}
	for want, ends := range map[string][2]int64{
		`job "b" cannot end at 5`: {5, 20}, `job "a" cannot end at 12`: {7, 12}, `job "a" cannot end at 0`: {7, 0},
		"its cost exceeds": {7, MaxValue}, "after the time limit": {7, math.MaxInt64},
	} {
		if _, err := in.Evaluate(Schedule{{Job: 1, End: ends[0]}, {Job: 0, End: ends[1]}}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("ends %v: %v, want %s", ends, err, want)
		}
	}
}

// cheapestTiming tries every end of every job, in the order of the instance.
func cheapestTiming(in *Sequencing, horizon int64) int64 {
	byEnd := make([]int64, horizon+1)
	for j, job := range in.Jobs {
		setup := job.Setup
		if j > 0 && in.SetupMatrix != nil {
			setup = in.SetupMatrix[j-1][j]
		}
		next := slices.Repeat([]int64{never}, len(byEnd))
		for end := range horizon + 1 {
			start, late := end-job.Time, max(end-job.Due, 0)
			for before := int64(0); start >= job.Release && before+setup <= start; before++ {
				cost := byEnd[before] + job.Weight*late + job.Earliness*max(job.Due-end, 0)
				switch in.Objective {
				case KindTardyJobs:
					cost = byEnd[before] + job.Weight*min(late, 1)
				case KindMaxTardiness:
					cost = max(byEnd[before], late)
				}
				next[end] = min(next[end], cost)
			}
		}
		byEnd = next
	}
	return slices.Min(byEnd)
}

func TestOrdersAreTimedAtLeastCost(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for round := range 4000 {
		in := &Sequencing{Objective: KindEarlinessTardiness}
		if round%2 == 0 {
			in.Objective = sequencingKinds[round/2%5]
		}
		n := 1 + r.IntN(6)
		order := make(Schedule, n)
		for j := range n {
			job := SequencingJob{Time: r.Int64N(4), Setup: r.Int64N(2), Release: r.Int64N(15) * r.Int64N(2), Due: r.Int64N(30) - 4, Weight: r.Int64N(4)}
			switch in.Objective {
			case KindEarlinessTardiness:
				job.Earliness = r.Int64N(4)
			case KindMaxTardiness:
				job.Weight = 0
			case KindCompletionTime:
				job.Due = 0
			}
			in.Jobs, order[j].Job = append(in.Jobs, job), j
			if round%3 == 0 {
				in.SetupMatrix = append(in.SetupMatrix, []int64{r.Int64N(4), r.Int64N(4), 0, r.Int64N(4), 3, r.Int64N(4)}[:n])
			}
		}
		e, err := in.Evaluate(order)
		if want := cheapestTiming(in, 64); errors.Join(err, in.Validate()) != nil || e.Objective != want {
			t.Fatalf("%+v costs %d (%v), want %d", in, e.Objective, err, want)
		}
		for j, slot := range e.Slots {
			order[j].End = slot.End
		}
		if again, err := in.Evaluate(order); err != nil || again.Objective != e.Objective {
			t.Fatalf("%+v: its own times cost %d (%v), not %d", in, again.Objective, err, e.Objective)
		}
	}
}

func TestSequencingValidation(t *testing.T) {
	for want, spoil := range map[string]func(*Sequencing){
		`problem: "" is no objective`:             func(in *Sequencing) { in.Objective = "" },
		"setup_matrix: it has 1 rows":             func(in *Sequencing) { in.SetupMatrix = in.SetupMatrix[:1] },
		"setup_matrix: row 2 has 1 entries":       func(in *Sequencing) { in.SetupMatrix[1] = []int64{1} },
		"setup_matrix: entry 2 of row 1 is -1":    func(in *Sequencing) { in.SetupMatrix[0][1] = -1 },
		"no setup within a family":                func(in *Sequencing) { in.SetupMatrix[1][1] = 1 },
		"jobs[1].setup: with":                     func(in *Sequencing) { in.SetupMatrix[0][1] = MaxValue },
		"jobs[0].setup: where there are families": func(in *Sequencing) { in.Jobs[0].Setup = 1 },
		"jobs[0].family: unknown":                 func(in *Sequencing) { in.Jobs[0].Family = 2 },
		"jobs[0].r: -1 is negative":               func(in *Sequencing) { in.Jobs[0].Release = -1 },
		"jobs[0].p: with":                         func(in *Sequencing) { in.Jobs[1].Release = MaxValue },
		"jobs[1].d: with":                         func(in *Sequencing) { in.Jobs[1].Due = -MaxValue },
		"is beyond the limit":                     func(in *Sequencing) { in.Jobs[1].Due = math.MinInt64 },
		"jobs[0].w: with":                         func(in *Sequencing) { in.Jobs[0].Weight = MaxValue / 2 },
		"e: weighted-tardiness has no such value": func(in *Sequencing) { in.Jobs[0].Earliness = 1 },
	} {
		in := twoColours(KindWeightedTardiness)
		if spoil(in); in.Validate() == nil || !strings.Contains(in.Validate().Error(), want) {
			t.Errorf("error %v, want %s", in.Validate(), want)
		}
	}
}
