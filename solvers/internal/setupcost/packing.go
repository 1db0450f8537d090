package setupcost

import (
	"math/bits"
	"slices"

	"github.com/schedbench/schedbench/solvers/internal/core"
)

// The packing bound keeps the machine exact, and relaxes the constraint that a
// family's batches join up. A packing of [0, t] is any row of arcs that fill it back
// to back in arc order, each ending in its window. Every node v has a multiplier
// μ(v), and an arc costs 1 + μ(from) − μ(to). The batches of a canonical schedule are
// a packing, and along each family's path the multipliers cancel. So for any multipliers
//
//	batches ≥ Σ over families of (μ(last node) − μ(first node)) + cheapest packing of [0, t].
//
// The same holds for the jobs that a partial schedule has left, with t their length
// and its nodes in place of the last ones. One run of a knapsack recursion
// (recursion.go) gives the cheapest packing for every t, and so bounds every state.
//
// This is stronger than the path bound, since it sees that whole batches cannot fill the
// time before every deadline exactly.

const (
	// In the tables, the costs of all arcs add up to less than tableLimit in
	// size. Entries that no packing reaches start at noPacking, and so stay above it.
	tableLimit = 1 << 29
	noPacking  = 2 * tableLimit
	// maxMultiplier and maxArcs keep the grain below a whole batch.
	maxMultiplier = 1 << 37
	maxArcs       = 1 << 17
	// maxCells keeps a solve to some hundredths of a second.
	maxCells = 1 << 25
)

// packing computes the packing bound for a list of arcs in arc order.
type packing struct {
	arcs []arc
	*tables
}

// tables is the work space of a packing. Sweeps that run in turn share one.
type tables struct {
	recursion
	// mu holds the multipliers as the bound uses them: in integers, rounded to the grain.
	mu []int64
	// grain is the number of low bits that are 0 in every cost. The tables
	// leave them out.
	grain int
	// costs has those of the arcs, without the grain.
	costs []int32
	// cheapest, the main table, has at t the least cost of a packing of [0, t].
	cheapest []int32
	// undo holds, arc by arc, what cheapest was in the arc's window before it.
	undo []int32
	// mirror is the recursion from the other end.
	mirror recursion
	// nodeFamily has the family of each node.
	nodeFamily []int32
	// lastTime is that of cheapest.
	lastTime int32
	// sideRoom is the memory up to which a recursion may use side tables.
	sideRoom int64
}

func newTables(nodeFamily []int32, lastTime int32, sideRoom int64) *tables {
	return &tables{nodeFamily: nodeFamily, lastTime: lastTime, sideRoom: sideRoom, mu: make([]int64, len(nodeFamily))}
}

// sibling returns empty tables for the same instance.
func (t *tables) sibling() *tables { return newTables(t.nodeFamily, t.lastTime, t.sideRoom) }

func (t *tables) tableBytes() int64 { return t.bytes() + t.mirror.bytes() + int64(4*cap(t.undo)) }

func (p *packing) cost(a arc) int64 { return unit + p.mu[a.from] - p.mu[a.to] }

// cheapestPacking is the least cost of a packing of [0, end].
func (p *packing) cheapestPacking(end int32) int64 {
	if cost := p.cheapest[end]; cost < tableLimit {
		return int64(cost) << (p.grain & 63) // the mask spares a check of the shift
	}
	return unreachable
}

// cells is the size of all windows, and so of undo after a solve.
func (p *packing) cells() int {
	cells := 0
	for _, a := range p.arcs {
		cells += a.window()
	}
	return cells
}

// effort is the work of evaluate. A solve takes about three times as much.
func (p *packing) effort() int {
	return p.recursion.effort() + len(p.cheapest)/8 + 8*len(p.arcs) + 4*len(p.mu)
}

// prepare fits the tables to the arcs. It does not fill them.
func (p *packing) prepare() {
	// Once an arc has run, its family is past the nodes before the arc's end.
	passed := func(a arc, v node) bool { return v < a.to }
	p.plan(p.arcs, p.layout(passed))
	p.cheapest = p.entries[:p.lastTime+1]
}

// layout lets an arc exclude the nodes of its own family that it has passed.
func (p *packing) layout(passed func(a arc, v node) bool) layout {
	return layout{
		nodes: len(p.nodeFamily),
		times: int(p.lastTime) + 1,
		room:  p.sideRoom,
		excludes: func(a arc, v node) bool {
			return p.nodeFamily[v] == p.nodeFamily[a.to] && passed(a, v)
		},
	}
}

// evaluate fills prepared tables for multipliers that are given in batches. It
// keeps no record, so no arc can be popped afterwards.
func (p *packing) evaluate(multipliers []float64) {
	p.reset(multipliers)
	p.run(p.costs, nil)
}

// solve prepares and fills the tables, and records what pop needs.
func (p *packing) solve(multipliers []float64) {
	p.prepare()
	p.reset(multipliers)
	p.undo = slices.Grow(p.undo[:0], p.cells())
	p.run(p.costs, func(_ int32, ends, _ []int32) { p.undo = append(p.undo, ends...) })
}

// reset takes the multipliers, and leaves cheapest as it is without arcs. It rounds
// the multipliers and not the costs, so they still cancel exactly along a path.
func (p *packing) reset(multipliers []float64) {
	for v, x := range multipliers {
		p.mu[v] = core.Truncate(max(-maxMultiplier, min(x*unit, maxMultiplier)))
	}
	var totalSize int64
	for _, a := range p.arcs {
		cost := p.cost(a)
		totalSize += max(cost, -cost)
	}
	// Rounding adds at most one grain to each arc, for which half of tableLimit is left.
	p.grain = bits.Len64(uint64(totalSize) / (tableLimit / 2))
	for v := range p.mu {
		p.mu[v] &= -1 << p.grain
	}
	p.costs = p.costs[:0]
	for _, a := range p.arcs {
		p.costs = append(p.costs, int32(p.cost(a)>>(p.grain&63)))
	}
	fill(p.cheapest, noPacking)
	p.cheapest[0] = 0
}

// pop removes the last arc, and leaves cheapest as if it had never been there.
func (p *packing) pop() arc {
	last := len(p.arcs) - 1
	a := p.arcs[last]
	p.arcs = p.arcs[:last]

	saved := len(p.undo) - a.window()
	copy(p.cheapest[a.earliest:], p.undo[saved:])
	p.undo = p.undo[:saved]
	return a
}

// fill sets all values. Copying in doubling blocks is faster than a plain loop.
func fill[T int32 | int64](values []T, value T) {
	if len(values) == 0 {
		return
	}
	values[0] = value
	for done := 1; done < len(values); done *= 2 {
		copy(values[done:], values[:done])
	}
}
