package batchdelivery

import (
	"cmp"
	"math"
	"slices"

	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/solvers/internal/beam"
	"github.com/schedbench/schedbench/solvers/internal/core"
	"github.com/schedbench/schedbench/solvers/internal/labels"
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

// search finds paths through the graph. It keeps no history inside the batches,
// and sweeps those of the best path a second time to find their jobs.
type search struct {
	// opts gets each better schedule.
	opts core.Options
	sweeper
	*graph
	full *shop
	best plan
	// lower is a lower bound on the optimum.
	lower int64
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
	s.start(cutoff, loss, nil)
	for node := range s.waiting {
		if err := s.open(node); err != nil {
			return err
		}
	}
	return s.retrace()
}

// beamSearch follows the bound to one good schedule: it opens only the most
// promising node after each batch, and keeps few labels.
func (s *search) beamSearch() error {
	s.start(s.best.cost, 0, beam.New[int64](beamWidth))
	for {
		next, ok := s.mostPromising()
		if !ok {
			return s.retrace()
		}
		clear(s.waiting[:next])
		clear(s.waiting[next+1:])
		if err := s.open(next); err != nil {
			return err
		}
	}
}

// mostPromising returns the node of the arrival with the least bound, if that is
// below the cutoff.
func (s *search) mostPromising() (best int, ok bool) {
	least := s.bound.ofCost(s.cutoff-1) + 1
	for node, arrivals := range s.waiting {
		for _, a := range arrivals {
			total := s.bound.total(node, a.batches, a.time, a.cost)
			if total < least {
				least = total
				best, ok = node, true
			}
		}
	}
	return best, ok
}

// start begins a round, which is exact without a beam. The first batch may open
// at any node.
func (s *search) start(cutoff, loss int64, b *beam.Beam[int64]) {
	s.cutoff = min(cutoff, s.best.cost)
	s.bucket = loss/int64(len(s.jobs)) + 1
	s.beam = b
	s.waiting = make([][]arrival, s.nodes())
	s.found = false
	s.held = s.bound.bytes()
	a := arrival{cost: s.sunk}
	for node := range s.ends[0] {
		s.arrive(node, a)
		for _, job := range s.jobsOf(node) {
			a.cost += job.weight
		}
	}
	s.arrive(s.ends[0], a)
}

// arrive keeps a if it may lead below the cutoff, and returns its scaled bound.
func (s *search) arrive(node int, a arrival) int64 {
	if node == s.ends[a.batches] {
		// Only the last batch is left to pay for.
		cost := a.cost + s.cost
		if cost < s.cutoff {
			s.winner, s.found = a, true
			s.cutoff = cost
		}
		return s.bound.ofCost(cost)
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
	var front states.List
	for len(arrivals) > 0 {
		o := &opening{node: node, batches: arrivals[0].batches, cutoff: s.cutoff}
		same := 0
		for same < len(arrivals) && arrivals[same].batches == o.batches {
			same++
		}
		o.arrivals = undominated(arrivals[:same], front, s.cutoff)
		arrivals = arrivals[same:]
		if len(o.arrivals) == 0 {
			continue
		}
		s.held += int64(cap(o.arrivals)) * arrivalBytes
		if err := s.fill(o); err != nil {
			return err
		}
		if len(arrivals) > 0 {
			front = joined(front, o.arrivals)
		}
	}
	return nil
}

// undominated returns the arrivals below the cutoff that are cheaper than every
// arrival before them, and than every rival that is no later. Both are by rising time.
func undominated(arrivals []arrival, rivals states.List, cutoff int64) []arrival {
	var kept []arrival
	least := cutoff
	for _, a := range arrivals {
		for len(rivals) > 0 && rivals[0].Time <= a.time {
			least = min(least, rivals[0].Cost)
			rivals = rivals[1:]
		}
		if a.cost < least {
			kept = append(kept, a)
			least = a.cost
		}
	}
	return kept
}

// joined returns the Pareto front of a front and some undominated arrivals.
func joined(front states.List, arrivals []arrival) states.List {
	own := make(states.List, len(arrivals))
	for i, a := range arrivals {
		own[i] = states.State{Time: a.time, Cost: a.cost}
	}
	return states.Merge(nil, front, states.Move{}, own, states.Move{})
}

// fill sweeps an opening and hands its labels on to the nodes that they reach.
func (s *search) fill(o *opening) error {
	due := s.due(o.node)
	batches := s.after(o.batches)
	least := int64(math.MaxInt64)
	err := s.sweep(o, false, func(node int, list []label) bool {
		for _, l := range slices.Backward(list) {
			// A batch with room for all of a node's jobs may as well go on past it.
			if node < s.ends[batches] && l.time+s.load[node] <= due {
				break
			}
			total := s.arrive(node, arrival{l.time, l.cost, batches, o})
			least = min(least, total)
		}
		if s.beam != nil {
			// Go on only while a longer batch may beat every arrival so far.
			return slices.ContainsFunc(list, func(l label) bool { return s.total(&l) < least })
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
	a := s.winner
	node := s.ends[a.batches]
	for a.from != nil {
		o := a.from
		before, early, err := s.retraceBatch(a, node)
		if err != nil {
			return err
		}
		for _, k := range early {
			batch[s.place[k]] = o.node + 1
		}
		a, node = before, o.node
	}
	s.accept(batch)
	return nil
}

// retraceBatch sweeps again the batch that led to an arrival at a node. It returns
// the arrival before that batch, and the batch's jobs.
func (s *search) retraceBatch(a arrival, at int) (before arrival, early []int, err error) {
	var history labels.Ref
	err = s.sweep(a.from, true, func(node int, list []label) bool {
		if node == at {
			i := slices.IndexFunc(list, func(l label) bool { return l.time == a.time })
			history = list[i].history
		}
		return node < at
	})
	if err != nil {
		return arrival{}, nil, err
	}
	path := s.History.Path(history)
	return a.from.arrivals[path[0]], path[1:], nil
}

// accept keeps the schedule with these batches if it is the best.
func (s *search) accept(batch []int) {
	p := s.full.complete(batch)
	if p.cost < s.best.cost {
		s.best = p
		s.hand()
	}
}

func (s *search) hand() {
	schedule := s.best.schedule
	s.opts.Hand(s.best.cost, func() problems.Schedule { return schedule })
}

// root is the relaxation's bound on the optimum.
func (s *search) root() int64 {
	least := int64(math.MaxInt64)
	cost := s.sunk
	for node := range s.ends[0] {
		least = min(least, s.bound.total(node, 0, 0, cost))
		for _, job := range s.jobsOf(node) {
			cost += job.weight
		}
	}
	return min(s.bound.toCost(least), cost+s.cost)
}
