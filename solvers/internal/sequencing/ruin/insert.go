package ruin

import (
	"math"
	"math/rand/v2"
	"sort"
)

// inserter finds where a block of nodes costs least.
type inserter struct {
	rand *rand.Rand
	// blinkGap is twice the mean number of cuts between two that are passed over, and
	// untilBlink counts down to the next.
	blinkGap, untilBlink int
	// haste prices the delay of the next job. It favours cuts that leave room for others.
	haste  float64
	offers []offer
}

// offer is a cut at which the block has been priced up to the job after it.
type offer struct {
	cut int
	// end is that job's, and estimate the price with a tangent for the rest.
	end            int64
	head, estimate float64
}

// cheapest returns the best cut from first to last that costs less than limit, or 0.
func (in *inserter) cheapest(l *line, block []int, first, last int, limit float64) int {
	s := l.slots
	into, from := l.into[block[0]], l.from[block[len(block)-1]]
	var inner float64
	for k := 1; k < len(block); k++ {
		inner += l.from[block[k-1]][block[k]].cost
	}
	walks := l.needsWalk()
	// Unless it mends a warp or an early job, a block costs at least its arcs.
	arcsBound := !l.timed || l.warp == 0 && !l.shop.HasEarliness()
	if l.timed && (l.warp == 0 || in.rand.IntN(4) > 0) {
		first, last = l.timely(&l.nodes[block[0]], first, last)
	}
	in.offers = in.offers[:0]
	best := 0
	visits := 0
	for cut := first; cut <= last; cut++ {
		before, after := &s[cut-1], &s[cut]
		arcs := into[before.id].cost + inner + from[after.id].cost - after.cost
		if arcs >= limit && arcsBound || in.blinks() {
			continue
		}
		if !l.timed {
			best, limit = cut, arcs
			continue
		}
		visits += len(block) + 1
		end, head := l.visit(before.end, into[before.id], block[0])
		for k := 1; k < len(block); k++ {
			var cost float64
			end, cost = l.visit(end, l.from[block[k-1]][block[k]], block[k])
			head += cost
		}
		if l.shop.HasEarliness() && len(block) == 1 {
			head += l.waitingGain(block[0], end, after)
		}
		end, cost := l.visit(end, from[after.id], after.id)
		head += cost - l.costOf(after)
		if after.id != l.last {
			head += float64(in.haste * float64(end-after.end))
		}
		estimate := head + l.estimate(after, end)
		switch {
		case estimate >= limit:
		case walks:
			in.offers = append(in.offers, offer{cut, end, head, estimate})
		default:
			best, limit = cut, estimate
		}
	}
	l.work += 20 + 2*(last-first) + 6*visits
	if walks {
		return in.bestOffer(l, limit)
	}
	return best
}

// timely narrows a range of cuts to those near a node's window. Before it the next job would
// miss its deadline, or could be over before the release. After it the node would miss its own.
func (l *line) timely(n *node, first, last int) (int, int) {
	const margin = 2
	s := l.slots[:last+1]
	opens := first + sort.Search(last-first, func(k int) bool {
		after := &s[first+k]
		if !l.priced {
			return after.end >= n.earliest-n.time
		}
		return min(after.latest, l.nodes[after.id].deadline) >= n.earliest
	})
	closes := first + sort.Search(last-first, func(k int) bool { return s[first+k].end+n.time > n.deadline })
	l.work += 30
	return max(min(opens, closes)-margin, first), min(max(opens, closes)+margin, last)
}

func (in *inserter) blinks() bool {
	in.untilBlink--
	if in.untilBlink >= 0 {
		return false
	}
	in.untilBlink = in.rand.IntN(in.blinkGap)
	return true
}

// bestOffer walks the most promising offer first, which spares most of the others.
func (in *inserter) bestOffer(l *line, limit float64) (cut int) {
	offers := in.offers
	least := 0
	for k := range offers {
		if offers[k].estimate <= offers[least].estimate {
			least = k
		}
	}
	try := func(o *offer) {
		if o.estimate >= limit {
			return
		}
		room := limit - o.head
		if rest := l.walk(o.cut, o.end, room); rest < room {
			cut, limit = o.cut, o.head+rest
		}
		o.estimate = math.Inf(1)
	}
	if len(offers) > 0 {
		try(&offers[least])
	}
	for k := len(offers) - 1; k >= 0; k-- {
		try(&offers[k])
	}
	l.work += 2 * len(offers)
	return cut
}

// dropGain is what leaving out the job in a slot saves, if that is positive.
func (l *line) dropGain(q int) float64 {
	before, at, after := &l.slots[q-1], &l.slots[q], &l.slots[q+1]
	bridge := l.from[before.id][after.id]
	gain := l.costOf(at) + l.costOf(after) - l.nodes[at.id].reject
	l.work += 10
	if !l.timed {
		return gain - bridge.cost
	}
	end, cost := l.visit(before.end, bridge, after.id)
	gain -= cost
	rest := l.estimate(after, end)
	if rest < gain && l.needsWalk() {
		rest = l.walk(q+1, end, gain)
	}
	return gain - rest
}
