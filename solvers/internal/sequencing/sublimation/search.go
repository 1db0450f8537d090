// Package sublimation proves optima of sums of penalties by successive sublimation
// dynamic programming (S. Tanaka, S. Fujikuma and M. Araki, Journal of Scheduling 12,
// 2009, 575–593). Read search.go first, then model.go.
//
// A schedule is a path through nodes that each end one job at one time; a wait is
// a node for one step of idle time. A relaxation lets a path have a job any number
// of times. A node's length is its penalty less its job's Lagrangian multiplier.
//
// Invariant: if some schedule costs less than the cutoff, then the canonical optimum,
// which model.go defines, is a path of the present relaxation.
//
// Bound: a schedule has each job once, so it costs its path's length plus the sum of
// the multipliers. The shortest path plus that sum is thus a lower bound, for any
// multipliers. If no path is short enough to beat the cutoff, the cutoff is a bound.
//
// Each pruning keeps the invariant:
//   - Reduction (grid.go, network.go) removes a node or arc if every path through it
//     is too long to beat the cutoff.
//   - Dominance (model.go, instant.go, windows.go) removes an arc if every schedule that
//     uses it can be reordered into one that comes earlier in the canonical order.
//   - Coverage (coverage.go) removes an arc if no path through it has each job once.
//   - Sublimation (sublime.go) brings back "exactly once" for a few jobs, as bits of
//     the state. It removes only paths that are not schedules.
//
// Each sublimation takes new jobs, so in the end the shortest path is a schedule. A
// sweep (sweep.go) over whole sets of jobs mostly ends the search sooner. It drops a
// state only if no path from there makes it a schedule below the cutoff (regrets.go,
// neighbours.go), or for a state that leads to a schedule at least as good.
package sublimation

import (
	"errors"

	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/solvers/internal/core"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/shop"
	"github.com/schedbench/schedbench/solvers/internal/subgradient"
)

// Scope has the sums of the classic objectives.
var Scope = shop.Scope{
	Objectives: []problems.Kind{
		problems.KindWeightedTardiness, problems.KindEarlinessTardiness,
		problems.KindCompletionTime, problems.KindTardyJobs,
	},
	Features: shop.Classic,
}

// Suits reports whether Solve can take the shop: it is within Scope, its costs and
// horizon fit in fixed point, and a table over jobs and time fits in memory. If nothing
// takes any time there is nothing to decide, and the horizon may be no whole step.
func Suits(s *shop.Shop, meter *core.Meter) bool {
	n := int64(len(s.Jobs))
	if !Scope.Covers(s) || n > mostJobs {
		return false
	}
	m := newModel(s)
	instantNodes := m.instantNodes()
	takesTime := len(m.lasting) > 0 || s.HasSetups()
	if !takesTime || m.shift < 0 || int64(m.horizon)+instantNodes >= 1<<timeBits {
		return false
	}
	nodes := int64(m.horizon+1)*int64(len(m.lasting)+1) + instantNodes
	bytesPerNode := int64(cellBytes + 8)
	if s.HasSetups() {
		bytesPerNode = 2*nodeBytes + 4*n
	}
	return meter.Fits(nodes, bytesPerNode) == nil
}

// Solve returns nil once the best order is proven optimal, and otherwise the limit
// that stopped it. It tells raise of each better bound. The shop must suit it.
// Threads speed up the sweeps, and change no result.
func Solve(s *shop.Shop, best Incumbent, threads int, meter *core.Meter, raise func(lowerBound int64)) (states int64, err error) {
	search := newSearch(s, best, meter, raise)
	search.threads = threads
	return search.solve()
}

// errProven ends a search that has ruled out every schedule below its cutoff.
var errProven = errors.New("proven")

type search struct {
	*model
	tuning
	best    Incumbent
	meter   *core.Meter
	raise   func(int64)
	threads int

	// cutoff is the cost to beat: the incumbent's.
	cutoff int64
	// lower is the highest bound that raise was told.
	lower int64

	// multipliers are the best so far, and bound is theirs, both in fixed point. Each
	// list of multipliers ends in a 0 for the nodes without a job.
	multipliers, trial []int64
	bound              int64
	// visits and the ascent's subgradient belong to the last shortest path.
	ascent *subgradient.Ascent
	visits []visit

	localSearchWork int64
	states          int64
}

// tuning holds the choices that affect only speed. Tests vary them, so that
// small instances reach every part.
type tuning struct {
	// patience is the number of passes over which an ascent is judged.
	patience int
	// anneals chooses the method for the first network's multipliers.
	anneals bool
	// The shares of the work for the local search, and within close for pruning and
	// sweeps. A negative share turns the last two off.
	localSearchShare, pruneShare, sweepShare float64
}

// From annealJobs on, a network with setups is large enough to anneal. A grid's is not,
// and waits make the sampled paths too long.
const annealJobs = 40

// firstDescents is the local search before there is a relaxation.
const firstDescents = 10

func newSearch(s *shop.Shop, best Incumbent, meter *core.Meter, raise func(int64)) *search {
	m := newModel(s)
	return &search{
		model: m,
		tuning: tuning{
			patience:         10 + 2*m.n/5,
			anneals:          s.HasSetups() && !m.waits && m.n >= annealJobs,
			localSearchShare: 0.15,
			pruneShare:       0.1,
			sweepShare:       0.7,
		},
		best:        best,
		meter:       meter,
		raise:       raise,
		multipliers: make([]int64, m.n+1),
		trial:       make([]int64, m.n+1),
		ascent:      newAscent(m),
	}
}

func (s *search) solve() (states int64, err error) {
	err = s.run()
	if errors.Is(err, errProven) {
		s.raise(s.upper())
		return s.states, nil
	}
	return s.states, err
}

// run ends in errProven or at a limit.
func (s *search) run() error {
	if err := s.updateCutoff(s.best.Run(firstDescents)); err != nil {
		return err
	}
	s.guessMultipliers()
	w, err := s.firstNetwork()
	if err != nil {
		return err
	}
	if s.anneals {
		err = s.anneal(w)
	} else {
		err = s.ascend(w, firstNetworkPace, s.patience, fixed(networkGain))
	}
	if err != nil {
		return err
	}
	return s.close(w)
}

func (s *search) firstNetwork() (*network, error) {
	if s.shop.HasSetups() {
		return networkWithSetups(s.model, s.cutoff, s.meter)
	}
	g, err := newGrid(s.model, s.cutoff, s.meter)
	if err != nil {
		return nil, err
	}
	s.states += int64(len(g.nodes))
	// The more nodes end together, the more the network will cost beside the grid.
	gain := func() float64 { return float64(s.patience*s.horizon) / (150 * float64(g.size())) }
	if err := s.ascend(g, gridPace, s.patience, gain); err != nil {
		return nil, err
	}
	return g.network(s.multipliers, s.limit(s.multipliers), s.meter)
}

// target is the most that a schedule below the cutoff can cost, in fixed point.
func (s *search) target() int64 { return (s.cutoff - 1) << s.shift }

// limit is the longest that the path of such a schedule can be.
func (s *search) limit(multipliers []int64) int64 {
	limit := s.target()
	for _, multiplier := range multipliers {
		limit -= multiplier
	}
	return limit
}

// gap is negative once the bound is a proof.
func (s *search) gap() int64 { return s.target() - s.bound }

func (s *search) prove(lower int64) {
	if lower > s.lower {
		s.lower = lower
		s.raise(lower)
	}
}
