package sublimation

import (
	"slices"

	sequencing "github.com/schedbench/schedbench/solvers/internal/sequencing/shop"
)

// Incumbent keeps the best order, as a local.Improver does.
type Incumbent interface {
	Best() (order []int, cost int64)
	// Try keeps the order, or one that it leads to, if that is better.
	Try(order []int) error
	// Run looks for a better one for a while.
	Run(iterations int) error
}

// heed takes over the incumbent's cost, after a search that ended with err.
func (s *search) heed(err error) error {
	_, cost := s.best.Best()
	// At a cost of 0 the relaxations may be far below, and slow to catch up.
	if s.cutoff = min(cost, s.ceiling); cost <= s.lower {
		return errProven
	}
	return err
}

// ends returns when the jobs of the best order end, at about their best times.
func (s *search) ends() (order []int, ends []int) {
	order, _ = s.best.Best()
	ends = make([]int, s.n)
	now, last := int64(0), sequencing.First
	for _, j := range order {
		now, last = s.shop.End(last, j, now), j
		ends[j] = int(now / s.step)
	}
	return order, ends
}

// repair makes an order of the last path: a job that it lacks stays where the
// best order has it. The local search takes over from there.
func (s *search) repair() error {
	order, ends := s.ends()
	for _, v := range s.visits {
		ends[v.job] = v.end
	}
	order = slices.Clone(order)
	slices.SortStableFunc(order, func(i, j int) int { return 2*ends[i] - s.time[i] - 2*ends[j] + s.time[j] })
	return s.heed(s.best.Try(order))
}

// explore gives the local search the last path, and its share of the work so far.
func (s *search) explore() error {
	before := s.meter.Spent()
	err := s.repair()
	for last := before; err == nil && s.meter.Spent() > last && float64(s.exploring+s.meter.Spent()-before) < s.exploreShare*float64(s.meter.Spent()); {
		last = s.meter.Spent()
		err = s.heed(s.best.Run(1))
	}
	s.exploring += s.meter.Spent() - before
	return err
}

// guess starts each multiplier at its job's cost in the best order, plus the cost
// of the delay that it causes to the jobs after it.
func (s *search) guess() {
	order, ends := s.ends()
	reach, price := max(s.longest/2, 1), 0.0
	for i, j := range slices.Backward(order) {
		previous, free := sequencing.First, 0
		if i > 0 {
			previous, free = order[i-1], ends[order[i-1]]
		}
		t, length := ends[j], s.time[j]+s.setup(previous, j)
		slope := float64(s.penalty(j, t+reach)-s.penalty(j, t-reach)) / float64(2*reach)
		s.multipliers[j] = s.scaled(float64(s.penalty(j, t)) + float64(length)*max(price+slope/2, 0))
		if price += slope; t-length > free {
			price = 0
		}
	}
}
