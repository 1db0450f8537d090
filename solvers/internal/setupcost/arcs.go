package setupcost

import (
	"cmp"
	"slices"
)

// A schedule is canonical if its batches are in arc order, and none could take
// over the job before it in its family and stay on time.
//
// Every schedule becomes canonical without gaining a batch. Sorting by due time
// keeps it feasible (Lemma 3, for batches). So does moving such a job, which
// delays nothing else. Each move shifts a cut to an earlier node, so this ends.
// Neither step moves a batch later in arc order, so the same holds for schedules
// that may only use the arcs before some place in that order.

// arc is a possible batch.
type arc struct {
	from, to node
	// In a canonical schedule it ends between earliest and latest. These and
	// its length are in the time of the packing.
	length, earliest, latest int32
}

func (a arc) window() int { return int(a.latest-a.earliest) + 1 }

// canonicalEnds returns the times at which a batch can end in a canonical schedule.
func (c *chains) canonicalEnds(from, to node) (earliest, latest int64) {
	if from == c.first[c.family[from]] {
		return c.length(from, to), c.due(from, to)
	}
	return c.due(from-1, to) + 1, c.due(from, to)
}

// listArcs returns, in arc order, the batches whose use would not lift the
// relaxation's bound above the limit, or nil if they are more than most. A batch comes
// after those of its family that can precede it. detour is the least rise of
// the bound on a way from each node to its family's end.
func (s *search) listArcs(most int) (arcs []arc, detour []int64, err error) {
	r, limit := s.relaxed, s.limit()
	detour = make([]int64, len(s.work))
	for f, last := range s.last {
		for v := s.first[f]; v < last; v++ {
			detour[v] = unreachable
		}
		for to := last; to > s.first[f]; to-- {
			if detour[to] == unreachable {
				continue
			}
			for from := s.first[f]; from < to; from++ {
				if rise := detour[to] + r.through(from, to) - r.prefix[to]; r.bound+rise <= limit {
					detour[from] = min(detour[from], rise)
					arcs = append(arcs, arc{from: from, to: to})
				}
			}
			if err := s.spend(int(to - s.first[f])); err != nil || len(arcs) > most {
				return nil, nil, err
			}
		}
	}
	slices.SortFunc(arcs, func(a, b arc) int {
		return cmp.Or(cmp.Compare(s.due(a.from, a.to), s.due(b.from, b.to)), cmp.Compare(a.from, b.from), cmp.Compare(a.to, b.to))
	})
	return arcs, detour, nil
}
