package timeindexed

import (
	"cmp"
	"math"
	"slices"

	"github.com/schedbench/schedbench/solvers/internal/sequencing/jobset"
)

// overload adds to the bound of a state whose jobs left do not all fit their windows, which
// the shortest path does not notice. Some must then be skipped, each for its price beyond its
// multiplier. Choosing them is a knapsack for each last end, and a price on time relaxes
// that: a job counts for the price of its length or for its skip, whichever is less, and the
// time up to the end is credited. Costs here have fineBits more bits than the grid's.
type overload struct {
	price int64
	// jobs is in the order of their last ends.
	jobs []load
}

const fineBits = 8

type load struct {
	job, class int
	// cost is the job's share. entry is what a changeover adds to that, for the first of a class.
	cost, entry int64
	credit      int64
}

// newOverload returns nil unless jobs can be skipped. It prices a cell at twice the
// multipliers' mean, which did better on week than less or more.
func newOverload(g *grid, multipliers []int32) *overload {
	var sum, cells int64
	skips := false
	for _, job := range g.jobs {
		sum += max(int64(multipliers[job.index]), 0)
		cells += int64(job.length)
		price := g.skipPrice(job.index)
		skips = skips || price > 0 && price < barred
	}
	if !skips || cells == 0 {
		return nil
	}
	entries := slices.Repeat([]int{g.cells}, len(g.groups))
	for _, from := range g.groups {
		for _, c := range from.changes {
			entries[c.to] = min(entries[c.to], c.length)
		}
	}
	price := min(2*sum<<fineBits/cells, barred)
	o := &overload{price: price}
	for _, job := range g.jobs {
		skip := int64(g.skipPrice(job.index)-multipliers[job.index]) << fineBits
		l := load{job: job.index, class: job.class, credit: price * int64(job.last)}
		l.cost = min(price*int64(job.length), skip)
		l.entry = min(price*int64(entries[job.class]), skip-l.cost)
		o.jobs = append(o.jobs, l)
	}
	slices.SortStableFunc(o.jobs, func(a, b load) int { return cmp.Compare(a.credit, b.credit) })
	return o
}

// overloadBound answers for the states that follow from one set of jobs.
type overloadBound struct {
	*overload
	// place is a job's among those left, or none if the grid lacks it. first is that of a
	// class's first job, or none.
	place, first []int
	left         []*load
	// excess[k] is the cost of the jobs up to place k less its credit, from a start at 0.
	// before[k] is the greatest before place k, and from[k] the greatest of the others.
	excess, before, from []int64
}

const noExcess = math.MinInt64 / 2

func (o *overload) newBound(jobs, classes int) *overloadBound {
	return &overloadBound{overload: o, place: slices.Repeat([]int{none}, jobs), first: make([]int, classes)}
}

func (b *overloadBound) enter(left jobset.Wide) (steps int) {
	for class := range b.first {
		b.first[class] = none
	}
	b.left = b.left[:0]
	b.before = append(b.before[:0], noExcess)
	b.excess = b.excess[:0]
	var cost int64
	for k := range b.jobs {
		l := &b.jobs[k]
		if !left.Has(l.job) {
			continue
		}
		place := len(b.left)
		b.place[l.job] = place
		if b.first[l.class] == none {
			b.first[l.class] = place
			cost += l.entry
		}
		cost += l.cost
		b.left = append(b.left, l)
		b.before = append(b.before, max(b.before[place], cost-l.credit))
		b.excess = append(b.excess, cost-l.credit)
	}
	b.from = append(append(b.from[:0], b.excess...), noExcess)
	for k := len(b.from) - 2; k >= 0; k-- {
		b.from[k] = max(b.from[k], b.from[k+1])
	}
	return 2*len(b.jobs) + 12*len(b.left)
}

// after takes job j out, which ends in a cell, and spares its class the changeover. It
// answers in the grid's scale.
func (b *overloadBound) after(j, cell int) int64 {
	place := b.place[j]
	if place == none {
		return 0
	}
	own := b.left[place]
	first := b.first[own.class]
	entry := b.left[first].entry
	// No time is left for a job whose last end has passed, but neither is any owed.
	spent := b.price * int64(cell)
	open := 0
	for open < len(b.left) && b.left[open].credit < spent {
		open++
	}
	excess := max(b.greatest(open, first), b.greatest(open, place)-entry, b.from[max(place+1, open)]-entry-own.cost)
	return (excess + spent) >> fineBits
}

// greatest is the greatest excess from one place up to another.
func (b *overloadBound) greatest(from, to int) int64 {
	switch {
	case from >= to:
		return noExcess
	case b.before[from] < b.before[to]:
		return b.before[to]
	}
	return slices.Max(b.excess[from:to])
}
