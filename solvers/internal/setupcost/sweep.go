package setupcost

import "github.com/schedbench/schedbench/solvers/internal/beam"

// A sweep is a dynamic program that builds schedules from the end. It decides the
// arcs (arcs.go) from the last to the first: each state uses the arc or skips it. A
// state's completions are the canonical schedules of the jobs that it has left,
// made of undecided arcs.
//
// Invariant. Every state is a feasible end of a schedule. If a schedule beats the
// best one, some state has a completion that makes it optimal. Once the sweep is
// split, that state is in one of the parts. A sweep beam, which keeps only the
// states with the lowest bounds, gives this up when it drops one.
//
// Bound. A state's batches, plus the higher of the path bound and the packing bound
// of the jobs that it has left, both over the undecided arcs. A state's completions
// are among its parent's, so it inherits every bound that its parent had.
//
// Pruning.
//   - An arc is used only where it ends in its window. Some optimum is canonical.
//   - A state goes if its bound is above the cutoff. No completion makes it better
//     than the best schedule.
//   - A state must use an arc that finishes its family. Of the arcs into that node
//     this is the first in arc order, so no other is left.
//   - An arc, or an end for it, goes if every relaxed solution that has it is above
//     the cutoff (listArcs, trim.go). True schedules are among the relaxed ones.
//   - A state goes if another can copy its completion (dominance.go).

// sweep is one run of the dynamic program, or a part of one.
type sweep struct {
	*search
	frontier
	// packing has the undecided arcs.
	packing
	// packingTime is the coarse time of the packing.
	packingTime *timing
	// multipliers are those of the packing bound, in batches.
	multipliers []float64
	stochastic  stochasticAscent
	// beam is nil unless this is a sweep beam.
	beam *beam.Beam[int64]
	// thinned is the number of states after they were last thinned out, and
	// thinnings how often that was.
	thinned, thinnings int
	// tree is the work space of dropDominated.
	tree *subsetTree
}

const (
	// Bounds are checked after each checkEvery arcs, and whenever the sweep is crowded.
	checkEvery = 32
	// Dominance is dear for what it finds, so only one thinning in dominanceEvery
	// looks for it. A sweep beam always does, since equal states would waste its width.
	dominanceEvery = 6
)

// bound is the packing bound of the schedules that end in a state.
func (w *sweep) bound(p state) int64 { return p.cost + w.cheapestPacking(p.packingLeft) }

// run decides arcs until none is left, which it reports, or the search has spent
// that much, or more than most states survive thinning out.
func (w *sweep) run(until int64, most int) (done bool, err error) {
	if err := w.solveAndPrune(); err != nil {
		return false, err
	}
	for len(w.arcs) > 0 && len(w.states) > 0 {
		if err := w.spend(4*len(w.states) + 256); err != nil {
			return false, err
		}
		w.decideLastArc()
		if !w.crowded() && len(w.arcs)%checkEvery != 0 {
			continue
		}
		if err := w.thinOut(); err != nil {
			return false, err
		}
		if w.spent >= until || w.thinned > most {
			return false, nil
		}
	}
	for i, p := range w.states {
		if w.isComplete(i) {
			w.offer(w.sequence(w.histories.Path(p.history)))
		}
	}
	return true, nil
}

// isComplete reports whether a state has no job left.
func (w *sweep) isComplete(i int) bool {
	for f, first := range w.first {
		if w.nodeOf(i, f) != first {
			return false
		}
	}
	return true
}

// decideLastArc adds the states that use the last undecided arc.
func (w *sweep) decideLastArc() {
	a := w.pop()
	family := int(w.family[a.from])
	finishesFamily := a.from == w.first[family]
	earliest, latest := w.canonicalEnds(a.from, a.to)
	cost := w.cost(a)
	cutoff := w.cutoff()
	for i := range len(w.states) {
		if w.nodeOf(i, family) != a.to {
			continue
		}
		// The arc would end where the state starts.
		child := w.states[i]
		if child.left < earliest || child.left > latest {
			continue
		}
		if child.packingLeft < a.earliest || child.packingLeft > a.latest {
			continue
		}
		child.packingLeft -= a.length
		child.cost += cost
		if w.bound(child) > cutoff {
			continue
		}
		child.left -= w.length(a.from, a.to)
		child.pathLeft -= int32(w.paths.length(a.from, a.to))
		child.batches++
		child.history = w.histories.Add(child.history, int(a.from))

		// The child takes the place of a parent that cannot do without the arc.
		at := i
		if finishesFamily || w.bound(w.states[i]) > cutoff {
			w.states[i] = child
		} else {
			at = len(w.states)
			w.states = append(w.states, child)
			w.rows = append(w.rows, w.row(i)...)
		}
		w.row(at)[family] = uint16(a.from)
	}
}

