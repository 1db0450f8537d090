package setupcost

import (
	"context"

	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/solvers/internal/core"
	"github.com/schedbench/schedbench/solvers/internal/states"
)

// Invariant. search.best is a feasible schedule of search.upper batches, and no
// schedule has fewer than search.lower. Exact ends when the two meet.
//
// Bounds. The lower bound starts at one batch a family, or one more if the GTD
// order is late (Lemma 5). Two Lagrangian relaxations raise it: the path bound
// (timemultipliers.go) and the packing bound (packing.go). Each holds for any
// multipliers. Floating point only chooses those, and the bounds are computed from
// them in integers, so rounding cannot cause a false proof.
//
// Pruning. Each search looks only for schedules with fewer batches than the best
// one, and drops whatever has a bound above search.cutoff. The cutoff only falls,
// so what was dropped stays out. A search that runs to its end, and has lost no
// state to the width of a beam, proves the best schedule optimal. batchbeam.go and
// sweep.go give the rules of their searches.

// Bounds are fixed-point numbers of batches.
const (
	// unit is the cost of one batch.
	unit = 1 << 28
	// unreachable exceeds every cost, and can be added to one.
	unreachable = 1 << 61
)

// batchesFor rounds a bound up to whole batches.
func batchesFor(bound int64) int { return int((max(bound, 0) + unit - 1) / unit) }

// Exact finds a schedule with the fewest batches. At a limit it returns the
// best one so far, with a lower bound. With Options.Certificate it proves that
// bound to a checker (certify.go).
func Exact(ctx context.Context, in *problems.SetupCost, opts core.Options) (problems.Solution, error) {
	// The first schedule is worth having even if time is already up.
	untimed := core.NewMeter(context.WithoutCancel(ctx), opts)
	families, feasible, err := tightFamilies(in, untimed)
	if err != nil {
		return problems.Solution{}, err
	}
	certifying := opts.Certificate != nil
	if !feasible && certifying {
		return infeasible(), writeCertificate(opts.Certificate, infeasibleCertificate())
	}
	if !feasible {
		return infeasible(), nil
	}
	report := func(upper, lower int) { opts.Report(in.Cost*int64(upper), in.Cost*int64(lower)) }
	s := newSearch(families, core.NewMeter(ctx, opts), func(upper, lower int) {
		if certifying {
			lower = len(families) // no more is certified yet
		}
		report(upper, lower)
	})
	s.threads = opts.Threads
	s.hand = func(sequence []job, batches int) {
		opts.Hand(in.Cost*int64(batches), func() problems.Schedule { return solution(in, sequence, 0).Schedule })
	}
	s.hand(s.best, s.upper)

	// If setups are free, every feasible schedule is optimal.
	var limit error
	if certifying {
		limit, err = s.runCertified(in.Cost > 0, opts.Certificate, report)
	} else if in.Cost > 0 {
		limit = s.run()
	}
	if err != nil {
		return problems.Solution{}, err
	}
	sol := solution(in, s.best, s.lower)
	sol.CutOff = limit != nil && !s.solved()
	sol.Figures = s.counts.Figures()
	return sol, nil
}

// search holds what the parts of Exact share.
type search struct {
	*chains
	meter   *core.Meter
	threads int
	// paths is the path bound at the best multipliers that its ascent found.
	paths *pathRelaxation
	// pathMultipliers are the best so far, also if a limit ended that ascent.
	pathMultipliers []float64
	// best has upper batches, and no schedule has fewer than lower.
	best         []job
	upper, lower int
	report       func(upper, lower int)
	// hand, unless nil, gets each better sequence.
	hand func(sequence []job, batches int)
	// spent is the work so far.
	spent  int64
	counts states.Counts
}

func newSearch(families [][]job, meter *core.Meter, report func(upper, lower int)) *search {
	s := &search{
		chains: newChains(families),
		meter:  meter,
		best:   gtdSequence(families),
		lower:  len(families),
		report: report,
	}
	if !onTime(s.best) {
		s.best = eddSequence(families)
		s.lower++ // Lemma 5
	}
	s.upper = countBatches(s.best)
	report(s.upper, s.lower)
	return s
}

// run returns nil once the bounds meet, or else the limit that stopped it.
func (s *search) run() error {
	if s.solved() {
		return nil
	}
	sequence, err := alg1Sequence(s.families, s.meter)
	if err != nil {
		return err
	}
	s.offer(sequence)
	if err := s.ascendPathBound(); err != nil {
		return err
	}
	if s.solved() {
		return nil
	}
	return s.takeTurns()
}

// solved reports whether the best schedule is proven optimal.
func (s *search) solved() bool { return s.lower >= s.upper }

// cutoff is the highest bound that leaves room for a better schedule.
func (s *search) cutoff() int64 { return int64(s.upper-1) * unit }

// offer keeps a feasible sequence if it is the best so far.
func (s *search) offer(sequence []job) {
	batches := countBatches(sequence)
	if batches < s.upper {
		s.best = sequence
		s.upper = batches
		if s.hand != nil {
			s.hand(sequence, batches)
		}
		s.report(s.upper, s.lower)
	}
}

// raise records that no schedule has fewer batches.
func (s *search) raise(lower int) {
	if lower > s.lower {
		s.lower = lower
		s.report(s.upper, s.lower)
	}
}

// declareOptimal records that no schedule beats the best one.
func (s *search) declareOptimal() { s.raise(s.upper) }

// meterSteps is the number of the meter's steps in one of the search's.
const meterSteps = 2

// spend counts work, in steps of two nanoseconds or so: the factors in its callers
// are rough times of their loops. Choices depend on this count and never on the
// clock, so that results can be reproduced.
func (s *search) spend(steps int) error {
	s.spent += int64(steps)
	return s.meter.Spend(meterSteps * steps)
}
