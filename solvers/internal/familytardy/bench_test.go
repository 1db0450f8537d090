package familytardy

import (
	"strings"
	"testing"

	"github.com/schedbench/schedbench/generators"
	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/solvers/internal/core"
)

// generate takes the generator's parameters as "name=value,name=value".
func generate(t testing.TB, params string) *problems.FamilyTardy {
	t.Helper()
	values := map[string]string{}
	for pair := range strings.SplitSeq(params, ",") {
		name, value, _ := strings.Cut(pair, "=")
		values[name] = value
	}
	g, _ := generators.Find("family-tardy")
	in, err := g.Generate(1, values, 0)
	must(t, err)
	return in.(*problems.FamilyTardy)
}

func benchmark(b *testing.B, s solver, cases ...string) {
	for _, params := range cases {
		for _, correlation := range []string{",correlation=none", ",correlation=strong"} {
			b.Run(params+correlation, func(b *testing.B) {
				in := generate(b, params+correlation)
				b.ReportAllocs()
				var sol problems.Solution
				for b.Loop() {
					sol = solve(b, s, in, core.Options{Eps: 0.01})
				}
				if sol.CutOff {
					b.Fatal("the memory limit cut the solve off")
				}
				b.ReportMetric(float64(sol.Figures[core.FigureStates]), "states")
			})
		}
	}
}

func BenchmarkDP(b *testing.B)     { benchmark(b, DP, "n=2000") }
func BenchmarkExact(b *testing.B)  { benchmark(b, Exact, "n=2000", "n=50000", "n=500000") }
func BenchmarkFPTAS(b *testing.B)  { benchmark(b, FPTAS, "n=2000,range=1000000000") }
func BenchmarkApprox(b *testing.B) { benchmark(b, Approx, "n=2000,range=1000000000") }
