package setupcost

import "math/bits"

// subsetTree finds the bit sets of a list that contain another. It is a binary tree
// over the list, and each branch knows the bits that all its sets share. A search for
// the subsets of a set skips the branches that share a bit outside it.
type subsetTree struct {
	// sets holds the list, so many words to a set.
	sets  []uint64
	words int
	// order lists the sets as the leaves hold them, and inOrder is a copy of them so.
	order   []int32
	inOrder []uint64
	// branches is in preorder, and shared has a set for each.
	branches []branch
	shared   []uint64
}

// branch covers order[from:to]. Its subtree ends before the branch skip.
type branch struct{ from, to, skip int32 }

const (
	leafSize = 8
	// blockSize is the most sets that are compared with each other.
	blockSize = 1024
	// splitSample is the most sets from which a branch chooses its bit.
	splitSample = 16
)

func (s *subsetTree) set(i int32) []uint64 { return s.sets[int(i)*s.words:][:s.words] }

func (s *subsetTree) sharedBy(branch int) []uint64 { return s.shared[branch*s.words:][:s.words] }

// build makes the tree of a list, in the memory of the last.
func (s *subsetTree) build(sets []uint64, words int) {
	s.sets = sets
	s.words = words
	s.inOrder = s.inOrder[:0]
	s.branches = s.branches[:0]
	s.shared = s.shared[:0]
	s.order = s.order[:0]
	for i := range len(sets) / words {
		s.order = append(s.order, int32(i))
	}
	s.grow(0, len(s.order), make([]int32, 64*words))
}

// grow adds the subtree of order[from:to] and returns its root. tally is work space.
func (s *subsetTree) grow(from, to int, tally []int32) int {
	root := len(s.branches)
	order := s.order[from:to]
	s.branches = append(s.branches, branch{from: int32(from), to: int32(to)})
	s.shared = append(s.shared, s.set(order[0])...)
	if len(order) <= leafSize {
		for _, i := range order {
			intersect(s.sharedBy(root), s.set(i))
			s.inOrder = append(s.inOrder, s.set(i)...)
		}
	} else {
		middle := from + s.partition(order, tally)
		left := s.grow(from, middle, tally)
		right := s.grow(middle, to, tally)
		intersect(s.sharedBy(root), s.sharedBy(left))
		intersect(s.sharedBy(root), s.sharedBy(right))
	}
	s.branches[root].skip = int32(len(s.branches))
	return root
}

// partition moves the sets that lack some bit to the front, and returns their number.
// If it finds no bit that tells them apart, it halves the list as it is.
func (s *subsetTree) partition(order []int32, tally []int32) int {
	bit, found := s.balancedBit(order, tally)
	if !found {
		return len(order) / 2
	}
	word := bit / 64
	mask := uint64(1) << (bit % 64)
	front := 0
	for i, set := range order {
		if s.sets[int(set)*s.words+word]&mask == 0 {
			order[front], order[i] = set, order[front]
			front++
		}
	}
	return front
}

// balancedBit picks a bit that about half of a sample of the sets has.
func (s *subsetTree) balancedBit(order []int32, tally []int32) (bit int, found bool) {
	// Tally where each differs from the first, which is in few bits.
	clear(tally)
	first := s.set(order[0])
	stride := len(order)/splitSample + 1
	var sampled int32
	for i := 0; i < len(order); i += stride {
		sampled++
		for w, x := range s.set(order[i]) {
			for differs := x ^ first[w]; differs != 0; differs &= differs - 1 {
				tally[64*w+bits.TrailingZeros64(differs)]++
			}
		}
	}
	var best int32
	for b, count := range tally {
		balance := count * (sampled - count)
		if balance > best {
			best = balance
			bit = b
		}
	}
	return bit, best > 0
}

// intersect removes from a the bits that b lacks.
func intersect(a, b []uint64) {
	for w, x := range b {
		a[w] &= x
	}
}

// isSubset reports whether b has all bits of a.
func isSubset(a, b []uint64) bool {
	var outside uint64
	for w, x := range a {
		outside |= x &^ b[w]
	}
	return outside == 0
}

// noSubset stands for the subset of a set that contains no other.
const noSubset = -1

// findSubsets gives, for each set, one that it strictly contains or an earlier one that it equals.
// It compares only within subtrees of up to blockSize sets, where most such
// pairs are, and so takes about linear time.
func (s *subsetTree) findSubsets(subsets []int32, spend func(int) error) error {
	for at := 0; at < len(s.branches); {
		b := s.branches[at]
		if int(b.to-b.from) > blockSize {
			at++
			continue
		}
		for _, i := range s.order[b.from:b.to] {
			subset, visits := s.findSubset(i, at)
			subsets[i] = subset
			if err := spend(12*visits + 400); err != nil {
				return err
			}
		}
		at = int(b.skip)
	}
	return nil
}

// findSubset searches one subtree for a subset of set i. It also returns the
// number of branches visited.
func (s *subsetTree) findSubset(i int32, root int) (subset int32, visits int) {
	set := s.set(i)
	words := s.words
	end := int(s.branches[root].skip)
	for at := root; at < end; visits++ {
		b := s.branches[at]
		if !isSubset(s.shared[at*words:][:words], set) {
			at = int(b.skip)
			continue
		}
		at++
		isLeaf := int(b.skip) == at
		if !isLeaf {
			continue
		}
		for k := b.from; k < b.to; k++ {
			other := s.inOrder[int(k)*words:][:words]
			if !isSubset(other, set) {
				continue
			}
			earlier := s.order[k] < i
			if earlier || !isSubset(set, other) {
				return s.order[k], visits
			}
		}
	}
	return noSubset, visits
}
