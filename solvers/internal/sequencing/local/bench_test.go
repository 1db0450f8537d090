package local

import (
	"context"
	"runtime"
	"strings"
	"testing"
	"time"

	"github.com/schedbench/schedbench/generators"
	"github.com/schedbench/schedbench/internal/input/public/publictest"
	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/solvers/internal/core"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/rules"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/shop"
	"github.com/schedbench/schedbench/solvers/internal/solvertest"
)

// race runs Local until the limit of work, which is about seconds. The solver never sees the
// target: this stops it there, since going on could not change the count. It returns the
// checked solution.
func race(b *testing.B, in problems.Instance, seed uint64, limit float64, target int64) (sol problems.Solution, took time.Duration) {
	start := time.Now()
	ctx, cancel := context.WithCancel(b.Context())
	defer cancel()
	sol, err := Local(ctx, in.(*problems.Sequencing), core.Options{Seed: seed, WorkLimit: limit, Progress: func(best, _ int64) {
		if best <= target {
			cancel()
		}
	}})
	took = time.Since(start)
	if err == nil {
		_, err = problems.Check(in, sol)
	}
	if err != nil || !sol.Status.HasSchedule() {
		b.Fatalf("status %s, error %v", sol.Status, err)
	}
	return sol, took
}

// BenchmarkPublished gives means over the seeds 1 to N with -benchtime Nx: how many
// instances reach their published value within the limit, and how far the others stay off.
func BenchmarkPublished(b *testing.B) {
	for _, set := range []struct {
		name, pattern string
		problem       problems.Kind
		count         int
		limit         float64
	}{
		{"orlib-wt", "orlib/wt[0-9]*.txt", problems.KindWeightedTardiness, 375, 1},
		{"wtsds", "wtsds/*.instance", problems.KindWeightedTardiness, 120, 10},
		{"geiger", "geiger/wt_*.txt", problems.KindWeightedTardiness, 4, 10},
		{"tsptw-changeovers", "tsptw-*/*.t*", "", 80, 10},
		{"tsptw-makespan", "tsptw-*/*.t*", problems.KindMakespan, 80, 10},
		{"sop", "sop/*.sop", "", 38, 10},
		{"atsp", "atsp/*.atsp", "", 17, 10},
		{"masclib", "masclib/*NCOS*.csv", "", 44, 10},
		{"oas", "oas/*.txt", "", 40, 10},
		{"airland", "airland/airland[1-7].txt", "", 7, 10},
	} {
		b.Run(set.name, func(b *testing.B) {
			items := publictest.Load(b, set.pattern, set.problem)
			if len(items) != set.count {
				b.Fatalf("%d instances, want %d", len(items), set.count)
			}
			var seeds, reached, gaps, worst float64
			var slowest time.Duration
			for b.Loop() {
				seeds++
				for _, item := range items {
					target := publictest.Target(b, item)
					sol, took := race(b, item.Instance, uint64(seeds), set.limit, target)
					// A value that was printed with few digits may lie a little above the optimum.
					if item.Optimum != nil && target == *item.Optimum && sol.Objective < target {
						b.Errorf("%s: a schedule of cost %d beats the published optimum %d", item.Name, sol.Objective, target)
					}
					if sol.Objective <= target {
						reached++
						slowest = max(slowest, took)
						continue
					}
					gap := 100 * float64(sol.Objective-target) / float64(max(item.Terms.Value(target), 1))
					gaps += gap
					worst = max(worst, gap)
				}
			}
			b.ReportMetric(reached/seeds, "reached")
			b.ReportMetric(slowest.Seconds(), "slowest-hit-s")
			b.ReportMetric(gaps/seeds/float64(len(items)), "mean-gap-%")
			b.ReportMetric(worst, "worst-gap-%")
		})
	}
}

func generated(t testing.TB, kind problems.Kind, params string, index int) *problems.Sequencing {
	values := map[string]string{}
	for _, pair := range strings.Fields(params) {
		name, value, _ := strings.Cut(pair, "=")
		values[name] = value
	}
	g, _ := generators.Find(string(kind))
	in, err := g.Generate(1, values, index)
	if err != nil {
		t.Fatal(err)
	}
	return in.(*problems.Sequencing)
}

var shapes = map[string]string{"plain": "", "releases+setups": "release=0.5 setups=matrix families=20"}

func BenchmarkRulesOnAMillionJobs(b *testing.B) {
	for shape, params := range shapes {
		in := generated(b, problems.KindWeightedTardiness, "n=1000000 "+params, 0)
		for name, rule := range allRules {
			b.Run(name+"/"+shape, func(b *testing.B) {
				for b.Loop() {
					if _, err := rule.Solve(b.Context(), in, core.Options{}); err != nil {
						b.Fatal(err)
					}
				}
			})
		}
	}
}

// BenchmarkLocalOn100000Jobs gives what five units of work save against the best rule.
func BenchmarkLocalOn100000Jobs(b *testing.B) {
	for _, kind := range solvertest.SequencingKinds {
		b.Run(string(kind), func(b *testing.B) {
			in := generated(b, kind, "n=100000 "+shapes["releases+setups"], 0)
			s := shop.New(in)
			ruled := problems.MaxValue
			for _, rule := range allRules {
				ruled = min(ruled, s.Cost(rule.Order(s)))
			}
			for b.Loop() {
				sol, _ := race(b, in, 1, 5, 0)
				b.ReportMetric(100*float64(ruled-sol.Objective)/float64(max(ruled, 1)), "saved-%")
			}
		})
	}
}

// BenchmarkLocalOnAYearOfShifts has 10,000 jobs with deadlines and precedences. It gives what
// five units of work save against the start, and the memory taken from the system.
func BenchmarkLocalOnAYearOfShifts(b *testing.B) {
	for _, kind := range solvertest.ShopKinds {
		b.Run(string(kind), func(b *testing.B) {
			in := generated(b, kind, "n=10000 downtimes=1095 deadlines=0.2 precedences=0.2 "+shapes["releases+setups"], 0)
			_, start := NewImprover(shop.New(in), 1, core.NewMeter(b.Context(), core.Options{})).Best()
			for b.Loop() {
				sol, _ := race(b, in, 1, 5, 0)
				b.ReportMetric(100*float64(start-sol.Objective)/float64(max(start, 1)), "saved-%")
			}
			var memory runtime.MemStats
			runtime.ReadMemStats(&memory)
			b.ReportMetric(float64(memory.Sys>>20), "MiB")
		})
	}
}

var allRules = map[string]rules.Rule{"edd": rules.EDD, "wspt": rules.WSPT, "mdd": rules.MDD, "atc": rules.ATC, "moore": rules.Moore, "schrage": rules.Schrage}
