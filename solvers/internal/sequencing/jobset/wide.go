package jobset

import (
	"iter"
	"math/bits"
)

// Wide is a set of any number of jobs, as a view of words that its owner stores. Sets
// that meet in an operation have equally many words.
type Wide []uint64

// Words is the length of a Wide for n jobs.
func Words(n int) int { return (n + 63) / 64 }

// NewWide returns an empty set with room for n jobs.
func NewWide(n int) Wide { return make(Wide, Words(n)) }

// AllOf returns the set of all n jobs.
func AllOf(n int) Wide {
	w := NewWide(n)
	for j := range n {
		w.Add(j)
	}
	return w
}

// Has reports whether j is a member.
func (w Wide) Has(j int) bool { return w[j>>6]>>(j&63)&1 != 0 }

// Add makes j a member.
func (w Wide) Add(j int) { w[j>>6] |= 1 << (j & 63) }

// Remove makes j no member.
func (w Wide) Remove(j int) { w[j>>6] &^= 1 << (j & 63) }

// AddAll adds the members of another set.
func (w Wide) AddAll(other Wide) {
	for k, word := range other {
		w[k] |= word
	}
}

// Meets reports whether two sets share a member.
func (w Wide) Meets(other Wide) bool {
	for k, word := range other {
		if w[k]&word != 0 {
			return true
		}
	}
	return false
}

// FirstShared returns the least member of both sets, or −1.
func (w Wide) FirstShared(other Wide) int {
	for k, word := range other {
		if shared := w[k] & word; shared != 0 {
			return 64*k + bits.TrailingZeros64(shared)
		}
	}
	return -1
}

// Count is the number of members.
func (w Wide) Count() (count int) {
	for _, word := range w {
		count += bits.OnesCount64(word)
	}
	return count
}

// Members yields the members in rising order.
func (w Wide) Members() iter.Seq[int] {
	return func(yield func(int) bool) {
		for k, word := range w {
			for ; word != 0; word &= word - 1 {
				if !yield(64*k + bits.TrailingZeros64(word)) {
					return
				}
			}
		}
	}
}

// Sums adds up a value of each job over a set, eight jobs at a step.
type Sums [][256]int64

// NewSums takes values whose sums cannot overflow.
func NewSums(values []int64) Sums {
	sums := make(Sums, (len(values)+7)/8)
	for k := range sums {
		for members := 1; members < 256; members++ {
			sums[k][members] = sums[k][members&(members-1)]
			if j := 8*k + bits.TrailingZeros(uint(members)); j < len(values) {
				sums[k][members] += values[j]
			}
		}
	}
	return sums
}

// Of is the sum over a set.
func (s Sums) Of(w Wide) (sum int64) {
	for k := range s {
		sum += s[k][uint8(w[k>>3]>>(8*(k&7)))]
	}
	return sum
}

// AppendTo appends the members, in order.
func (w Wide) AppendTo(jobs []int) []int {
	for k, word := range w {
		for ; word != 0; word &= word - 1 {
			jobs = append(jobs, 64*k+bits.TrailingZeros64(word))
		}
	}
	return jobs
}
