package tour

import (
	"cmp"
	"slices"
)

const (
	// So many arcs are tried before a split, each child for so many pivots (Applegate,
	// Bixby, Chvátal and Cook, 1995). One that was tried often is judged by its past.
	trials, trialPivots, often = 8, 25, 4
)

// fractional lists the arcs that the program's solution uses in part.
func (t *tree) fractional() (columns []*column) {
	for _, c := range t.program.columns {
		if c.Value() > trace && c.Value() < 1-trace && t.isUndecided(c.arc) {
			columns = append(columns, c)
		}
	}
	return columns
}

// isUndecided reports whether both children of a split on an arc would allow fewer arcs.
func (t *tree) isUndecided(a arc) bool { return t.allowed[a.tail][a.head] && len(t.heads[a.tail]) > 1 }

// split replaces the current node by one that takes an arc, which it enters, and one that does not.
func (t *tree) split(fractional []*column) {
	n := t.current
	t.current = nil
	var a arc
	if len(fractional) > 0 {
		a = t.strongest(fractional)
	} else if a = t.anyUndecided(); a.tail == none {
		t.offerOnlyOrder()
		return
	}
	t.open.Push(n.bound, &node{parent: n, arc: a, bound: n.bound})
	t.enter(&node{parent: n, arc: a, taken: true, bound: n.bound})
}

// anyUndecided serves where rounding keeps the bound of a whole solution below the cutoff.
func (t *tree) anyUndecided() arc {
	for i, heads := range t.heads {
		if len(heads) > 1 {
			reduced := t.prices.reduced[i]
			return arc{i, slices.MinFunc(heads, func(j, k int) int { return cmp.Compare(reduced[j], reduced[k]) })}
		}
	}
	return arc{none, none}
}

func (t *tree) offerOnlyOrder() {
	next := make([]int, t.graph.stops)
	for i, heads := range t.heads {
		next[i] = heads[0]
	}
	t.offer(next)
}

// strongest returns the arc whose children promise to gain most.
func (t *tree) strongest(columns []*column) arc {
	lp := t.program
	objective := lp.Objective()
	usual := usualGains(lp.columns)
	promise := func(c *column) float64 {
		gains := usual
		if c.tried > 0 {
			gains = c.gains
		}
		return t.merit(float64(gains[0]*c.Value()), float64(gains[1]*(1-c.Value())))
	}
	slices.SortStableFunc(columns, func(a, b *column) int { return cmp.Compare(promise(b), promise(a)) })
	best, most := columns[0], 0.0
	for _, c := range columns[:min(trials, len(columns))] {
		merit := promise(c)
		if c.tried < often {
			children := lp.Try(c.Column, t.limit(), trialPivots)
			without, with := children[0]-objective, children[1]-objective
			c.learn([2]float64{without / c.Value(), with / (1 - c.Value())})
			merit = t.merit(without, with)
		}
		if merit > most {
			best = c
			most = merit
		}
	}
	return best.arc
}

func (t *tree) merit(without, with float64) float64 {
	return max(without, t.program.noise) * max(with, t.program.noise)
}

// learn keeps the mean gains for each unit by which the arc's value changes.
func (c *column) learn(gains [2]float64) {
	c.tried++
	for k, gain := range gains {
		c.gains[k] += (gain - c.gains[k]) / float64(c.tried)
	}
}

func usualGains(columns []*column) [2]float64 {
	var mean column
	for _, c := range columns {
		if c.tried > 0 {
			mean.learn(c.gains)
		}
	}
	if mean.tried == 0 {
		return [2]float64{1, 1}
	}
	return mean.gains
}
