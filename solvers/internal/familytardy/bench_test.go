package familytardy

import (
	"testing"

	"github.com/schedbench/schedbench/solvers/internal/solvertest"
)

func BenchmarkSolvers(b *testing.B) {
	for _, data := range []string{" correlation=none", " correlation=strong"} {
		solvertest.Time(b, "dp", DP, "n=2000"+data)
		for _, size := range []string{"n=2000", "n=50000"} {
			solvertest.Time(b, "exact", Exact, size+data)
		}
		solvertest.Time(b, "fptas", FPTAS, "n=2000 range=1000000000"+data)
		solvertest.Time(b, "approx", Approx, "n=2000 range=1000000000"+data)
	}
}
