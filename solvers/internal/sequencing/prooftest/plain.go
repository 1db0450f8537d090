package prooftest

import (
	"math"
	"math/bits"
	"slices"

	"github.com/schedbench/schedbench/problems"
)

// PlainOptimum is a dynamic program over sets with no bound and no rule. It shares no
// code with the solver. For each set and last job it keeps the least cost by end
// time: with earliness for every time, so those must be small.
func PlainOptimum(in *problems.Sequencing) int64 {
	type state struct{ end, cost int64 }
	n := len(in.Jobs)
	table := make([][]state, n<<n)
	for placed := 1; placed < 1<<n; placed++ {
		for j, job := range in.Jobs {
			if placed>>j&1 == 0 {
				continue
			}
			var found []state
			add := func(before state, setup int64) {
				soonest := max(before.end+setup, job.Release) + job.Time
				for end := soonest; end == soonest || job.Earliness > 0 && end <= job.Due; end++ {
					found = append(found, state{end, plainCost(in.Objective, job, end, before.cost)})
				}
			}
			if bits.OnesCount(uint(placed)) == 1 {
				add(state{}, plainSetup(in, -1, j))
			}
			for i := range n {
				for _, before := range table[(placed^1<<j)*n+i] {
					add(before, plainSetup(in, i, j))
				}
			}
			least := map[int64]int64{}
			var times []int64
			for _, s := range found {
				if old, ok := least[s.end]; !ok {
					least[s.end] = s.cost
					times = append(times, s.end)
				} else if s.cost < old {
					least[s.end] = s.cost
				}
			}
			slices.Sort(times)
			list := &table[placed*n+j]
			for _, end := range times {
				if len(*list) == 0 || least[end] < (*list)[len(*list)-1].cost {
					*list = append(*list, state{end, least[end]})
				}
			}
		}
	}
	best := int64(math.MaxInt64)
	for _, list := range table[(1<<n-1)*n:] {
		best = min(best, list[len(list)-1].cost)
	}
	return best
}

func plainSetup(in *problems.Sequencing, i, j int) int64 {
	from := i
	to := j
	setup := in.Jobs[j].Setup
	if len(in.Families) > 0 {
		to = in.Jobs[j].Family
		if i >= 0 {
			from = in.Jobs[i].Family
		}
		setup = in.Families[to].Setup
	}
	switch {
	case from == to:
		return 0
	case from >= 0 && in.SetupMatrix != nil:
		return in.SetupMatrix[from][to]
	}
	return setup
}

func plainCost(kind problems.Kind, job problems.SequencingJob, end, before int64) int64 {
	switch {
	case end <= job.Due:
		return before + job.Earliness*(job.Due-end)
	case kind == problems.KindTardyJobs:
		return before + job.Weight
	case kind == problems.KindMaxTardiness:
		return max(before, end-job.Due)
	}
	return before + job.Weight*(end-job.Due)
}