// crowded reports whether the states have nearly doubled since they were last thinned out.
func (w *sweep) crowded() bool { return len(w.states) > w.thinned*7/4+16 }

// thinOut drops states by their bounds, and tries the dearer rules if many are left.
func (w *sweep) thinOut() error {
	if err := w.dropByBothBounds(); err != nil {
		return err
	}
	if !w.crowded() {
		return nil
	}
	if err := w.improveMultipliers(); err != nil {
		return err
	}
	w.thinnings++
	if w.beam != nil || w.thinnings%dominanceEvery == 0 {
		if err := w.dropDominated(); err != nil {
			return err
		}
	}
	if w.beam != nil {
		w.narrow()
	}
	w.counts.Add(int64(len(w.states)))
	w.markThinned()
	return nil
}

// narrow keeps the states with the lowest bounds, as many as the beam is wide.
func (w *sweep) narrow() {
	w.beam.Open()
	w.beam.Choose(len(w.states), func(i int) int64 { return w.states[i].lowerBound })
	w.keep(func(i int) bool { return w.beam.Keeps(w.states[i].lowerBound) })
}

func (w *sweep) markThinned() {
	w.thinned = len(w.states)
	w.compact()
}

// dropByBothBounds removes the states that either bound rules out.
func (w *sweep) dropByBothBounds() error {
	cutoff := w.cutoff()
	shortest := w.shortestPaths()
	w.keep(func(i int) bool {
		p := &w.states[i]
		remaining := w.sum(i, shortest) - w.paths.multipliers.integral(int64(p.pathLeft))
		pathBound := int64(p.batches)*unit + remaining
		p.lowerBound = max(p.lowerBound, pathBound, w.bound(*p))
		return p.lowerBound <= cutoff
	})
	return w.spend(len(w.rows) + 4*(len(w.arcs)+len(shortest)))
}

// shortestPaths returns the cost of the path bound's shortest path to each node over
// the undecided arcs, or less.
func (w *sweep) shortestPaths() []int64 {
	shortest := make([]int64, w.nodeCount())
	fill(shortest, unreachable)
	for _, v := range w.first {
		shortest[v] = 0
	}
	for _, a := range w.arcs {
		shortest[a.to] = min(shortest[a.to], shortest[a.from]+w.paths.cost(a.from, a.to))
	}
	// An unreachable node gets a cost that is too high, but can be summed.
	tooHigh := w.cutoff() - w.paths.bound + 1
	for v, least := range w.paths.prefix {
		shortest[v] = min(shortest[v], least+tooHigh)
	}
	return shortest
}

// solveAndPrune solves the packing for the sweep's multipliers, and removes the states
// that they rule out.
func (w *sweep) solveAndPrune() error {
	w.solve(w.multipliers)
	if err := w.spend(3 * w.effort()); err != nil {
		return err
	}
	return w.dropByPackingBound()
}

// dropByPackingBound removes the states that the multipliers in the tables rule out.
func (w *sweep) dropByPackingBound() error {
	origin := w.origin()
	w.keep(func(i int) bool { return w.revalue(i, origin) })
	return w.spend(len(w.rows))
}

// origin sums the multipliers of the families' first nodes.
func (w *sweep) origin() int64 {
	var sum int64
	for _, v := range w.first {
		sum += w.mu[v]
	}
	return sum
}

// stateCost is state.cost at the multipliers in the tables.
func (w *sweep) stateCost(i int, origin int64) int64 {
	return int64(w.states[i].batches)*unit + w.sum(i, w.mu) - origin
}

// revalue updates a state's cost and bound to the multipliers in the tables, and
// reports whether it may still beat the best schedule.
func (w *sweep) revalue(i int, origin int64) bool {
	p := &w.states[i]
	p.cost = w.stateCost(i, origin)
	p.lowerBound = max(p.lowerBound, w.bound(*p))
	return p.lowerBound <= w.cutoff()
}
