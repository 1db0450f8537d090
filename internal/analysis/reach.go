package analysis

import (
	"math"

	"github.com/schedbench/schedbench/problems"
)

// Reach is how far up a series one solver gets, and at what loss.
type Reach struct {
	Solver *Solver
	// Largest is the last group in which every run ended by itself with an answer,
	// and Next the one after it. Either may be nil.
	Largest, Next *Group
	// Stop says what became of the runs on Next.
	Stop string
	// ToOptimum is the largest ratio of a finished run to a known optimum, and
	// ToAny that to an optimum or a lower bound. Guarantee is the largest promised.
	ToOptimum, ToAny, Guarantee float64
}

// Reaches has an element for each solver.
func (s *Series) Reaches() []Reach {
	var all []Reach
	for _, solver := range s.Solvers {
		reach := Reach{Solver: solver, ToOptimum: math.NaN(), ToAny: math.NaN(), Guarantee: math.NaN()}
		raise := func(most *float64, x float64) {
			if x > *most || math.IsNaN(*most) {
				*most = x
			}
		}
		for _, g := range s.ByJobs {
			sum := g.Summary(solver)
			if sum == nil {
				continue
			}
			if stop := g.stop(solver); stop == "" {
				reach.Largest, reach.Next, reach.Stop = g, nil, ""
			} else if reach.Next == nil {
				reach.Next, reach.Stop = g, stop
			}
			raise(&reach.ToAny, sum.Own.Max)
			raise(&reach.Guarantee, sum.Guarantee)
			for _, in := range g.Instances {
				if o := in.Outcome(solver); o != nil && o.Worst.Solved() && o.Worst.Status.HasSchedule() && in.Reference.IsOptimum() {
					raise(&reach.ToOptimum, in.Reference.Ratio(float64(o.Worst.Objective)))
				}
			}
		}
		all = append(all, reach)
	}
	return all
}

// MedianEffort is over all the instances that the solver ran, whatever the others did.
func (g *Group) MedianEffort(s *Solver) float64 { return timesOf(g.Instances, s).Median }

// stop names the fate of the first instance that the solver did not solve, or is empty.
func (g *Group) stop(s *Solver) string {
	stop := ""
	for _, in := range g.Instances {
		switch o := in.Outcome(s); {
		case o == nil:
			stop = "not run"
		case o.Worst.Solved():
		case o.Worst.Refused:
			return "refused"
		case o.Worst.Status.HasSchedule():
			return "cut off"
		case o.Worst.Status == problems.StatusNone && o.Worst.CutOff:
			return string(problems.StatusTimeout)
		default:
			return string(o.Worst.Status)
		}
	}
	return stop
}
