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

// separate returns the cuts that are broken most, and its work.
func separate(g *graph, shares []share, count int) (cuts []*cut, steps int) {
	s := &separator{
		graph: g, shares: shares, edges: make([][]int, g.stops),
		residual: make([]float64, 2*len(shares)), via: make([]int, g.stops),
	}
	for k, a := range shares {
		s.edges[a.tail] = append(s.edges[a.tail], 2*k)
		s.edges[a.head] = append(s.edges[a.head], 2*k+1)
	}
	for j := range g.depot {
		if side := s.bottleneck(j, g.depot, g.before[j], along); side != nil {
			s.consider(g.lastExit(side))
		}
		if g.after[j].Count() == 0 {
			continue
		}
		if side := s.bottleneck(j, g.depot, g.after[j], against); side != nil {
			s.consider(g.firstEntry(side))
		}
	}
	for _, link := range g.links {
		if side := s.bottleneck(link.tail, link.head, g.beyond(link), along); side != nil {
			s.consider(g.passage(link, side))
		}
	}
	slices.SortStableFunc(s.found, func(a, b broken) int { return cmp.Compare(a.flow, b.flow) })
	for _, b := range s.found[:min(count, len(s.found))] {
		cuts = append(cuts, b.cut)
	}
	return cuts, s.steps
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

// bottleneck returns the source's side of a cut that lets too little flow reach the sink
// past the barred stops, or nil. The side has neither the sink nor a barred stop.
func (s *separator) bottleneck(source, sink int, barred jobset.Wide, direction int) jobset.Wide {
	for k, a := range s.shares {
		s.residual[2*k+direction] = a.value
		s.residual[2*k+1-direction] = 0
	}
	s.steps += 2 * len(s.shares)
	for flow := 0.0; flow < enough; flow += s.augment(source, sink) {
		if s.reaches(source, sink, barred) {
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

// reaches searches breadth first, and leaves the stops that it has met in the queue.
func (s *separator) reaches(source, sink int, barred jobset.Wide) bool {
	for stop := range s.via {
		s.via[stop] = none
	}
	s.steps += s.stops
	s.queue = append(s.queue[:0], source)
	for k := 0; k < len(s.queue); k++ {
		edges := s.edges[s.queue[k]]
		s.steps += 6 * len(edges)
		for _, edge := range edges {
			stop := s.end(edge)
			if s.residual[edge] < trace || s.via[stop] != none || stop == source || barred.Has(stop) {
				continue
			}
			s.via[stop] = edge
			if stop == sink {
				return true
			}
			s.queue = append(s.queue, stop)
		}
	}
	return false
}

func (s *separator) end(edge int) int {
	if edge&1 == along {
		return s.shares[edge>>1].head
	}
	return s.shares[edge>>1].tail
}

func (s *separator) augment(source, sink int) float64 {
	amount := 1.0
	for stop := sink; stop != source; stop = s.end(s.via[stop] ^ 1) {
		amount = min(amount, s.residual[s.via[stop]])
	}
	for stop := sink; stop != source; stop = s.end(s.via[stop] ^ 1) {
		s.residual[s.via[stop]] -= amount
		s.residual[s.via[stop]^1] += amount
	}
	return amount
}
