package local

import "slices"

// move exchanges the adjacent stretches of slots [i, j) and [j, k). With j = 0 it
// swaps the slots i and k − 1.
type move struct{ i, j, k int }

// swap is the move that exchanges two slots.
func swap(first, second int) move { return move{i: first, k: second + 1} }

func (m move) isSwap() bool { return m.j == 0 }

// exists is false for the zero move, which stands for none.
func (m move) exists() bool { return m.k > 0 }

// apply makes a move and marks its cuts. It leaves the timing to refresh.
func (l *line) apply(m move) {
	s := l.slots
	if m.isSwap() {
		s[m.i], s[m.k-1] = s[m.k-1], s[m.i]
		s[m.i+1].active = true
		s[m.k-1].active = true
	} else {
		rotate(s[m.i:m.k], m.j-m.i)
		s[m.i+m.k-m.j].active = true
	}
	s[m.i].active = true
	s[m.k].active = true
}

// activate marks all cuts within a move.
func (l *line) activate(m move) {
	for q := m.i; q < m.k; q++ {
		l.slots[q].active = true
	}
}

// rotate sends the first so many slots to the end.
func rotate(s []slot, left int) {
	var buffer [4]slot
	right := len(s) - left
	switch {
	case left <= len(buffer):
		copy(buffer[:], s[:left])
		copy(s, s[left:])
		copy(s[right:], buffer[:])
	case right <= len(buffer):
		copy(buffer[:], s[left:])
		copy(s[right:], s[:left])
		copy(s, buffer[:right])
	default:
		slices.Reverse(s[:left])
		slices.Reverse(s[left:])
		slices.Reverse(s)
	}
}

// change returns what a move adds to the cost, or any value from limit up if that
// is no less. With earliness it is an upper bound, since the floors stay.
func (l *line) change(m move, limit int64) int64 {
	s := l.slots
	// pieces are the stretches that stay together, in the order after the move.
	pieces := [3][2]int{{m.j, m.k}, {m.i, m.j}}
	if m.isSwap() {
		pieces = [3][2]int{{m.k - 1, m.k}, {m.i + 1, m.k - 1}, {m.i, m.i + 1}}
	}
	sum := s[m.i-1].cost - s[m.k-1].cost
	last := s[m.i-1].id
	now := s[m.i-1].end
	hold := s[m.i].hold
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
		last = at.id
		hold = 0
	}
	// The later slots shift, until idle time absorbs that or a tangent rules out a gain.
	now += l.from[last][s[m.k].id] - s[m.k].paid
	for q := m.k; q < len(s); q++ {
		at := &s[q]
		now = max(now+at.paid, at.floor) + at.Time
		least := sum + (now-at.end)*at.push
		if now == at.end || least >= limit {
			return least
		}
		sum += at.penalty(now) - at.own
	}
	return sum
}
