// Package subgradient looks for the multipliers that maximise a Lagrangian bound.
// Read ascent.go first; volume.go and shor.go are its step rules. newton.go stands apart.
//
// Floating point only chooses multipliers. Any give a valid bound, which the caller
// computes in integers. Each product that feeds a sum is wrapped in float64(), which
// forbids a fused multiply-add, so that every processor takes the same steps.
package subgradient

import (
	"math"
	"slices"
)

// Ascent is a search for multipliers. The caller repeats three things: it solves
// the relaxation at the multipliers from Propose, writes a subgradient there to
// Subgradient, and gives the bound to Learn.
type Ascent struct {
	// Best holds the multipliers that gave Bound, the highest so far.
	Best  []float64
	Bound int64
	// Subgradient is the caller's to fill before Learn.
	Subgradient []float64
	// Steps counts the calls of Learn.
	Steps int
	// Pace is the step as a share of Polyak's, which would reach the target if the
	// bound were linear. The volume rule adapts it; Shor's uses it for its first step.
	Pace float64

	trial []float64
	// unit is the number of the bound's units in one of a multiplier.
	unit float64
	rule rule
}

// rule decides on the steps.
type rule interface {
	// learn takes in the subgradient at the trial point. Steps does not count it yet.
	learn(a *Ascent, improved bool)
	// step moves the trial point. The best bound is gap short of the target.
	step(a *Ascent, gap float64)
}

func newAscent(start []float64, pace, unit float64, r rule) *Ascent {
	a := &Ascent{
		Best:        make([]float64, len(start)),
		Subgradient: make([]float64, len(start)),
		trial:       slices.Clone(start),
		unit:        unit,
		rule:        r,
	}
	a.Restart(start, pace)
	return a
}

// Restart begins again from other multipliers, as for another relaxation. Shor's
// rule keeps what it has learnt of their scales. Subgradient stays as it is.
func (a *Ascent) Restart(start []float64, pace float64) {
	copy(a.trial, start)
	copy(a.Best, a.trial)
	a.Bound = math.MinInt64
	a.Steps = 0
	a.Pace = pace
}

// Propose returns the next multipliers to try, on the way to a bound of target. The
// first are the start. The caller may project them in place before it uses them.
func (a *Ascent) Propose(target int64) []float64 {
	if a.Steps > 0 {
		a.rule.step(a, (float64(target)-float64(a.Bound))/a.unit)
	}
	return a.trial
}

// Learn takes the bound at the multipliers last proposed, or else at the start, and
// reports whether it is the best so far.
func (a *Ascent) Learn(bound int64) (improved bool) {
	improved = bound > a.Bound
	if improved {
		a.Bound = bound
		copy(a.Best, a.trial)
	}
	a.rule.learn(a, improved)
	a.Steps++
	return improved
}
