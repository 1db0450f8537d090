// Package labels stores how the labels of a dynamic program arose, for the
// traceback. A label is a partial schedule; it carries a Ref to its last decision,
// which links to the decision before. Labels that share a history share its links.
package labels

import (
	"math"
	"slices"

	"github.com/schedbench/schedbench/solvers/internal/core"
)

// Ref finds a label's last decision in a Store. It is never negative.
type Ref int32

// Root is the zero Ref: the history of a label that has decided nothing.
const Root Ref = 0

// LinkBytes is the memory of a decision.
const LinkBytes = 8

const pageLinks = 1 << 12

type link struct {
	parent Ref
	item   int32
}

// Store is a tree of decisions, each about an item such as a job. It grows by
// pages, and so never holds an old and a new copy. The zero Store is empty.
type Store struct {
	// Full pages never change, so clones share them.
	full []*[pageLinks]link
	open []link
}

// Add records that the label with history parent took an item.
func (s *Store) Add(parent Ref, item int) Ref {
	if len(s.open) == pageLinks {
		s.turnPage()
	}
	s.open = append(s.open, link{parent, int32(item)})
	return Ref(s.Len())
}

func (s *Store) turnPage() {
	s.full = append(s.full, (*[pageLinks]link)(s.open))
	s.open = make([]link, 0, pageLinks)
}

// Last returns the last item of a history other than Root, and the history before it.
func (s *Store) Last(at Ref) (item int, parent Ref) {
	page, place := int(at-1)/pageLinks, int(at-1)%pageLinks
	links := s.open
	if page < len(s.full) {
		links = s.full[page][:]
	}
	return int(links[place].item), links[place].parent
}

// Path returns the items of a history in the order in which they were taken.
func (s *Store) Path(at Ref) []int {
	var items []int
	for at != Root {
		item, parent := s.Last(at)
		items = append(items, item)
		at = parent
	}
	slices.Reverse(items)
	return items
}

// Len is the number of decisions.
func (s *Store) Len() int { return len(s.full)*pageLinks + len(s.open) }

// Bytes is the memory that the store holds.
func (s *Store) Bytes() int64 { return int64(len(s.full)*pageLinks+cap(s.open)) * LinkBytes }

// Fits returns core.ErrMemory unless more decisions can be numbered, and fit beside
// the bytes held elsewhere.
func (s *Store) Fits(meter *core.Meter, more int, held int64) error {
	links := int64(s.Len()) + int64(more)
	if links > math.MaxInt32 {
		return core.ErrMemory
	}
	return meter.Fits(held+links*LinkBytes, 1)
}

// Reset forgets every decision.
func (s *Store) Reset() {
	s.full = nil
	s.open = s.open[:0]
}

// Clone returns a store with the same histories, which another goroutine may extend.
func (s *Store) Clone() Store {
	return Store{full: slices.Clone(s.full), open: slices.Clone(s.open)}
}

// Compact drops the decisions that none of count living labels goes back to, and
// rewrites the Ref of each. Every other Ref becomes invalid.
func (s *Store) Compact(count int, ref func(label int) *Ref) {
	const inUse Ref = -1
	// moved first marks the decisions in use, and then holds their new Refs.
	moved := make([]Ref, s.Len()+1)
	for label := range count {
		at := *ref(label)
		for at != Root && moved[at] != inUse {
			moved[at] = inUse
			_, at = s.Last(at)
		}
	}
	var kept Store
	for at := range moved {
		if moved[at] == inUse {
			// A parent is older than its child, so it has moved already.
			item, parent := s.Last(Ref(at))
			moved[at] = kept.Add(moved[parent], item)
		}
	}
	for label := range count {
		at := ref(label)
		*at = moved[*at]
	}
	*s = kept
}
