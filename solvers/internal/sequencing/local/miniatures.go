package local

import (
	"cmp"
	"slices"

	"github.com/schedbench/schedbench/solvers/internal/core"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/rules"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/shop"
)

// Miniatures double in size from the first of these to the second.
const smallestMiniature, largestMiniature = 64, 512

// byMiniatures makes the long moves that no window can. It deals an order without
// setups out to k machines, each with 1/k of the time, descends on each of these
// miniatures, and merges them by the jobs' midpoints.
func (k *kicker) byMiniatures(s *shop.Shop, order []int, size int) ([]int, error) {
	parts := (len(order) + size - 1) / size
	midpoints := make([]core.Entry[int], 0, len(order))
	for part := range parts {
		l := wholeLine(miniature(s, order, part, parts))
		if err := k.descend(l, k.meter); err != nil {
			return nil, err
		}
		for _, at := range l.slots[1 : l.free+1] {
			job := order[part+l.jobs[at.id]*parts]
			midpoints = append(midpoints, core.Entry[int]{Key: at.end - at.Time/2, Value: job})
		}
	}
	sortByKey(midpoints)
	merged := make([]int, len(midpoints))
	for i, at := range midpoints {
		merged[i] = at.Value
	}
	if !s.HasReleases() {
		return merged, nil
	}
	// A job that the merge puts before its release would hold up all the others.
	busy, err := rules.ByPriority(merged).Apply(s, k.meter)
	if err != nil {
		return nil, err
	}
	if s.Cost(busy) < s.Cost(merged) {
		return busy, nil
	}
	return merged, nil
}

// miniature returns the shop of one part of the jobs, and their order in it. It keeps
// the features of the whole, for which the descent was chosen.
func miniature(s *shop.Shop, order []int, part, parts int) (*shop.Shop, []int) {
	small := *s
	small.Matrix = nil
	small.Jobs = make([]shop.Job, 0, len(order)/parts+1)
	for i := part; i < len(order); i += parts {
		job := s.Jobs[order[i]]
		job.Release /= int64(parts)
		job.Due /= int64(parts)
		small.Jobs = append(small.Jobs, job)
	}
	return &small, indexOrder(len(small.Jobs))
}

// sortByKey breaks ties by job.
func sortByKey(jobs []core.Entry[int]) {
	slices.SortFunc(jobs, func(a, b core.Entry[int]) int {
		return cmp.Or(cmp.Compare(a.Key, b.Key), a.Value-b.Value)
	})
}
