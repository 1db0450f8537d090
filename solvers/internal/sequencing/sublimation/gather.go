package sublimation

import (
	"slices"

	"golang.org/x/sys/cpu"

	"github.com/schedbench/schedbench/solvers/internal/core"
)

// A sweep takes its nodes in blocks without an arc inside. It first gathers the offers to
// each, which reads only the states of earlier blocks, and then makes states of them in
// the nodes' order. So the outcome is the same for any number of threads.
const blockNodes = 256

// offer is a state before it meets its rival. The hash is of its set and class.
type offer struct {
	state
	hash   uint64
	parent int32
}

// gatherer is what one thread writes to.
type gatherer struct {
	*sweep
	rows   []demand
	offers []offer
	work   int
	// The next gatherer must not share a cache line with this one.
	_ cpu.CacheLinePad
}

// gathered is a gatherer's offers to one node.
type gathered struct {
	by       *gatherer
	from, to int
}

func (g gathered) offers() []offer { return g.by.offers[g.from:g.to] }

// blockEnd returns the node after the block that begins with first.
func (p *sweep) blockEnd(first int) int {
	most := min(first+blockNodes, len(p.nodes))
	if p.near != nil {
		most = min(most, p.near.epochEnd(first))
	}
	isInside := func(u int32) bool { return int(u) >= first }
	end := first + 1
	for end < most && !slices.ContainsFunc(p.before(end), isInside) {
		end++
	}
	return end
}

// gatherBlock fills p.block for the nodes from first up to end, and returns the number of offers.
func (p *sweep) gatherBlock(first, end int, threads core.Threads) (offers int) {
	if p.near != nil {
		p.work += p.near.moveTo(first)
	}
	for _, g := range p.gatherers {
		g.offers = g.offers[:0]
		g.work = 0
	}
	threads.Each(end-first, func(thread, place int) {
		g := p.gatherers[thread]
		from := len(g.offers)
		g.gather(first + place)
		p.block[place] = gathered{g, from, len(g.offers)}
	})
	for _, g := range p.gatherers {
		offers += len(g.offers)
		p.work += g.work
	}
	return offers
}

// mostAhead is the longest that a state of node u can be to go on to node v.
func (p *sweep) mostAhead(u int32, v int) int64 {
	return p.limit - p.nodes[v].length(p.multipliers) - p.behind[v].toward(p.nodes[u].job)
}

// gather appends the offers to node v that its regrets allow.
func (g *gatherer) gather(v int) {
	before := g.before(v)
	g.work += 20 + 12*len(before)
	least := unreachable
	for _, u := range before {
		if g.least[u] <= g.mostAhead(u, v) {
			least = min(least, g.least[u])
		}
	}
	if least == unreachable {
		return
	}

	length := g.nodes[v].length(g.multipliers)
	// A state that was this long before the node has no slack.
	tight := g.limit - length - g.behind[v].best
	highest := g.slackLevel(tight - least)
	g.demands(v, highest, g.rows)
	g.work += 4*g.n + 3*highest*g.words

	own := wordOf(g.jobOf(v), 0)
	for _, u := range before {
		mostAhead := g.mostAhead(u, v)
		if g.least[u] > mostAhead {
			continue
		}
		first, end := g.first[u], g.first[u+1]
		g.work += 12 * int(end-first)
		for x := first; x < end; x++ {
			state := &g.states[x-g.live]
			if state.length > mostAhead || state.barred&own != 0 {
				continue
			}
			if meets(g.set(x), g.rows[g.slackLevel(tight-state.length)*g.words:]) {
				g.consider(v, x, state.length+length)
			}
		}
	}
}

// consider offers node v a state of that length, unless it lacks neighbours.
func (g *gatherer) consider(v int, parent int32, length int64) {
	set := g.set(parent)
	o := offer{state: state{length: length}, parent: parent}
	if g.near != nil {
		next, work, ok := g.near.admit(v, set[0], length, g.limit)
		g.work += work
		if !ok {
			return
		}
		o.barred = ^next
	}
	o.hash = hashOf(1<<40, uint64(g.class[v]))
	for i, word := range set {
		o.hash = hashOf(o.hash, word|wordOf(g.jobOf(v), i))
	}
	g.offers = append(g.offers, o)
}
