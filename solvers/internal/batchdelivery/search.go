package batchdelivery

import (
	"cmp"
	"math"
	"slices"

	"github.com/schedbench/schedbench/solvers/internal/core"
	"github.com/schedbench/schedbench/solvers/internal/states"
)

// arrival is a partial schedule whose last batch is closed, at some node.
type arrival struct {
	time, cost int64
	batches    int
	// from opened that batch. It is nil before the first one.
	from *opening
}

const arrivalBytes = 32

// opening starts a batch at a node, after each of some arrivals.
type opening struct {
	node, batches int
	// arrivals are sorted by rising time and falling cost.
	arrivals []arrival
	cutoff   int64
}

// search finds paths through the graph. It keeps no trail inside the batches,
// and sweeps those of the best path a second time to find their jobs.
type search struct {
	sweeper
	*graph
	full *shop
	best plan
	// layered says that the relaxation already tells counts of batches apart.
	layered bool

	cutoff int64
	// waiting holds the arrivals at each node that is not opened yet.
	waiting [][]arrival
	// winner, if found, has the best path of this round, up to its last batch.
	winner arrival
	found  bool
}

// Best implements deepening.Search.
func (s *search) Best() int64 { return s.best.cost }

// Work implements deepening.Search.
func (s *search) Work() int64 { return s.counts.States + s.cells/4 }

// Below implements deepening.Search.
func (s *search) Below(cutoff, loss int64) error {
	if err := s.refine(); err != nil {
		return err
	}
	s.start(cutoff, loss, 0)
	for node := range s.waiting {
		if err := s.open(node); err != nil {
			return err
		}
	}
	return s.retrace()
}

// dive follows the bound to one good schedule: it opens only the most promising
// node after each batch, and keeps few labels.
func (s *search) dive() error {
	s.start(s.best.cost, 0, beamWidth)
	for {
		next, least := -1, s.bound.ofCost(s.cutoff-1)+1
		for node, arrivals := range s.waiting {
			for _, a := range arrivals {
				if total := s.bound.total(node, a.batches, a.time, a.cost); total < least {
					next, least = node, total
				}
			}
		}
		if next < 0 {
			return s.retrace()
		}
		clear(s.waiting[:next])
		clear(s.waiting[next+1:])
		if err := s.open(next); err != nil {
			return err
		}
	}
}

// start begins a round. The first batch may open at any node.
func (s *search) start(cutoff, loss int64, beam int) {
	s.cutoff, s.bucket, s.beam = min(cutoff, s.best.cost), loss/int64(len(s.jobs))+1, beam
	s.waiting, s.found = make([][]arrival, s.nodes()), false
	s.held = s.bound.bytes()
	a := arrival{cost: s.sunk}
	for node := range s.ends[0] {
		s.arrive(node, a)
		for _, job := range s.jobs[s.first[node]:s.first[node+1]] {
			a.cost += job.weight
		}
	}
	s.arrive(s.ends[0], a)
}

// arrive keeps a if it may lead below the cutoff, and returns its scaled bound.
func (s *search) arrive(node int, a arrival) int64 {
	if node == s.ends[a.batches] {
		if a.cost+s.cost < s.cutoff {
			s.winner, s.found, s.cutoff = a, true, a.cost+s.cost
		}
		return s.bound.ofCost(a.cost + s.cost)
	}
	total := s.bound.total(node, a.batches, a.time, a.cost)
	if total <= s.bound.ofCost(s.cutoff-1) {
		s.waiting[node] = append(s.waiting[node], a)
		s.held += 2 * arrivalBytes
	}
	return total
}

// open sweeps the batches that begin at a node, one for each count of batches before.
func (s *search) open(node int) error {
	arrivals := s.waiting[node]
	s.waiting[node] = nil
	slices.SortStableFunc(arrivals, func(a, b arrival) int {
		return cmp.Or(cmp.Compare(a.batches, b.batches), cmp.Compare(a.time, b.time), cmp.Compare(a.cost, b.cost))
	})
	s.held -= int64(len(arrivals)) * 2 * arrivalBytes
	// front holds the times and costs that fewer batches have reached.
	var front, own states.List
	for len(arrivals) > 0 {
		o := &opening{node: node, batches: arrivals[0].batches, cutoff: s.cutoff}
		front, own = states.Merge(nil, front, states.Move{}, own, states.Move{}), own[:0]
		most, rivals := s.cutoff, front
		for ; len(arrivals) > 0 && arrivals[0].batches == o.batches; arrivals = arrivals[1:] {
			a := arrivals[0]
			for ; len(rivals) > 0 && rivals[0].Time <= a.time; rivals = rivals[1:] {
				most = min(most, rivals[0].Cost)
			}
			if a.cost < most {
				o.arrivals, most = append(o.arrivals, a), a.cost
				own = own.Push(states.State{Time: a.time, Cost: a.cost})
			}
		}
		if len(o.arrivals) == 0 {
			continue
		}
		s.held += int64(cap(o.arrivals)) * arrivalBytes
		if err := s.fill(o); err != nil {
			return err
		}
	}
	return nil
}

// fill sweeps an opening and hands its labels on to the nodes that they reach.
func (s *search) fill(o *opening) error {
	due, batches := s.due(o.node), s.after(o.batches)
	least := int64(math.MaxInt64)
	err := s.sweep(o, false, func(node int, list []label) bool {
		for _, l := range slices.Backward(list) {
			// A batch with room for all of a node's jobs may as well go on past it.
			if node < s.ends[batches] && l.time+s.load[node] <= due {
				break
			}
			least = min(least, s.arrive(node, arrival{l.time, l.cost, batches, o}))
		}
		if s.beam > 0 {
			return slices.ContainsFunc(list, func(l label) bool { return s.total(l) < least })
		}
		return s.held <= s.meter.Room()
	})
	if err == nil && s.held > s.meter.Room() {
		return core.ErrMemory
	}
	return err
}

// retrace turns the round's winner into the best schedule.
func (s *search) retrace() error {
	if !s.found {
		return nil
	}
	batch := make([]int, len(s.full.jobs))
	for a, at := s.winner, s.ends[s.winner.batches]; a.from != nil; {
		o := a.from
		var last int32
		err := s.sweep(o, true, func(node int, list []label) bool {
			if node == at {
				last = list[slices.IndexFunc(list, func(l label) bool { return l.time == a.time })].last
			}
			return node < at
		})
		if err != nil {
			return err
		}
		for ; last >= 0; last = s.Choices[last].Previous {
			batch[s.place[s.Choices[last].Item]] = o.node + 1
		}
		a, at = o.arrivals[^last], o.node
	}
	s.accept(batch)
	return nil
}

func (s *search) accept(batch []int) {
	if p := s.full.complete(batch); p.cost < s.best.cost {
		s.best = p
	}
}

// root is the relaxation's bound on the optimum.
func (s *search) root() int64 {
	least, cost := int64(math.MaxInt64), s.sunk
	for node := range s.ends[0] {
		least = min(least, s.bound.total(node, 0, 0, cost))
		for _, job := range s.jobs[s.first[node]:s.first[node+1]] {
			cost += job.weight
		}
	}
	return min(s.bound.toCost(least), cost+s.cost)
}
