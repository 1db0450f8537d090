package solvertest

import (
	"slices"
	"strconv"

	"github.com/schedbench/schedbench/problems"
)

// SequencingKinds lists the five classic objectives of problems.Sequencing.
var SequencingKinds = []problems.Kind{
	problems.KindWeightedTardiness, problems.KindEarlinessTardiness, problems.KindTardyJobs, problems.KindMaxTardiness, problems.KindCompletionTime,
}

// ShopKinds lists all seven.
var ShopKinds = slices.Concat(SequencingKinds, []problems.Kind{problems.KindMakespan, problems.KindTotalCost})

// sequencing tosses a coin for each of release dates, setups, families and a
// matrix, which need not obey the triangle inequality. Size.Plain leaves all out.
func (d *drawer) sequencing(kind problems.Kind) problems.Instance {
	in := &problems.Sequencing{Objective: kind, Jobs: make([]problems.SequencingJob, d.Jobs)}
	coin := func() bool { return d.IntN(2) == 0 && !d.Plain }
	releases, setups, families, matrix := coin(), coin(), coin(), coin()
	unweighted, commonDue := d.IntN(4) == 0, d.IntN(6) == 0
	size := d.Jobs
	if setups && families {
		size = d.Families
		for f := range size {
			in.Families = append(in.Families, problems.SequencingFamily{ID: "f" + strconv.Itoa(f+1), Setup: d.time(1)})
		}
	}
	for from := 0; setups && matrix && from < size && size <= 300; from++ {
		row := make([]int64, size)
		for to := range row {
			if to != from {
				row[to] = d.upTo(d.Time)
			}
		}
		in.SetupMatrix = append(in.SetupMatrix, row)
	}
	for j := range in.Jobs {
		job := problems.SequencingJob{Time: d.time(1), Weight: d.cost()}
		if in.Families != nil {
			job.Family = d.IntN(size)
		} else if setups {
			job.Setup = d.time(1)
		}
		if unweighted {
			job.Weight = 1
		}
		switch kind {
		case problems.KindEarlinessTardiness:
			job.Earliness = d.cost()
		case problems.KindTotalCost:
			job.Earliness = d.cost()
			job.LateCost = d.cost()
			job.Holding = d.cost() >> d.IntN(4)
		case problems.KindMaxTardiness, problems.KindMakespan:
			job.Weight = 0
		}
		in.Jobs[j] = job
	}
	for j := range in.Jobs {
		job := &in.Jobs[j]
		if releases {
			job.Release = d.upTo(d.work) >> d.IntN(2)
		}
		switch {
		case kind == problems.KindCompletionTime, kind == problems.KindMakespan:
		case commonDue && j > 0:
			job.Due = in.Jobs[0].Due
		case d.IntN(8) == 0:
			job.Due = -d.upTo(d.work)
		case kind == problems.KindEarlinessTardiness, kind == problems.KindTotalCost:
			job.Due = min(d.due(), d.work+d.work/2, problems.MaxValue)
		default:
			job.Due = d.due()
		}
	}
	return in
}
