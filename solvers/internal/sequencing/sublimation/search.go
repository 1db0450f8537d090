// Package sublimation proves optima for the sum objectives of problems.Sequencing
// by successive sublimation dynamic programming (S. Tanaka, S. Fujikuma and
// M. Araki, Journal of Scheduling 12, 2009, 575–593).
//
// A schedule is a path through nodes that each end one job at one time. A
// relaxation lets a path have a job any number of times, and pays a Lagrangian
// multiplier for each. Nodes and arcs go once every path through them is too
// long. To sublime is to bring back "exactly once" for a few jobs, as bits of the
// state. A wait is a node for one step of idle time.
//
// Read search.go first, then model.go for the dominance rules. The grid and the
// network are the relaxations; a climb looks for multipliers; and a sweep is the
// dynamic program over whole sets of jobs on what is left of a network.
package sublimation

import (
	"errors"
	"math"
	"slices"

	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/solvers/internal/core"
	sequencing "github.com/schedbench/schedbench/solvers/internal/sequencing/shop"
)

// Suits reports whether Solve can take the shop: a sum over jobs that all take
// time, with costs and a horizon that its tables can hold.
func Suits(shop *sequencing.Shop, meter *core.Meter) bool {
	n := int64(len(shop.Jobs))
	if shop.Objective == problems.KindMaxTardiness || n > mostJobs || slices.ContainsFunc(shop.Jobs, func(j sequencing.Job) bool { return j.Time == 0 }) {
		return false
	}
	m, each := newModel(shop), int64(cellBytes+8)
	if shop.HasSetups() {
		each = 2*nodeBytes + 4*n
	}
	return m.shift >= 0 && m.horizon < 1<<timeBits && meter.Fits(int64(m.horizon+1)*(n+1), each) == nil
}

// Solve returns nil once the best order is proven optimal, and otherwise the limit
// that stopped it. It tells raise of each better bound. The shop must suit it.
func Solve(shop *sequencing.Shop, best Incumbent, meter *core.Meter, raise func(lowerBound int64)) (states int64, err error) {
	return newSearch(shop, best, meter, raise).solve()
}

// errProven ends a search that has ruled out every schedule below its cutoff.
var errProven = errors.New("proven")

type search struct {
	*model
	tuning
	best  Incumbent
	meter *core.Meter
	raise func(int64)

	// cutoff is the cost to beat: the incumbent's, or ceiling if that is less.
	cutoff, ceiling int64
	// multipliers are the best so far, and bound is theirs, scaled. Each list of
	// multipliers ends in a 0 for the nodes without a job.
	multipliers, trial []int64
	bound, lower       int64
	ascent             *ascent
	// visits and gradient belong to the last shortest path.
	visits   []visit
	gradient []float64

	// exploring is the work of the local search.
	exploring, states int64
}

// tuning holds the choices that affect only speed. Tests vary them, so that
// small instances reach every part.
type tuning struct {
	// patience is the number of passes over which a climb is judged.
	patience int
	// thinnest is the least size of a thinned network.
	thinnest int
	// The shares of the work for the local search, and within close for pruning and sweeps.
	exploreShare, pruneShare, sweepShare float64
}

// firstDescents is the local search before there is a relaxation.
const firstDescents = 10

func newSearch(shop *sequencing.Shop, best Incumbent, meter *core.Meter, raise func(int64)) *search {
	n := len(shop.Jobs)
	return &search{
		model: newModel(shop), best: best, meter: meter, raise: raise, ceiling: math.MaxInt64,
		tuning:      tuning{patience: 10 + 2*n/5, thinnest: 100_000, exploreShare: 0.15, pruneShare: 0.3, sweepShare: 0.2},
		multipliers: make([]int64, n+1), trial: make([]int64, n+1), gradient: make([]float64, n),
	}
}

func (s *search) solve() (states int64, err error) {
	if err = s.run(); errors.Is(err, errProven) {
		_, cost := s.best.Best()
		s.raise(cost)
		err = nil
	}
	return s.states, err
}

// run ends in errProven or at a limit.
func (s *search) run() error {
	if err := s.heed(s.best.Run(firstDescents)); err != nil {
		return err
	}
	s.guess()
	w, err := s.firstNetwork()
	if err == nil {
		err = s.climb(w, 1, s.patience, fixed(networkGain))
	}
	if err != nil {
		return err
	}
	// Far more paths are short enough for a poor cutoff than for the optimum.
	for size := max(s.thinnest, w.size()/64); 2*size < w.size(); size *= 4 {
		if err := s.below(w, float64(size)/float64(w.size())); err != nil {
			return err
		}
	}
	return s.close(w, s.meter.Room())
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
	if err := s.climb(g, 0.5, s.patience, gain); err != nil {
		return nil, err
	}
	return g.network(s.multipliers, s.limit(s.multipliers), s.meter)
}

// below solves the share of a network that is on its shortest paths, which finds
// the optimum or raises the bound.
func (s *search) below(w *network, share float64) error {
	multipliers, limit := slices.Clone(s.multipliers), s.limit(s.multipliers)
	thin, lower := w.thinned(share, multipliers, limit)
	if s.ceiling = s.cutoff - (limit-lower+1<<s.shift-1)>>s.shift; s.ceiling > s.lower {
		s.cutoff = min(s.cutoff, s.ceiling)
		err := s.climb(thin, 0.3, s.patience, fixed(networkGain))
		if err == nil {
			err = s.close(thin, s.meter.Room()-w.bytes())
		}
		if _, cost := s.best.Best(); !errors.Is(err, errProven) || cost <= s.ceiling {
			return err
		}
		s.prove(s.ceiling)
	}
	s.ceiling, s.multipliers = math.MaxInt64, multipliers
	_, s.cutoff = s.best.Best()
	return s.settle(w)
}

// limit is the longest that a path below the cutoff can be.
func (s *search) limit(multipliers []int64) int64 {
	limit := (s.cutoff - 1) << s.shift
	for _, x := range multipliers {
		limit -= x
	}
	return limit
}

// gap is how far the bound is from a proof, scaled.
func (s *search) gap() int64 { return (s.cutoff-1)<<s.shift - s.bound }

func (s *search) prove(lower int64) {
	if lower > s.lower {
		s.lower = lower
		s.raise(lower)
	}
}
