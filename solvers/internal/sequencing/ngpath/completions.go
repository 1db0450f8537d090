package ngpath

import (
	"cmp"
	"slices"

	"github.com/schedbench/schedbench/solvers/internal/sequencing/jobset"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/space"
)

// completions are the labels of a sweep, as ways to finish the paths of the other side.
type completions struct {
	// byNode lists them by rising cost.
	byNode [][]completion
}

type completion struct {
	// latest is the last time, on the other side's clock, at which a path can take it up.
	latest, cost int64
	// latestSoFar is the greatest latest in the list up to here.
	latestSoFar int64
	memory      memory
}

// completionSteps is the work of sorting a label into its list.
const completionSteps = 200

func (w *sweep) completions() *completions {
	c := &completions{byNode: make([][]completion, len(w.side.arcs))}
	for _, l := range w.labels {
		c.byNode[l.node] = append(c.byNode[l.node], completion{latest: -l.time, cost: l.cost, memory: l.memory})
	}
	for _, list := range c.byNode {
		slices.SortFunc(list, func(a, b completion) int {
			return cmp.Or(cmp.Compare(a.cost, b.cost), cmp.Compare(b.latest, a.latest), cmp.Compare(a.memory, b.memory))
		})
		latest := int64(-space.Never)
		for k := range list {
			latest = max(latest, list[k].latest)
			list[k].latestSoFar = latest
		}
	}
	w.proof.Charge(completionSteps * int64(len(w.labels)))
	return c
}

// least is the cost of the cheapest completion from a node at a time that avoids some of
// its neighbours, or Never. It includes the node's own multiplier.
func (c *completions) least(node int, time int64, done memory) (cost int64, steps int) {
	list := c.byNode[node]
	first := 0
	for last := len(list); first < last; steps += 4 {
		middle := (first + last) / 2
		if list[middle].latestSoFar < time {
			first = middle + 1
		} else {
			last = middle
		}
	}
	for k := first; k < len(list); k++ {
		if list[k].memory&done == 0 && list[k].latest >= time {
			return list[k].cost, steps + 2*(k-first)
		}
	}
	return space.Never, steps + 2*(len(list)-first)
}

// relaxation implements space.Relaxation with the completions of a backward sweep.
type relaxation struct {
	*completions
	neighbours  [][]int
	ticks       int64
	multipliers jobset.Sums
	// successors is about the number of jobs that can come next.
	successors int
}

// NewBound implements space.Relaxation.
func (r *relaxation) NewBound() space.Bound { return &bound{relaxation: r} }

type bound struct {
	*relaxation
	left jobset.Wide
	// sum is that of the multipliers of the jobs left.
	sum int64
}

func (b *bound) Enter(left jobset.Wide) (steps int) {
	b.left = left
	b.sum = b.multipliers.Of(left)
	return 2*len(b.multipliers) + afterSteps*min(left.Count(), b.successors)
}

// afterSteps is about the work of After.
const afterSteps = 50

func (b *bound) After(j int, end int64) int64 {
	var done memory
	for place, k := range b.neighbours[j] {
		if !b.left.Has(k) {
			done |= 1 << place
		}
	}
	cost, _ := b.least(j, end*b.ticks, done)
	if cost == space.Never {
		return space.Never
	}
	return b.sum + cost
}
