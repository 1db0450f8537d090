package analysis_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/schedbench/schedbench/internal/analysis"
	"github.com/schedbench/schedbench/internal/analysis/analysistest"
	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/results"
)

const seeds, limit = 3, 10

// race holds records by instance, solver and seed, with all times whole seconds.
type race [][][]results.Record

// randomRace has ties, costs of 0, time-outs, beaten values, and last a solver with no result.
func randomRace(random *rand.Rand) race {
	all := make(race, 1+random.IntN(6))
	for i := range all {
		var known *int64
		if random.IntN(2) == 0 {
			known = new(random.Int64N(4))
		}
		all[i] = make([][]results.Record, 4)
		for s := range all[i] {
			for seed := range seeds {
				r := analysistest.Record(fmt.Sprint(i), fmt.Sprint("s", s), problems.StatusFeasible, 1+random.Int64N(4)-int64(i%2))
				if r.Seconds = float64(1 + random.IntN(limit)); s == 3 || random.IntN(15) == 0 {
					r = analysistest.Record(r.Instance, r.Solver, problems.StatusTimeout, 0)
				}
				r.Repeat, r.Seed, r.BestKnown = seed+1, new(uint64(seed)), known
				for at, cost := r.Seconds, r.Objective; s > 0 && cost != nil && at > 0; at, cost = at-float64(1+random.IntN(4)), new(*cost+random.Int64N(3)) {
					r.Progress = slices.Insert(r.Progress, 0, results.Improvement{Seconds: at, Objective: cost})
				}
				all[i][s] = append(all[i][s], r)
			}
		}
	}
	return all
}

// costAt is infinite before the first schedule.
func costAt(r results.Record, seconds float64) float64 {
	cost := math.Inf(1)
	for _, p := range append(slices.Clip(r.Progress), results.Improvement{Seconds: r.Seconds, Objective: r.Objective}) {
		if p.Objective != nil && p.Seconds <= seconds {
			cost = min(cost, float64(*p.Objective))
		}
	}
	return cost
}

// values returns what gaps are taken to, and the least cost known.
func (all race) values(i int) (best, least float64) {
	least = math.Inf(1)
	for _, r := range slices.Concat(all[i]...) {
		least = min(least, costAt(r, limit))
	}
	if known := all[i][0][0].BestKnown; known != nil {
		return float64(*known), min(least, float64(*known))
	}
	return least, least
}

func (all race) primalGap(i int, r results.Record, seconds float64) float64 {
	_, least := all.values(i)
	if cost := costAt(r, seconds); cost != least {
		return 1 - least/cost
	}
	return 0
}

// spread averages the best, mean and worst seed over the instances.
func (all race) spread(instances []int, s int, value func(int, results.Record) float64) (sum analysis.Spread) {
	for _, i := range instances {
		a, b, c := value(i, all[i][s][0]), value(i, all[i][s][1]), value(i, all[i][s][2])
		sum.Best, sum.Mean, sum.Worst = sum.Best+min(a, b, c), sum.Mean+(a+b+c)/seeds, sum.Worst+max(a, b, c)
	}
	n := float64(len(instances))
	return analysis.Spread{Best: sum.Best / n, Mean: sum.Mean / n, Worst: sum.Worst / n}
}

func alike(a, b float64) bool {
	return a == b || math.Abs(a-b) < 1e-9 || math.IsNaN(a) && math.IsNaN(b)
}

func alikeSpreads(a, b analysis.Spread) bool {
	return alike(a.Best, b.Best) && alike(a.Mean, b.Mean) && alike(a.Worst, b.Worst)
}

func middle(xs []float64) float64 {
	slices.Sort(xs)
	return (xs[len(xs)/2] + xs[(len(xs)-1)/2]) / 2
}

func TestSeedStatisticsAgainstSlowVersions(t *testing.T) {
	for seed := range uint64(100) {
		all := randomRace(rand.New(rand.NewPCG(seed, 1)))
		g := analysistest.Load(t, results.Manifest{}, slices.Concat(slices.Concat(all...)...)...).Testbeds[0].Pools[0]
		var every []int
		for i := range all {
			every = append(every, i)
		}
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			checkGaps(t, all, every, g)
			checkAnytime(t, all, every, g)
			checkRanks(t, all, every, g)
		})
	}
}

func checkGaps(t *testing.T, all race, every []int, g *analysis.Group) {
	gap := func(i int, r results.Record) float64 {
		best, _ := all.values(i)
		switch cost := costAt(r, limit); {
		case cost == best:
			return 0
		case best > 0 && r.Objective != nil:
			return 100 * (cost/best - 1)
		}
		return math.NaN()
	}
	shared := slices.Clone(every)
	for s := range g.Solvers {
		lacks := func(i int) bool { return math.IsNaN(all.spread([]int{i}, s, gap).Mean) }
		if slices.ContainsFunc(every, func(i int) bool { return !lacks(i) }) {
			shared = slices.DeleteFunc(shared, lacks)
		}
	}
	for s, got := range g.GapSummaries() {
		var reached, beaten, hits int
		for i := range all {
			best, _ := all.values(i)
			least := math.Inf(1)
			for _, r := range all[i][s] {
				if least = min(least, costAt(r, limit)); costAt(r, limit) <= best {
					hits++
				}
			}
			if least <= best {
				reached++
			}
			if least < best {
				beaten++
			}
		}
		if want := all.spread(shared, s, gap); !alikeSpreads(got.Gap, want) || got.Reached != reached || got.Beaten != beaten || got.Hits != hits {
			t.Errorf("solver %d: %+v, want %v, %d reached, %d beaten, %d hits", s, got, want, reached, beaten, hits)
		}
	}
}

