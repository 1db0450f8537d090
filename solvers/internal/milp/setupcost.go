package milp

import (
	"cmp"
	"maps"
	"slices"

	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/solvers/internal/core"
)

// termsPerBatch counts two ends on a path, and a start and an end in time.
const termsPerBatch = 4

// batch is a run of one family's jobs in deadline order.
type batch struct {
	chosen variable
	jobs   []int
	// start and end are the latest that keep every job on time.
	start, end int64
}

// setupCost has a binary for each possible batch. The chosen ones form a path
// through each family, and by no time may they force more work than fits.
func setupCost(m *model, in *problems.SetupCost) decoder {
	m.unit = in.Cost
	m.legend = []string{
		"setup-cost: the objective counts batches; multiply it by the setup cost.",
		"batch_I_J = 1: the jobs of one family from job I to job J, in deadline order, are a batch.",
		"Jobs are numbered from 1 as the instance lists them.",
	}
	families := make([][]int, len(in.Families))
	var horizon int64
	for _, j := range sortedBy(len(in.Jobs), func(j int) int64 { return in.Jobs[j].Deadline }) {
		f := in.Jobs[j].Family
		families[f] = append(families[f], j)
		horizon += in.Jobs[j].Time
	}
	var batches []batch
	for _, jobs := range families {
		batches = append(batches, familyBatches(m, in, jobs, horizon)...)
	}
	limitForcedWork(m, batches)
	return func(x values) problems.Schedule {
		slices.SortStableFunc(batches, func(a, b batch) int { return cmp.Compare(a.end, b.end) })
		var order []int
		for _, b := range batches {
			if x[b.chosen] == 1 {
				order = append(order, b.jobs...)
			}
		}
		return core.Sequence(order)
	}
}

// familyBatches adds the path through one family. The jobs of a family can run
// in deadline order, so each must end by the latest start of the next.
func familyBatches(m *model, in *problems.SetupCost, jobs []int, horizon int64) []batch {
	latestStart := make([]int64, len(jobs))
	for i, j := range slices.Backward(jobs) {
		horizon = min(horizon, in.Jobs[j].Deadline) - in.Jobs[j].Time
		latestStart[i] = horizon
	}
	// A job that is on time whenever it runs just before the next stays with it.
	cuts := []int{0}
	work := make([]int64, len(jobs)+1)
	for i, j := range jobs {
		work[i+1] = work[i] + in.Jobs[j].Time
		if i+1 == len(jobs) || latestStart[i]+in.Jobs[j].Time < latestStart[i+1] {
			cuts = append(cuts, i+1)
		}
	}
	count := int64(len(cuts))
	if !m.expect(termsPerBatch * count * (count - 1) / 2) {
		return nil
	}
	var batches []batch
	flow := make([][]term, len(jobs)+1)
	supply := int64(1)
	for i, from := range cuts[:len(cuts)-1] {
		for _, to := range cuts[i+1:] {
			if start := latestStart[from]; start >= 0 {
				v := m.binary(indexed("batch", jobs[from], jobs[to-1]))
				m.charge(v, 1)
				connect(v, &flow[from], &flow[to])
				batches = append(batches, batch{v, jobs[from:to], start, start + work[to] - work[from]})
			}
		}
		m.add(indexed("path", jobs[from]), flow[from], equal, supply)
		supply = 0
	}
	return batches
}

// limitForcedWork runs each batch as late as it can. The work done by a time is
// then the least possible, and grows at the rate of the batches that are running.
func limitForcedWork(m *model, batches []batch) {
	changes := map[int64][]term{}
	for _, b := range batches {
		if b.end > b.start {
			changes[b.start] = append(changes[b.start], term{1, b.chosen})
			changes[b.end] = append(changes[b.end], term{-1, b.chosen})
		}
	}
	times := slices.Sorted(maps.Keys(changes))
	running := runningSum{model: m, name: "running"}
	forced := runningSum{model: m, name: "forced"}
	for i := 1; i < len(times); i++ {
		rate := running.extend(changes[times[i-1]], int64(len(batches)))
		forced.extend([]term{{times[i] - times[i-1], rate}}, times[i])
	}
}
