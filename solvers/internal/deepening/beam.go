package deepening

import (
	"cmp"
	"slices"
)

// Beam thins a list to its most promising states, which turns an exact search
// into a quick heuristic for the first schedule.
type Beam[S any, B cmp.Ordered] struct {
	bounds, sorted []B
}

// Narrow keeps, in order and in place, the width states of least bound.
func (b *Beam[S, B]) Narrow(list []S, width int, bound func(S) B) []S {
	if len(list) <= width {
		return list
	}
	b.bounds = b.bounds[:0]
	for _, s := range list {
		b.bounds = append(b.bounds, bound(s))
	}
	b.sorted = append(b.sorted[:0], b.bounds...)
	slices.Sort(b.sorted)
	worst := b.sorted[width-1]
	better, _ := slices.BinarySearch(b.sorted, worst)
	kept, ties := list[:0], width-better
	for i, s := range list {
		if b.bounds[i] == worst {
			ties--
		}
		if b.bounds[i] < worst || b.bounds[i] == worst && ties >= 0 {
			kept = append(kept, s)
		}
	}
	return kept
}
