package setupcost

import "math/bits"

const (
	// A sweep is begun only if the room has so much for each node, arc and table cell.
	roomPerNode = 2048
	roomPerArc  = 1024
	roomPerCell = 32
	// maxMeanWindow limits the cells for each arc, and so how fine time is.
	maxMeanWindow = 8192
)

// newSweep returns a root: a sweep that has decided no arc, and whose one state is the
// empty schedule. It returns nil if the instance is too large, or no arc is left.
func newSweep(s *search) (*sweep, error) {
	nodes := s.nodeCount()
	if nodes > maxNodes || s.meter.Fits(int64(nodes), roomPerNode) != nil {
		return nil, nil
	}
	arcs, detour, err := s.listArcs(min(maxArcs, int(s.meter.Room()/roomPerArc)))
	if err != nil || arcs == nil {
		return nil, err
	}
	w := &sweep{
		search:      s,
		multipliers: s.firstNodeMultipliers(detour),
		stochastic:  stochasticAscent{moments: make([]moments, nodes)},
		tree:        &subsetTree{},
	}
	w.fitWindows(arcs)
	w.tables = newTables(s.family, int32(w.packingTime.horizon), 0)
	w.prepare()

	w.states = []state{{left: s.horizon, packingLeft: w.lastTime, pathLeft: int32(s.paths.horizon)}}
	w.rowLength = s.familyCount()
	for _, v := range s.last {
		w.rows = append(w.rows, uint16(v))
	}
	return w, nil
}

// firstNodeMultipliers derives multipliers for the packing bound from the path bound.
// Halfway between the cost before a node and that after it, the packing bound is at
// least as strong.
func (s *search) firstNodeMultipliers(detour []int64) []float64 {
	slack := s.cutoff() - s.paths.bound
	multipliers := make([]float64, s.nodeCount())
	for v, before := range s.paths.prefix {
		halfway := before - min(detour[v], slack)/2
		multipliers[v] = float64(halfway) / unit
	}
	return multipliers
}

// fitWindows times the arcs as finely as is affordable.
func (w *sweep) fitWindows(arcs []arc) {
	cells := min(maxCells, maxMeanWindow*len(arcs), int(w.meter.Room()/roomPerCell))
	// The horizon itself takes at most about an eighth of the cells.
	shift := max(bits.Len64(uint64(w.horizon))-bits.Len(uint(cells))+4, 0)
	w.setWindows(arcs, shift)
	for w.cells() > cells {
		shift++
		w.setWindows(arcs, shift)
	}
}

// setWindows times the arcs in units of 1<<shift, and keeps those that can end somewhere.
func (w *sweep) setWindows(arcs []arc, shift int) {
	w.packingTime = w.coarse(shift)
	w.arcs = w.arcs[:0]
	for _, a := range arcs {
		earliest, _ := w.canonicalEnds(a.from, a.to)
		if shift > 0 {
			// Rounding takes less than 1 from the jobs after each node.
			earliest = earliest>>shift - int64(w.nodeCount())
		}
		a.length = int32(w.packingTime.length(a.from, a.to))
		a.earliest = max(int32(earliest), a.length)
		a.latest = int32(w.packingTime.due(a.from, a.to))
		if a.earliest <= a.latest {
			w.arcs = append(w.arcs, a)
		}
	}
}
