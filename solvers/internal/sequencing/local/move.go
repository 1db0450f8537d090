package local

import "slices"

// move exchanges the adjacent stretches of slots [i, j) and [j, k). With j = 0 it
// swaps the slots i and k − 1.
type move struct{ i, j, k int }

// apply makes a move and marks its cuts. It leaves the timing to refresh.
func (l *line) apply(m move) {
	s := l.slots
	if m.j == 0 {
		s[m.i], s[m.k-1] = s[m.k-1], s[m.i]
		s[m.i+1].active, s[m.k-1].active = true, true
	} else {
		var buffer [4]slot
		switch left, right := m.j-m.i, m.k-m.j; {
		case left <= len(buffer):
			copy(buffer[:], s[m.i:m.j])
			copy(s[m.i:], s[m.j:m.k])
			copy(s[m.i+right:m.k], buffer[:])
		case right <= len(buffer):
			copy(buffer[:], s[m.j:m.k])
			copy(s[m.i+right:], s[m.i:m.j])
			copy(s[m.i:], buffer[:right])
		default:
			slices.Reverse(s[m.i:m.j])
			slices.Reverse(s[m.j:m.k])
			slices.Reverse(s[m.i:m.k])
		}
		s[m.i+m.k-m.j].active = true
	}
	s[m.i].active, s[m.k].active = true, true
}

// change returns what a move adds to the cost, or any value from limit up if that
// is no less. With earliness it is an upper bound, since the floors stay.
func (l *line) change(m move, limit int64) int64 {
	s := l.slots
	pieces := [3][2]int{{m.j, m.k}, {m.i, m.j}}
	if m.j == 0 {
		pieces = [3][2]int{{m.k - 1, m.k}, {m.i + 1, m.k - 1}, {m.i, m.i + 1}}
	}
	sum := s[m.i-1].cost - s[m.k-1].cost
	last, now, hold := s[m.i-1].id, s[m.i-1].end, s[m.i].hold
	for _, piece := range pieces {
		if piece[0] == piece[1] {
			continue
		}
		at := &s[piece[0]]
		now = max(now+l.from[last][at.id], at.Release, hold) + at.Time
		sum += at.penalty(now)
		for q := piece[0] + 1; q < piece[1]; q++ {
			at = &s[q]
			now = max(now+at.paid, at.floor) + at.Time
			sum += at.penalty(now)
		}
		last, hold = at.id, 0
	}
	now += l.from[last][s[m.k].id] - s[m.k].paid
	for q := m.k; q < len(s); q++ {
		at := &s[q]
		now = max(now+at.paid, at.floor) + at.Time
		if least := sum + (now-at.end)*at.push; now == at.end || least >= limit {
			return least
		}
		sum += at.penalty(now) - at.own
	}
	return sum
}
