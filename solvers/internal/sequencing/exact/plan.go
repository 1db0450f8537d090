package exact

import (
	"slices"

	"github.com/schedbench/schedbench/solvers/internal/core"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/carlier"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/lateset"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/lawlermoore"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/masterseq"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/mirror"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/proof"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/setdp"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/shop"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/sublimation"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/timeprices"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/tour"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/vshape"
)

// Budgets are in steps, of about a nanosecond.
const (
	// trial is for a method that another may follow.
	trial = 16 << 30
	// patience ends a search that memory does not, if there is no time limit.
	patience = 256 << 30
)

const (
	// So few jobs have few sets, whatever their numbers.
	fewJobs, fewJobsWithEarliness = 20, 12
	// With manyJobs, or a horizon of longSteps for each job, a proof by sublimation is
	// slow enough that a quick bound goes first.
	manyJobs, longSteps = 300, 400
)

// attempt is a row of the plan. It applies if the method takes the shop and it is
// wanted, and may end without a proof.
type attempt struct {
	method proof.Method
	wanted bool
	budget int64
}

// plan lists what to try. The first attempt finds an order whatever the limits.
func plan(p *proof.Proof) []attempt {
	const always, unlimited = true, proof.Unlimited
	s := p.Shop
	for _, method := range []proof.Method{optimalRule, lawlermoore.Method} {
		if method.Takes(s) {
			return []attempt{{method, always, unlimited}}
		}
	}

	n := int64(len(s.Jobs))
	few := n <= fewJobsWithEarliness || n <= fewJobs && !s.HasEarliness()
	// The work of sublimation grows with the horizon, and that of the others does not.
	steps := s.Horizon / s.TimeUnit()
	long := !few && !s.IsBottleneck() && steps > longSteps*n
	pricesFirst := long || n > manyJobs
	beforeSublimation := min(core.MulSat(steps, 50*n), trial/4)
	// With setups the search over sets is mostly quicker. But where jobs have families of
	// their own, its relaxation lets two take turns, and sublimation closes wide gaps sooner.
	bothSuit := s.HasSetups() && !few && 2*int64(s.Families) > n && sublimation.Suits(s, p.Meter)
	setsFirst := !bothSuit && (s.HasSetups() || tour.Method.Takes(s))
	// Either end of a schedule may be the hard one. The mirror makes no use of families.
	bothEnds := s.Uses(shop.Deadlines) && mirror.Method.Takes(s)
	likeATour := bothEnds && 2*s.Families > len(s.Jobs)
	last := int64(patience)
	if p.Meter.Limited() {
		last = unlimited
	}

	table := []attempt{
		{carlier.Method, always, last},
		{vshape.Method, !few, trial},
		{carlier.Overload, always, unlimited},
		{start, always, unlimited},
		{carlier.Bound, always, unlimited},
		{lateset.Method, always, trial / 16},
		{timeprices.Method, pricesFirst, unlimited},
		{descents(500), lateset.Method.Takes(s), unlimited},
		{masterseq.Method, always, trial},
		{lateset.Method, always, trial},
		{masterseq.Method, always, last},
		{mirror.Method, bothEnds, trial / 64},
		{setdp.Method, likeATour, trial / 16},
		{mirror.Method, likeATour, trial},
		{setdp.Method, setsFirst, unlimited},
		{tour.Method, always, last},
		{setdp.Method, bothSuit, trial / 5},
		{setdp.Method, long && !setsFirst && !bothSuit, beforeSublimation},
		{sublime, !few, unlimited},
		{timeprices.Method, !few && !pricesFirst, unlimited},
		{setdp.Method, !setsFirst, unlimited},
		{vshape.Method, !few, last},
		{polish, always, unlimited},
	}
	return slices.DeleteFunc(table, func(a attempt) bool { return !a.wanted || !a.method.Takes(s) })
}
