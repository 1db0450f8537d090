package tour

import (
	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/solvers/internal/core"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/jobset"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/proof"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/shop"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/space"
)

// none stands for no stop.
const none = -1

// arc runs the head right after the tail.
type arc struct{ tail, head int }

// graph has a stop for each job, and then the depot: the start as a tail, and the end as a head.
type graph struct {
	shop         *shop.Shop
	stops, depot int
	scale        proof.Scale
	// cost is scaled, and set for the arcs that were ever live.
	cost [][]int64
	// unit divides the cost of every order.
	unit int64
	// heads lists the live arcs out of each stop.
	heads [][]int
	// before and after are transitive, and empty for the depot.
	before, after []jobset.Wide
	// links are the precedences that no others imply.
	links []arc
}

func newGraph(s *shop.Shop, cutoff int64, scale proof.Scale) *graph {
	stops := len(s.Jobs) + 1
	g := &graph{shop: s, stops: stops, depot: stops - 1, scale: scale, cost: square[int64](stops), heads: make([][]int, stops)}
	for range stops {
		g.before = append(g.before, g.newSet())
		g.after = append(g.after, g.newSet())
	}
	for j, earlier := range space.Predecessors(s) {
		for i := range earlier.Members() {
			g.before[j].Add(i)
			g.after[i].Add(j)
		}
	}
	for i := range stops {
		for j := range stops {
			if g.mayFollow(i, j) {
				g.add(arc{i, j}, cutoff)
			}
		}
	}
	g.unit = max(g.unit, 1)
	return g
}

func (g *graph) add(a arc, cutoff int64) {
	if g.before[a.head].Has(a.tail) {
		g.links = append(g.links, a)
	}
	cost := g.unscaledCost(a)
	if cost >= cutoff {
		return
	}
	g.heads[a.tail] = append(g.heads[a.tail], a.head)
	g.cost[a.tail][a.head] = g.scale.Up(cost)
	g.unit = core.GCD(g.unit, cost)
}

func (g *graph) mayFollow(i, j int) bool {
	switch {
	case i == j:
		return false
	case i == g.depot:
		return g.before[j].Count() == 0
	case j == g.depot:
		return g.after[i].Count() == 0
	}
	return !g.before[i].Has(j) && !g.after[i].Meets(g.before[j])
}

func (g *graph) unscaledCost(a arc) int64 {
	s, last := g.shop, a.tail
	if last == g.depot {
		last = shop.First
	}
	switch {
	case a.head == g.depot:
		return s.Closing(last, 0)
	case s.Objective == problems.KindMakespan:
		return s.End(last, a.head, 0)
	}
	return s.SetupCost(last, a.head)
}

// isMostlyOrdered reports whether the precedences decide more than half of the pairs of jobs.
func (g *graph) isMostlyOrdered() bool {
	pairs := 0
	for _, earlier := range g.before {
		pairs += earlier.Count()
	}
	return 4*pairs > g.depot*(g.depot-1)
}

func (g *graph) newSet() jobset.Wide { return jobset.NewWide(g.stops) }

// least is the least cost of an order that a scaled bound allows.
func (g *graph) least(bound int64) int64 {
	return core.MulSat(core.CeilDiv(min(g.scale.Down(bound), problems.MaxValue+1), g.unit), g.unit)
}

// most is the largest scaled bound that leaves room below a cutoff.
func (g *graph) most(cutoff int64) int64 { return g.scale.Up((cutoff - 1) / g.unit * g.unit) }

// order follows each stop's successor from the depot. It lacks jobs if there is a subtour.
func (g *graph) order(next []int) (order []int) {
	seen := g.newSet()
	for j := next[g.depot]; j != g.depot && j != none && !seen.Has(j); j = next[j] {
		seen.Add(j)
		order = append(order, j)
	}
	return order
}

func square[T int64 | bool](side int) [][]T {
	rows := make([][]T, side)
	for i := range rows {
		rows[i] = make([]T, side)
	}
	return rows
}
