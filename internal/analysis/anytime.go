package analysis

import (
	"cmp"
	"math"
	"slices"

	"github.com/schedbench/schedbench/internal/analysis/stat"
	"github.com/schedbench/schedbench/problems"
)

// primalGap is Berthold's, from 0 to 1: how far a cost is above the least of the
// best value and all runs, as a share of that cost.
func (in *Instance) primalGap(cost int64) float64 {
	least := min(in.Best().Value, in.facts.best)
	if cost == least {
		return 0
	}
	return float64(cost-least) / float64(cost)
}

// Tried returns the solver's outcome if it says how good the solver is on the
// instance: not if it cannot take the instance, or nobody knows a schedule.
func (in *Instance) Tried(s *Solver) *Outcome {
	if o := in.Outcome(s); o != nil && !o.Worst.Refused && in.Best().Kind != NoBest {
		return o
	}
	return nil
}

// SharedTries returns the solvers that tried any instance, and the instances that they all tried.
func (g *Group) SharedTries() ([]*Solver, []*Instance) {
	return g.Shared(func(in *Instance, s *Solver) float64 {
		if in.Tried(s) == nil {
			return math.NaN()
		}
		return 0
	})
}

// PrimalGap is the mean over the repeats at their end, with 1 for one without a schedule.
func (in *Instance) PrimalGap(o *Outcome) float64 {
	return spreadOf(o.Runs, func(r *Run) float64 {
		if !r.Status.HasSchedule() {
			return 1
		}
		return in.primalGap(r.Objective)
	}).Mean
}

// horizon is the longest time limit of any run on the instance, so that all
// solvers are judged over the same time. A run without one counts with its time.
func (in *Instance) horizon() float64 {
	longest := 0.0
	for _, r := range in.runs {
		longest = max(longest, cmp.Or(r.Setting.allowance(r.Setting.byWork), r.Effort))
	}
	return longest
}

// primalIntegral is the area under the run's primal gap, which is 1 until its
// first schedule, in seconds.
func (in *Instance) primalIntegral(r *Run, horizon float64) float64 {
	area, since, gap := 0.0, 0.0, 1.0
	for seconds, cost := range r.incumbents {
		seconds = min(seconds, horizon)
		area, since, gap = area+gap*(seconds-since), seconds, in.primalGap(cost)
	}
	return area + gap*(horizon-since)
}

// timeToTarget is positive, and infinite if the run never came within so many per cent.
func (r *Run) timeToTarget(best Best, percent float64) float64 {
	if r.Status.HasSchedule() && best.Within(r.Objective, percent) {
		for seconds, cost := range r.incumbents {
			if best.Within(cost, percent) {
				return max(seconds, tick)
			}
		}
	}
	return math.Inf(1)
}

// TimeToTarget is the median over the repeats, and infinite unless more than half reach the target.
func (in *Instance) TimeToTarget(o *Outcome, percent float64) float64 {
	if len(o.Runs) == 1 {
		return o.Runs[0].timeToTarget(in.Best(), percent)
	}
	times := make([]float64, len(o.Runs))
	for i, r := range o.Runs {
		times[i] = r.timeToTarget(in.Best(), percent)
	}
	return stat.Median(times)
}

// HasProgress reports whether any run of the group had a schedule before its best one.
func (g *Group) HasProgress() bool {
	return slices.ContainsFunc(g.Instances, func(in *Instance) bool {
		return slices.ContainsFunc(in.runs, func(r *Run) bool {
			for _, cost := range r.incumbents {
				return cost != r.Objective
			}
			return false
		})
	})
}

// AnytimeSummary is how soon one solver is how good, on the instances of a group that all tried.
type AnytimeSummary struct {
	Solver          *Solver
	Instances, Runs int
	// Horizon and Integral are means over the instances, in seconds.
	Horizon  float64
	Integral Spread
	Targets  []TargetSummary
	Against  [NoBest]int
}

