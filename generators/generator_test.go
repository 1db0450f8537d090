package generators

import (
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"maps"
	"reflect"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/schedbench/schedbench/problems"
)

type params = map[string]string

func generate[T problems.Instance](t *testing.T, name string, p params, index int) T {
	t.Helper()
	g, _ := Find(name)
	in, err := g.Generate(1, p, index)
	if err != nil {
		t.Fatalf("%s %v: %v", name, p, err)
	}
	return in.(T)
}

// unusedField matches a field of the shop's constraints and costs that is at its zero value.
var unusedField = regexp.MustCompile(`,"(SetupCostMatrix|After|Downtime|NoPause|SetupAfterRelease|ClosingSetup|SetupCost|ClosingCost|` +
	`NoDue|Deadline|OwnSetup|LateCost|Holding|RejectCost)":(null|false|0)`)

// digest does not change when problems.Sequencing gains a field that is in unusedField.
func digest(t *testing.T, in problems.Instance) string {
	t.Helper()
	data, err := json.Marshal(in)
	if err != nil {
		t.Fatal(err)
	}
	return fmt.Sprintf("%.8x", sha256.Sum256(unusedField.ReplaceAll(data, nil)))
}

// Users publish results on these instances, so the digests must never change.
func TestInstancesArePinned(t *testing.T) {
	want := map[string]string{
		"kress":            "c3a589d8621b26ba",
		"edd-worst":        "e7b20374de8050fb",
		"three-partition":  "20d4ff51918e31ad",
		"family-tardy":     "773c3a631340e8b5",
		"batch-delivery":   "929d6f9c3cf38ea1",
		"late-items":       "afe36cd36a5bbbe2",
		"partition":        "51bd556d27e71602",
		"moore-worst":      "8ec04b6295d82f37",
		"biased-tardiness": "76807fcf61fae7d7",
		"spt-worst":        "a0071d1319dfc036",
		"mpr-tight":        "42e62a08c6c33587",
		"mpr-worst":        "47e51e1a3537f167",

		"weighted-tardiness":  "e8273908fe44cb87",
		"earliness-tardiness": "319d85d7bee55bf2",
		"tardy-jobs":          "7bb80877bd229678",
		"max-tardiness":       "dd9adecf4044e800",
		"completion-time":     "b43920575c11f5e9",
		"makespan":            "402d80004b3e5ba0",
		"total-cost":          "71f89c1dc571acba",
		"week":                "43d326fb2c018aed",
	}
	for _, g := range All() {
		if got := digest(t, generate[problems.Instance](t, g.Name, nil, 3)); got != want[g.Name] {
			t.Errorf("%q: %q,", g.Name, got)
		}
	}
}

func TestSpellingAndDefaultsDoNotChangeAnInstance(t *testing.T) {
	plain := generate[problems.Instance](t, "family-tardy", params{"n": "1000"}, 0)
	spelt := generate[problems.Instance](t, "family-tardy", params{"n": "1e3", "tardiness": "0.60", "range": "1_00"}, 0)
	next := generate[problems.Instance](t, "family-tardy", params{"n": "1000"}, 1)
	reseeded, err := familyTardy.Generate(2, params{"n": "1000"}, 0)
	if err != nil || !reflect.DeepEqual(plain, spelt) || reflect.DeepEqual(plain, next) || reflect.DeepEqual(plain, reseeded) {
		t.Error("an instance must depend on the values, the index and the seed, and on nothing else", err)
	}
}

// Whatever Resolve accepts must give a valid instance.
func TestExtremeParameters(t *testing.T) {
	s := newSource("extremes")
	for _, g := range All() {
		made := 0
		for index := 0; index < 4000 && made < 200; index++ {
			p := params{g.Params[0].Name: strconv.FormatInt(g.Params[0].min+s.between(0, 9), 10)}
			for _, param := range g.Params[1:] {
				ends := []int64{param.min, max(param.max, int64(len(param.choices)-1))}
				if pick := s.between(0, 2); pick < 2 && param.Name != "family_size" {
					p[param.Name] = param.format(ends[pick])
				}
			}
			if resolved, err := g.Resolve(p); err == nil {
				made++
				if in := generate[problems.Instance](t, g.Name, p, index); in.Kind() != g.ProblemOf(resolved) {
					t.Fatalf("%s makes %s", g.Name, in.Kind())
				}
			}
		}
		if made < 100 {
			t.Errorf("%s accepts only %d of 4000 settings", g.Name, made)
		}
	}
}

