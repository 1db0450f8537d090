package rules

import (
	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/shop"
)

// guarantee is a theorem about a rule: within a scope, and under a condition on the
// jobs, its order costs at most factor times the optimum. The scope lists the features
// that the proof allows, so a feature that is added later voids the guarantee.
type guarantee struct {
	factor float64
	scope  shop.Scope
	holds  func(*shop.Shop) bool
}

// Factor returns the ratio that the rule guarantees on the shop, or 0 for none.
func (r Rule) Factor(s *shop.Shop) float64 {
	for _, g := range r.guarantees {
		if g.scope.Covers(s) && g.holds(s) {
			return g.factor
		}
	}
	return 0
}

func scopeOf(features shop.Features, objectives ...problems.Kind) shop.Scope {
	return shop.Scope{Objectives: objectives, Features: features}
}

// Each rule's guarantees, the strongest first.
var (
	// Downtime that work pauses over moves every end by one rising function, under which
	// the interchange arguments of Jackson and of Moore and Hodgson still hold.
	jacksonGuarantees = []guarantee{
		{1, scopeOf(shop.ZeroTimes|shop.Downtime|shop.Precedences, problems.KindMaxTardiness), always},
	}

	// Where no job can be early, each of these sums is Σ w·C plus a constant.
	smithScope = scopeOf(shop.Earliness|shop.ZeroTimes,
		problems.KindCompletionTime, problems.KindWeightedTardiness, problems.KindEarlinessTardiness)
	smithGuarantees = []guarantee{
		{1, smithScope, noJobCanBeEarly},
	}

	mooreGuarantees = []guarantee{
		{1, scopeOf(shop.ZeroTimes|shop.Downtime, problems.KindTardyJobs), equalWeights},
	}

	// Schrage's rule is optimal where pre-emption cannot help.
	schrageScope      = scopeOf(shop.Releases|shop.ZeroTimes, problems.KindMaxTardiness)
	schrageGuarantees = []guarantee{
		{1, schrageScope, equalReleases},
		{1, schrageScope, equalDueDates},
		{1, schrageScope, unitTimes},
		{2, schrageScope, deliveryTimes},
	}

	// The machine idles only while no job is released.
	nearestGuarantees = []guarantee{
		{1, scopeOf(shop.Releases|shop.ZeroTimes, problems.KindMakespan), always},
	}
)

func always(*shop.Shop) bool { return true }

func equalWeights(s *shop.Shop) bool  { return s.Alike(weightOf) }
func equalReleases(s *shop.Shop) bool { return s.Alike(releaseOf) }
func equalDueDates(s *shop.Shop) bool { return s.Alike(dueOf) }

func noJobCanBeEarly(s *shop.Shop) bool {
	return s.All(func(job *shop.Job) bool { return job.Due <= job.Time })
}

func unitTimes(s *shop.Shop) bool {
	return s.All(func(job *shop.Job) bool { return job.Time <= 1 })
}

// deliveryTimes reports whether each due date can be read as a negated delivery time.
func deliveryTimes(s *shop.Shop) bool {
	return s.All(func(job *shop.Job) bool { return job.Due <= 0 })
}
