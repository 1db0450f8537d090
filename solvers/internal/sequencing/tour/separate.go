package tour

import (
	"cmp"
	"slices"

	"github.com/schedbench/schedbench/solvers/internal/sequencing/jobset"
)

// enough is the flow across a cut from which it is not worth adding.
const enough = 0.98

// share is an arc of a fractional solution.
type share struct {
	arc
	value float64
}

// separator finds the cuts that a fractional solution breaks, by maximum flows.
type separator struct {
	*graph
	shares []share
	// edges lists those at each stop. Edge 2k runs along share k, and 2k+1 against it.
	edges    [][]int
	residual []float64
	// via has the edge by which a search has reached each stop.
	via, queue []int
	found      []broken
	steps      int
}

type broken struct {
	*cut
	flow float64
}

// The directions of a flow.
const (
	along = iota
	against
)

// separate returns the cuts that are broken most, and its work. Being thorough takes far longer.
func separate(g *graph, shares []share, count int, thorough bool) (cuts []*cut, steps int) {
	s := &separator{
		graph: g, shares: shares, edges: make([][]int, g.stops),
		residual: make([]float64, 2*len(shares)), via: make([]int, g.stops),
	}
	for k, a := range shares {
		s.edges[a.tail] = append(s.edges[a.tail], 2*k)
		s.edges[a.head] = append(s.edges[a.head], 2*k+1)
	}
	s.bySingleJobs()
	if thorough && len(s.found) < count/2 {
		s.byPairs(count)
	}
	slices.SortStableFunc(s.found, func(a, b broken) int { return cmp.Compare(a.flow, b.flow) })
	for _, b := range s.found[:min(count, len(s.found))] {
		cuts = append(cuts, b.cut)
	}
	return cuts, s.steps
}

func (s *separator) bySingleJobs() {
	for j := range s.depot {
		s.tryExit(s.only(j))
		if s.after[j].Count() > 0 {
			s.tryEntry(s.only(j))
		}
	}
	for _, link := range s.links {
		s.tryPassage(s.only(link.tail), s.only(link.head))
	}
}

// byPairs starts from two jobs at a time, which bars more stops than either does.
func (s *separator) byPairs(count int) {
	const mostSteps = 20_000_000
	isDone := func() bool { return len(s.found) >= 2*count || s.steps > mostSteps }
	for j := range s.depot {
		for i := range j {
			if s.before[j].Has(i) || s.after[j].Has(i) || isDone() {
				continue
			}
			s.steps += 50
			pair := s.only(i)
			pair.Add(j)
			if !isNested(s.before[i], s.before[j]) {
				s.tryExit(pair)
			}
			if !isNested(s.after[i], s.after[j]) {
				s.tryEntry(pair)
			}
		}
	}
	for k, a := range s.links {
		for _, b := range s.links[:k] {
			if isDone() || !s.after[a.tail].Has(b.head) || !s.after[b.tail].Has(a.head) {
				continue
			}
			earlier, later := s.only(a.tail), s.only(a.head)
			earlier.Add(b.tail)
			later.Add(b.head)
			s.tryPassage(earlier, later)
		}
	}
}

func isNested(a, b jobset.Wide) bool { return isWithin(a, b) || isWithin(b, a) }

func (s *separator) tryExit(jobs jobset.Wide) {
	if side := s.bottleneck(jobs, s.only(s.depot), union(s.before, jobs), along); side != nil {
		s.consider(s.lastExit(side))
	}
}

func (s *separator) tryEntry(jobs jobset.Wide) {
	if side := s.bottleneck(jobs, s.only(s.depot), union(s.after, jobs), against); side != nil {
		s.consider(s.firstEntry(side))
	}
}

func (s *separator) tryPassage(earlier, later jobset.Wide) {
	if side := s.bottleneck(earlier, later, s.beyond(earlier, later), along); side != nil {
		s.consider(s.passage(earlier, later, side))
	}
}

func (s *separator) consider(c *cut) {
	s.steps += 500 + 3*len(s.shares) + 5*len(s.found)
	var flow float64
	for _, a := range s.shares {
		if c.has(a.arc) {
			flow += a.value
		}
	}
	if flow < enough && !slices.ContainsFunc(s.found, func(b broken) bool { return b.equals(c) }) {
		s.found = append(s.found, broken{c, flow})
	}
}

// bottleneck returns the sources' side of a cut that lets too little flow reach the sinks
// past the barred stops, or nil. The side has neither a sink nor a barred stop.
func (s *separator) bottleneck(sources, sinks, barred jobset.Wide, direction int) jobset.Wide {
	for k, a := range s.shares {
		s.residual[2*k+direction] = a.value
		s.residual[2*k+1-direction] = 0
	}
	s.steps += 200 + 2*len(s.shares)
	for flow := 0.0; flow < enough; {
		if sink := s.reach(sources, sinks, barred); sink != none {
			flow += s.augment(sources, sink)
			continue
		}
		side := s.newSet()
		for _, stop := range s.queue {
			side.Add(stop)
		}
		return side
	}
	return nil
}

// reach searches breadth first for a sink, and leaves the stops that it has met in the queue.
func (s *separator) reach(sources, sinks, barred jobset.Wide) (sink int) {
	for stop := range s.via {
		s.via[stop] = none
	}
	s.steps += s.stops
	s.queue = slices.AppendSeq(s.queue[:0], sources.Members())
	for k := 0; k < len(s.queue); k++ {
		edges := s.edges[s.queue[k]]
		s.steps += 10 * len(edges)
		for _, edge := range edges {
			stop := s.end(edge)
			if s.residual[edge] < trace || s.via[stop] != none || sources.Has(stop) || barred.Has(stop) {
				continue
			}
			s.via[stop] = edge
			if sinks.Has(stop) {
				return stop
			}
			s.queue = append(s.queue, stop)
		}
	}
	return none
}

func (s *separator) end(edge int) int {
	if edge&1 == along {
		return s.shares[edge>>1].head
	}
	return s.shares[edge>>1].tail
}

func (s *separator) augment(sources jobset.Wide, sink int) float64 {
	amount := 1.0
	for stop := sink; !sources.Has(stop); stop = s.end(s.via[stop] ^ 1) {
		amount = min(amount, s.residual[s.via[stop]])
	}
	for stop := sink; !sources.Has(stop); stop = s.end(s.via[stop] ^ 1) {
		s.residual[s.via[stop]] -= amount
		s.residual[s.via[stop]^1] += amount
	}
	return amount
}
