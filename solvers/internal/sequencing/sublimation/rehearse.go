package sublimation

import (
	"errors"
	"slices"
)

// rehearse looks for multipliers on a sparse network, with only the short changeovers
// and those of the best order. That is no relaxation, so its bounds count for nothing.
// But its passes are quick, and good multipliers remove most of the full network at once.
func (s *search) rehearse() error {
	follows, pairs := s.shortChangeovers()
	if 2*pairs > s.n*s.n {
		return nil
	}
	w, err := networkWithSetups(s.model, follows, s.cutoff, s.meter)
	if err != nil {
		return err
	}
	s.rehearsing = true
	err = s.ascend(w, firstNetworkPace, s.patience, fixed(0.1))
	s.rehearsing = false
	if errors.Is(err, errProven) {
		err = nil
	}
	return s.updateCutoff(err)
}

// shortChangeovers lets each job follow and precede the nearest of other families, with ties,
// and all of its own. It also returns the number of pairs.
func (s *search) shortChangeovers() (follows [][]bool, pairs int) {
	// The longest setups that are allowed into and out of each job.
	into, outOf := make([]int, s.n), make([]int, s.n)
	for j, job := range s.shop.Jobs {
		entries, exits := []int{0}, []int{0}
		for i, other := range s.shop.Jobs {
			if other.Family != job.Family {
				entries = append(entries, s.setup(i, j))
				exits = append(exits, s.setup(j, i))
			}
		}
		slices.Sort(entries)
		slices.Sort(exits)
		last := min(s.nearest, len(entries)-1)
		into[j] = entries[last]
		outOf[j] = exits[last]
	}
	follows = make([][]bool, s.n)
	for j := range follows {
		follows[j] = make([]bool, s.n)
		for i := range follows[j] {
			if s.setup(i, j) <= max(into[j], outOf[i]) {
				follows[j][i] = true
				pairs++
			}
		}
	}
	order, _ := s.best.Best()
	for k := 1; k < len(order); k++ {
		follows[order[k]][order[k-1]] = true
	}
	return follows, pairs
}
