package analysis

import (
	"math"
	"slices"

	"github.com/schedbench/schedbench/internal/analysis/stat"
	"github.com/schedbench/schedbench/problems"
)

// TimeShift is the shift of the geometric mean of times, in seconds.
const TimeShift = 0.01

// statesFigure is the figure in which a dynamic program counts its states.
const statesFigure = "states"

// Summary is one solver's results on a group.
type Summary struct {
	Solver *Solver
	Counts Counts
	// Common covers the instances on which every solver that has any ratio in the
	// group has one. Own covers those that this solver finished.
	Common, Own Ratios
	// Guarantee is the largest ratio that the solver allows itself on Own, or NaN.
	Guarantee float64
	Times     Times
	// States is the median over the finished instances, or NaN.
	States float64
	// PeakBytes is the largest over all instances.
	PeakBytes int64
}

// Counts counts instances by outcome.
type Counts struct {
	// Solved has a schedule. Of those, Proven is proven optimal by this solver,
	// AtOptimum costs the optimum, CutOff was ended by a limit, and NoRatio has
	// no positive reference to divide by.
	Solved, Proven, AtOptimum, CutOff, NoRatio int
	// The rest have no schedule. With Solved they add up to the group's size.
	Infeasible, None, Timeout, Memout, Failed, Skipped, NotRun int
}

// Unfinished counts the runs that did not end by themselves with an answer.
func (c Counts) Unfinished() int { return c.CutOff + c.Timeout + c.Memout + c.Failed + c.Skipped }

// Ratios summarises costs over references.
type Ratios struct {
	Count int
	Mean  stat.Estimate
	Max   float64
	// Against counts the instances of each kind of reference.
	Against [NoReference]int
}

// Times summarises seconds, over the instances that every solver ran that ran
// any in the group.
type Times struct {
	// Count includes Unfinished, whose true time is unknown.
	Count, Unfinished    int
	Median, Shifted, Max float64
}

// Ratio returns the solver's ratio on the instance, or NaN.
func (in *Instance) Ratio(s *Solver) float64 {
	if o := in.Outcome(s); o != nil {
		return in.Reference.Ratio(o.Cost)
	}
	return math.NaN()
}

// Seconds returns the solver's time on the instance, or NaN.
func (in *Instance) Seconds(s *Solver) float64 {
	if o := in.Outcome(s); o != nil {
		return o.Seconds()
	}
	return math.NaN()
}

// Shared returns the solvers that have a value, not NaN, on any instance, and
// the instances on which all of those have one.
func (g *Group) Shared(value func(*Instance, *Solver) float64) ([]*Solver, []*Instance) {
	solvers := filter(g.Solvers, func(s *Solver) bool {
		return slices.ContainsFunc(g.Instances, func(in *Instance) bool { return !math.IsNaN(value(in, s)) })
	})
	return solvers, filter(g.Instances, func(in *Instance) bool {
		return !slices.ContainsFunc(solvers, func(s *Solver) bool { return math.IsNaN(value(in, s)) })
	})
}

func filter[T any](xs []T, keep func(T) bool) []T {
	var kept []T
	for _, x := range xs {
		if keep(x) {
			kept = append(kept, x)
		}
	}
	return kept
}

func (g *Group) summarise() {
	_, rated := g.Shared((*Instance).Ratio)
	_, timed := g.Shared((*Instance).Seconds)
	g.Summaries = make([]Summary, len(g.Solvers))
	for i, s := range g.Solvers {
		sum := Summary{Solver: s, Common: ratiosOf(rated, s), Times: timesOf(timed, s)}
		var finished []*Instance
		var states []float64
		for _, in := range g.Instances {
			o := in.Outcome(s)
			if sum.Counts.add(in, o); o == nil {
				continue
			}
			sum.PeakBytes = max(sum.PeakBytes, o.PeakBytes)
			if o.Worst.Finished() {
				finished = append(finished, in)
				if count, ok := o.Worst.Figure(statesFigure); ok {
					states = append(states, float64(count))
				}
			}
		}
		sum.Own, sum.Guarantee, sum.States = ratiosOf(finished, s), guaranteeOf(finished, s), stat.Median(states)
		g.Summaries[i] = sum
	}
}

func (c *Counts) add(in *Instance, o *Outcome) {
	if o == nil {
		c.NotRun++
		return
	}
	count := func(n *int, condition bool) {
		if condition {
			*n++
		}
	}
	switch r := o.Worst; {
	case r.Status.HasSchedule():
		c.Solved++
		count(&c.Proven, o.Proven)
		count(&c.AtOptimum, in.Reference.IsOptimum() && r.Objective == in.Reference.Value)
		count(&c.CutOff, !r.Finished())
		count(&c.NoRatio, math.IsNaN(in.Reference.Ratio(o.Cost)))
	case r.Status == problems.StatusInfeasible:
		c.Infeasible++
	case r.Status == problems.StatusNone && r.Finished():
		c.None++
	case r.Status == problems.StatusTimeout, r.Status == problems.StatusNone:
		c.Timeout++
	case r.Status == problems.StatusMemout:
		c.Memout++
	case r.Status == problems.StatusSkipped:
		c.Skipped++
	default:
		c.Failed++
	}
}

func ratiosOf(instances []*Instance, s *Solver) Ratios {
	var r Ratios
	var means, worst []float64
	for _, in := range instances {
		if ratio := in.Ratio(s); !math.IsNaN(ratio) {
			means = append(means, ratio)
			worst = append(worst, max(ratio, in.Reference.Ratio(float64(in.Outcome(s).Worst.Objective))))
			r.Against[in.Reference.Kind]++
		}
	}
	r.Count, r.Mean, r.Max = len(means), stat.Mean(means), stat.Max(worst)
	return r
}

// guaranteeOf is NaN unless a promise covers every schedule.
func guaranteeOf(finished []*Instance, s *Solver) float64 {
	var allowed []float64
	for _, in := range finished {
		r := in.Outcome(s).Worst
		switch {
		case !r.Status.HasSchedule():
		case !r.promises():
			return math.NaN()
		case r.Guarantee.Offset == 0:
			allowed = append(allowed, r.Guarantee.Factor)
		case in.Reference.Value > 0:
			allowed = append(allowed, r.Guarantee.Factor+float64(r.Guarantee.Offset)/float64(in.Reference.Value))
		}
	}
	return stat.Max(allowed)
}

func timesOf(instances []*Instance, s *Solver) Times {
	var t Times
	var seconds []float64
	for _, in := range instances {
		if o := in.Outcome(s); o != nil && !math.IsNaN(o.Effort) {
			if seconds = append(seconds, o.Effort); !o.Worst.Finished() {
				t.Unfinished++
			}
		}
	}
	t.Count, t.Median, t.Max = len(seconds), stat.Median(seconds), stat.Max(seconds)
	t.Shifted = stat.ShiftedGeometricMean(seconds, TimeShift)
	return t
}
