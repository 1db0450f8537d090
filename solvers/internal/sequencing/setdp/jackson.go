package setdp

import (
	"cmp"
	"math"
	"slices"

	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/jobset"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/space"
)

// jackson runs the required jobs that are left in the order of their limits, as if all
// were released, with one changeover to each family. Of the jobs up to any one, the last
// to end cannot do so sooner than that one does there. It counts in working time.
type jackson struct {
	*space.Space
	// byDue takes the limits from the due dates, and bounds the largest tardiness.
	// Otherwise they are the latest ends, and the bound only tells what is infeasible.
	byDue bool
	limit []int64
	order []int
	// closing is the shortest closing setup.
	closing int64
}

func newJackson(sp *space.Space, byDue bool) *jackson {
	s := sp.Shop
	r := &jackson{Space: sp, byDue: byDue, limit: make([]int64, len(s.Jobs)), closing: math.MaxInt64}
	for j, job := range s.Jobs {
		limit := sp.Latest[j]
		if byDue {
			limit = min(job.Due, problems.MaxValue-sp.Cutoff) + sp.Cutoff
		}
		r.limit[j] = s.Calendar.Worked(limit)
		r.closing = min(r.closing, s.ClosingSetup(j))
	}
	r.order = slices.Collect(sp.Required.Members())
	slices.SortStableFunc(r.order, func(i, j int) int {
		if byDue {
			return cmp.Compare(s.Jobs[i].Due, s.Jobs[j].Due)
		}
		return cmp.Compare(r.limit[i], r.limit[j])
	})
	return r
}

// NewBound implements space.Relaxation.
func (r *jackson) NewBound() space.Bound {
	return &jacksonBound{jackson: r, place: make([]int, len(r.limit)), firstPlace: make([]int, r.Shop.Families)}
}

// overrun is by how much a job ends after its limit.
type overrun struct {
	time int64
	job  int
}

var noOverrun = overrun{job: none}

func (o overrun) less(time int64) overrun { return overrun{o.time - time, o.job} }

func worse(a, b overrun) overrun {
	if b.job != none && (a.job == none || b.time > a.time) {
		return b
	}
	return a
}

type jacksonBound struct {
	*jackson
	// place is a job's among those left, and firstPlace that of a family's first, or none.
	place, firstPlace []int
	// before[k] is the worst overrun before place k, from a start at 0, and from[k] the
	// worst of the others.
	before, from []overrun
}

func (b *jacksonBound) Enter(left jobset.Wide) (steps int) {
	for family := range b.firstPlace {
		b.firstPlace[family] = none
	}
	b.before = append(b.before[:0], noOverrun)
	b.from = b.from[:0]
	var work int64
	for _, j := range b.order {
		if !left.Has(j) {
			continue
		}
		job := &b.Shop.Jobs[j]
		b.place[j] = len(b.from)
		if b.firstPlace[job.Family] == none {
			b.firstPlace[job.Family] = len(b.from)
			work += b.Entry[job.Family]
		}
		work += job.Time
		own := overrun{work - b.limit[j], j}
		b.before = append(b.before, worse(b.before[len(b.from)], own))
		b.from = append(b.from, own)
	}
	b.from = append(b.from, noOverrun)
	for k := len(b.from) - 2; k >= 0; k-- {
		b.from[k] = worse(b.from[k], b.from[k+1])
	}
	return 2*len(b.order) + 12*len(b.from)
}

func (b *jacksonBound) After(j int, end int64) int64 {
	s := b.Shop
	worst := b.worstAfter(j)
	if worst.job == none {
		return -space.Never
	}
	late := s.Calendar.Worked(end) + worst.time
	if !b.byDue {
		if late > 0 {
			return space.Never
		}
		return -space.Never
	}
	tardiness := s.Calendar.Earliest(late+b.limit[worst.job]+b.closing) - s.Jobs[worst.job].Due
	if tardiness < 0 {
		return max(tardiness, -space.Never) // No bound, but a rank for the beam.
	}
	return b.Scaled(tardiness)
}

// worstAfter takes job j out, and spares its family the changeover.
func (b *jacksonBound) worstAfter(j int) overrun {
	job := &b.Shop.Jobs[j]
	first := b.firstPlace[job.Family]
	if first == none {
		return b.from[0]
	}
	entry := b.Entry[job.Family]
	if !b.Required.Has(j) {
		return worse(b.before[first], b.from[first].less(entry))
	}
	place := b.place[j]
	return worse(b.before[first], worse(b.before[place].less(entry), b.from[place+1].less(entry+job.Time)))
}
