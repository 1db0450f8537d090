package setupcost

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/solvers/internal/core"
)

// printedAlg1 takes the steps of Algorithm 1 as printed, and builds every
// GTD-schedule afresh.
func printedAlg1(families [][]job) []job {
	gtd := func(jobs []job, start int64) ([]job, bool) {
		sequence := gtdSequence(groupByFamily(jobs, len(families)))
		return sequence, onTime(append([]job{{time: start, deadline: start}}, sequence...))
	}
	jobs := slices.Concat(families...)
	slices.SortStableFunc(jobs, func(a, b job) int { return cmp.Compare(a.deadline, b.deadline) })
	if sequence, ok := gtd(jobs, 0); ok {
		return sequence
	}
	var sigma []job
	k, F := len(jobs), len(families)
	for k > F {
		i := k - F
		longest := jobs[i:k]
		for ; i >= 1; i-- {
			sequence, ok := gtd(jobs[i-1:k], totalTime(jobs[:i-1]))
			if !ok {
				break
			}
			longest = sequence
		}
		sigma, k = slices.Concat(longest, sigma), i
	}
	return slices.Concat(jobs[:k], sigma)
}

func TestAlg1FollowsThePrintedSteps(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 0))
	for range 2000 {
		in := randomInstance(r, 1+r.IntN(8), r.IntN(60))
		families, _, _ := tightFamilies(in, core.NewMeter(context.Background(), core.Options{}))
		want := solution(in, printedAlg1(families), 0).Schedule
		if got := solve(t, Alg1, in).Schedule; !slices.Equal(got, want) {
			t.Fatalf("got %v, want %v on %+v", got, want, in)
		}
	}
}

func TestPaperGuarantees(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 0))
	for range 2000 {
		in := randomInstance(r, 1+r.IntN(4), r.IntN(16))
		optimum, families := int64(plainOptimum(in)), int64(Families(in))
		for name, s := range map[string]solver{"alg1": Alg1, "edd": EDD} {
			if sol := solve(t, s, in); !sol.Status.HasSchedule() || sol.LowerBound > optimum {
				t.Fatalf("%s gives %+v on %+v with optimum %d", name, sol, in, optimum)
			}
		}
		if got := solve(t, Alg1, in).Objective; got > families*optimum {
			t.Fatalf("alg1 gives %d on %+v with optimum %d", got, in, optimum)
		}
		want := problems.StatusNone
		if optimum == families {
			want = problems.StatusOptimal
		}
		if got := solve(t, GTD, in).Status; got != want {
			t.Fatalf("gtd is %s, want %s on %+v", got, want, in)
		}
	}
}

func TestInfeasible(t *testing.T) {
	// Tightening would take the first deadline below zero.
	in := &problems.SetupCost{Families: []string{"a"}, Jobs: []problems.SetupCostJob{{Time: 0, Deadline: 1}, {Time: 9, Deadline: 2}}}
	for _, s := range []solver{EDD, GTD, Alg1, Exact} {
		if got := solve(t, s, in).Status; got != problems.StatusInfeasible {
			t.Errorf("status %s", got)
		}
	}
}

// The means are those of Table 2 of the paper, each of 20 instances and so with
// a standard error of up to 0.06.
func TestAlg1MatchesTable2(t *testing.T) {
	const count = 200
	for families, want := range map[int]float64{10: 2.67, 20: 3.31, 30: 3.86, 40: 4.24} {
		var batches int64
		for i := range count {
			batches += solve(t, Alg1, testbed(t, 2, families, i)).Objective
		}
		if got := float64(batches) / count / float64(families); math.Abs(got-want) > 0.12 {
			t.Errorf("F = %d: %.2f batches a family, want about %.2f", families, got, want)
		}
	}
}

func BenchmarkAlg1(b *testing.B) {
	for _, c := range []struct{ name, families, size string }{{"F=50", "50", "0"}, {"n=1000000,F=100", "100", "10000"}} {
		b.Run(c.name, func(b *testing.B) {
			in := generate(b, "kress", 1, 0, "families", c.families, "family_size", c.size)
			for b.Loop() {
				if _, err := Alg1(context.Background(), in, core.Options{}); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
