package report

import (
	"fmt"
	"io"
	"math/rand/v2"
	"runtime"
	"testing"

	"github.com/schedbench/schedbench/internal/analysis"
	"github.com/schedbench/schedbench/internal/analysis/analysistest"
	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/results"
)

// millionRuns writes records as full as real ones, in 20 groups.
func millionRuns(b *testing.B, solvers int) string {
	const runs = 1_000_000
	random := rand.New(rand.NewPCG(1, 1))
	return analysistest.Write(b, results.Manifest{Name: "million", Planned: runs}, func(yield func(results.Record) bool) {
		for i := range runs {
			instance, solver := i/solvers, i%solvers
			n, coefficients := 10<<(instance%5), 100<<(instance/5%4)
			r := analysistest.Record(fmt.Sprintf("family-tardy_n=%d_range=%d_%06d", n, coefficients, instance), "dp", problems.StatusOptimal, 1000)
			if solver > 0 {
				r.Solver, r.Eps, r.Status, *r.Objective = "fptas", 1/float64(solver), problems.StatusFeasible, 1000+random.Int64N(40)
			}
			r.Key, r.InstanceHash, r.Build = fmt.Sprintf("%032x", i), fmt.Sprintf("%032x", instance), "0123456789abcdef"
			r.Generator, r.Group, r.N = "family-tardy", fmt.Sprintf("family-tardy n=%d range=%d", n, coefficients), n
			r.Params = results.Params{
				"n": fmt.Sprint(n), "range": fmt.Sprint(coefficients), "correlation": "none", "equal": "none",
				"tardiness": "0.6", "due_range": "0.4", "families": "0", "setup": "1", "max_tardy": "1",
			}
			r.Guarantee, r.LowerBound = &problems.Guarantee{Factor: 1 + r.Eps}, 900
			r.Figures = map[string]int64{"states": int64(n * n), "peak_states": int64(n), "lb": 900, "ub": 1800}
			r.Seconds = float64(n) * 1e-6 * (1 + random.Float64())
			r.CPUSeconds, r.Iterations, r.PeakBytes, r.Host, r.CPU = r.Seconds, 7, 1<<20, "node1", "a processor with a name of the usual length"
			if !yield(r) {
				return
			}
		}
	})
}

// reportMemory gives what the process has taken from the system so far, so run
// one benchmark at a time to read it.
func reportMemory(b *testing.B) {
	var memory runtime.MemStats
	runtime.ReadMemStats(&memory)
	b.ReportMetric(float64(memory.Sys)/mebibyte, "peak-MiB")
}

func BenchmarkMillionRuns(b *testing.B) {
	for _, solvers := range []int{1, 5, 20} {
		b.Run(fmt.Sprint("solvers=", solvers), func(b *testing.B) {
			dir := millionRuns(b, solvers)
			for b.Loop() {
				d, err := analysis.Load(b.Context(), []string{dir}, analysis.Selection{})
				if err != nil {
					b.Fatal(err)
				}
				r := New(d)
				if err := r.WriteText(io.Discard); err != nil {
					b.Fatal(err)
				}
				if err := r.Write(b.Context(), b.TempDir(), nil); err != nil {
					b.Fatal(err)
				}
			}
			reportMemory(b)
		})
	}
}

// With one solver every run has an instance of its own, which takes most memory.
func BenchmarkAuditOfMillionRuns(b *testing.B) {
	dir := millionRuns(b, 1)
	for b.Loop() {
		if _, err := analysis.Audit(dir); err != nil {
			b.Fatal(err)
		}
	}
	reportMemory(b)
}
