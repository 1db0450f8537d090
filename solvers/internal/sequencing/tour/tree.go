package tour

import (
	"slices"

	"github.com/schedbench/schedbench/solvers/internal/core"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/proof"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/space"
	"github.com/schedbench/schedbench/solvers/internal/simplex"
)

// node is the orders that keep to its decision and those above it. The root has none.
type node struct {
	parent *node
	arc    arc
	taken  bool
	bound  int64
}

// nodeBytes is the memory of an open node, with its share of those above it.
const nodeBytes = 128

// tree is a branch and cut that can pause after any round of its linear program.
type tree struct {
	*proof.Proof
	graph   *graph
	program *program
	scale   proof.Scale
	// ceiling is the cutoff, unless the proof's is lower.
	ceiling int64

	open core.Heap[*node]
	// current is open too, unless nil, and heads has the live arcs that it allows.
	current *node
	heads   [][]int
	allowed [][]bool
	// stalls counts its rounds that have gained little.
	stalls int
	// milestone is the root's bound when it last gained enough to start that count again.
	milestone int64

	prices *prices
	// root has the best prices for all the live arcs, unless nil. It has killed arcs for the cutoff killedFor.
	root      *prices
	killedFor int64
}

func newTree(p *proof.Proof, ceiling int64, scale proof.Scale) *tree {
	g := newGraph(p.Shop, ceiling, scale)
	t := &tree{
		Proof: p, graph: g, program: newProgram(g, p.Incumbent()), scale: scale, ceiling: ceiling,
		heads: make([][]int, g.stops), allowed: square[bool](g.stops), prices: newPrices(g.stops),
	}
	p.Charge(int64(50 * g.stops * g.stops))
	t.enter(&node{bound: -space.Never})
	return t
}

func (t *tree) cutoff() int64 { return min(t.ceiling, t.Cutoff()) }

func (t *tree) isAtRoot() bool { return t.current != nil && t.current.parent == nil }

func (t *tree) isHopeless(bound int64) bool { return t.graph.least(bound) >= t.cutoff() }

// grow works for about so many steps, or until the open nodes fill the room.
func (t *tree) grow(steps, room int64) error {
	mostOpen := (room - fixedBytes(t.Shop)) / nodeBytes
	for start := t.Work(); !t.Proven() && t.Work()-start <= steps && int64(len(t.open)) <= mostOpen; {
		if t.current == nil && !t.enterBest() {
			t.Raise(t.cutoff())
			return nil
		}
		if err := t.round(); err != nil {
			return err
		}
		t.Raise(t.lower())
	}
	return nil
}

// lower is the least cost of an order in an open node, or the cutoff.
func (t *tree) lower() int64 {
	bound := int64(space.Never)
	if t.current != nil {
		bound = t.current.bound
	}
	if len(t.open) > 0 {
		bound = min(bound, t.open[0].Key)
	}
	if bound >= space.Never {
		return t.cutoff()
	}
	return min(t.graph.least(bound), t.cutoff())
}

// enterBest reports whether there is an open node with hope.
func (t *tree) enterBest() bool {
	if len(t.open) == 0 || t.isHopeless(t.open[0].Key) {
		return false
	}
	best := t.open[0].Value
	t.open.Pop()
	t.enter(best)
	return true
}

// enter confines the arcs to those that a node allows.
func (t *tree) enter(n *node) {
	t.Nodes++
	t.current = n
	t.stalls = 0
	t.milestone = n.bound
	t.killArcs()
	g := t.graph
	next := slices.Repeat([]int{none}, g.stops)
	previous := slices.Clone(next)
	for at := n; at.parent != nil; at = at.parent {
		if at.taken {
			next[at.arc.tail] = at.arc.head
			previous[at.arc.head] = at.arc.tail
		}
	}
	for i, allowed := range t.allowed {
		clear(allowed)
		for _, j := range g.heads[i] {
			allowed[j] = next[i] == j || next[i] == none && previous[j] == none
		}
	}
	for at := n; at.parent != nil; at = at.parent {
		if !at.taken {
			t.allowed[at.arc.tail][at.arc.head] = false
		}
	}
	for i, allowed := range t.allowed {
		t.heads[i] = t.heads[i][:0]
		for _, j := range g.heads[i] {
			if allowed[j] {
				t.heads[i] = append(t.heads[i], j)
			}
		}
		t.program.Steps += 20 + 5*len(g.heads[i])
	}
	for _, c := range t.program.columns {
		upper := 0.0
		if t.allowed[c.tail][c.head] {
			upper = 1
		}
		t.program.Confine(c.Column, 0, upper)
	}
}

