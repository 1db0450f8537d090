package setdp

import (
	"math"
	"slices"
)

// beam limits the layers of a dynamic program to the states of least bound, and
// remembers what that may have lost.
type beam struct {
	width int
	// dropped is the least bound of any state dropped in the pass.
	dropped int64
	// limit is the bound from which a layer takes no more states, but for so many ties.
	limit  int64
	ties   int
	bounds []int64
}

func newBeam(width int) beam { return beam{width: width, dropped: math.MaxInt64} }

// open starts a layer.
func (b *beam) open() { b.limit, b.ties = math.MaxInt64, 0 }

// choose sets the limit so that keeps passes width of the states.
func (b *beam) choose(states int, bound func(k int) int64) {
	b.bounds = b.bounds[:0]
	for k := range states {
		b.bounds = append(b.bounds, bound(k))
	}
	slices.Sort(b.bounds)
	b.limit = b.bounds[b.width-1]
	better, _ := slices.BinarySearch(b.bounds, b.limit)
	b.ties = b.width - better
}

// keeps decides on a state.
func (b *beam) keeps(bound int64) bool {
	if bound < b.limit {
		return true
	}
	if bound == b.limit && b.ties > 0 {
		b.ties--
		return true
	}
	b.dropped = min(b.dropped, bound)
	return false
}
