package analysis

import (
	"math"

	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/results"
)

// ReferenceKind says what a ratio's denominator is.
type ReferenceKind uint8

// The kinds of reference, from the best to none.
const (
	PublishedOptimum ReferenceKind = iota
	ProvenOptimum
	LowerBound
	NoReference
	Infeasible
)

func (k ReferenceKind) String() string {
	return [...]string{"published optimum", "proven optimum", "lower bound", "none", "infeasible"}[k]
}

// Reference is what the costs of an instance are divided by.
type Reference struct {
	Kind  ReferenceKind
	Value int64
}

// IsOptimum reports whether Value is the optimum.
func (r Reference) IsOptimum() bool { return r.Kind < LowerBound }

// Ratio returns cost/reference, 1 for 0/0, and NaN for any other cost without a
// positive reference.
func (r Reference) Ratio(cost float64) float64 {
	switch {
	case r.Value > 0:
		return cost / float64(r.Value)
	case r.IsOptimum() && cost == 0:
		return 1
	}
	return math.NaN()
}

// Gap returns how far the best schedule is from the reference, in the user's
// units, or NaN without a schedule.
func (in *Instance) Gap() float64 {
	if in.facts.best == unknown {
		return math.NaN()
	}
	return float64(in.facts.best-in.Reference.Value) / math.Pow10(int(in.Decimals))
}

// facts is what all runs on the same content show together.
type facts struct {
	// member names the public set that has the instance, also if its best value is from elsewhere.
	member string
	evidence
	// bound is the best lower bound that the evidence leaves standing.
	bound      int64
	infeasible bool
	content    content
	// bestKnown and knownBound are the literature's. They refute no run.
	bestKnown, knownBound int64
	// set is the public set that they come from, and tolerance that of bestKnown.
	set       string
	tolerance int64
}

func (f *facts) addPublished(r *results.Record) {
	if r.KnownOptimum != nil {
		f.published = *r.KnownOptimum
	}
	if r.BestKnown != nil {
		f.bestKnown = min(f.bestKnown, *r.BestKnown)
	}
	if r.BestKnownBound != nil {
		f.knownBound = max(f.knownBound, *r.BestKnownBound)
	}
}

func (d *Dataset) findReferences() {
	for in, r := range d.Runs {
		in.facts.add(r.Claim, r.Solver)
	}
	for in, r := range d.Runs {
		if f := in.facts; !r.Status.Failed() && !f.refutes(r.Claim) {
			f.bound = max(f.bound, r.LowerBound)
			if r.Status == problems.StatusOptimal {
				f.bound = r.Objective
			}
			f.infeasible = f.infeasible || r.Status == problems.StatusInfeasible
		}
	}
	for in := range d.Instances {
		in.Reference = in.facts.reference()
	}
}

func (f *facts) reference() Reference {
	switch {
	case f.published != unknown && f.published <= f.best:
		return Reference{PublishedOptimum, f.published}
	case f.infeasible:
		return Reference{Kind: Infeasible}
	case f.bound == f.best:
		return Reference{ProvenOptimum, f.best}
	case f.bound > 0:
		return Reference{LowerBound, f.bound}
	}
	return Reference{Kind: NoReference}
}