func TestBadParameters(t *testing.T) {
	for _, c := range []struct {
		g    Generator
		p    params
		want string
	}{
		{kress, params{"families": "0"}, "an integer from 1"},
		{kress, params{"families": "2.5"}, "an integer from 1"},
		{kress, params{"families": "1e99"}, "an integer from 1"},
		{kress, params{"families": "100000"}, "above the limit of 5000000"},
		{kress, params{"slack": "0.0001"}, "three decimals"},
		{kress, params{"p_min": "200"}, "above p_max"},
		{kress, params{"n": "5"}, `no parameter "n"`},
		{familyTardy, params{"correlation": "1"}, "one of none, weak, strong"},
		{familyTardy, params{"families": "101"}, "at least as many jobs"},
		{weightedTardiness, params{"n": "1e6", "setups": "matrix"}, "1000000 × 1000000 would take 8000000 MB"},
		{weightedTardiness, params{"n": "1e6", "range": "1e9"}, "overflow"},
		{weightedTardiness, params{"families": "3"}, "need setups"},
		{weightedTardiness, params{"resumable": "false"}, "resumable needs downtimes"},
		{week, params{"resumable": "false"}, "resumable needs shifts"},
		{week, params{"slack": "0"}, "slack needs deadlines"},
		{weightedTardiness, params{"n": "1e6", "precedences": "2"}, "2000000 precedences are above the limit"},
		{week, params{"e": "2"}, "e needs problem"},
		{completionTime, params{"tardiness": "0.2"}, `no parameter "tardiness"`},
		{biasedTardiness, params{"n": "100000", "range": "1e9"}, "overflow"},
	} {
		if _, err := c.g.Resolve(c.p); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s %v: error = %v, want %q", c.g.Name, c.p, err, c.want)
		}
	}
}

func TestKressFollowsThePaper(t *testing.T) {
	for i, n := range []int{16, 45, 86, 140, 206, 285, 376, 480, 596, 725} {
		in := generate[*problems.SetupCost](t, "kress", params{"families": strconv.Itoa(5 * (i + 1))}, 0)
		if in.Len() != n {
			t.Errorf("F = %d has %d jobs, want %d", len(in.Families), in.Len(), n)
		}
		var now int64
		for _, job := range in.Jobs {
			if now += job.Time; job.Time < 1 || job.Time > 100 || job.Deadline < now || job.Deadline > now+10*int64(n) {
				t.Fatalf("job %+v at time %d", job, now)
			}
		}
	}
}

func TestDraw15FavoursSmallSlacks(t *testing.T) {
	// At n = 725, 2^15 covers the slacks below 3,764 five times and the others four times.
	for draw15, want := range map[string]float64{"false": 3764.0 / 7251, "true": 5 * 3764.0 / 32768} {
		small := 0
		for index := range 100 {
			var now int64
			for _, job := range generate[*problems.SetupCost](t, "kress", params{"families": "50", "draw15": draw15}, index).Jobs {
				if now += job.Time; job.Deadline-now < 3764 {
					small++
				}
			}
		}
		if got := float64(small) / 72500; got < want-0.01 || got > want+0.01 {
			t.Errorf("draw15 %s: %.3f of the slacks are small, want %.3f", draw15, got, want)
		}
	}
}

func TestThreePartitionHasTheScheduleOfTheProof(t *testing.T) {
	const m = 3
	in := reduceThreePartition([]int64{26, 33, 41, 30, 30, 40, 27, 28, 45}, 100)
	members := make([]problems.Schedule, len(in.Families))
	for j, job := range in.Jobs {
		members[job.Family] = append(members[job.Family], problems.Step{Job: j})
	}
	var s problems.Schedule
	for f := range 3 * m {
		s = append(s, members[f][:f/3+1]...)
	}
	for i := range m {
		s = slices.Concat(s, members[3*m+i], members[3*i][i+1:], members[3*i+1][i+1:], members[3*i+2][i+1:])
	}
	e, err := in.Evaluate(append(s, members[4*m]...))
	if err != nil || e.Objective != 7*m+1 || in.Len() != 3*m*(m+1)+2*m+1 {
		t.Fatalf("%d batches of %d jobs: %v", e.Objective, in.Len(), err)
	}
	if last := e.Slots[len(e.Slots)-1]; last.End != last.Due {
		t.Errorf("the last deadline is not tight: %+v", last)
	}
}

func TestPlantedPartitionHasAnEvenSplit(t *testing.T) {
	for index := range 200 {
		in := generate[*problems.LateItems](t, "partition", params{"n": strconv.Itoa(2 + index%8), "range": "9"}, index)
		sums := map[int64]bool{0: true}
		for _, job := range in.Jobs {
			for sum := range maps.Clone(sums) {
				sums[sum+2*job.Items] = true
			}
		}
		if !sums[in.Jobs[0].Due] {
			t.Fatalf("no even split of %+v", in.Jobs)
		}
	}
}

func TestRandomRecipe(t *testing.T) {
	for correlation, gap := range map[string][2]int64{"weak": {-100, 100}, "strong": {100, 100}} {
		in := generate[*problems.BatchDelivery](t, "batch-delivery", params{"n": "2000", "range": "1000", "correlation": correlation}, 0)
		work := in.Setup
		var gaps, dues []int64
		for _, job := range in.Jobs {
			work += job.Time
			gaps, dues = append(gaps, job.Weight-job.Time), append(dues, job.Due)
		}
		if got := [2]int64{slices.Min(gaps), slices.Max(gaps)}; got != gap {
			t.Errorf("%s: w − p spans %v, want %v", correlation, got, gap)
		}
		if first, last := (100*slices.Min(dues)+work/2)/work, (100*slices.Max(dues)+work/2)/work; first != 20 || last != 60 {
			t.Errorf("due dates span %d%% to %d%% of the work, want 20%% to 60%%", first, last)
		}
	}
}
