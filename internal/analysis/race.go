package analysis

import (
	"math"
	"slices"

	"github.com/schedbench/schedbench/internal/analysis/stat"
)

// ExactSolvers returns the solvers without ε that proved every answer that they
// finished, in the experiment's order. One that finished none must be exact by
// the catalogue.
func (t *Testbed) ExactSolvers() []*Solver {
	var all []*Solver
	inexact, proves := map[*Solver]bool{}, map[*Solver]bool{}
	for _, pool := range t.Pools {
		for _, sum := range pool.Summaries {
			all = appendNew(all, sum.Solver)
			c := sum.Counts
			// A heuristic that runs to the limit finishes only where it meets a bound.
			known, builtIn := sum.Solver.BuiltIn()
			if sum.Solver.Eps > 0 || c.None > 0 || c.Solved > c.Proven+c.CutOff || c.CutOff > 0 && builtIn && !known.Exact {
				inexact[sum.Solver] = true
			}
			proves[sum.Solver] = proves[sum.Solver] || c.Proven > 0
		}
	}
	slices.SortFunc(all, compareSolvers)
	return filter(all, func(s *Solver) bool {
		known, _ := s.BuiltIn()
		return !inexact[s] && (proves[s] || known.Exact)
	})
}

// Race compares a scheme's time with an exact solver's on one group.
type Race struct {
	// Wins and Losses count the instances that the scheme or the exact solver
	// finished first, and Open those that neither finished.
	Wins, Losses, Open int
	// SpeedUp is the median of the exact solver's time over the scheme's, on the
	// instances that both finished, or NaN.
	SpeedUp float64
	Both    int
}

// Race compares the two on the instances that both can take. A run that was
// skipped after a time-out counts as unfinished.
func (g *Group) Race(scheme, exact *Solver) Race {
	var race Race
	var speedUps []float64
	for _, in := range g.Instances {
		a, b := in.Outcome(scheme), in.Outcome(exact)
		if a == nil || b == nil || a.Worst.Refused || b.Worst.Refused {
			continue
		}
		switch x, y := a.TimeToSolve(), b.TimeToSolve(); {
		case math.IsInf(x, 1) && math.IsInf(y, 1):
			race.Open++
			continue
		case x < y:
			race.Wins++
		default:
			race.Losses++
		}
		if a.Worst.Solved() && b.Worst.Solved() {
			speedUps = append(speedUps, b.TimeToSolve()/a.TimeToSolve())
		}
	}
	race.Both, race.SpeedUp = len(speedUps), stat.Median(speedUps)
	return race
}

// TimeToSolve is positive, and infinite unless the run finished with a schedule
// or a proof that there is none.
func (o *Outcome) TimeToSolve() float64 {
	if o.Worst.Solved() {
		return max(o.Effort, tick)
	}
	return math.Inf(1)
}

// TimeToProve is TimeToSolve if every repeat gave a proof that stands, and infinite otherwise.
func (o *Outcome) TimeToProve() float64 {
	if o.Proven {
		return o.TimeToSolve()
	}
	return math.Inf(1)
}

// Provers returns the pool's exact solvers, and any program of the user's that proved something.
func (g *Group) Provers() []*Solver {
	exact := g.Testbed.ExactSolvers()
	return filter(g.Solvers, func(s *Solver) bool {
		known, builtIn := s.BuiltIn()
		if builtIn {
			return known.Exact
		}
		return s.Eps == 0 && g.Summary(s).Counts.Proven > 0 || slices.Contains(exact, s)
	})
}

// Lead says where in a series a scheme is faster than an exact solver.
type Lead struct {
	// Decided counts the groups in which either finished an instance, and Ahead
	// those in which the scheme finished more of them first.
	Decided, Ahead int
	// From is the group from which on the scheme is ahead in all decided ones.
	// Until is the last that it is ahead in, if it is so in all before. Either may be nil.
	From, Until *Group
}

// Lead races the two through the series.
func (s *Series) Lead(scheme, exact *Solver) Lead {
	var lead Lead
	for _, g := range s.Groups {
		race := g.Race(scheme, exact)
		if race.Wins+race.Losses == 0 {
			continue
		}
		lead.Decided++
		if race.Wins <= race.Losses {
			lead.From = nil
			continue
		}
		if lead.Ahead++; lead.From == nil {
			lead.From = g
		}
		if lead.Until = nil; lead.Ahead == lead.Decided {
			lead.Until = g
		}
	}
	return lead
}
