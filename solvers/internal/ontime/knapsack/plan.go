package knapsack

import (
	"math"
	"slices"

	"github.com/schedbench/schedbench/solvers/internal/states"
)

// flip makes a late job of the break plan early, or the reverse.
type flip struct {
	Job
	late bool
}

func (f flip) move() states.Move {
	if f.late {
		return states.Move{Time: f.Time, Cost: -f.Weight}
	}
	return states.Move{Time: -f.Time, Cost: f.Weight}
}

// plan is the break plan of a search after the flips of a state and some others.
type plan struct {
	of    *search
	core  states.Snapshot
	flips []flip
}

func (p plan) allFlips() []flip {
	flips := slices.Clone(p.flips)
	for stage, choice := range p.core.Choices() {
		if choice == 1 {
			flips = append(flips, p.of.flipped[stage])
		}
	}
	return flips
}

func (p plan) write(early []bool) {
	for i, job := range p.of.Jobs {
		early[job.ID] = i < p.of.start.count
	}
	for _, f := range p.allFlips() {
		early[f.ID] = f.late
	}
}

// pair tries the states with one more flip outside the core, and then with an
// exchange of two jobs, for a share of the work done so far. That fills the room
// exactly long before the core alone would.
func (s *search) pair(outside int) error {
	const searchWork = 32
	reach := int(math.Sqrt(float64(s.work / searchWork)))
	// nearest has the flips next to the core, of early jobs and then of late ones.
	var nearest [2][]flip
	for i, d := range []*side{&s.early, &s.late} {
		for _, run := range slices.Backward(d.runs) {
			for _, job := range run {
				f := flip{job, d.late}
				if state, ok := s.completion(f.move()); ok {
					s.offer(state, f)
				}
				if len(nearest[i]) < reach {
					nearest[i] = append(nearest[i], f)
				}
			}
			if s.Lower > s.wanted {
				return nil
			}
		}
	}
	for _, out := range nearest[0] {
		for _, in := range nearest[1] {
			exchange := states.Move{Time: in.Time - out.Time, Cost: out.Weight - in.Weight}
			if state, ok := s.completion(exchange); ok {
				s.offer(state, out, in)
			}
		}
	}
	return s.meter.Spend(2 * searchWork * (outside + reach*reach))
}

// completion returns the state that, after the move, fits and beats the best plan.
func (s *search) completion(m states.Move) (states.State, bool) {
	fitting := s.list.Until(s.Room - m.Time)
	if len(fitting) == 0 {
		return states.State{}, false
	}
	state := fitting[len(fitting)-1]
	return state, state.Cost+m.Cost < s.Cost
}
