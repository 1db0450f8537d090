package shop

import (
	"slices"
	"sort"

	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/solvers/internal/core"
)

// penaltiesWithIdleTime is the least sum of the penalties of an order that can meet its
// deadlines, where a job may wait so as to be less early.
func (s *Shop) penaltiesWithIdleTime(order []int) (least int64, extended int) {
	if s.hasConvexPenalties() {
		return s.convexPenalties(order), 0
	}
	least = s.penaltiesByPieces(order, func(pieces []Piece) { extended += len(pieces) })
	return least, extended
}

func (s *Shop) hasConvexPenalties() bool { return !s.Uses(Downtime | LateCosts) }

// convexPenalties follows Garey, Tarjan and Wilfong (1988), with weights. The least
// cost of a prefix is convex in the idle time that it holds in all. The heap has the
// breakpoints of the falling part, each with its change of slope. It takes O(n log n)
// where penaltiesByPieces can take O(n²).
func (s *Shop) convexPenalties(order []int) int64 {
	var breakpoints core.Heap[int64]
	var cost, earliest, work int64
	last := First
	for _, j := range order {
		job := &s.Jobs[j]
		setup := s.Setup(last, j)
		earliest = s.EndAfter(setup, j, earliest)
		work += setup + job.Time
		last = j

		// Keys are negated, so that the longest idle time comes first.
		wanted := max(job.Due, earliest)
		if job.Earliness <= job.Holding {
			// The job never gains by waiting, but its cost rises in two steps.
			cost += s.Penalty(j, earliest)
			cost += rise(&breakpoints, work-earliest, 0, job.Holding-job.Earliness)
			cost += rise(&breakpoints, work-wanted, 0, job.Earliness+job.Weight)
		} else {
			cost += s.Penalty(j, wanted)
			cost += rise(&breakpoints, work-wanted, job.Earliness-job.Holding, job.Weight+job.Holding)
		}
		if s.Deadline(j) != NoDeadline {
			cost += clamp(&breakpoints, work-s.Deadline(j))
		}
	}
	return cost
}

// rise adds a function that falls up to a key and rises after it, and returns by how much
// that lifts the least cost. The rising slope cancels as much of the falling part, from its end.
func rise(breakpoints *core.Heap[int64], key, falling, rising int64) (lift int64) {
	if falling+rising == 0 {
		return 0
	}
	breakpoints.Push(key, falling+rising)
	for rising > 0 {
		top := &(*breakpoints)[0]
		cancelled := min(rising, top.Value)
		lift += cancelled * (key - top.Key)
		rising -= cancelled
		top.Value -= cancelled
		if top.Value == 0 {
			breakpoints.Pop()
		}
	}
	return lift
}

// clamp forbids more idle time than a key stands for, and returns by how much that
// lifts the least cost.
func clamp(breakpoints *core.Heap[int64], key int64) (lift int64) {
	var slope int64
	for len(*breakpoints) > 0 && (*breakpoints)[0].Key < key {
		top := (*breakpoints)[0]
		lift += top.Value * (key - top.Key)
		slope += top.Value
		breakpoints.Pop()
	}
	if slope > 0 {
		breakpoints.Push(key, slope)
	}
	return lift
}

// MostTimedExactly is the length of an order beyond which each prefix keeps only mostPieces.
// Its timing is then feasible, but may cost more than the best, which can take minutes to
// find. No search for a proof takes such a shop.
const MostTimedExactly = 1024

const mostPieces = 64

// penaltiesByPieces is a dynamic program over the pieces of each prefix's cost, for
// costs that are not convex. It shows those of each prefix to visit.
func (s *Shop) penaltiesByPieces(order []int, visit func(pieces []Piece)) int64 {
	floors := s.harmlessEnds(order)
	pieces := []Piece{{}}
	var next []Piece
	last := First
	for place, j := range order {
		setup := s.Setup(last, j)
		first := max(floors[place], s.EndAfter(setup, j, pieces[0].End))
		next = next[:0]
		for k := range pieces {
			// From where the following piece serves, that one is cheaper.
			until := s.Horizon
			if k+1 < len(pieces) {
				until = s.EndAfter(setup, j, pieces[k+1].End) - 1
			}
			next = s.Extend(next, &pieces[k], setup, j, first, until)
		}
		if len(order) > MostTimedExactly {
			next = thinned(next)
		}
		visit(next)
		pieces, next = next, pieces
		last = j
	}
	return pieces[len(pieces)-1].Least()
}

// thinned keeps evenly many pieces, with the first, which meets every deadline, and the cheapest.
func thinned(pieces []Piece) []Piece {
	if len(pieces) <= mostPieces {
		return pieces
	}
	for k := range mostPieces {
		pieces[k] = pieces[k*(len(pieces)-1)/(mostPieces-1)]
	}
	return pieces[:mostPieces]
}

// Schedule returns a feasible order as a schedule that costs what Cost says. It has ends
// only where the checker, which finds the best timing, might not find the same.
func (s *Shop) Schedule(order []int) problems.Schedule {
	schedule := core.Sequence(order)
	if len(order) <= MostTimedExactly || !s.HasEarliness() || s.hasConvexPenalties() {
		return schedule
	}
	var prefixes [][]Piece
	s.penaltiesByPieces(order, func(pieces []Piece) { prefixes = append(prefixes, slices.Clone(pieces)) })
	free := s.Horizon
	for place, j := range slices.Backward(order) {
		pieces := prefixes[place]
		serving := sort.Search(len(pieces), func(k int) bool { return pieces[k].End > free }) - 1
		end := min(free, pieces[serving].Last())
		schedule[place].End = end
		if place > 0 {
			free = s.LatestFree(s.Setup(order[place-1], j), j, end)
		}
	}
	return schedule
}

// harmlessEnds is the latest timing in which no job ends after its cost has stopped
// falling, with no regard to release dates. Delaying each job of a timing to that end
// costs nothing, so some best timing has no job end earlier.
func (s *Shop) harmlessEnds(order []int) []int64 {
	ends := make([]int64, len(order))
	limit := s.Horizon
	for place, j := range slices.Backward(order) {
		job := &s.Jobs[j]
		if job.Holding > job.Earliness {
			break
		}
		end := s.EndBy(j, min(limit, job.Due, s.Deadline(j)))
		if end <= 0 {
			break
		}
		ends[place] = end
		before := First
		if place > 0 {
			before = order[place-1]
		}
		limit = s.LatestFree(s.Setup(before, j), j, end)
	}
	return ends
}
