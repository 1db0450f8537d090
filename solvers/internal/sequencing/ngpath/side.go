package ngpath

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/schedbench/schedbench/solvers/internal/sequencing/space"
)

// side is the network as a sweep in one direction sees it. Going backward, links are
// reversed and times negated, so that an earlier label is always the better one.
type side struct {
	backward bool
	from, to int
	// Labels have times from begin to end.
	begin, end int64
	// arcs lists those out of each node, by falling lastDeparture.
	arcs [][]arc
	// firstCell is where each node's memories begin in a table of them all, and then its size.
	firstCell []int32
}

// arc is a link in the direction of a side.
type arc struct {
	lastDeparture, length int64
	// ready is the earliest time at the head, and cost is scaled.
	ready, cost     int64
	link, firstCell int32
	head            uint16
	// barred has the tail's neighbours that the head cannot come after.
	barred memory
	// carried translates each four bits of the tail's memory to the head's.
	carried [nibbles][16]memory
}

// arcSteps is the work of making an arc.
const arcSteps = 400

func (a *arc) carry(m memory) memory {
	return a.carried[0][m&15] | a.carried[1][m>>4&15] | a.carried[2][m>>8&15]
}

// side takes its cutoff and scale from a space that may be later than the network's.
func (g *network) side(sp *space.Space, backward bool) *side {
	d := &side{backward: backward, from: g.source, to: g.sink, end: g.latest[g.sink]}
	if backward {
		d.from, d.to = d.to, d.from
		d.begin, d.end = -d.end, 0
	}
	d.firstCell = make([]int32, len(g.neighbours)+1)
	for node, neighbours := range g.neighbours {
		d.firstCell[node+1] = d.firstCell[node] + 1<<len(neighbours)
	}
	var order []int
	for k, l := range g.links {
		if l.cost < sp.Cutoff {
			order = append(order, k)
		}
	}
	slices.SortStableFunc(order, func(a, b int) int {
		return cmp.Compare(g.oriented(b, backward).lastDeparture(), g.oriented(a, backward).lastDeparture())
	})
	d.arcs = make([][]arc, len(g.neighbours))
	for _, k := range order {
		l := g.oriented(k, backward)
		opens := g.earliest[l.head]
		if backward {
			opens = -g.latest[l.head]
		}
		a := arc{
			lastDeparture: l.lastDeparture(), length: l.length, ready: max(l.earliest+l.length, opens),
			cost: sp.Scale.Up(l.cost), link: int32(k), firstCell: d.firstCell[l.head], head: uint16(l.head),
		}
		if a.ready <= l.latest {
			g.translate(&a, l.tail, backward)
			d.arcs[l.tail] = append(d.arcs[l.tail], a)
		}
	}
	return d
}

func (g *network) oriented(k int, backward bool) link {
	l := g.links[k]
	if backward {
		l.tail, l.head = l.head, l.tail
		l.earliest, l.latest = -l.latest, -l.earliest
	}
	return l
}

func (l link) lastDeparture() int64 { return l.latest - l.length }

// translate fills in what an arc does to memories.
func (g *network) translate(a *arc, tail int, backward bool) {
	head := int(a.head)
	var moved [mostNeighbours]memory
	for place, j := range g.neighbours[tail] {
		moved[place] = g.bit(head, j)
		if j == head || head < g.source && g.mustPrecede(head, j, backward) {
			a.barred |= 1 << place
		}
	}
	a.carried[0][0] = g.bit(head, tail)
	for nibble := range a.carried {
		table := &a.carried[nibble]
		for m := 1; m < len(table); m++ {
			table[m] = table[m&(m-1)] | moved[4*nibble+bits.TrailingZeros(uint(m))]
		}
	}
}

func (g *network) mustPrecede(i, j int, backward bool) bool {
	if backward {
		return g.space.Before[i].Has(j)
	}
	return g.space.Before[j].Has(i)
}
