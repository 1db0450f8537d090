package biasedtardiness

import (
	"context"
	"strings"
	"testing"

	"github.com/schedbench/schedbench/generators"
	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/solvers/internal/core"
)

type algorithm func(context.Context, *problems.BiasedTardiness, core.Options) (problems.Solution, error)

// instance takes jobs as {p, w, u}.
func instance(due int64, jobs ...[3]int64) *problems.BiasedTardiness {
	in := &problems.BiasedTardiness{Due: due}
	for _, j := range jobs {
		in.Jobs = append(in.Jobs, problems.BiasedTardinessJob{Time: j[0], Weight: j[1], Bias: j[2]})
	}
	return in
}

// generate takes parameters as "n=10 range=100".
func generate(t testing.TB, params string, index int) *problems.BiasedTardiness {
	t.Helper()
	values := map[string]string{}
	for _, pair := range strings.Fields(params) {
		name, value, _ := strings.Cut(pair, "=")
		values[name] = value
	}
	g, _ := generators.Find("biased-tardiness")
	in, err := g.Generate(1, values, index)
	if err != nil {
		t.Fatal(err)
	}
	return in.(*problems.BiasedTardiness)
}

func solve(t testing.TB, run algorithm, in *problems.BiasedTardiness, opts core.Options) problems.Solution {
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
