package prooftest

import (
	"math/rand/v2"
	"strconv"

	"github.com/schedbench/schedbench/problems"
)

// Batched is a planner's week in miniature: a few families with a matrix that breaks the
// triangle inequality, few distinct due dates and many ties. The seed decides on release
// dates, downtime, optional jobs, and whether all, most or no jobs are long enough for a
// grid's lanes.
func Batched(kind problems.Kind, seed uint64, jobs int) *problems.Sequencing {
	r := rand.New(rand.NewPCG(seed, 7))
	shortest := []int64{1, 8}[seed%2]
	day := 4 * (shortest + 3)
	days := int64(jobs/4 + 1)
	families := max(2, jobs/4)

	in := &problems.Sequencing{Objective: kind, SetupMatrix: drawMatrix(r, families, 2*shortest+6)}
	for f := range families {
		in.Families = append(in.Families, problems.SequencingFamily{ID: strconv.Itoa(f), Setup: r.Int64N(4)})
	}
	releases := r.IntN(3) > 0
	for range jobs {
		job := problems.SequencingJob{Family: r.IntN(families), Time: shortest + r.Int64N(6), Weight: 1 + r.Int64N(3)}
		dueDay := 1 + r.Int64N(days)
		job.Due = day * dueDay
		if releases && r.IntN(2) == 0 {
			job.Release = day * r.Int64N(dueDay)
		}
		in.Jobs = append(in.Jobs, suited(r, kind, job))
	}
	if seed%3 == 2 {
		// A few jobs end in the block of lanes in which they start, or take no time at all.
		for range jobs/4 + 1 {
			in.Jobs[r.IntN(jobs)].Time = r.Int64N(2) * r.Int64N(shortest)
		}
	}
	if kind == problems.KindTotalCost {
		in.SetupCostMatrix = drawMatrix(r, families, 20)
	}
	if seed%5 >= 3 {
		in.NoPause = seed%5 == 4
		for d := int64(1); d <= days; d++ {
			in.Downtime = append(in.Downtime, problems.Interval{Start: d * day, End: d*day + 1 + r.Int64N(5)})
		}
	}
	return in
}

func drawMatrix(r *rand.Rand, size int, top int64) [][]int64 {
	matrix := make([][]int64, size)
	for from := range matrix {
		matrix[from] = make([]int64, size)
		for to := range size {
			if to != from {
				matrix[from][to] = r.Int64N(top)
			}
		}
	}
	return matrix
}

// suited gives a job the values of its objective, and no others.
func suited(r *rand.Rand, kind problems.Kind, job problems.SequencingJob) problems.SequencingJob {
	switch kind {
	case problems.KindEarlinessTardiness:
		job.Earliness = r.Int64N(3)
	case problems.KindCompletionTime:
		job.Due = 0
	case problems.KindMaxTardiness:
		job.Weight = 0
	case problems.KindMakespan:
		job.Due = 0
		job.Weight = 0
	case problems.KindTotalCost:
		job.LateCost = r.Int64N(10)
		job.Earliness = r.Int64N(2)
		if r.IntN(3) == 0 {
			job.RejectCost = new(r.Int64N(60))
		}
	}
	return job
}
