package compare

import (
	"maps"
	"math"
	"slices"

	gonumstat "gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/schedbench/schedbench/internal/stat"
)

const (
	// leastRepeats is how many repeats each side needs for a test.
	leastRepeats = 3
	// leastPeers is how many solvers it takes for their median to show the
	// machine's speed when one of them has changed.
	leastPeers = 4
)

// Timing is the change in a solver's time.
type Timing struct {
	Solver Solver
	// Group is empty for all of the solver's instances.
	Group     string
	Instances int
	// Old is the typical time in seconds, and Ratio the new one over it.
	Old, Ratio float64
	// Net is Ratio less the machine's drift.
	Net float64
	// P is two-sided and adjusted by Holm's method; NaN with too few repeats.
	P       float64
	Verdict Verdict
	levels  [2]levels
}

// pair is the old and the new case of one key.
type pair [2]*Case

// levels has, by repeat, how slow a solver was: a logarithm of time, relative
// to what its instances usually take.
type levels map[int]float64

func (l levels) values() []float64 { return slices.Sorted(maps.Values(l)) }

// newTiming condenses each repeat into one level, because runs that share a
// moment and a process are not independent.
func newTiming(solver Solver, group string, pairs []pair) Timing {
	t := Timing{Solver: solver, Group: group, Instances: len(pairs), P: math.NaN()}
	residuals := [2]map[int][]float64{{}, {}}
	var usualSum float64
	for _, p := range pairs {
		var logs []float64
		for _, s := range slices.Concat(p[0].Samples, p[1].Samples) {
			logs = append(logs, math.Log(s.Seconds))
		}
		usual := stat.Median(logs)
		usualSum += usual
		for side, c := range p {
			for _, s := range c.Samples {
				residuals[side][s.Repeat] = append(residuals[side][s.Repeat], math.Log(s.Seconds)-usual)
			}
		}
	}
	for side := range residuals {
		t.levels[side] = levels{}
		for repeat, xs := range residuals[side] {
			t.levels[side][repeat] = midMean(xs)
		}
	}
	was, now := gonumstat.Mean(t.levels[0].values(), nil), gonumstat.Mean(t.levels[1].values(), nil)
	t.Old, t.Ratio = math.Exp(usualSum/float64(len(pairs))+was), math.Exp(now-was)
	return t
}

// midMean is the mean of the middle half, which an interrupted run cannot move.
func midMean(xs []float64) float64 {
	slices.Sort(xs)
	cut := (len(xs) + 1) / 4
	return gonumstat.Mean(xs[cut:len(xs)-cut], nil)
}

// paces returns, for each side and repeat, the level of the median solver, or
// nothing if there are too few solvers. A scheme's epsilons count as one.
func paces(timings []Timing) (pace [2]levels) {
	for side := range pace {
		byRepeat := map[int]map[Solver][]float64{}
		for _, t := range timings {
			if t.Group != "" {
				continue
			}
			// Less its own change, a slowed solver cannot shift the median.
			own := gonumstat.Mean(t.levels[side].values(), nil)
			for repeat, level := range t.levels[side] {
				if byRepeat[repeat] == nil {
					byRepeat[repeat] = map[Solver][]float64{}
				}
				byRepeat[repeat][t.peer()] = append(byRepeat[repeat][t.peer()], level-own)
			}
		}
		pace[side] = levels{}
		for repeat, peers := range byRepeat {
			pace[side][repeat], _ = peerMedian(peers)
		}
	}
	return pace
}

func (t Timing) peer() Solver { return Solver{Problem: t.Solver.Problem, Name: t.Solver.Name} }

// peerMedian is 0 and false if there are too few solvers.
func peerMedian(peers map[Solver][]float64) (float64, bool) {
	if len(peers) < leastPeers {
		return 0, false
	}
	var means []float64
	for _, xs := range peers {
		means = append(means, gonumstat.Mean(xs, nil))
	}
	return stat.Median(means), true
}

// spread returns the distribution of the difference between two samples' means
// if they have one source, as in Student's test.
func spread(a, b []float64) (_ distuv.StudentsT, ok bool) {
	if len(a) < leastRepeats || len(b) < leastRepeats {
		return distuv.StudentsT{}, false
	}
	m, n := float64(len(a)), float64(len(b))
	variance := ((m-1)*gonumstat.Variance(a, nil) + (n-1)*gonumstat.Variance(b, nil)) / (m + n - 2)
	const clockNoise = 1e-9 // keeps equal samples from dividing by 0
	return distuv.StudentsT{Sigma: max(math.Sqrt(variance*(1/m+1/n)), clockNoise), Nu: m + n - 2}, true
}

// Drift is the change in time that the solvers share.
type Drift struct {
	// Known is false if there are too few solvers to tell.
	Known bool
	// Shared is the median solver's ratio. Excused is the part of it that is put
	// down to the machine.
	Shared, Excused float64
}

func findDrift(timings []Timing, pace [2]levels, allowance float64) Drift {
	changes := map[Solver][]float64{}
	for _, t := range timings {
		if t.Group == "" {
			changes[t.peer()] = append(changes[t.peer()], math.Log(t.Ratio))
		}
	}
	shared, known := peerMedian(changes)
	most := math.Log1p(allowance)
	if chance, ok := spread(pace[0].values(), pace[1].values()); ok {
		most += chance.Quantile(1 - stat.Alpha/10)
	}
	return Drift{known, math.Exp(shared), math.Exp(max(-most, min(most, shared)))}
}

// judgeTimings fills in Net, P and Verdict.
func judgeTimings(timings []Timing, opts Options) Drift {
	pace := paces(timings)
	drift := findDrift(timings, pace, opts.Drift)
	var tested []*Timing
	var ps []float64
	for i := range timings {
		t := &timings[i]
		t.Net = t.Ratio / drift.Excused
		steady := [2]levels{{}, {}}
		for side := range steady {
			for repeat, level := range t.levels[side] {
				steady[side][repeat] = level - pace[side][repeat]
			}
		}
		if chance, ok := spread(steady[0].values(), steady[1].values()); ok {
			tested, ps = append(tested, t), append(ps, 2*chance.CDF(-math.Abs(math.Log(t.Net))))
		}
	}
	for i, p := range stat.Holm(ps) {
		t := tested[i]
		t.P = p
		// Ratio must agree, or speeding up most solvers would condemn the rest.
		switch {
		case p >= stat.Alpha:
		case t.Net > 1+opts.Threshold && t.Ratio > 1+opts.Threshold/2:
			t.Verdict = Worse
		case 1/t.Net > 1+opts.Threshold && 1/t.Ratio > 1+opts.Threshold/2:
			t.Verdict = Better
		}
	}
	return drift
}
