package sublimation

import (
	"cmp"
	"errors"
	"math"
	"slices"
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

type visit struct{ job, end int }

// A climb goes on while each round of passes closes this share of the gap.
const networkGain, sublimedGain = 0.04, 0.1

func fixed(share float64) func() float64 { return func() float64 { return share } }

// climb raises the bound until patience passes gain less than a share of the gap,
// and leaves the relaxation settled. Its first step aims at pace times the gap.
func (s *search) climb(r relaxation, pace float64, patience int, gain func() float64) error {
	if err := s.settle(r); err != nil {
		return err
	}
	s.aim(pace)
	reduced, judged := s.gap(), s.gap()
	for pass, since := 1, 1; ; pass, since = pass+1, since+1 {
		s.ascent.move(s.gradient)
		for j, x := range s.ascent.point {
			s.trial[j] = s.scaled(x)
		}
		better, err := s.evaluate(r, s.trial)
		if err != nil {
			return err
		}
		// A reduction costs about three passes.
		if better && (since >= 3 && s.gap() < reduced/5*4 || since >= 20) {
			r.reduce(s.trial, s.limit(s.trial))
			reduced, since = s.gap(), 0
		}
		if pass%patience != 0 {
			continue
		}
		if err := s.explore(); err != nil {
			return err
		}
		if s.gap() <= 0 || float64(judged-s.gap()) <= gain()*float64(judged) {
			return s.settle(r)
		}
		judged = s.gap()
	}
}

// aim starts the ascent from the best multipliers. It keeps what an earlier one
// learnt of their scales, which the relaxations largely share.
func (s *search) aim(pace float64) {
	if s.ascent == nil {
		scales := make([]float64, s.n)
		for j := range scales {
			scales[j] = float64(s.time[j])
		}
		s.ascent = newAscent(scales)
	}
	for j := range s.ascent.point {
		s.ascent.point[j] = math.Ldexp(float64(s.multipliers[j]), -s.shift)
	}
	s.ascent.restart(s.gradient, pace*(math.Ldexp(float64(s.gap()), -s.shift)+1))
}

// settle reduces a relaxation by the best multipliers.
func (s *search) settle(r relaxation) error {
	s.bound = math.MinInt64
	_, err := s.evaluate(r, s.multipliers)
	if err == nil {
		r.reduce(s.multipliers, s.limit(s.multipliers))
	}
	return err
}

// evaluate solves a relaxation, and keeps the multipliers if they are the best.
func (s *search) evaluate(r relaxation, multipliers []int64) (better bool, err error) {
	length, limit := r.forward(multipliers), s.limit(multipliers)
	if length > limit {
		return false, errProven
	}
	bound := (s.cutoff-1)<<s.shift - (limit - length)
	if better = bound > s.bound; better {
		s.bound = bound
		copy(s.multipliers, multipliers)
		s.prove((bound-1)>>s.shift + 1)
	}
	s.visits = r.path(s.visits[:0])
	for j := range s.gradient {
		s.gradient[j] = 1
	}
	for _, v := range s.visits {
		s.gradient[v.job]--
	}
	if !slices.ContainsFunc(s.gradient, func(x float64) bool { return x != 0 }) {
		// The shortest path is a schedule, and no other is cheaper.
		err := s.repair()
		if s.gap() < 0 {
			err = errProven
		}
		return better, cmp.Or(err, errors.New("sublimation: a shortest path is no schedule of its length"))
	}
	return better, s.meter.Spend(r.size())
}

func (s *search) scaled(cost float64) int64 {
	const most = 1 << costBits
	if x := math.Ldexp(cost, s.shift); math.Abs(x) < most {
		return int64(x)
	}
	return int64(math.Copysign(most, cost))
}
