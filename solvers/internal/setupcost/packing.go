package setupcost

import (
	"iter"
	"math/bits"
	"slices"
)

// packing gives the second lower bound. It keeps the machine exact and forgets
// that a family's batches must join up: any arcs will do that run back to back
// in arc order, each ending in its window. In return every node has a potential,
// and an arc costs 1 + potential[from] − potential[to]. Along a true path these
// cancel, so for any potentials
//
//	batches ≥ Σ over families of (potential[end] − potential[first]) + cheapest packing.
//
// The cheapest packing is a knapsack recursion over arcs and time.
type packing struct {
	arcs      []arc
	potential []int64
	// grain is the number of low bits that are 0 in every cost. The tables
	// leave them out.
	grain int
	// cheapest[t] is the least cost of arcs that fill [0, t].
	cheapest []int32
	// undo holds, arc by arc, what cheapest was in the arc's window before it.
	undo []int32
}

const (
	// In the tables, the costs of all arcs add up to less than tableLimit in
	// size. Entries that no packing reaches start at twice that.
	tableLimit = 1 << 29
	// maxPotential and maxArcs keep the grain below a whole batch.
	maxPotential = 1 << 37
	maxArcs      = 1 << 17
	// maxCells keeps a solve to some hundredths of a second.
	maxCells = 1 << 25
)

func (p *packing) cost(a arc) int64 { return unit + p.potential[a.from] - p.potential[a.to] }

func (p *packing) tableCost(a arc) int32 { return int32(p.cost(a) >> (p.grain & 63)) }

// filling is the least cost of arcs that fill [0, end].
func (p *packing) filling(end int32) int64 {
	if cost := p.cheapest[end]; cost < tableLimit {
		return int64(cost) << (p.grain & 63)
	}
	return unreachable
}

// cells is the size of undo after a solve.
func (p *packing) cells() int {
	cells := 0
	for _, a := range p.arcs {
		cells += a.window()
	}
	return cells
}

// effort is the work of one solve.
func (p *packing) effort() int {
	return (p.cells()+len(p.cheapest))/4 + 32*len(p.arcs) + 4*len(p.potential)
}

// solve fills the tables for potentials that are given in batches.
func (p *packing) solve(potentials []float64) {
	for v, x := range potentials {
		p.potential[v] = int64(max(-maxPotential, min(x*unit, maxPotential)))
	}
	var total int64
	for _, a := range p.arcs {
		total += max(p.cost(a), -p.cost(a))
	}
	// Rounding adds at most one grain to each arc, for which half is left.
	p.grain = bits.Len64(uint64(total) / (tableLimit / 2))
	for v := range p.potential {
		p.potential[v] &= -1 << p.grain
	}
	fill(p.cheapest, 2*tableLimit)
	p.cheapest[0] = 0
	p.undo = p.undo[:p.cells()]
	undo := p.undo
	for _, a := range p.arcs {
		relax(p.cheapest[a.earliest:a.latest+1], undo, p.cheapest[a.earliest-a.length:], p.tableCost(a))
		undo = undo[a.window():]
	}
}

// pop removes the last arc, and leaves the tables as if it had never been there.
func (p *packing) pop() arc {
	a := p.arcs[len(p.arcs)-1]
	at := len(p.undo) - a.window()
	copy(p.cheapest[a.earliest:], p.undo[at:])
	p.arcs, p.undo = p.arcs[:len(p.arcs)-1], p.undo[:at]
	return a
}

// addImbalance adds, for each node, the arcs that leave it less those that enter
// it in the cheapest packing of [0, end].
func (p *packing) addImbalance(imbalance []float64, end int32) {
	cost, at := p.cheapest[end], len(p.undo)
	for _, a := range slices.Backward(p.arcs) {
		at -= a.window()
		if a.earliest <= end && end <= a.latest && p.undo[at+int(end-a.earliest)] != cost {
			cost -= p.tableCost(a)
			end -= a.length
			imbalance[a.from]++
			imbalance[a.to]--
		}
	}
}

// budget says that a packing of [0, end] may cost that much.
type budget struct {
	end  int32
	cost int64
}

// trim narrows each window to the ends that some packing within a budget uses.
// The tables need a solve afterwards.
func (p *packing) trim(budgets iter.Seq[budget]) {
	// The same recursion runs from the other end: debt[horizon−t] is the least
	// cost of arcs after t, less their budget.
	horizon := int32(len(p.cheapest) - 1)
	debt := make([]int32, len(p.cheapest))
	fill(debt, 2*tableLimit)
	for b := range budgets {
		// Every packing is within tableLimit, and none within its negative.
		allowed := int32(max(-tableLimit, min(b.cost>>p.grain, tableLimit)))
		debt[horizon-b.end] = min(debt[horizon-b.end], -allowed)
	}
	arcs := p.arcs
	for len(p.arcs) > 0 {
		a := p.pop()
		cost := p.tableCost(a)
		useless := func(end int32) bool {
			return int64(debt[horizon-end])+int64(cost)+int64(p.cheapest[end-a.length]) > 0
		}
		for a.window() > 0 && useless(a.earliest) {
			a.earliest++
		}
		for a.window() > 0 && useless(a.latest) {
			a.latest--
		}
		arcs[len(p.arcs)] = a
		from, spare := horizon-a.latest, p.undo[len(p.undo):cap(p.undo)]
		relax(debt[from+a.length:][:a.window()], spare, debt[from:], cost)
	}
	p.arcs = slices.DeleteFunc(arcs, func(a arc) bool { return a.window() == 0 })
}

func fill[T int32 | int64](values []T, value T) {
	for i := range values {
		values[i] = value
	}
}
