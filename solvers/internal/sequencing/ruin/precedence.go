package ruin

import (
	"github.com/schedbench/schedbench/solvers/internal/sequencing/shop"
)

// nodeSet has a bit for each node.
type nodeSet []uint64

func newNodeSet(size int) nodeSet { return make(nodeSet, (size+63)/64) }

func (s nodeSet) has(id int) bool { return s[uint(id)/64]>>(uint(id)%64)&1 != 0 }

func (s nodeSet) add(id int) { s[uint(id)/64] |= 1 << (uint(id) % 64) }

func (s nodeSet) addAll(other nodeSet) {
	for w := range s {
		s[w] |= other[w]
	}
}

func (s nodeSet) meets(other nodeSet) bool {
	for w := range s {
		if s[w]&other[w] != 0 {
			return true
		}
	}
	return false
}

// precedences are those among the nodes of a model. All is nil if the shop has none.
type precedences struct {
	// earlier and later are transitively closed.
	earlier, later []nodeSet
	// justEarlier and justLater leave out what follows from the rest.
	justEarlier, justLater [][]int
}

// newPrecedences needs the model's jobs in an order that keeps them.
func newPrecedences(m *model) precedences {
	if !m.shop.Uses(shop.Precedences) {
		return precedences{}
	}
	size := len(m.nodes)
	p := precedences{
		earlier: make([]nodeSet, size), later: make([]nodeSet, size),
		justEarlier: make([][]int, size), justLater: make([][]int, size),
	}
	for id := range size {
		p.earlier[id] = newNodeSet(size)
		p.later[id] = newNodeSet(size)
	}
	ids := make(map[int]int, size)
	given := newNodeSet(size)
	for b := 1; b < m.last; b++ {
		ids[m.jobs[b]] = b
		clear(given)
		for _, i := range m.shop.After(m.jobs[b]) {
			given.add(ids[i]) // node 0 if the job comes before the part
		}
		m.work += 10*len(m.shop.After(m.jobs[b])) + 2*b
		for a := b - 1; a > 0; a-- {
			if given.has(a) && !p.earlier[b].has(a) {
				p.link(a, b)
			}
			if p.earlier[b].has(a) {
				p.later[a].add(b)
			}
		}
	}
	return p
}

func (p *precedences) link(a, b int) {
	p.earlier[b].add(a)
	p.earlier[b].addAll(p.earlier[a])
	p.justEarlier[b] = append(p.justEarlier[b], a)
	p.justLater[a] = append(p.justLater[a], b)
}

func (p *precedences) hasPrecedences() bool { return p.earlier != nil }

// mayAdjoin reports whether the precedences let node b directly follow node a.
func (m *model) mayAdjoin(a, b int) bool {
	switch {
	case !m.hasPrecedences():
		return true
	case a == 0:
		return len(m.justEarlier[b]) == 0
	case b == m.last:
		return len(m.justLater[a]) == 0 || m.hasOptional
	}
	return !m.earlier[a].has(b) && !m.later[a].meets(m.earlier[b])
}

// mayExchange reports whether slots [i, j) and [j, k) have no precedence between them. It
// looks through the shorter stretch, from where the two meet.
func (l *line) mayExchange(i, j, k int) bool {
	if !l.hasPrecedences() {
		return true
	}
	if j-i < k-j {
		for q := j - 1; q >= i; q-- {
			if l.anyWithin(l.justLater[l.slots[q].id], j, k) {
				return false
			}
		}
		return true
	}
	for q := j; q < k; q++ {
		if l.anyWithin(l.justEarlier[l.slots[q].id], i, j) {
			return false
		}
	}
	return true
}

// mayReverse reports whether slots [i, k) have no precedence among them.
func (l *line) mayReverse(i, k int) bool {
	for q := i + 1; q < k && l.hasPrecedences(); q++ {
		if l.anyWithin(l.justEarlier[l.slots[q].id], i, q) {
			return false
		}
	}
	return true
}

// anyWithin reports whether one of the nodes is in slots [from, to).
func (l *line) anyWithin(ids []int, from, to int) bool {
	l.work += 3 + len(ids)
	for _, id := range ids {
		if uint(l.places[id]-from) < uint(to-from) {
			return true
		}
	}
	return false
}

// room returns the first and last cut at which the precedences let a block go in. The first
// lies beyond the last if there is none, which cannot happen to a single node.
func (l *line) room(block []int) (first, last int) {
	last = len(l.slots) - 1
	if !l.hasPrecedences() {
		return 1, last
	}
	related := l.related
	clear(related)
	for _, id := range block {
		related.addAll(l.later[id])
	}
	for q := 1; q < last; q++ {
		if related.has(l.slots[q].id) {
			last = q
		}
	}
	clear(related)
	for _, id := range block {
		related.addAll(l.earlier[id])
	}
	first = len(l.slots) - 1
	for first > 1 && !related.has(l.slots[first-1].id) {
		first--
	}
	l.work += last + len(l.slots) - first
	return first, last
}