// killArcs removes the arcs with which the root's bound reaches the cutoff.
func (t *tree) killArcs() {
	if t.root == nil || t.killedFor == t.cutoff() {
		return
	}
	t.killedFor = t.cutoff()
	slack := t.graph.most(t.cutoff()) - t.root.bound
	for i, reduced := range t.root.reduced {
		t.graph.heads[i] = slices.DeleteFunc(t.graph.heads[i], func(j int) bool { return reduced[j] > slack })
	}
}

const (
	// A round stalls if it closes less than this part of the gap. A node is split after
	// so many of those, and the root after more in a row.
	littleGain             = 100
	nodeStalls, rootStalls = 2, 40
	// mostStalls ends the rounds of a node even if arcs are missing.
	mostStalls = 200
)

// round solves the program of the current node, and then closes the node, adds to the
// program or splits the node.
func (t *tree) round() error {
	n, lp := t.current, t.program
	outcome, err := t.solve()
	if err != nil {
		return err
	}
	t.bound()
	if outcome == simplex.Optimal {
		t.offerSolution()
	}
	if n.bound >= space.Never || t.isHopeless(n.bound) {
		t.current = nil
		return nil
	}
	patience := nodeStalls
	if t.isAtRoot() {
		patience = rootStalls
	}
	fractional := t.fractional()
	wantsCuts := t.stalls < patience || len(fractional) == 0
	grown := t.stalls < mostStalls && lp.addArcs(t.prices, t.heads)
	if !grown && t.stalls < mostStalls && wantsCuts && outcome == simplex.Optimal {
		lp.tidy()
		grown = lp.addCuts(t.isAtRoot())
	}
	if !grown {
		t.split(fractional)
	}
	return nil
}

// limit is an objective of the program at which the bound should reach the cutoff.
func (t *tree) limit() float64 {
	allNoise := float64(t.program.noise * float64(2*t.graph.stops))
	return float64(float64(t.graph.most(t.cutoff()))/one) + allNoise
}

// solve gives up on a program that cycles.
func (t *tree) solve() (outcome simplex.Outcome, err error) {
	const pivots = 50
	for range 2 * t.graph.stops {
		outcome = t.program.Solve(t.limit(), pivots)
		err = t.Spend(t.program.Steps)
		t.program.Steps = 0
		if err != nil || outcome != simplex.Unfinished {
			break
		}
	}
	return outcome, err
}

// bound raises that of the current node by the program's prices.
func (t *tree) bound() {
	n := t.current
	t.program.readPrices(t.prices)
	t.program.Steps += t.prices.settle(t.graph, t.heads)
	bound := t.prices.bound
	little := (t.graph.most(t.cutoff()) - bound) / littleGain
	switch {
	case t.isAtRoot() && bound-t.milestone > max(little, 0):
		t.stalls = 0
		t.milestone = bound
	case t.isAtRoot() || bound-n.bound <= little:
		t.stalls++
	}
	if bound <= n.bound {
		return
	}
	n.bound = bound
	if t.isAtRoot() && bound < space.Never {
		t.root = t.prices.clone()
		t.killedFor = 0
		t.program.Steps += 4 * t.graph.stops * t.graph.stops
	}
}

// offerSolution offers the program's solution, rounded, in case that is an order.
func (t *tree) offerSolution() {
	next := slices.Repeat([]int{none}, t.graph.stops)
	for _, c := range t.program.columns {
		if c.Value() > 0.5 {
			next[c.tail] = c.head
		}
	}
	t.offer(next)
}

func (t *tree) offer(next []int) {
	if order := t.graph.order(next); len(order) == len(t.Shop.Jobs) {
		t.Offer(order)
	}
}
