// Package deepening closes the gap between a schedule and a lower bound by
// searching below rising cutoffs. A search that prunes by bounds is far cheaper
// just above the optimum than at the cost of a heuristic's schedule, and each
// one that fails raises the lower bound. Read Close first.
package deepening

import "github.com/schedbench/schedbench/solvers/internal/core"

// Search holds a best schedule and can look for a better one.
type Search interface {
	// Best is the cost of the best schedule so far.
	Best() int64
	// Work counts the steps so far.
	Work() int64
	// Below looks for the best schedule that costs less than cutoff, and may
	// overlook one that is no more than loss better. If it returns nil, the
	// optimum is at least min(cutoff, Best()) − loss.
	Below(cutoff, loss int64) error
}

// Certified reports whether best is within 1+eps of any optimum from lb up.
func Certified(best, lb int64, eps float64) bool {
	return best-lb <= core.Allowance(eps, lb)
}

// Close searches until the best schedule is certified, as optimal if eps is 0.
// It raises the lower bound lb and returns it, with an error too.
//
// Each round has a cutoff one step above lb. By the contract of Below it finds a
// schedule within the loss of the optimum, or raises lb by that step.
//
// With eps > 0 no cutoff is above about 2·lb and the loss is a fixed share of
// min(eps, 1)·lb, so a search that trims its states by the loss is polynomial.
func Close(s Search, lb int64, eps float64, opts core.Options) (int64, error) {
	step := max((s.Best()-lb)/32, 1)
	var lastWork int64
	opts.Report(s.Best(), lb)
	for !Certified(s.Best(), lb, eps) {
		goal := s.Best()
		var loss int64
		if eps > 0 {
			loss = core.Allowance(min(eps, 1), lb) / 4
			step = min(max(step, loss), max(lb, 1))
			// The least bound that certifies the schedule, erring upwards.
			goal -= core.Allowance(eps/(1+eps)*(1-1e-9), goal)
		}
		cutoff := core.AddSat(lb+min(step, goal-lb), loss)
		before := s.Work()
		if err := s.Below(cutoff, loss); err != nil {
			return lb, err
		}
		lb = max(lb, min(cutoff, s.Best())-loss)
		opts.Report(s.Best(), lb)

		// Once the work grows steeply, a long step would overshoot at great cost.
		work := s.Work() - before
		if lastWork == 0 || work < 3*lastWork {
			step = core.MulSat(step, 2)
		}
		lastWork = work
	}
	return lb, nil
}
