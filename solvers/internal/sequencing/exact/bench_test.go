package exact

import (
	"testing"

	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/solvers/internal/core"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/prooftest"
)

// BenchmarkExact times proofs for which there is no public set.
func BenchmarkExact(b *testing.B) {
	const untidy = " range=10000000 release=0.3 setups="
	for _, recipe := range []string{
		"max-tardiness n=10000 release=0.5",
		"max-tardiness n=10000 release=1 tardiness=0.2 due_range=1",
		"max-tardiness n=10000 release=0.5 tardiness=0.5 due_range=1 range=1000000",
		"tardy-jobs n=100 release=0.5",
		"tardy-jobs n=100 release=0.2 tardiness=0.4 due_range=0.8",
		"tardy-jobs n=100000",
		"weighted-tardiness n=20" + untidy + "matrix",
		"weighted-tardiness n=20" + untidy + "single families=5",
		"completion-time n=20" + untidy + "matrix",
		"tardy-jobs n=20" + untidy + "matrix",
		"max-tardiness n=20" + untidy + "matrix",
		"earliness-tardiness n=12" + untidy + "matrix",
	} {
		b.Run(recipe, func(b *testing.B) {
			prove(b, prooftest.Generated(b, recipe, 0), prooftest.Generated(b, recipe, 1), prooftest.Generated(b, recipe, 2))
		})
	}
}

// prove reports the mean time of a proof.
func prove(b *testing.B, instances ...*problems.Sequencing) {
	for b.Loop() {
		for _, in := range instances {
			if sol, err := Exact(b.Context(), in, core.Options{}); err != nil || sol.CutOff {
				b.Fatal("no proof: ", err)
			}
		}
	}
	b.ReportMetric(b.Elapsed().Seconds()/float64(b.N*len(instances)), "s/proof")
}
