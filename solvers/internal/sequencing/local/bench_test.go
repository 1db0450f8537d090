package local

import (
	"cmp"
	"context"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/schedbench/schedbench/generators"
	"github.com/schedbench/schedbench/internal/input"
	"github.com/schedbench/schedbench/internal/instance"
	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/solvers/internal/core"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/rules"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/shop"
	"github.com/schedbench/schedbench/solvers/internal/solvertest"
)

const publicFiles = "../../../../../shared/public"

func readPublic(b *testing.B, pattern string) (items []instance.Item) {
	if _, err := os.Stat(publicFiles); err != nil {
		b.Skip("the public instances are not in", publicFiles)
	}
	var opts input.Options
	if err := opts.Set("problem", string(problems.KindWeightedTardiness)); err != nil {
		b.Fatal(err)
	}
	paths, _ := filepath.Glob(filepath.Join(publicFiles, pattern))
	for _, path := range paths {
		read, err := input.ReadFile(path, opts)
		if err != nil {
			b.Fatal(err)
		}
		items = append(items, read...)
	}
	return items
}

// race runs Local until the limit. The solver never sees the target: this stops it
// there, since going on could not change the count. It returns the checked cost.
func race(b *testing.B, in problems.Instance, seed uint64, limit time.Duration, target int64) (cost int64, took time.Duration) {
	start := time.Now()
	ctx, cancel := context.WithTimeout(b.Context(), limit)
	defer cancel()
	sol, err := Local(ctx, in.(*problems.Sequencing), core.Options{Seed: seed, Progress: func(best, _ int64) {
		if best <= target {
			cancel()
		}
	}})
	took = time.Since(start)
	if err == nil {
		_, err = problems.Check(in, sol)
	}
	if err != nil {
		b.Fatal(err)
	}
	return sol.Objective, took
}

// BenchmarkPublished gives means over the seeds 1 to N with -benchtime Nx: how many
// instances reach their published value in time, and how far the others stay off.
func BenchmarkPublished(b *testing.B) {
	for _, set := range []struct {
		name, pattern string
		count         int
		limit         time.Duration
	}{
		{"orlib-wt", "orlib/wt[0-9]*.txt", 375, time.Second},
		{"wtsds", "wtsds/*.instance", 120, 10 * time.Second},
		{"geiger", "geiger/wt_*.txt", 4, 10 * time.Second},
	} {
		b.Run(set.name, func(b *testing.B) {
			items := readPublic(b, set.pattern)
			if len(items) != set.count {
				b.Fatalf("%d instances, want %d", len(items), set.count)
			}
			var seeds, reached, gaps, worst float64
			var slowest time.Duration
			for b.Loop() {
				seeds++
				for _, item := range items {
					published := *cmp.Or(item.Optimum, item.BestKnown)
					cost, took := race(b, item.Instance, uint64(seeds), set.limit, published)
					if cost < published && item.Optimum != nil {
						b.Errorf("%s: a schedule of cost %d beats the published optimum %d", item.Name, cost, published)
					}
					if cost <= published {
						reached, slowest = reached+1, max(slowest, took)
					}
					gap := 100 * float64(cost-published) / float64(max(published, 1))
					gaps, worst = gaps+gap, max(worst, gap)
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

// BenchmarkLocalOn100000Jobs gives what five seconds save against the best rule.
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
				cost, _ := race(b, in, 1, 5*time.Second, 0)
				b.ReportMetric(100*float64(ruled-cost)/float64(max(ruled, 1)), "saved-%")
			}
		})
	}
}

var allRules = map[string]rules.Rule{"edd": rules.EDD, "wspt": rules.WSPT, "mdd": rules.MDD, "atc": rules.ATC, "moore": rules.Moore, "schrage": rules.Schrage}
