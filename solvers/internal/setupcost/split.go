package setupcost

import "slices"

// partBytes is the memory of a sweep that is thinned out to that many states.
// They can double twice in between, and each has a share of the histories.
func (w *sweep) partBytes(states int) int64 { return int64(states) * int64(640+16*w.rowLength) }

// heldBytes is the memory of a sweep as it stands, without the tables.
func (w *sweep) heldBytes() int64 {
	const arcBytes, nodeBytes = 20, 24
	return w.frontierBytes() + int64(arcBytes*cap(w.arcs)+nodeBytes*w.nodeCount())
}

// fork returns a copy that shares the tables, and so must solve them before use.
func (w *sweep) fork() *sweep {
	c := *w
	c.frontier = w.clone()
	c.arcs = slices.Clone(w.arcs)
	c.multipliers = slices.Clone(w.multipliers)
	c.stochastic.moments = slices.Clone(w.stochastic.moments)
	return &c
}

// split shares the states between two sweeps, by how much of one family they have
// left. It uses w up.
func (w *sweep) split() (moreLeft, lessLeft *sweep) {
	family, cut := w.widestCut()

	moreLeft = w.fork()
	moreLeft.keep(func(i int) bool { return moreLeft.nodeOf(i, family) > cut })
	moreLeft.markThinned()

	lessLeft = w
	lessLeft.keep(func(i int) bool { return lessLeft.nodeOf(i, family) <= cut })
	lessLeft.markThinned()

	// The first may wait long. Another copy gives back the room of the states it lost.
	return moreLeft.fork(), lessLeft
}

// widestCut returns the family, and the node in it, that part the states with
// the most variance of unscheduled work between the two sides.
func (w *sweep) widestCut() (family int, cut node) {
	statesAt := make([]float64, w.nodeCount())
	for _, v := range w.rows {
		statesAt[v]++
	}
	// float64() forbids a fused multiply-add, so that every processor cuts alike.
	workAt := func(v node) float64 { return float64(statesAt[v] * float64(w.work[v])) }

	widest := -1.0
	for f, first := range w.first {
		var totalWork float64
		for v := first; v <= w.last[f]; v++ {
			totalWork += workAt(v)
		}
		var below, workBelow float64
		for v := first; v < w.last[f]; v++ {
			below += statesAt[v]
			workBelow += workAt(v)
			above := float64(len(w.states)) - below
			if below == 0 || above == 0 {
				continue
			}
			apart := (totalWork-workBelow)/above - workBelow/below
			variance := below * above * apart * apart
			if variance > widest {
				widest = variance
				family, cut = f, v
			}
		}
	}
	return family, cut
}
