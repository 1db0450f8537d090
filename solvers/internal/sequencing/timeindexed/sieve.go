package timeindexed

import (
	"math"
	"math/bits"
	"slices"

	"github.com/schedbench/schedbench/solvers/internal/sequencing/space"
)

// sieve bounds a step from a state by one cell of the paths' table, which it shares until
// their next pass.
type sieve struct {
	*paths
	// entries[class][j] is for job j of the shop, right after a class.
	entries [][]entry
	// shortlists is nil until the search has enough states to repay it.
	shortlists *shortlists
}

// entry says where to find the shortest path that begins with a step: in a row, so many
// cells ahead, to which the changeover's cost is added.
type entry struct{ row, ahead, cost int32 }

// unbounded is the entry of a job that the grid lacks. It is ahead of every top.
var unbounded = entry{ahead: math.MaxInt32}

// newSieve may overwrite the paths. Unless byJob, the jobs of a group share their bound.
func newSieve(p *paths, byJob bool) *sieve {
	s := &sieve{paths: p, entries: make([][]entry, len(p.groups))}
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

// Steps of work for a state, and for each job that it looks up.
const siftSteps, lookupSteps = 60, 8

// Sift implements space.Sieve.
func (b *bound) Sift(jobs []int, class int, end, most int64) (_ []int, others int64, steps int) {
	s := b.sieve
	cell := b.cell(end)
	if b.idle || cell >= b.top {
		return b.left.AppendTo(jobs), space.Never, siftSteps
	}
	regrets := b.regrets.at(cell)
	common := b.priced + b.regrets.sum(b.left, cell)
	longest := b.inGrid(most) - common
	shortestOther := int64(space.Never)
	candidates := b.left
	if s.shortlists != nil {
		shortest := int64(s.after(class, cell))
		if list, detour := s.shortlists.within(class, cell, longest-shortest); list != nil {
			candidates = list
			shortestOther = shortest + detour + 1
		}
	}
	entries := s.entries[class]
	table := s.table[cell:]
	steps = siftSteps
	for k, word := range b.left {
		for word &= candidates[k]; word != 0; word &= word - 1 {
			j := 64*k + bits.TrailingZeros64(word)
			steps += lookupSteps
			e := entries[j]
			if int(e.ahead) >= b.top-cell {
				jobs = append(jobs, j)
				continue
			}
			length := int64(table[e.row+e.ahead]) + int64(e.cost) - int64(regrets[j])
			if length <= longest {
				jobs = append(jobs, j)
			} else {
				shortestOther = min(shortestOther, length)
			}
		}
	}
	if shortestOther == space.Never {
		return jobs, space.Never, steps
	}
	return jobs, b.inSpace(common + shortestOther), steps
}