func checkAnytime(t *testing.T, all race, every []int, g *analysis.Group) {
	targets, curves := []float64{50, 0}, g.GapCurves(7)
	sums := g.AnytimeSummaries(targets)
	if len(sums) != 4 || len(curves.Efforts) != 7 {
		t.Fatalf("%d summaries and %d times", len(sums), len(curves.Efforts))
	}
	for s, got := range sums {
		want := all.spread(every, s, func(i int, r results.Record) (area float64) {
			for second := range limit {
				area += all.primalGap(i, r, float64(second))
			}
			return area
		})
		if !alikeSpreads(got.Integral, want) {
			t.Errorf("solver %d has the primal integral %v, want %v", s, got.Integral, want)
		}
		for k, at := range curves.Efforts {
			if want := all.spread(every, s, func(i int, r results.Record) float64 { return all.primalGap(i, r, at) }); !alikeSpreads(curves.Gaps[s][k], want) {
				t.Errorf("solver %d has the gap %v at %v s, want %v", s, curves.Gaps[s][k], at, want)
			}
		}
		for k, percent := range targets {
			var medians []float64
			hits := 0
			for i := range all {
				best, _ := all.values(i)
				times := slices.Repeat([]float64{math.Inf(1)}, seeds)
				for seed, r := range all[i][s] {
					for second := float64(limit); costAt(r, second) <= best*(1+percent/100); second-- {
						times[seed] = second
					}
					if times[seed] <= limit {
						hits++
					}
				}
				medians = append(medians, middle(times))
			}
			if want := (analysis.TargetSummary{Hits: hits, Effort: middle(medians)}); got.Targets[k] != want {
				t.Errorf("solver %d within %v%%: %v, want %v", s, percent, got.Targets[k], want)
			}
		}
	}
}

func checkRanks(t *testing.T, all race, every []int, g *analysis.Group) {
	byCost := g.Ranks()[0]
	total := func(i, s int) (sum float64) {
		for _, r := range all[i][s] {
			sum += costAt(r, limit)
		}
		return sum
	}
	for s := range g.Solvers {
		want := 0.0
		for i := range all {
			sorted := []float64{total(i, 0), total(i, 1), total(i, 2), total(i, 3)}
			slices.Sort(sorted)
			first := slices.Index(sorted, total(i, s))
			slices.Reverse(sorted)
			want += float64(first+1+4-slices.Index(sorted, total(i, s))) / 2 / float64(len(every))
		}
		if !alike(byCost.Mean(s), want) {
			t.Errorf("solver %d has the mean rank %v, want %v", s, byCost.Mean(s), want)
		}
	}
}

func TestProgressSurvivesPacking(t *testing.T) {
	const huge = 1<<62 - 1
	d := analysistest.Load(t, results.Manifest{}, analysistest.Record("a", "s", problems.StatusFeasible, 4, func(r *results.Record) {
		r.Progress = []results.Improvement{
			{LowerBound: 1}, {Objective: new(int64(huge)), LowerBound: 1}, {Seconds: 0.25, Objective: new(int64(huge)), LowerBound: 2},
			{Seconds: 0.5, Objective: new(int64(0)), LowerBound: 2},
		}
	}))
	in := d.Origins[0].Instances[0]
	want := []analysis.Step{
		{Objective: analysis.NoSchedule, LowerBound: 1}, {Objective: huge, LowerBound: 1}, {Effort: 0.25, Objective: huge, LowerBound: 2}, {Effort: 0.5, LowerBound: 2},
	}
	if got := slices.Collect(in.Runs()[0].Progress); !slices.Equal(got, want) {
		t.Errorf("the steps are %v", got)
	}
	// The claim of 0 at 0.5 s is below the checked 4, and so earns nothing.
	if got := in.TimeToTarget(&in.Outcomes[0], 0); got != 1 {
		t.Errorf("the target is reached at %v s", got)
	}
}

func TestTargetsAreExact(t *testing.T) {
	const large = 1 << 60
	for _, test := range []struct {
		value, cost int64
		percent     float64
		within      bool
	}{
		{10000, 10029, 0.29, true}, {10000, 10030, 0.29, false}, {100, 107, 7, true}, {0, 0, 0, true}, {0, 1, 1000, false}, {large, large + 1, 0, false},
	} {
		if (analysis.Best{Kind: analysis.BestKnown, Value: test.value}).Within(test.cost, test.percent) != test.within {
			t.Errorf("%+v", test)
		}
	}
}
