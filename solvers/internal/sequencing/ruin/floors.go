package ruin

// With earliness costs a line is not timed at least cost, which would take too long for
// each cut. Jobs are given floors from the timing that the iteration began with, and a
// finished line gets the harmless timing. Only the shop knows its best one.

// waitHarmlessly delays each job for as long as it gains and delays no other. It leaves the
// sums of the slots out of date.
func (l *line) waitHarmlessly() {
	s := l.slots
	last := len(s) - 1
	limit := max(s[last].end, l.nodes[l.last].deadline)
	for q := last - 1; q > 0; q-- {
		at, after := &s[q], &s[q+1]
		limit -= after.setup + l.nodes[after.id].time
		if end := l.wantedEnd(at.id, limit); end > at.end {
			at.end = end
			at.penalty = l.nodes[at.id].penalty(l.clock(end))
		}
		limit = at.end
	}
	l.work += 6 * len(s)
}

// wantedEnd is the last end by a limit up to which a node's penalty falls.
func (m *model) wantedEnd(id int, limit int64) int64 {
	end := min(limit, m.nodes[id].wanted)
	if m.noPause && end > m.nodes[id].earliest && m.fit(id, end) != end {
		return m.shop.Calendar.Worked(m.shop.EndBy(m.jobs[id], m.clock(end)))
	}
	return end
}

// waitingGain is the change in the penalty of a node that could end at a time, if it waits
// in the idle time before a slot.
func (l *line) waitingGain(id int, end int64, after *slot) float64 {
	later := l.endBefore(id, after)
	if later <= end {
		return 0
	}
	n := &l.nodes[id]
	return n.penalty(l.clock(later)) - n.penalty(l.clock(end))
}

func (l *line) endBefore(id int, after *slot) int64 {
	if after.id == l.last && l.whole {
		return l.nodes[id].wanted
	}
	return min(l.nodes[id].wanted, after.end-l.nodes[after.id].time-l.from[id][after.id].setup)
}

// setFloors takes a line in the harmless timing. It lets each job advance by the slack,
// but not to before the idle time that precedes it.
func (l *line) setFloors(slack int64) {
	s := l.slots
	busyFrom := l.start
	for q := 1; q < len(s)-1; q++ {
		at := &s[q]
		n := &l.nodes[at.id]
		if at.end-n.time-at.setup > s[q-1].end {
			busyFrom = at.end - n.time
		}
		n.floor = max(n.earliest, min(n.wanted, max(busyFrom+n.time, at.end-slack)))
	}
	l.refreshAll()
}

// clearFloors times the line as early as possible.
func (l *line) clearFloors() {
	for id := range l.nodes {
		l.nodes[id].floor = l.nodes[id].earliest
	}
	l.timeForwards(1, len(l.slots)-1)
}
