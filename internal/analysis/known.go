package analysis

import (
	"cmp"
	"slices"

	"github.com/schedbench/schedbench/internal/input/config"
	"github.com/schedbench/schedbench/internal/input/public"
	"github.com/schedbench/schedbench/results"
)

// Cost is a cost that may not exist.
type Cost struct {
	Value int64
	Known bool
}

func costOf(value int64) Cost { return Cost{value, value != unknown} }

// Known is what the literature and all runs say of an instance's optimum.
type Known struct {
	// Optimum, Value and Bound were published. Bound is 0 if none was.
	Optimum, Value Cost
	Bound          int64
	// Found is the cheapest checked schedule, by FoundBy, and Proven the best
	// lower bound of a run.
	Found   Cost
	FoundBy *Solver
	Proven  int64
}

// Known returns the values side by side.
func (in *Instance) Known() Known {
	f := in.facts
	return Known{
		Optimum: costOf(f.published),
		Value:   costOf(f.bestKnown),
		Bound:   f.knownBound,
		Found:   costOf(f.best),
		FoundBy: f.bestBy,
		Proven:  f.bound,
	}
}

func (in *Instance) addTerms(r *results.Record) {
	in.Terms.Offset, in.Terms.Maximised = r.ValueOffset, r.Maximised
	in.facts.member = cmp.Or(in.facts.member, r.Set)
	// A better value from elsewhere takes the place of the set's, and of its tolerance.
	if r.BestKnown == nil || *r.BestKnown == in.facts.bestKnown {
		in.facts.set = r.Set
		in.facts.tolerance = public.Tolerance(r.Set, r.CostDecimals)
	}
}

// BestKnownAsPublished returns the cost of the very number that was published, without any tolerance.
func (in *Instance) BestKnownAsPublished() Cost {
	known := costOf(in.facts.bestKnown)
	known.Value -= in.facts.tolerance
	return known
}

// Published returns the optimum or else the best known value, even if a run refutes it.
func (in *Instance) Published() Best {
	if in.facts.published != unknown {
		return in.best(BestPublishedOptimum, in.facts.published)
	}
	return in.best(BestKnown, in.facts.bestKnown)
}

// Set names the public set that the instance belongs to, or is "".
func (in *Instance) Set() string { return in.facts.member }

// Caveat says in what way its published value is second-hand or weak, or returns "".
func (in *Instance) Caveat() string { return public.Caveat(in.facts.set) }

// Outdated reports whether beating its best known value is no record.
func (in *Instance) Outdated() bool { return public.Outdated(in.facts.set) }

// Improved reports whether a run beat the best known value.
func (in *Instance) Improved() bool {
	best := in.Best()
	return best.Kind == BestKnown && best.Compare(in.facts.best) < 0
}

// Doubtful reports whether the best known value lies below a proven bound or the
// published optimum, or its bound above a schedule.
func (in *Instance) Doubtful() bool {
	f := in.facts
	boundRefuted := f.knownBound > f.ceiling()
	return in.valueRefuted() || boundRefuted
}

// valueRefuted reports whether no schedule can cost as little as the best known value.
func (in *Instance) valueRefuted() bool {
	f := in.facts
	if f.bestKnown == unknown {
		return false
	}
	return f.infeasible || f.bestKnown < in.Reference.Value
}

// Updated returns the best value and bound of the literature and the runs
// together. Whatever the runs refute is left out.
func (in *Instance) Updated() (value Cost, bound int64) {
	f := in.facts
	least := f.best
	switch {
	case in.Reference.IsOptimum():
		least = in.Reference.Value
	case !in.valueRefuted():
		least = min(least, f.bestKnown)
	}
	bound = in.Reference.Value
	if f.knownBound <= least {
		bound = max(bound, f.knownBound)
	}
	return costOf(least), bound
}

// UnmatchedKnown lists the rows of the best known tables that name no instance of their run.
func (d *Dataset) UnmatchedKnown() []config.Known {
	var rows []config.Known
	for _, dir := range d.Dirs {
		rows = append(rows, dir.unmatched...)
	}
	slices.SortStableFunc(rows, func(a, b config.Known) int { return cmp.Compare(a.Instance, b.Instance) })
	return slices.CompactFunc(rows, func(a, b config.Known) bool { return a.Instance == b.Instance })
}
