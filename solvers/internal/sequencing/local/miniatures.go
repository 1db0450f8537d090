package local

import (
	"cmp"
	"slices"

	"github.com/schedbench/schedbench/solvers/internal/core"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/rules"
)

// Miniatures double in size from the first of these to the second.
const smallestMiniature, largestMiniature = 64, 512

// byMiniatures makes the long moves that no window can. It deals an order without
// setups out to k machines, each with 1/k of the time, descends on each of these
// miniatures, and merges them by the jobs' midpoints.
func (k *kicker) byMiniatures(shop *Shop, order []int, size int) ([]int, error) {
	parts := (len(order) + size - 1) / size
	small, times := *shop, make([]core.Entry[int], 0, len(order))
	small.Jobs, small.Matrix = nil, nil
	for part := range parts {
		small.Jobs = small.Jobs[:0]
		var given []int
		for i := part; i < len(order); i += parts {
			job := shop.Jobs[order[i]]
			job.Release, job.Due = job.Release/int64(parts), job.Due/int64(parts)
			small.Jobs, given = append(small.Jobs, job), append(given, len(given))
		}
		l := newLine(&small, First, 0, given, len(given))
		l.tabulate()
		l.refresh(1)
		if err := k.descend(l, k.meter); err != nil {
			return nil, err
		}
		for _, at := range l.slots[1 : l.free+1] {
			times = append(times, core.Entry[int]{Key: at.end - at.Time/2, Value: order[part+l.jobs[at.id]*parts]})
		}
	}
	slices.SortFunc(times, func(a, b core.Entry[int]) int { return cmp.Or(cmp.Compare(a.Key, b.Key), a.Value-b.Value) })
	merged := make([]int, len(times))
	for i, at := range times {
		merged[i] = at.Value
	}
	if !shop.HasReleases() {
		return merged, nil
	}
	// A job that the merge puts before its release would hold up all the others.
	busy, err := rules.ByPriority(shop, k.meter, merged)
	if err != nil || shop.Cost(busy) < shop.Cost(merged) {
		return busy, err
	}
	return merged, nil
}
