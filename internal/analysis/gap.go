package analysis

import (
	"math"

	"github.com/schedbench/schedbench/internal/instance"
)

// BestKind says where the value comes from that gaps are taken to.
type BestKind uint8

// The kinds of best value.
const (
	BestPublishedOptimum BestKind = iota
	BestKnown
	BestProven
	BestFound
	NoBest
)

func (k BestKind) String() string {
	return [...]string{"published optimum", "best known", "proven optimum", "best found", ""}[k]
}

// Best is the cost of a schedule that solvers are measured against. Unlike a
// Reference it is never a lower bound, and a solver may beat it.
type Best struct {
	Kind  BestKind
	Value int64
	terms instance.Terms
}

func (in *Instance) best(kind BestKind, cost int64) Best {
	b := Best{kind, cost, in.Terms}
	if kind == BestKnown {
		b.terms.Tolerance = in.facts.tolerance
	}
	return b
}

// Compare is negative if a cost beats the value, 0 if it matches, and positive if it is worse.
func (b Best) Compare(cost int64) int { return b.terms.Compare(cost, b.Value) }

// Best returns the published value, or without one the best of all runs.
func (in *Instance) Best() Best {
	switch f := in.facts; {
	case in.Reference.Kind == PublishedOptimum:
		return in.best(BestPublishedOptimum, f.published)
	case f.bestKnown != unknown:
		return in.best(BestKnown, f.bestKnown)
	case in.Reference.Kind == ProvenOptimum:
		return in.best(BestProven, f.best)
	case f.best != unknown:
		return in.best(BestFound, f.best)
	}
	return Best{Kind: NoBest}
}

// CountBest counts the instances by their kind of best value.
func CountBest(instances []*Instance) [NoBest]int {
	var counts [NoBest + 1]int
	for _, in := range instances {
		counts[in.Best().Kind]++
	}
	return [NoBest]int(counts[:])
}

// Gap returns by how many per cent a cost is worse than the value, in the terms of
// the instance's set. To a value of 0 only a match has a gap; other gaps are NaN.
func (b Best) Gap(cost int64) float64 {
	published := b.terms.AsPublished(b.Value)
	value := b.terms.Value(published)
	switch {
	case b.Kind == NoBest:
		return math.NaN()
	case b.Compare(cost) == 0:
		return 0
	case value == 0:
		return math.NaN()
	}
	return 100 * float64(cost-published) / float64(value)
}

// Within reports whether a cost is at most so many per cent above the value.
func (b Best) Within(cost int64, percent float64) bool {
	const rounding = 1 + 1e-14 // 0.29% of 10,000 is 29, though not in binary
	return b.Kind != NoBest && (cost <= b.Value || b.Gap(cost) <= percent*rounding)
}

// Spread is a value for the best, the mean and the worst of a solver's seeds.
type Spread struct{ Best, Mean, Worst float64 }

func (s Spread) plus(other Spread, weight float64) Spread {
	return Spread{s.Best + weight*other.Best, s.Mean + weight*other.Mean, s.Worst + weight*other.Worst}
}

func (s Spread) over(count int) Spread {
	return Spread{s.Best / float64(count), s.Mean / float64(count), s.Worst / float64(count)}
}

func spreadOf[T any](xs []T, value func(T) float64) Spread {
	s := Spread{Best: math.Inf(1), Worst: math.Inf(-1)}
	for _, x := range xs {
		v := value(x)
		s = Spread{min(s.Best, v), s.Mean + v, max(s.Worst, v)}
	}
	if s.Mean /= float64(len(xs)); s.Best == s.Worst {
		s.Mean = s.Best // exactly, which a sum would miss
	}
	return s
}

// Gaps returns the solver's gaps on the instance, NaN unless every repeat has one.
func (in *Instance) Gaps(s *Solver) Spread {
	o := in.Outcome(s)
	if o == nil || math.IsNaN(o.Cost) {
		return Spread{math.NaN(), math.NaN(), math.NaN()}
	}
	best := in.Best()
	return spreadOf(o.Runs, func(r *Run) float64 { return best.Gap(r.Objective) })
}

// GapSummary is one solver's gaps on a group.
type GapSummary struct {
	Solver *Solver
	// Instances and Runs count those that have a best value.
	Instances, Runs int
	// Reached and Beaten count the instances on which any run costs at most, or
	// less than, that value, and Hits the runs that cost at most.
	Reached, Beaten, Hits int
	// Against counts the instances by their kind of value.
	Against [NoBest]int
	// Gap is the mean over the Shared instances, on which every solver with any
	// gap has one, and Max the largest of any run on them.
	Shared int
	Gap    Spread
	Max    float64
}

// GapSummaries has an element for each solver.
func (g *Group) GapSummaries() []GapSummary {
	_, shared := g.Shared(func(in *Instance, s *Solver) float64 { return in.Gaps(s).Mean })
	sums := make([]GapSummary, len(g.Solvers))
	for i, s := range g.Solvers {
		sum := GapSummary{Solver: s, Max: math.NaN()}
		for _, in := range g.Instances {
			sum.count(in.Best(), in.Outcome(s))
		}
		for _, in := range shared {
			if gaps := in.Gaps(s); !math.IsNaN(gaps.Mean) {
				if sum.Shared, sum.Gap = sum.Shared+1, sum.Gap.plus(gaps, 1); !(gaps.Worst <= sum.Max) {
					sum.Max = gaps.Worst
				}
			}
		}
		sum.Gap = sum.Gap.over(sum.Shared)
		sums[i] = sum
	}
	return sums
}

func (sum *GapSummary) count(best Best, o *Outcome) {
	if o == nil || best.Kind == NoBest {
		return
	}
	sum.Instances++
	sum.Against[best.Kind]++
	sum.Runs += len(o.Runs)
	for _, r := range o.Runs {
		if r.Status.HasSchedule() && r.Objective <= best.Value {
			sum.Hits++
		}
	}
	if r := o.Cheapest(); r != nil && r.Objective <= best.Value {
		if sum.Reached++; best.Compare(r.Objective) < 0 {
			sum.Beaten++
		}
	}
}
