package setupcost

import (
	"cmp"
	"slices"
)

// An arc is a possible batch, and arc order is by due time, then by nodes. A
// schedule is canonical if its batches are in arc order, and none could take over
// the job before it in its family and stay on time.
//
// Every schedule becomes canonical without gaining a batch. Sorting by due time
// keeps it feasible (Lemma 3, for batches). So does moving such a job, which
// delays nothing else. Each move shifts a cut to an earlier node, so this ends.
// Neither step moves a batch later in arc order, so the same holds for schedules
// that may only use the arcs before some place in that order.

// arc is the batch between two nodes of a family.
type arc struct {
	from, to node
	// In a canonical schedule it ends between earliest and latest, its window.
	// These and its length are in the coarse time of the packing.
	length, earliest, latest int32
}

// window is the number of times at which the arc can end.
func (a arc) window() int { return int(a.latest-a.earliest) + 1 }

// canonicalEnds returns the times at which a batch can end in a canonical schedule.
func (c *chains) canonicalEnds(from, to node) (earliest, latest int64) {
	if from == c.first[c.family[from]] {
		return c.length(from, to), c.due(from, to)
	}
	// Any earlier, and the batch could start a node sooner.
	return c.due(from-1, to) + 1, c.due(from, to)
}

// compareArcs is arc order. An arc comes after those of its family that can precede it.
func (c *chains) compareArcs(a, b arc) int {
	return cmp.Or(
		cmp.Compare(c.due(a.from, a.to), c.due(b.from, b.to)),
		cmp.Compare(a.from, b.from),
		cmp.Compare(a.to, b.to),
	)
}

// listArcs returns, in arc order, the arcs that a better schedule may use, or nil
// if they are more than most. This is reduced-cost fixing: an arc is left out if
// the shortest path through it lifts the path bound above the cutoff. detour is how
// much the shortest path through each node lifts that bound.
func (s *search) listArcs(most int) (arcs []arc, detour []int64, err error) {
	r := s.paths
	slack := s.cutoff() - r.bound
	detour = make([]int64, s.nodeCount())
	for f, last := range s.last {
		first := s.first[f]
		fill(detour[first:last], unreachable)
		for to := last; to > first; to-- {
			if detour[to] == unreachable {
				continue
			}
			for from := first; from < to; from++ {
				rise := detour[to] + r.through(from, to) - r.prefix[to]
				if rise <= slack {
					detour[from] = min(detour[from], rise)
					arcs = append(arcs, arc{from: from, to: to})
				}
			}
			if err := s.spend(int(to - first)); err != nil {
				return nil, nil, err
			}
			if len(arcs) > most {
				return nil, nil, nil
			}
		}
	}
	slices.SortFunc(arcs, s.compareArcs)
	return arcs, detour, nil
}
