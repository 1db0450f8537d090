package sublimation

import (
	"cmp"
	"slices"

	"github.com/schedbench/schedbench/solvers/internal/sequencing/shop"
)

// Incumbent keeps the best order, as a local.Improver does.
type Incumbent interface {
	Best() (order []int, cost int64)
	// Try keeps the order, or one that it leads to, if that is better.
	Try(order []int) error
	// Run looks for a better one for a while.
	Run(iterations int) error
}

// upper is the incumbent's cost.
func (s *search) upper() int64 {
	_, cost := s.best.Best()
	return cost
}

// updateCutoff takes over the incumbent's cost, after a search that ended with err.
func (s *search) updateCutoff(err error) error {
	s.cutoff = s.upper()
	// At a cost of 0 the relaxations may be far below, and slow to catch up.
	if s.upper() <= s.lower {
		return errProven
	}
	return err
}

// bestEnds returns the best order, and the earliest step at which each job ends in it.
func (s *search) bestEnds() (order []int, ends []int) {
	order, _ = s.best.Best()
	ends = make([]int, s.n)
	prefix := shop.Empty
	for _, j := range order {
		prefix = s.shop.Append(prefix, j)
		ends[j] = int(prefix.End / s.step)
	}
	return order, ends
}

// offerPath makes an order of the last path: a job that it lacks stays where the
// best order has it. The local search takes over from there.
func (s *search) offerPath() error {
	order, ends := s.bestEnds()
	// Instant jobs that end together must stay in the order of the path.
	fromLast := make([]int, s.n)
	for place, v := range s.visits {
		ends[v.job] = v.end
		fromLast[v.job] = place
	}
	twiceMiddle := func(j int) int { return 2*ends[j] - s.time[j] }
	order = slices.Clone(order)
	slices.SortStableFunc(order, func(i, j int) int {
		return cmp.Or(twiceMiddle(i)-twiceMiddle(j), fromLast[j]-fromLast[i])
	})
	return s.updateCutoff(s.best.Try(order))
}

// searchLocally gives the local search the last path, and its share of the work so far.
func (s *search) searchLocally() error {
	before := s.meter.Spent()
	err := s.offerPath()
	for err == nil {
		spent := s.meter.Spent()
		s.localSearchWork += spent - before
		// An incumbent that does no work would never use up its share.
		idle := spent == before
		if idle || float64(s.localSearchWork) >= s.localSearchShare*float64(spent) {
			return nil
		}
		before = spent
		err = s.updateCutoff(s.best.Run(1))
	}
	return err
}
