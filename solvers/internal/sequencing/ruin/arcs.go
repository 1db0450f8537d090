package ruin

import (
	"slices"

	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/shop"
)

const (
	// mostNeighbours is the length of a neighbour list.
	mostNeighbours = 10
	// A unit of setup time costs setupShare in a bottleneck objective, and deferShare of the mean
	// weight of a unit of time in tardy-jobs.
	setupShare = 0.125
	deferShare = 0.25
)

// arc is the changeover from one node to the next.
type arc struct {
	setup int64
	cost  float64
}

// neighbour is a node with the cost of the arc to it.
type neighbour struct {
	id   int
	cost float64
}

// arcs are the changeovers of a model.
type arcs struct {
	// from[a][b] and into[b][a] are the arc from a to b.
	from, into [][]arc
	// neighbours lists the cheapest arcs from each node that a good order might use.
	neighbours [][]neighbour
	// priced says that some arc has a cost.
	priced bool
	// meanLength is a typical time for a job and its setup, and at least 1.
	meanLength, meanSetup float64
}

// isTour reports whether the objective is the setup times and a constant.
func isTour(s *shop.Shop) bool {
	return s.Objective == problems.KindMakespan && !s.Uses(shop.Releases|shop.NoPause)
}

// setupPrice is what a unit of setup time costs in a line. Outside a tour that is no part of the
// objective: it leads the search over the plateaus where few jobs decide the cost.
func (m *model) setupPrice() float64 {
	switch {
	case isTour(m.shop):
		return 1
	case m.shop.IsBottleneck():
		return setupShare
	case !m.defers:
		return 0
	}
	var weights, times float64
	for _, j := range m.jobs[1:m.last] {
		weights += float64(m.shop.Jobs[j].Weight)
		times += float64(m.shop.Jobs[j].Time) + 1
	}
	return float64(deferShare * (weights / times))
}

func newArcs(m *model) arcs {
	size := len(m.nodes)
	t := arcs{from: square(size), into: square(size), neighbours: make([][]neighbour, size)}
	setupPrice := m.setupPrice()
	var length, setups float64
	for a := range m.last {
		for b := 1; b < size; b++ {
			between := m.arcBetween(a, b, setupPrice)
			t.from[a][b] = between
			t.into[b][a] = between
			t.priced = t.priced || between.cost > 0
			setups += float64(between.setup)
		}
		length += float64(m.nodes[a].time)
	}
	t.meanSetup = setups / float64(m.last*m.last)
	t.meanLength = max(length/float64(m.last)+float64(t.meanSetup/2), 1)
	for a := range m.last {
		t.neighbours[a] = m.nearest(a, t.from[a])
	}
	m.work += 20 * size * size
	return t
}

func square(size int) [][]arc {
	cells := make([]arc, size*size)
	rows := make([][]arc, size)
	for a := range rows {
		rows[a] = cells[a*size : (a+1)*size]
	}
	return rows
}

func (m *model) arcBetween(a, b int, setupPrice float64) arc {
	s := m.shop
	i, j := m.jobs[a], m.jobs[b]
	var between arc
	switch {
	case j != shop.First:
		between = arc{s.Setup(i, j), float64(s.SetupCost(i, j))}
	case i == shop.First:
	case s.Objective == problems.KindMakespan:
		between.setup = s.ClosingSetup(i)
	default:
		between.cost = float64(s.Closing(i, 0))
	}
	between.cost += float64(setupPrice * float64(between.setup))
	return between
}

// nearest ranks arcs by cost and then by setup. It meets the nodes in the order of the
// model, from a on, so that equal arcs do not all lead to the same few.
func (m *model) nearest(a int, row []arc) []neighbour {
	list := make([]neighbour, 0, mostNeighbours+1)
	leaveBy := m.nextDeadline(a)
	for k := range m.last {
		b := 1 + (a+k)%m.last
		at := len(list)
		for at > 0 && row[b].isBelow(row[list[at-1].id]) {
			at--
		}
		if at == mostNeighbours || b == a || !m.mayAdjoin(a, b) {
			continue
		}
		next := &m.nodes[b]
		tooLate := next.end(m.nodes[a].earliest, row[b].setup) > next.deadline
		if tooLate || next.earliest > leaveBy {
			continue
		}
		list = slices.Insert(list, at, neighbour{b, row[b].cost})
		list = list[:min(len(list), mostNeighbours)]
	}
	return list
}

func (a arc) isBelow(b arc) bool { return a.cost < b.cost || a.cost == b.cost && a.setup < b.setup }

// nextDeadline is the first deadline among the jobs that must be done after node a.
func (m *model) nextDeadline(a int) int64 {
	first := int64(never)
	for id := 1; id < m.last; id++ {
		n := &m.nodes[id]
		if !n.isOptional() && (a == 0 || n.earliest > m.nodes[a].deadline) {
			first = min(first, n.deadline)
		}
	}
	return first
}
