package setupcost

import "math/bits"

// subsets answers whether any of a list of bit sets lies within a given one.
// It is a binary tree over the list, and each branch knows the bits that all
// its sets share.
type subsets struct {
	words    int
	sets     []uint64
	order    []int32
	branches []branch
	// shared has a set for each branch, and packed has the sets in order.
	shared, packed []uint64
}

// branch covers order[from:to]. Its subtree ends before the branch skip.
type branch struct{ from, to, skip int32 }

const (
	leafSize  = 8
	blockSize = 1024
)

func (s *subsets) set(i int32) []uint64 { return s.sets[int(i)*s.words:][:s.words] }

func (s *subsets) build(sets []uint64, words int) {
	s.sets, s.words = sets, words
	s.order, s.branches, s.shared, s.packed = s.order[:0], s.branches[:0], s.shared[:0], s.packed[:0]
	for i := range len(sets) / words {
		s.order = append(s.order, int32(i))
	}
	s.grow(0, len(s.order), make([]int32, 64*words))
}

func (s *subsets) grow(from, to int, tally []int32) {
	at, order := len(s.branches), s.order[from:to]
	s.branches = append(s.branches, branch{from: int32(from), to: int32(to)})
	s.shared = append(s.shared, s.set(order[0])...)
	share := func(set []uint64) {
		for w, x := range set {
			s.shared[at*s.words+w] &= x
		}
	}
	if len(order) <= leafSize {
		for _, i := range order {
			share(s.set(i))
			s.packed = append(s.packed, s.set(i)...)
		}
	} else {
		middle := from + s.split(order, tally)
		s.grow(from, middle, tally)
		share(s.shared[(at+1)*s.words:][:s.words])
		right := len(s.branches)
		s.grow(middle, to, tally)
		share(s.shared[right*s.words:][:s.words])
	}
	s.branches[at].skip = int32(len(s.branches))
}

// split moves the sets that lack some bit to the front, and returns their
// number. It picks a bit that about half of a sample has.
func (s *subsets) split(order []int32, tally []int32) int {
	clear(tally)
	var sample int32
	for i := 0; i < len(order); i += len(order)/16 + 1 {
		sample++
		for w, x := range s.set(order[i]) {
			for x ^= s.set(order[0])[w]; x != 0; x &= x - 1 {
				tally[64*w+bits.TrailingZeros64(x)]++
			}
		}
	}
	bit, best := 0, int32(0)
	for b, count := range tally {
		if balance := count * (sample - count); balance > best {
			bit, best = b, balance
		}
	}
	if best == 0 {
		return len(order) / 2
	}
	front := 0
	for i, set := range order {
		if s.sets[int(set)*s.words+bit/64]>>(bit%64)&1 == 0 {
			order[front], order[i] = set, order[front]
			front++
		}
	}
	return front
}

func within(a, b []uint64) bool {
	var outside uint64
	for w, x := range a {
		outside |= x &^ b[w]
	}
	return outside == 0
}

// markCovered marks the sets that hold another set, or equal an earlier one.
// It compares only within subtrees of up to blockSize sets, where most such
// pairs are, and so takes about linear time.
func (s *subsets) markCovered(covered []bool, spend func(int) error) error {
	for at := 0; at < len(s.branches); {
		b := s.branches[at]
		if int(b.to-b.from) > blockSize {
			at++
			continue
		}
		for _, i := range s.order[b.from:b.to] {
			var visits int
			covered[i], visits = s.covered(i, at)
			if err := spend(12*visits + 400); err != nil {
				return err
			}
		}
		at = int(b.skip)
	}
	return nil
}

// covered searches one subtree, and also returns the number of branches visited.
func (s *subsets) covered(i int32, root int) (found bool, visits int) {
	set, words := s.set(i), s.words
	for at := root; at < int(s.branches[root].skip); visits++ {
		b := s.branches[at]
		if !within(s.shared[at*words:][:words], set) {
			at = int(b.skip)
			continue
		}
		if at++; int(b.skip) > at {
			continue
		}
		for k := b.from; k < b.to; k++ {
			if other := s.packed[int(k)*words:][:words]; within(other, set) && (s.order[k] < i || !within(set, other)) {
				return true, visits
			}
		}
	}
	return false, visits
}