// TargetSummary is about one target.
type TargetSummary struct {
	// Hits counts the runs that reach it.
	Hits int
	// Effort is the median of the instances' TimeToTarget.
	Effort float64
}

// AnytimeSummaries has an element for each solver that tried any instance.
func (g *Group) AnytimeSummaries(targets []float64) []AnytimeSummary {
	solvers, instances := g.SharedTries()
	horizons, times := make([]float64, len(instances)), make([]float64, len(instances))
	for i, in := range instances {
		horizons[i] = in.horizon()
	}
	horizon, against := stat.Mean(horizons).Value, CountBest(instances)
	var sums []AnytimeSummary
	for _, s := range solvers {
		sum := AnytimeSummary{Solver: s, Instances: len(instances), Horizon: horizon, Against: against}
		for i, in := range instances {
			runs := in.Outcome(s).Runs
			sum.Runs += len(runs)
			sum.Integral = sum.Integral.plus(spreadOf(runs, func(r *Run) float64 { return in.primalIntegral(r, horizons[i]) }), 1)
		}
		sum.Integral = sum.Integral.over(len(instances))
		for _, percent := range targets {
			var target TargetSummary
			for i, in := range instances {
				o := in.Outcome(s)
				times[i] = in.TimeToTarget(o, percent)
				for _, r := range o.Runs {
					if r.Status.HasSchedule() && in.Best().Within(r.Objective, percent) {
						target.Hits++
					}
				}
			}
			target.Effort = stat.Median(times)
			sum.Targets = append(sum.Targets, target)
		}
		sums = append(sums, sum)
	}
	return sums
}

// GapCurves is each solver's mean primal gap at some times.
type GapCurves struct {
	Instances int
	Efforts   []float64
	Solvers   []*Solver
	// Gaps has, for each solver and time, the means of the instances' best, mean and worst repeat.
	Gaps [][]Spread
}

// GapCurves spaces the times evenly on a logarithmic axis, from the first schedule
// to the end of the last run.
func (g *Group) GapCurves(points int) GapCurves {
	solvers, instances := g.SharedTries()
	first, last := math.Inf(1), 0.0
	for _, in := range instances {
		for _, r := range in.runs {
			for seconds := range r.incumbents {
				first = min(first, seconds)
				break
			}
			if r.Status != problems.StatusSkipped {
				last = max(last, r.Effort)
			}
		}
	}
	if math.IsInf(first, 1) {
		return GapCurves{}
	}
	const finest = 1e-6
	first = max(first, finest)
	last = max(last, 2*first)
	c := GapCurves{Instances: len(instances), Solvers: solvers}
	for i := range points - 1 {
		c.Efforts = append(c.Efforts, first*math.Pow(last/first, float64(i)/float64(points-1)))
	}
	c.Efforts = append(c.Efforts, last)
	for _, s := range solvers {
		c.Gaps = append(c.Gaps, meanGaps(instances, s, c.Efforts))
	}
	return c
}

func meanGaps(instances []*Instance, s *Solver, times []float64) []Spread {
	sums, own := make([]Spread, len(times)), make([]Spread, len(times))
	for _, in := range instances {
		runs := in.Outcome(s).Runs
		for i := range own {
			own[i] = Spread{Best: 1}
		}
		for _, r := range runs {
			i, gap := 0, 1.0
			holdUntil := func(seconds float64) {
				for ; i < len(times) && times[i] < seconds; i++ {
					own[i] = Spread{min(own[i].Best, gap), own[i].Mean + gap, max(own[i].Worst, gap)}
				}
			}
			for seconds, cost := range r.incumbents {
				holdUntil(seconds)
				gap = in.primalGap(cost)
			}
			holdUntil(math.Inf(1))
		}
		for i, at := range own {
			at.Mean /= float64(len(runs))
			sums[i] = sums[i].plus(at, 1)
		}
	}
	for i := range sums {
		sums[i] = sums[i].over(len(instances))
	}
	return sums
}
