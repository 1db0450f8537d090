package ruin

import (
	"slices"

	"github.com/schedbench/schedbench/problems"
)

// slot is a node at its place in a line. Cut q is the point before slot q.
type slot struct {
	id int
	// arc leads to the node.
	arc
	// end is after the warp.
	end, warp int64
	penalty   float64
	// The rest sums up the later slots, as in Vidal, Crainic, Gendreau and Prins (Computers &
	// Operations Research 40, 2013). Each unit that this one ends after latest is warped away.
	// Between soonest and latest, the last slot moves with it. push is the slope of the
	// penalties up to the next idle time.
	soonest, latest int64
	push            float64
}

// line is a timed order of some nodes of a model, from node 0 to the last.
type line struct {
	*model
	slots []slot
	// places has the slot of each node, or 0 if it is left out. While jobs are taken out and
	// put back, it only tells which are in.
	places []int
	// warpPrice is the cost of a unit of time warp.
	warpPrice float64
	score
	// rough is the cost before the judge has corrected it.
	rough float64
	// related is scratch for room.
	related nodeSet
}

// score is what a whole line comes to.
type score struct {
	warp float64
	// peak is the objective where cost only guides the search, and otherwise 0.
	peak int64
	cost float64
}

func (a score) isBelow(b score) bool {
	switch {
	case a.warp != b.warp:
		return a.warp < b.warp
	case a.peak != b.peak:
		return a.peak < b.peak
	}
	return a.cost < b.cost
}

func newLine(m *model) *line {
	size := len(m.nodes)
	return &line{model: m, slots: make([]slot, 0, size), places: make([]int, size), related: newNodeSet(size)}
}

// arrange makes the line an order of nodes, without the first and the last.
func (l *line) arrange(ids []int) {
	l.slots = append(l.slots[:0], slot{end: l.start})
	for _, id := range ids {
		l.slots = append(l.slots, slot{id: id})
	}
	l.slots = append(l.slots, slot{id: l.last, soonest: -1, latest: never})
	clear(l.places)
	l.locate(1, len(l.slots))
	l.refreshAll()
}

// order appends the nodes, without the first and the last.
func (l *line) order(to []int) []int {
	for q := 1; q < len(l.slots)-1; q++ {
		to = append(to, l.slots[q].id)
	}
	return to
}

func (l *line) copyOf(other *line) {
	l.slots = append(l.slots[:0], other.slots...)
	copy(l.places, other.places)
	l.work += 2 * len(l.slots)
}

// locate sets the places of slots [from, to).
func (l *line) locate(from, to int) {
	for q := from; q < to; q++ {
		l.places[l.slots[q].id] = q
	}
	l.work += to - from
}

// remove takes out slots [from, to).
func (l *line) remove(from, to int) {
	for q := from; q < to; q++ {
		l.places[l.slots[q].id] = 0
	}
	l.slots = append(l.slots[:from], l.slots[to:]...)
	l.work += len(l.slots) - from
	l.refresh(from, from)
}

// insert puts a block in at a cut.
func (l *line) insert(cut int, block []int) {
	size := len(l.slots)
	l.slots = slices.Grow(l.slots, len(block))[:size+len(block)]
	copy(l.slots[cut+len(block):], l.slots[cut:size])
	for k, id := range block {
		l.slots[cut+k].id = id
		l.places[id] = cut + k
	}
	l.work += size - cut
	l.refresh(cut, cut+len(block))
}

func (l *line) refreshAll() { l.refresh(1, len(l.slots)-1) }

// refresh brings the line up to date after the arcs into slots first to last have changed.
func (l *line) refresh(first, last int) {
	s := l.slots
	for q := first; q <= last; q++ {
		s[q].arc = l.from[s[q-1].id][s[q].id]
	}
	l.work += 2 * (last + 1 - first)
	if l.timed {
		l.sumBackwards(first, l.timeForwards(first, last))
	}
}

// timeForwards returns the slot after which nothing has changed.
func (l *line) timeForwards(first, last int) int {
	s := l.slots
	m := l.model
	now := s[first-1].end
	for q := first; ; q++ {
		at := &s[q]
		n := &m.nodes[at.id]
		now = n.end(now, at.setup)
		if m.noPause {
			now = m.fit(at.id, now)
		}
		at.warp = max(now-n.deadline, 0)
		now -= at.warp
		settled := q >= last && now == at.end
		at.end = now
		if m.penalised {
			at.penalty = n.penalty(m.clock(now))
		}
		if settled || q == len(s)-1 {
			m.work += 4 * (q + 1 - first)
			return q
		}
	}
}

