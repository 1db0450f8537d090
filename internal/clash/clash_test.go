package clash

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/schedbench/schedbench/problems"
)

// randomShop has up to six jobs, few enough for Feasible to be certain.
func randomShop(r *rand.Rand) *problems.Sequencing {
	in := &problems.Sequencing{Objective: problems.KindTotalCost, NoPause: r.IntN(2) == 0, SetupAfterRelease: r.IntN(3) == 0}
	start := r.Int64N(30)
	in.Downtime = []problems.Interval{{Start: start, End: start + r.Int64N(5)}}
	n := 2 + r.IntN(5)
	side := n
	if r.IntN(2) == 0 {
		side = 3
		in.Families = []problems.SequencingFamily{{ID: "a", Setup: r.Int64N(8)}, {ID: "b", Setup: r.Int64N(8)}, {ID: "c"}}
	}
	if r.IntN(2) == 0 {
		for i := range side {
			in.SetupMatrix = append(in.SetupMatrix, make([]int64, side))
			for j := range side {
				in.SetupMatrix[i][j] = r.Int64N(15) * r.Int64N(2)
			}
			in.SetupMatrix[i][i] = 0
		}
	}
	in.After = make([][]int, n)
	for j := range n {
		job := problems.SequencingJob{Time: r.Int64N(6), Release: r.Int64N(10), Weight: 1}
		if in.Families != nil {
			job.Family = r.IntN(3)
		}
		if in.Families != nil && in.SetupMatrix == nil && r.IntN(4) == 0 {
			job.OwnSetup = new(r.Int64N(10))
		}
		if r.IntN(4) > 0 {
			job.Deadline = new(job.Release + job.Time + r.Int64N(14))
		}
		if r.IntN(5) == 0 {
			job.RejectCost = new(int64(3))
		}
		if j > 0 && r.IntN(5) == 0 {
			in.After[j] = []int{r.IntN(j)}
		}
		in.Jobs = append(in.Jobs, job)
	}
	return in
}

func withOnlyDeadlinesOf(in *problems.Sequencing, jobs []int) *problems.Sequencing {
	out := *in
	out.Jobs = slices.Clone(in.Jobs)
	for j := range out.Jobs {
		if !slices.Contains(jobs, j) {
			out.Jobs[j].Deadline = nil
		}
	}
	return &out
}

func TestTheSetClashesAndNeedsEachDeadline(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	infeasible := 0
	for range 600 {
		in := randomShop(r)
		if in.Feasible() == nil {
			continue
		}
		infeasible++
		set := Find(t.Context(), in, 0)
		if withOnlyDeadlinesOf(in, set).Feasible() == nil {
			t.Fatalf("%+v: the deadlines of %v can be met", in, set)
		}
		// A detour is taken without regard to its own predecessors, which can hide a clash.
		hasPrecedences := slices.ContainsFunc(in.After, func(list []int) bool { return list != nil })
		for i := 0; i < len(set) && !hasPrecedences; i++ {
			if withOnlyDeadlinesOf(in, slices.Concat(set[:i], set[i+1:])).Feasible() != nil {
				t.Fatalf("%+v: %v clash without job %d too", in, set, set[i])
			}
		}
	}
	if infeasible < 100 {
		t.Errorf("only %d shops were infeasible", infeasible)
	}
}

func TestThreeJobsAmongAThousand(t *testing.T) {
	in := &problems.Sequencing{Objective: problems.KindMakespan}
	for j := range int64(1000) {
		in.Jobs = append(in.Jobs, problems.SequencingJob{Time: 8, Release: 10 * j, Deadline: new(10*j + 30)})
	}
	for j := 500; j < 503; j++ {
		in.Jobs[j] = problems.SequencingJob{Time: 8, Release: 5000, Deadline: new(int64(5023))}
	}
	if set := Find(t.Context(), in, 0); !slices.Equal(set, []int{500, 501, 502}) {
		t.Errorf("got %v", set)
	}
}
