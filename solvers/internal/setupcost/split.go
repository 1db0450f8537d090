package setupcost

import (
	"math"
	"slices"
)

// split moves some states to a new sweep, by the family whose unscheduled work
// varies most. Those with less of it move.
func (w *sweep) split() *sweep {
	family, mean, widest := 0, 0.0, -1.0
	counts := make([]float64, len(w.work))
	for _, v := range w.rows {
		counts[v]++
	}
	for f, first := range w.first {
		var sum, spread float64
		for v := first; v <= w.last[f]; v++ {
			sum += float64(counts[v] * float64(w.work[v]))
		}
		sum /= float64(len(w.states))
		for v := first; v <= w.last[f]; v++ {
			spread += float64(counts[v] * math.Abs(float64(w.work[v])-sum))
		}
		if spread > widest {
			family, mean, widest = f, sum, spread
		}
	}
	moves := func(w *sweep, i int) bool { return float64(w.work[w.row(i)[family]]) < mean }
	part := *w
	*w = *w.fork()
	part.keep(func(i int) bool { return moves(&part, i) })
	w.keep(func(i int) bool { return !moves(w, i) })
	part.settle()
	w.settle()
	return &part
}

// fork returns a copy that shares the tables, and so needs a reprice.
func (w *sweep) fork() *sweep {
	c := *w
	c.states, c.rows, c.trail = slices.Clone(w.states), slices.Clone(w.rows), slices.Clip(w.trail)
	c.arcs, c.potentials, c.heading = slices.Clone(w.arcs), slices.Clone(w.potentials), slices.Clone(w.heading)
	return &c
}
