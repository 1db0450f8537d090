package setupcost

import (
	"cmp"
	"context"
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"

	"github.com/schedbench/schedbench/generators"
	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/solvers/internal/core"
)

type solver func(context.Context, *problems.SetupCost, core.Options) (problems.Solution, error)

// solve returns a solution that has passed the independent check.
func solve(t testing.TB, s solver, in *problems.SetupCost) problems.Solution {
	t.Helper()
	sol, err := s(context.Background(), in, core.Options{})
	if err == nil {
		_, err = problems.Check(in, sol)
	}
	if err != nil {
		t.Fatalf("%v on %+v", err, in)
	}
	return sol
}

// generate takes parameters as names and values in turn.
func generate(t testing.TB, name string, seed uint64, index int, params ...string) *problems.SetupCost {
	t.Helper()
	values := map[string]string{}
	for pair := range slices.Chunk(params, 2) {
		values[pair[0]] = pair[1]
	}
	g, _ := generators.Find(name)
	in, err := g.Generate(seed, values, index)
	if err != nil {
		t.Fatal(err)
	}
	return in.(*problems.SetupCost)
}

func testbed(t testing.TB, seed uint64, families, index int) *problems.SetupCost {
	t.Helper()
	return generate(t, "kress", seed, index, "families", strconv.Itoa(families))
}

// randomInstance is feasible. It may have zeros, ties, empty families, and
// times that add up to nearly problems.MaxValue.
func randomInstance(r *rand.Rand, families, jobs int) *problems.SetupCost {
	in := &problems.SetupCost{Cost: 1}
	for f := range families {
		in.Families = append(in.Families, strconv.Itoa(f))
	}
	longest := []int64{1, 3, 20, 100, 1 << 24, problems.MaxValue / int64(jobs+1)}[r.IntN(6)]
	slack := longest * r.Int64N(int64(jobs/2+1))
	mixed, rounding := r.IntN(4) == 0, []int64{1, 1, 1, 3 * longest}[r.IntN(4)]
	var now int64
	for range jobs {
		time := r.Int64N(longest + 1)
		if mixed {
			time >>= r.IntN(2) * r.IntN(40)
		}
		now += time
		deadline := core.MulSat(core.CeilDiv(now+r.Int64N(slack+1), max(rounding, 1)), max(rounding, 1))
		in.Jobs = append(in.Jobs, problems.SetupCostJob{Family: r.IntN(families), Time: time, Deadline: min(deadline, problems.MaxValue)})
	}
	r.Shuffle(jobs, func(i, j int) { in.Jobs[i], in.Jobs[j] = in.Jobs[j], in.Jobs[i] })
	return in
}

// plainOptimum tries every interleaving of the families, each in deadline order
// (Lemma 2), with no other rule. The instance is feasible.
func plainOptimum(in *problems.SetupCost) int {
	families := make([][]problems.SetupCostJob, len(in.Families))
	for _, j := range in.Jobs {
		families[j.Family] = append(families[j.Family], j)
	}
	strides := []int{1}
	for f, family := range families {
		slices.SortFunc(family, func(a, b problems.SetupCostJob) int { return cmp.Compare(a.Deadline, b.Deadline) })
		strides = append(strides, strides[f]*(len(family)+1))
	}
	// A state is the number of jobs left in each family, in mixed radix.
	layer := map[int]int64{strides[len(families)] - 1: 0}
	for _, j := range in.Jobs {
		layer[strides[len(families)]-1] += j.Time
	}
	seen := map[int]bool{}
	for batches := 0; ; batches++ {
		if _, done := layer[0]; done {
			return batches
		}
		next := map[int]int64{}
		for state, end := range layer {
			for f, family := range families {
				rest, now := state, end
				for j := state%strides[f+1]/strides[f] - 1; j >= 0 && family[j].Deadline >= now; j-- {
					rest, now = rest-strides[f], now-family[j].Time
					if !seen[rest] {
						seen[rest], next[rest] = true, now
					}
				}
			}
		}
		layer = next
	}
}
