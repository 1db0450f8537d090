package setupcost

import (
	"iter"
	"slices"
)

// Trimming is reduced-cost fixing on the packing bound. A better schedule that ends
// in a state begins with a packing of the time that the state has left, and that
// packing costs at most the cutoff less the state's own cost: its budget. So an arc
// need not end at a time at which no packing within a budget has it end. The least
// such packing is the cheapest way up to the arc, which the recursion has, plus the
// cheapest way on from it, which the same recursion gives when run backwards.

// budget says that a packing of [0, end] may cost that much.
type budget struct {
	end  int32
	cost int64
}

// trimArcs removes the arcs and ends that no state can use within the cutoff. It
// leaves the tables prepared, but not filled.
func (w *sweep) trimArcs() error {
	if err := w.solveAndPrune(); err != nil {
		return err
	}
	w.trimWindows(w.budgets)
	w.dropDisconnectedArcs()
	w.prepare()
	return w.spend(4*w.effort() + len(w.rows))
}

// budgets yields that of each state.
func (w *sweep) budgets(yield func(budget) bool) {
	for _, p := range w.states {
		if !yield(budget{end: p.packingLeft, cost: w.cutoff() - p.cost}) {
			return
		}
	}
}

// dropDisconnectedArcs keeps the arcs that lie on a path from their family's first
// node to a node of some state. A completion is made of such paths.
func (w *sweep) dropDisconnectedArcs() {
	reached := w.reachedNodes()
	leadsToState := w.usedNodes(w.nodeCount())
	for _, a := range slices.Backward(w.arcs) {
		if leadsToState[a.to] {
			leadsToState[a.from] = true
		}
	}
	w.arcs = slices.DeleteFunc(w.arcs, func(a arc) bool { return !reached[a.from] || !leadsToState[a.to] })
}

// reachedNodes marks those to which the arcs lead from their family's first node.
func (w *sweep) reachedNodes() []bool {
	reached := make([]bool, w.nodeCount())
	for _, v := range w.first {
		reached[v] = true
	}
	for _, a := range w.arcs {
		if reached[a.from] {
			reached[a.to] = true
		}
	}
	return reached
}

// trimWindows narrows each window to the ends that some packing within a budget
// uses. It follows a solve, and the tables need another afterwards.
func (p *packing) trimWindows(budgets iter.Seq[budget]) {
	p.prepareMirror(budgets)
	arcs := p.arcs
	// The mirror meets the arcs from last to first. When it comes to one, it holds
	// the arcs after it, and pop leaves those before it in cheapest.
	p.mirror.run(p.costs, func(i int32, _, onwards []int32) {
		a := p.pop()
		cost := int64(p.costs[i])
		latest := a.latest
		overBudget := func(end int32) bool {
			before := int64(p.cheapest[end-a.length])
			after := int64(onwards[latest-end])
			return before+cost+after > 0
		}
		for a.window() > 0 && overBudget(a.earliest) {
			a.earliest++
		}
		for a.window() > 0 && overBudget(a.latest) {
			a.latest--
		}
		arcs[len(p.arcs)] = a
	})
	p.arcs = slices.DeleteFunc(arcs, func(a arc) bool { return a.window() == 0 })
}

// prepareMirror sets up the recursion with time, arcs and costs reversed. Its entry
// for lastTime−t will be the least cost of arcs from t to the end of a budget,
// less that budget.
func (p *packing) prepareMirror(budgets iter.Seq[budget]) {
	mirrored := make([]arc, 0, len(p.arcs))
	for _, a := range slices.Backward(p.arcs) {
		m := a
		m.earliest = p.lastTime - (a.latest - a.length)
		m.latest = p.lastTime - (a.earliest - a.length)
		mirrored = append(mirrored, m)
	}
	slices.Reverse(p.costs)
	// Backwards, an arc has passed the nodes from its start on.
	passed := func(a arc, v node) bool { return v >= a.from }
	p.mirror.plan(mirrored, p.layout(passed))

	onwards := p.mirror.entries[:len(p.cheapest)]
	fill(onwards, noPacking)
	for b := range budgets {
		// Every packing is within tableLimit, and none within its negative.
		allowed := int32(max(-tableLimit, min(b.cost>>p.grain, tableLimit)))
		at := p.lastTime - b.end
		onwards[at] = min(onwards[at], -allowed)
	}
}
