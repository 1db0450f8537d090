package ruin

import "slices"

// mostDescentWork ends the descent of a line built anew before a limit is long overrun.
const mostDescentWork = 1 << 23

// move exchanges the stretches of slots [i, j) and [j, k): 3-opt without reversal. With
// j = 0 it reverses [i, k): 2-opt.
type move struct{ i, j, k int }

// source is the slot whose node the move brings to slot q, for q from i to k.
func (mv move) source(q int) int {
	switch {
	case q == mv.k:
		return q
	case mv.j == 0:
		return mv.i + mv.k - 1 - q
	case q < mv.i+mv.k-mv.j:
		return q + mv.j - mv.i
	}
	return q - (mv.k - mv.j)
}

func (l *line) allows(mv move) bool {
	if mv.j == 0 {
		return l.mayReverse(mv.i, mv.k)
	}
	return l.mayExchange(mv.i, mv.j, mv.k)
}

// gains reports whether a move lowers the cost by more than rounding could, with no more
// time warp than the whole line had.
func (l *line) gains(mv move) bool {
	s := l.slots
	var was, cost, warp float64
	last, end := s[mv.i-1].id, s[mv.i-1].end
	for q := mv.i; q <= mv.k; q++ {
		id := s[mv.source(q)].id
		by := l.from[last][id]
		last = id
		l.work += 8
		was += l.costOf(&s[q])
		if !l.timed {
			cost += by.cost
			continue
		}
		n := &l.nodes[id]
		warp += float64(max(n.end(end, by.setup)-n.deadline, 0))
		if warp > l.warp {
			return false
		}
		var visit float64
		end, visit = l.visit(end, by, id)
		cost += visit
	}
	limit := was - cost - float64(was*0x1p-40)
	if !l.timed {
		return limit > 0
	}
	if l.needsWalk() {
		return l.walk(mv.k, end, limit) < limit
	}
	return l.estimate(&s[mv.k], end) < limit
}

// descent makes moves that gain, next to arcs that are new.
type descent struct {
	// active lists the nodes whose next arc is new, and isActive marks them.
	active   []int
	isActive []bool
	ids      []int
	blockSearch
}

func (d *descent) activate(id int) {
	if !d.isActive[id] {
		d.isActive[id] = true
		d.active = append(d.active, id)
	}
}

// activateChanges activates the nodes that have another successor than in an earlier line,
// and reports whether there are any.
func (d *descent) activateChanges(l, earlier *line) bool {
	for q := 1; q < len(l.slots); q++ {
		a := l.slots[q-1].id
		was := earlier.places[l.slots[q].id]
		if was == 0 || earlier.slots[was-1].id != a {
			d.activate(a)
		}
	}
	l.work += 2 * len(l.slots)
	return len(d.active) > 0
}

// descend empties the list of active nodes. It makes at most so many moves.
func (d *descent) descend(l *line, moves int) {
	d.slopes = d.slopes[:0]
	for len(d.active) > 0 {
		a := d.active[len(d.active)-1]
		d.active = d.active[:len(d.active)-1]
		d.isActive[a] = false
		if moves == 0 || l.work > mostDescentWork {
			continue
		}
		if mv, found := d.moveAfter(l, a); found {
			moves--
			d.activate(l.slots[mv.i-1].id)
			d.activate(l.slots[mv.k-1].id)
			d.activate(l.slots[max(mv.j-1, mv.i)].id)
			d.apply(l, mv)
		}
	}
}

func (d *descent) moveAfter(l *line, a int) (move, bool) {
	if l.penalised {
		return d.moveAt(l, l.places[a]+1)
	}
	return l.shorteningAfter(a)
}

func (d *descent) apply(l *line, mv move) {
	d.slopes = d.slopes[:0]
	d.ids = slices.Grow(d.ids[:0], mv.k-mv.i)
	for q := mv.i; q < mv.k; q++ {
		d.ids = append(d.ids, l.slots[mv.source(q)].id)
	}
	for k, id := range d.ids {
		l.slots[mv.i+k].id = id
	}
	l.work += 2 * len(d.ids)
	l.locate(mv.i, mv.k)
	l.refresh(mv.i, mv.k)
}

// shorteningAfter finds a move that gains and replaces the arc from node a, by the
// sequential search of Lin and Kernighan: each new arc leads to a neighbour, and the gain in arcs
// so far stays positive.
func (l *line) shorteningAfter(a int) (move, bool) {
	s := l.slots
	x := l.places[a] + 1
	closing := l.into[s[x].id]
	l.work += 8
	for _, first := range l.neighbours[a] {
		gain := s[x].cost - first.cost
		if gain <= 0 {
			break
		}
		y := l.places[first.id]
		if y == 0 {
			continue
		}
		if mv, found := l.reversal(x, y); found {
			return mv, true
		}
		gain += s[y].cost
		l.work += 12
		for _, second := range l.neighbours[s[y-1].id] {
			if gain <= second.cost {
				break
			}
			l.work += 5
			z := l.places[second.id]
			mv, valid := exchangeAt(x, y, z)
			if !valid || gain-second.cost+s[z].cost <= closing[s[z-1].id].cost {
				continue
			}
			if l.allows(mv) && (!l.timed || l.gains(mv)) {
				return mv, true
			}
		}
	}
	return move{}, false
}

// exchangeAt returns the move that joins the front of cut x to the back of y, that of y to z,
// and that of z to x. It leaves one line only if the three go round in that order.
func exchangeAt(x, y, z int) (mv move, valid bool) {
	switch {
	case z == 0:
		return move{}, false
	case x < y && y < z:
		return move{x, y, z}, true
	case y < z && z < x:
		return move{y, z, x}, true
	}
	return move{z, x, y}, z < x && x < y
}

// reversal tries the 2-opt move that makes slot y adjacent to the one before cut x.
func (l *line) reversal(x, y int) (move, bool) {
	s := l.slots
	mv := move{i: min(x, y+1), k: max(x, y+1)}
	if mv.k == len(s) || mv.k-mv.i < 2 {
		return mv, false
	}
	joined := l.from[s[mv.i-1].id][s[mv.k-1].id].cost + l.from[s[mv.i].id][s[mv.k].id].cost
	gain := s[mv.i].cost + s[mv.k].cost - joined
	// The arcs within change too, and an asymmetric matrix soon eats the gain.
	for q := mv.i + 1; q < mv.k && gain > 0; q++ {
		gain += s[q].cost - l.from[s[q].id][s[q-1].id].cost
		l.work += 2
	}
	return mv, gain > 0 && l.allows(mv) && l.gains(mv)
}
