package solvertest

import (
	"context"
	"strings"
	"testing"

	"github.com/schedbench/schedbench/generators"
	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/solvers/internal/core"
)

// Algorithm is a solver as its package exports it.
type Algorithm[T problems.Instance] func(context.Context, T, core.Options) (problems.Solution, error)

// Generated returns an instance from the generator that is named after T's
// problem. It takes parameters as "n=10 range=100".
func Generated[T problems.Instance](t testing.TB, params string, index int) T {
	t.Helper()
	values := map[string]string{}
	for _, pair := range strings.Fields(params) {
		name, value, _ := strings.Cut(pair, "=")
		values[name] = value
	}
	var none T
	g, _ := generators.Find(string(none.Kind()))
	in, err := g.Generate(1, values, index)
	if err != nil {
		t.Fatal(err)
	}
	return in.(T)
}

// Checked returns a solution that passed problems.Check.
func Checked[T problems.Instance](t testing.TB, run Algorithm[T], in T, opts core.Options) problems.Solution {
	t.Helper()
	sol, err := run(t.Context(), in, opts)
	if err == nil {
		_, err = problems.Check(in, sol)
	}
	if err != nil {
		t.Fatalf("%v on %+v", err, in)
	}
	return sol
}

// Time benchmarks an algorithm, at ε = 0.01, on a Generated instance.
func Time[T problems.Instance](b *testing.B, name string, run Algorithm[T], params string) {
	b.Run(name+"/"+params, func(b *testing.B) {
		in := Generated[T](b, params, 0)
		b.ReportAllocs()
		for b.Loop() {
			if sol, err := run(b.Context(), in, core.Options{Eps: 0.01}); err != nil || sol.CutOff {
				b.Fatal("cut off: ", err)
			}
		}
	})
}
