// Package jobset is a set of up to 128 jobs that is a plain value, so that a dynamic
// program can copy and compare its states.
package jobset

import (
	"iter"
	"math/bits"
)

// Size is the number of members that a set can have.
const Size = 128

// Set holds numbers below Size. The zero Set is empty.
type Set struct{ low, high uint64 }

// Only returns the set of one member, or the empty set if j is −1.
func Only(j int) Set { return Set{1 << uint(j), 1 << uint(j-64)} }

// FirstOf returns the numbers below n.
func FirstOf(n int) Set { return Set{1<<uint(n) - 1, 1<<uint(max(n-64, 0)) - 1} }

// IsEmpty reports whether the set has no member.
func (s Set) IsEmpty() bool { return s == Set{} }

// Has reports whether j is a member.
func (s Set) Has(j int) bool { return s.Meets(Only(j)) }

// Meets reports whether two sets share a member.
func (s Set) Meets(t Set) bool { return s.low&t.low|s.high&t.high != 0 }

// With adds a member.
func (s Set) With(j int) Set { return s.Union(Only(j)) }

// Union adds the members of t.
func (s Set) Union(t Set) Set { return Set{s.low | t.low, s.high | t.high} }

// Without removes the members of t.
func (s Set) Without(t Set) Set { return Set{s.low &^ t.low, s.high &^ t.high} }

// Less orders sets as numbers, which removing one member of both does not change.
func (s Set) Less(t Set) bool { return s.high < t.high || s.high == t.high && s.low < t.low }

// Index is the set as a number, for a table over all sets of a few jobs.
func (s Set) Index() int { return int(s.low) }

// Members yields the members in rising order.
func (s Set) Members() iter.Seq[int] {
	return func(yield func(int) bool) {
		for base, word := range [2]uint64{s.low, s.high} {
			for ; word != 0; word &= word - 1 {
				if !yield(64*base + bits.TrailingZeros64(word)) {
					return
				}
			}
		}
	}
}

// Lowest returns the set of the least member, if there is one.
func (s Set) Lowest() Set {
	if s.low != 0 {
		return Set{low: s.low & -s.low}
	}
	return Set{high: s.high & -s.high}
}
