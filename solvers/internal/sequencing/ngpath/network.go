package ngpath

import (
	"slices"

	"github.com/schedbench/schedbench/solvers/internal/sequencing/shop"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/space"
)

// A node remembers at most so many others, which are looked up four at a time.
const (
	nibbles        = 3
	mostNeighbours = 4 * nibbles
)

// memory is a subset of a node's neighbours, by their places in its list.
type memory uint16

// network has a node for each job, then the source and the sink. Every schedule below the
// cutoff is a path in it.
//
// Its times are in ticks. A job that ends at time t in place k of the order, from 1 on,
// does so at tick t·ticks + k. So each link takes a tick at least, even between jobs of
// time 0, and no path can circle for ever.
type network struct {
	space        *space.Space
	source, sink int
	ticks        int64
	// A node ends from earliest to latest.
	earliest, latest []int64
	links            []link
	// neighbours only grow at their ends, so that a memory keeps its meaning.
	neighbours [][]int
}

// link lets one node run right after another.
type link struct {
	tail, head int
	// length is the least time from the tail's end to the head's.
	cost, length int64
	// If the link is used, the tail ends no sooner than earliest, and the head by latest.
	earliest, latest int64
}

func newNetwork(sp *space.Space) *network {
	s := sp.Shop
	n := len(s.Jobs)
	g := &network{space: sp, source: n, sink: n + 1, ticks: int64(n + 2), neighbours: make([][]int, n+2)}
	for j := range n {
		g.earliest = append(g.earliest, sp.Earliest[j]*g.ticks)
		g.latest = append(g.latest, g.lastTick(sp.Latest[j]))
	}
	end := slices.Max(sp.Latest)
	g.earliest = append(g.earliest, 0, g.lastTick(end))
	g.latest = append(g.latest, 0, g.lastTick(end))
	for j := range n {
		if sp.MayFollow(shop.First, j) {
			g.add(g.source, j, s.SetupCost(shop.First, j), s.End(shop.First, j, 0), 0, sp.Latest[j])
		}
		isLast := true
		for k := range n {
			isLast = isLast && !sp.Before[k].Has(j)
			if sp.MayFollow(j, k) {
				g.addBetween(j, k)
			}
		}
		if isLast {
			g.add(j, g.sink, s.Closing(j, 0), 0, sp.Earliest[j], end)
		}
	}
	return g
}

func (g *network) lastTick(time int64) int64 { return (time+1)*g.ticks - 1 }

func (g *network) add(tail, head int, cost, length, earliest, latest int64) {
	g.links = append(g.links, link{
		tail: tail, head: head, cost: cost, length: max(length*g.ticks, 1),
		earliest: earliest * g.ticks, latest: g.lastTick(latest),
	})
}

// addBetween links two jobs, unless a third can run neither before nor after the pair.
// One that has only one side left narrows the link's window.
func (g *network) addBetween(i, j int) {
	sp := g.space
	s := sp.Shop
	length := s.Setup(i, j) + s.Jobs[j].Time
	earliest, latest := sp.Earliest[i], sp.Latest[j]
	limits := sp.Limit[sp.Class[j]]
	for k := range s.Jobs {
		if k == i || k == j {
			continue
		}
		afterK := sp.Earliest[k] + sp.Reach[sp.Class[k]][i] + s.Jobs[i].Time
		mayPrecede := !sp.Before[k].Has(i) && !sp.Before[k].Has(j) && afterK+length <= latest
		mayFollow := !sp.Before[i].Has(k) && !sp.Before[j].Has(k) && earliest+length <= limits[k]
		if !mayPrecede {
			latest = min(latest, limits[k])
		}
		if !mayFollow {
			earliest = max(earliest, afterK)
		}
		if !mayPrecede && !mayFollow || earliest+length > latest {
			return
		}
	}
	g.add(i, j, s.SetupCost(i, j), length, earliest, latest)
}

// forbidCycles makes the nodes on each short cycle of a path remember where it began, if
// they all have room. It reports whether any did.
func (g *network) forbidCycles(path []int) (grown bool) {
	for end, j := range path {
		begin := end - 1
		for begin >= 0 && path[begin] != j {
			begin--
		}
		if begin < 0 || end-begin > mostNeighbours {
			continue
		}
		cycle := path[begin+1 : end]
		isFull := func(i int) bool { return len(g.neighbours[i]) == mostNeighbours && g.bit(i, j) == 0 }
		if slices.ContainsFunc(cycle, isFull) {
			continue
		}
		for _, i := range cycle {
			if i != j && g.bit(i, j) == 0 {
				g.neighbours[i] = append(g.neighbours[i], j)
				grown = true
			}
		}
	}
	return grown
}

// bit is the memory in which a node holds just job j, or 0 if that is no neighbour.
func (g *network) bit(node, j int) memory {
	place := slices.Index(g.neighbours[node], j)
	if place < 0 {
		return 0
	}
	return 1 << place
}

// reducedStart returns multipliers that leave no link a negative cost: the cheapest way
// out of each job, and the cheapest way in that then remains.
func (g *network) reducedStart() []float64 {
	out := slices.Repeat([]int64{g.space.Cutoff}, len(g.earliest))
	in := slices.Clone(out)
	for _, l := range g.links {
		out[l.tail] = min(out[l.tail], l.cost)
	}
	for _, l := range g.links {
		in[l.head] = min(in[l.head], l.cost-out[l.tail])
	}
	start := make([]float64, g.source)
	for j := range start {
		start[j] = float64(out[j] + in[j])
	}
	return start
}

// keepUsed drops the links that a sweep did not use, and narrows the windows of the others.
func (g *network) keepUsed(firstUse []int64, backward bool) {
	kept := g.links[:0]
	for k, l := range g.links {
		switch {
		case firstUse[k] == unused:
			continue
		case backward:
			l.latest = min(l.latest, -firstUse[k])
		default:
			l.earliest = max(l.earliest, firstUse[k])
		}
		kept = append(kept, l)
	}
	g.links = kept
}