// sumBackwards goes down from slot last, and past slot first for as long as sums change.
func (l *line) sumBackwards(first, last int) {
	s := l.slots
	m := l.model
	q := last
	for ; q > 0; q-- {
		before, at := &s[q-1], &s[q]
		n := &m.nodes[at.id]
		length := at.setup + n.time
		floor := max(n.gate+length, n.floor)
		waits := at.end+at.warp > before.end+length
		if m.noPause && waits {
			floor = at.end + at.warp
		}
		latest := max(min(n.deadline, at.latest), floor) - length
		soonest := min(max(at.soonest, floor)-length, latest)
		var push float64
		if m.penalised && !waits && at.end < n.deadline {
			push = at.push + n.slope(m.clock(at.end))
		}
		if q < first && latest == before.latest && soonest == before.soonest && push == before.push {
			break
		}
		before.latest = latest
		before.soonest = soonest
		before.push = push
	}
	m.work += 4 * (last - q)
}

// estimate is what the slots after a given one gain in cost if it ends at another time. It
// is exact unless the line needs a walk, and then a tangent, which is mostly too low.
func (l *line) estimate(at *slot, end int64) float64 {
	warp := max(end, at.latest) - max(at.end, at.latest)
	change := float64(l.warpPrice*float64(warp)) + float64(at.push*float64(end-at.end))
	if l.rate == 0 {
		return change
	}
	delay := min(max(end, at.soonest), at.latest) - min(max(at.end, at.soonest), at.latest)
	return change + float64(l.rate*float64(delay))
}

func (m *model) needsWalk() bool { return m.penalised || m.noPause }

// walk returns what the slots after q gain in cost if that one ends at another time. It
// gives up, with a value from limit up, once an estimate reaches the limit.
func (l *line) walk(q int, end int64, limit float64) float64 {
	s := l.slots
	m := l.model
	var change float64
	for first := q; ; {
		at := &s[q]
		if end == at.end || q == len(s)-1 {
			m.work += 6 * (q - first)
			return change + float64(m.rate*float64(end-at.end))
		}
		// An estimate costs as much as a step.
		if (q-first)%4 == 1 && (end > at.end || !m.noPause) && change+l.estimate(at, end) >= limit {
			m.work += 6 * (q - first)
			return limit
		}
		q++
		at = &s[q]
		n := &m.nodes[at.id]
		end = n.end(end, at.setup)
		if m.noPause {
			end = m.fit(at.id, end)
		}
		if warp := max(end-n.deadline, 0); warp|at.warp != 0 {
			end -= warp
			change += float64(l.warpPrice * float64(warp-at.warp))
		}
		change += n.penalty(m.clock(end)) - at.penalty
	}
}

// visit returns the end of a node that follows an arc, and the cost of both.
func (l *line) visit(free int64, by arc, id int) (end int64, cost float64) {
	n := &l.nodes[id]
	end = n.end(free, by.setup)
	if l.noPause {
		end = l.fit(id, end)
	}
	cost = by.cost
	if end > n.deadline {
		cost += float64(l.warpPrice * float64(end-n.deadline))
		end = n.deadline
	}
	if l.penalised {
		cost += n.penalty(l.clock(end))
	}
	return end, cost
}

// costOf is what visit returns for a slot as it stands.
func (l *line) costOf(at *slot) float64 {
	return at.cost + at.penalty + float64(l.warpPrice*float64(at.warp))
}

// total sets the score.
func (l *line) total() {
	var sum score
	var setups int64
	for q := 1; q < len(l.slots); q++ {
		at := &l.slots[q]
		sum.warp += float64(at.warp)
		sum.cost += at.cost + at.penalty
		setups += at.setup
	}
	end := l.slots[len(l.slots)-1].end
	sum.cost += float64(l.rate * float64(end))
	for id := 1; id < l.last && l.hasOptional; id++ {
		if l.places[id] == 0 {
			sum.cost += l.nodes[id].reject
		}
	}
	switch {
	case !l.whole:
	case l.defers:
		sum.peak = l.lateWeight()
	case isTour(l.shop):
		sum.peak = setups
	case l.shop.Objective == problems.KindMakespan:
		sum.peak = end
	case l.shop.Objective == problems.KindMaxTardiness:
		sum.peak = l.largestTardiness()
	}
	l.score = sum
	l.rough = sum.cost
	l.work += 2 * len(l.slots)
}

func (l *line) lateWeight() (sum int64) {
	for id := 1; id < l.last; id++ {
		if q := l.places[id]; q == 0 || l.slots[q].penalty > 0 {
			sum += l.shop.Jobs[l.jobs[id]].Weight
		}
	}
	return sum
}

func (l *line) largestTardiness() (largest int64) {
	for q := 1; q < len(l.slots)-1 && l.timed; q++ {
		at := &l.slots[q]
		largest = max(largest, l.clock(at.end)-l.shop.Jobs[l.jobs[at.id]].Due)
	}
	return largest
}
