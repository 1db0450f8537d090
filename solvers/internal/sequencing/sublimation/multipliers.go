package sublimation

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"github.com/schedbench/schedbench/solvers/internal/sequencing/shop"
	"github.com/schedbench/schedbench/solvers/internal/subgradient"
)

// relaxation has the canonical optimum among its paths, if that is below the cutoff.
type relaxation interface {
	// forward returns the length of the shortest path.
	forward(multipliers []int64) int64
	// path appends that path's jobs, the last first.
	path(visits []visit) []visit
	// reduce follows forward, and removes what is on no path within the limit.
	reduce(multipliers []int64, limit int64)
	// size is the work of a pass.
	size() int
}

// passSteps is the work of a pass for each unit of size.
const passSteps = 7

type visit struct{ job, end int }

// An ascent's first step aims at this share of the gap.
const (
	gridPace         = 0.5
	firstNetworkPace = 1
	laterPace        = 0.3
)

// An ascent goes on while each round of passes closes this share of the gap.
const (
	networkGain  = 0.04
	sublimedGain = 0.1
)

func fixed(share float64) func() float64 { return func() float64 { return share } }

// newAscent returns the one ascent of a search, so that each relaxation starts with
// what the last taught it of the multipliers' scales.
func newAscent(m *model) *subgradient.Ascent {
	scales := make([]float64, m.n)
	for j := range scales {
		scales[j] = float64(m.time[j])
	}
	for _, j := range m.instant {
		scales[j] = float64(m.longest) / 4
	}
	return subgradient.Shor{Unit: math.Ldexp(1, m.shift), Scales: scales}.Start(make([]float64, m.n))
}

// guessMultipliers starts each multiplier at its job's penalty in the best order, plus
// the cost of the delay that it causes to the jobs after it.
func (s *search) guessMultipliers() {
	order, ends := s.bestEnds()
	reach := max(s.longest/2, 1)
	// delayCost is what a step of delay costs the later jobs, up to the next idle time.
	var delayCost float64
	for i, j := range slices.Backward(order) {
		previous, previousEnd := shop.First, 0
		if i > 0 {
			previous = order[i-1]
			previousEnd = ends[previous]
		}
		end := ends[j]
		length := s.setup(previous, j) + s.time[j]
		slope := float64(s.penalty(j, end+reach)-s.penalty(j, end-reach)) / float64(2*reach)
		delay := float64(float64(length) * max(delayCost+float64(slope/2), 0))
		s.multipliers[j] = s.fixedPoint(float64(s.penalty(j, end)) + delay)
		delayCost += slope
		if end-length > previousEnd {
			delayCost = 0
		}
	}
}

// ascend raises the bound by subgradient steps, until patience passes gain less than a
// share of the gap. It leaves the relaxation settled.
func (s *search) ascend(r relaxation, pace float64, patience int, gain func() float64) error {
	if err := s.settle(r); err != nil {
		return err
	}
	s.restartAscent(pace)
	gapAtReduction := s.gap()
	gapAtRound := s.gap()
	sinceReduction := 0
	for pass := 1; ; pass++ {
		for j, multiplier := range s.ascent.Propose(s.cutoff << s.shift) {
			s.trial[j] = s.fixedPoint(multiplier)
		}
		bound, err := s.evaluate(r, s.trial)
		if err != nil {
			return err
		}
		improved := s.ascent.Learn(bound)

		// A reduction costs about three passes.
		sinceReduction++
		narrowed := sinceReduction >= 3 && s.gap() < gapAtReduction/5*4
		overdue := sinceReduction >= 20
		if improved && (narrowed || overdue) {
			r.reduce(s.trial, s.limit(s.trial))
			gapAtReduction = s.gap()
			sinceReduction = 0
		}

		if pass%patience != 0 {
			continue
		}
		if err := s.searchLocally(); err != nil {
			return err
		}
		stalled := float64(gapAtRound-s.gap()) <= gain()*float64(gapAtRound)
		if stalled || s.gap() <= 0 {
			return s.settle(r)
		}
		gapAtRound = s.gap()
	}
}

// restartAscent starts from the best multipliers, which must be the last evaluated.
func (s *search) restartAscent(pace float64) {
	s.ascent.Restart(s.costs(s.multipliers), pace)
	s.ascent.Learn(s.bound)
}

// settle evaluates and reduces a relaxation at the best multipliers.
func (s *search) settle(r relaxation) error {
	s.bound = math.MinInt64
	if _, err := s.evaluate(r, s.multipliers); err != nil {
		return err
	}
	r.reduce(s.multipliers, s.limit(s.multipliers))
	return nil
}

// evaluate solves a relaxation, and returns its bound in fixed point. It keeps the
// multipliers if they are the best.
func (s *search) evaluate(r relaxation, multipliers []int64) (bound int64, err error) {
	gap := s.limit(multipliers) - r.forward(multipliers)
	if gap < 0 {
		return 0, errProven
	}
	bound = s.target() - gap
	if bound > s.bound {
		s.bound = bound
		copy(s.multipliers, multipliers)
		s.prove(s.roundUp(bound))
	}

	s.visits = r.path(s.visits[:0])
	shortfall := s.ascent.Subgradient
	for j := range shortfall {
		shortfall[j] = 1
	}
	for _, v := range s.visits {
		shortfall[v.job]--
	}
	if slices.ContainsFunc(shortfall, func(x float64) bool { return x != 0 }) {
		return bound, s.meter.Spend(passSteps * r.size())
	}

	// The shortest path is a schedule, and no other is cheaper.
	err = s.offerPath()
	if s.gap() < 0 {
		return bound, errProven
	}
	return bound, cmp.Or(err, errors.New("sublimation: a shortest path is no schedule of its length"))
}
