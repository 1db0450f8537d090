package timeindexed

import (
	"math"
	"slices"

	"github.com/schedbench/schedbench/solvers/internal/sequencing/space"
)

// sieve bounds a step from a state by one cell of the paths' table, which it shares until
// their next pass.
type sieve struct {
	table []int32
	// entries[class][j] is for job j of the shop, right after a class.
	entries [][]entry
}

// entry says where to find the shortest path that begins with a step: in a row, so many
// cells ahead, to which the changeover's cost is added.
type entry struct{ row, ahead, cost int32 }

// unbounded is the entry of a job that the grid lacks. It is ahead of every top.
var unbounded = entry{ahead: math.MaxInt32}

// newSieve may overwrite the paths. Unless byJob, the jobs of a group share their bound.
func newSieve(p *paths, byJob bool) *sieve {
	s := &sieve{table: p.table, entries: make([][]entry, len(p.groups))}
	for class, g := range p.groups {
		entries := slices.Repeat([]entry{unbounded}, len(p.Class))
		stay := change{to: class}
		for _, c := range append([]change{stay}, g.changes...) {
			for _, k := range p.groups[c.to].members {
				e := entry{row: int32(p.entered(c.to)), ahead: int32(c.length), cost: c.cost}
				if byJob {
					e.row = int32(p.ready(k))
					e.ahead += int32(p.jobs[k].length)
				}
				entries[p.jobs[k].index] = e
			}
		}
		s.entries[class] = entries
	}
	if byJob && p.Shop.HasEarliness() {
		for k := range p.jobs {
			p.allowLater(p.table[p.ready(k):][:p.top])
		}
	}
	return s
}

// Sift implements space.Sieve.
func (b *bound) Sift(kept, moves []int, class int, end, most int64) (_ []int, leastOther int64) {
	cell := b.cell(end)
	if b.idle || cell >= b.top {
		return append(kept, moves...), space.Never
	}
	regrets := b.regrets.at(cell)
	common := b.priced + b.regrets.sum(b.left, cell)
	longest := most>>b.shift - common
	shortestOther := int64(space.Never)
	entries := b.sieve.entries[class]
	table := b.sieve.table[cell:]
	for _, j := range moves {
		e := entries[j]
		if int(e.ahead) >= b.top-cell {
			kept = append(kept, j)
			continue
		}
		length := int64(table[e.row+e.ahead]) + int64(e.cost) - int64(regrets[j])
		if length <= longest {
			kept = append(kept, j)
		} else {
			shortestOther = min(shortestOther, length)
		}
	}
	if shortestOther == space.Never {
		return kept, space.Never
	}
	return kept, b.inSpace(common + shortestOther)
}
