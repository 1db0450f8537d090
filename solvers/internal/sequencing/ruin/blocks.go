package ruin

const (
	// A block has up to shortBlock jobs, or up to longBlock whole batches.
	shortBlock = 2
	longBlock  = 4
)

// blockSearch finds moves of a block where ends have penalties. It prices a move in full only
// if it adds little setup time, and tangents to the penalties leave room for a gain.
type blockSearch struct {
	// allowance is the most setup time that a move may add.
	allowance int64
	// slopes sums the slopes of the penalties up to each slot. It is empty once the line changes.
	slopes []float64
}

// moveAt tries the blocks on both sides of a cut.
func (b *blockSearch) moveAt(l *line, cut int) (move, bool) {
	b.sumSlopes(l)
	s := l.slots
	for _, side := range [...]int{1, -1} {
		batches := 0
		for other := cut + side; other >= 1 && other < len(s) && batches < longBlock; other += side {
			i, j := min(cut, other), max(cut, other)
			if other == 1 || other == len(s)-1 || !l.sameFamily(s[other-1].id, s[other].id) {
				batches++
			} else if j-i > shortBlock {
				continue
			}
			if mv, found := b.earlier(l, i, j); found {
				return mv, true
			}
			if mv, found := b.later(l, i, j); found {
				return mv, true
			}
		}
	}
	return move{}, false
}

func (b *blockSearch) sumSlopes(l *line) {
	if len(b.slopes) > 0 {
		return
	}
	var sum float64
	for q := range l.slots {
		at := &l.slots[q]
		sum += float64(l.stretch * l.nodes[at.id].slope(l.clock(at.end)))
		b.slopes = append(b.slopes, sum)
	}
	l.work += 3 * len(l.slots)
}

// shifted is the tangent's change of cost for slots [from, to), if the first ends at another
// time. It returns when the last would end.
func (b *blockSearch) shifted(l *line, from, to int, end int64) (change float64, lastEnd int64) {
	shift := end - l.slots[from].end
	return float64((b.slopes[to-1] - b.slopes[from-1]) * float64(shift)), l.slots[to-1].end + shift
}

// later tries block [i, j) at the later cuts. The jobs that it passes are timed exactly.
func (b *blockSearch) later(l *line, i, j int) (move, bool) {
	s := l.slots
	first, last := s[i].id, s[j-1].id
	into, from := l.into[first], l.from[last]
	by := l.from[s[i-1].id][s[j].id]
	allowance := b.allowance + s[i].setup + s[j].setup - by.setup
	passed := -s[i].cost
	end := s[i-1].end
	for k := j + 1; k < len(s); k++ {
		before, after := &s[k-1], &s[k]
		if before.end > l.nodes[last].deadline || l.hasPrecedences() && l.anyWithin(l.justEarlier[before.id], i, j) {
			break
		}
		var cost float64
		end, cost = l.visit(end, by, before.id)
		passed += cost - l.costOf(before)
		by = after.arc
		l.work += 6
		in, out := into[before.id], from[after.id]
		if in.setup+out.setup-after.setup > allowance {
			continue
		}
		change, blockEnd := b.shifted(l, i, j, l.nodes[first].end(end, in.setup))
		if b.promises(l, passed+in.cost+change+out.cost, k, blockEnd, out) && l.gainsAfter(move{i, j, k}, end, passed+s[i].cost) {
			return move{i, j, k}, true
		}
	}
	return move{}, false
}

// gainsAfter is gains for a caller that knows the end and the change of cost of slots [j, k).
func (l *line) gainsAfter(mv move, end int64, change float64) bool {
	s := l.slots
	last := s[mv.k-1].id
	for place := mv.i + mv.k - mv.j; place <= mv.k; place++ {
		at := &s[mv.source(place)]
		var cost float64
		end, cost = l.visit(end, l.from[last][at.id], at.id)
		change += cost - l.costOf(at)
		last = at.id
	}
	l.work += 8 * (mv.j - mv.i + 1)
	return l.walk(mv.k, end, -change) < -change && l.gains(mv)
}

// earlier tries block [j, k) at the earlier cuts, down to where it would wait for its release.
func (b *blockSearch) earlier(l *line, j, k int) (move, bool) {
	s := l.slots
	first := &l.nodes[s[j].id]
	into, from := l.into[s[j].id], l.from[s[k-1].id]
	bridge := l.from[s[j-1].id][s[k].id]
	allowance := b.allowance + s[j].setup + s[k].setup - bridge.setup
	// room is how far the block's last job can advance.
	room := int64(never)
	for q := j; q < k; q++ {
		room = min(room, s[q].end-l.nodes[s[q].id].floor)
	}
	for i := j - 1; i > 0; i-- {
		before, after := &s[i-1], &s[i]
		if s[j-1].end-after.end > room || l.hasPrecedences() && l.anyWithin(l.justLater[after.id], j, k) {
			break
		}
		l.work += 2
		in, out := into[before.id], from[after.id]
		if in.setup+out.setup-after.setup > allowance {
			continue
		}
		block, end := b.shifted(l, j, k, first.end(before.end, in.setup))
		end = max(end, s[k-1].end-room)
		passed, end := b.shifted(l, i, j, l.nodes[after.id].end(end, out.setup))
		arcs := in.cost + out.cost + bridge.cost - after.cost - s[j].cost
		if b.promises(l, block+passed+arcs, k, end, bridge) && l.gains(move{i, j, k}) {
			return move{i, j, k}, true
		}
	}
	return move{}, false
}

// promises adds the tangent for the slots from k on, which follow an end by an arc, to a change
// of cost. The change has that arc's cost. It reports whether that leaves a gain.
func (b *blockSearch) promises(l *line, change float64, k int, free int64, by arc) bool {
	at := &l.slots[k]
	end := l.nodes[at.id].end(free, by.setup)
	slope := b.slopes[k] - b.slopes[k-1] + float64(l.stretch*at.push)
	l.work += 8
	return change-at.cost+float64(slope*float64(end-at.end)) < 0
}
