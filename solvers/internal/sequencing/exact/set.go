package exact

import (
	"iter"
	"math/bits"
)

// setSize is the number of members that a set can have.
const setSize = 128

// set holds numbers below setSize.
type set struct{ low, high uint64 }

func only(j int) set { return set{1 << uint(j), 1 << uint(j-64)} }

// firstOf returns the numbers below n.
func firstOf(n int) set { return set{1<<uint(n) - 1, 1<<uint(max(n-64, 0)) - 1} }

func (s set) has(j int) bool    { return s.meets(only(j)) }
func (s set) meets(t set) bool  { return s.low&t.low|s.high&t.high != 0 }
func (s set) with(j int) set    { return s.union(only(j)) }
func (s set) union(t set) set   { return set{s.low | t.low, s.high | t.high} }
func (s set) without(t set) set { return set{s.low &^ t.low, s.high &^ t.high} }

// less orders sets as numbers, which removing one member of both does not change.
func (s set) less(t set) bool { return s.high < t.high || s.high == t.high && s.low < t.low }

func (s set) members() iter.Seq[int] {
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

// lowest returns the set of the least member, if there is one.
func (s set) lowest() set {
	if s.low != 0 {
		return set{low: s.low & -s.low}
	}
	return set{high: s.high & -s.high}
}
