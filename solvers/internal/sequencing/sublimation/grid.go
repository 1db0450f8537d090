package sublimation

import (
	"cmp"
	"slices"

	"github.com/schedbench/schedbench/solvers/internal/core"
)

// grid is the first relaxation, for shops without setups. It has a node for each
// job and end, and needs no arcs, so a pass takes O(1) a node.
//
// The nodes that end together form two runs, and a node may follow a prefix of
// each: the jobs that no swap with it is sure to improve on. Slack jobs are on
// time, and stand in the order that early jobs keep. With earliness weights they
// must also stay on time after any next job. The other, tight jobs stand in Smith's
// order, which binds a next job that is deep: tardy even after a swap. After them come
// a wait and the instant jobs.
type grid struct {
	*model
	// nodes begins with noCell and sourceCell, and ends with the sink.
	nodes []cell
	// least is the length of the shortest path to a node or one before it in its run.
	least []int64
	// rest is the length of the shortest path from the end of a node to the sink.
	rest []int64
}

const (
	// noCell ends an empty prefix.
	noCell = iota
	sourceCell
	firstCell
)

// prefixes has the last node of a prefix of each run.
type prefixes struct{ slack, tight int32 }

// cell is a node of a grid.
type cell struct {
	cost int64
	// prefixes is what the node may follow.
	prefixes
	end int32
	job uint16
	// opens marks the first node of a run.
	opens bool
}

// cellBytes has a node, its two lengths, and its entry while arcs are spelled out.
const cellBytes = 24 + 2*8 + 16

func (g *grid) size() int { return len(g.nodes) }

func (g *grid) forward(multipliers []int64) int64 {
	nodes := g.nodes
	least := g.least[:len(nodes)]
	least[noCell] = 2 * unreachable
	least[sourceCell] = 0
	var leastInRun int64
	for k := firstCell; k < len(nodes); k++ {
		c := &nodes[k]
		if c.opens {
			leastInRun = 2 * unreachable
		}
		length := min(least[c.slack], least[c.tight]) + c.cost - multipliers[c.job]
		leastInRun = min(leastInRun, length)
		least[k] = leastInRun
	}
	return least[len(nodes)-1]
}

// into is the length of the shortest path up to the end of a node.
func (g *grid) into(c *cell, multipliers []int64) int64 {
	return min(g.least[c.slack], g.least[c.tight]) + c.cost - multipliers[c.job]
}

func (g *grid) path(visits []visit) []visit {
	for k := int32(len(g.nodes) - 1); k >= firstCell; {
		c := &g.nodes[k]
		if int(c.job) < g.n {
			visits = append(visits, visit{int(c.job), int(c.end)})
		}
		k = c.tight
		if g.least[c.slack] < g.least[k] {
			k = c.slack
		}
		// Find the node of the prefix that set its least length.
		for k >= firstCell && !g.nodes[k].opens && g.least[k-1] == g.least[k] {
			k--
		}
	}
	return visits
}

// backward fills rest, which is unreachable for a node on no path within the limit.
// Until it comes to a node, rest is that of the prefix that ends there.
func (g *grid) backward(multipliers []int64, limit int64) {
	nodes := g.nodes
	rest := g.rest[:len(nodes)]
	for k := range rest {
		rest[k] = unreachable
	}
	rest[len(nodes)-1] = 0
	restInRun := unreachable
	for k := len(nodes) - 1; k >= firstCell; k-- {
		c := &nodes[k]
		restInRun = min(restInRun, rest[k])
		rest[k] = unreachable
		if restInRun < unreachable && g.into(c, multipliers) <= limit-restInRun {
			rest[k] = restInRun
			fromStart := restInRun + c.cost - multipliers[c.job]
			rest[c.slack] = min(rest[c.slack], fromStart)
			rest[c.tight] = min(rest[c.tight], fromStart)
		}
		if c.opens {
			restInRun = unreachable
		}
	}
}

func (g *grid) reduce(multipliers []int64, limit int64) {
	g.backward(multipliers, limit)
	// Once read, rest becomes the new end of the prefix that ended at a node.
	moved := g.rest
	moved[noCell] = noCell
	moved[sourceCell] = sourceCell
	kept := firstCell
	lastInRun := noCell
	for k := firstCell; k < len(g.nodes); k++ {
		c := g.nodes[k]
		if c.opens {
			lastInRun = noCell
		}
		if g.rest[k] < unreachable {
			c.slack = int32(moved[c.slack])
			c.tight = int32(moved[c.tight])
			c.opens = lastInRun == noCell
			g.nodes[kept] = c
			lastInRun = kept
			kept++
		}
		moved[k] = int64(lastInRun)
	}
	g.nodes = g.nodes[:kept]
}

// arrival is a node of a network in the making, with the shortest path to it.
type arrival struct {
	length    int64
	node, job int32
}

func byLength(a, b arrival) int {
	return cmp.Or(cmp.Compare(a.length, b.length), int(a.node-b.node))
}

// network spells out the arcs that a path within the limit can use and that
// pass the dominance rules in full.
func (g *grid) network(multipliers []int64, limit int64, meter *core.Meter) (*network, error) {
	g.forward(multipliers)
	g.backward(multipliers, limit)
	w := newNetwork(g.model)
	// For t < sorted, arrivals[first[t]:first[t+1]] ends at t, the shortest first.
	arrivals := []arrival{{job: int32(g.n)}}
	first := make([]int32, g.horizon+2)
	sorted := 0
	for k := firstCell; k < len(g.nodes); k++ {
		c := &g.nodes[k]
		j, end := int(c.job), int(c.end)
		isSink := k == len(g.nodes)-1
		for ; sorted < end || isSink && sorted == end; sorted++ {
			first[sorted+1] = int32(len(arrivals))
			slices.SortFunc(arrivals[first[sorted]:], byLength)
		}
		if g.rest[k] >= unreachable {
			continue
		}

		start := end
		if j < g.n {
			start -= g.time[j]
		} else if !isSink {
			start--
		}
		length := c.cost - multipliers[j]
		candidates := arrivals[first[start]:]
		if start < sorted {
			candidates = arrivals[first[start]:first[start+1]]
		} else {
			// An instant job follows those that have ended so far at its own time.
			slices.SortFunc(candidates, byLength)
		}
		least := unreachable
		for _, a := range candidates {
			if a.length+length > limit-g.rest[k] {
				break
			}
			if isSink || g.mayJoin(int(a.job), j, start) {
				w.from = append(w.from, a.node)
				least = min(least, a.length)
			}
		}
		if err := meter.Spend(28 * len(candidates)); err != nil {
			return nil, err
		}
		if err := meter.Fits(w.bytes()+int64(cap(g.nodes))*cellBytes, 1); err != nil {
			return nil, err
		}
		if least < unreachable || isSink {
			v := w.add(j, end, c.cost)
			arrivals = append(arrivals, arrival{length: least + length, node: v, job: int32(j)})
		}
	}
	return w, nil
}
