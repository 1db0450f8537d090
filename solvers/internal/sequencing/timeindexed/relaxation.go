package timeindexed

import (
	"github.com/schedbench/schedbench/solvers/internal/sequencing/jobset"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/space"
)

// relaxation keeps of a pass what the search asks for.
type relaxation struct {
	*grid
	top int
	// after[cell·classes+class] is the shortest path after a job of the class that ends in
	// the cell. A layer's labels end at about the same time, so they share the cache.
	after       []int32
	multipliers []int64
	sums        jobset.Sums
	// shift turns the grid's scale into that of the space being searched.
	shift int
}

func newRelaxation(p *paths, multipliers []int32) *relaxation {
	classes := len(p.groups)
	r := &relaxation{grid: p.grid, top: p.top, after: make([]int32, p.top*classes)}
	for class := range classes {
		for cell := range p.top {
			r.after[cell*classes+class] = p.after(class, cell)
		}
	}
	for _, multiplier := range multipliers {
		r.multipliers = append(r.multipliers, int64(multiplier))
	}
	r.sums = jobset.NewSums(r.multipliers)
	return r
}

// in returns the relaxation for a space whose cutoff is somewhat lower, if at all.
func (r relaxation) in(sp *space.Space) *relaxation {
	r.shift = int(sp.Scale - r.scale)
	return &r
}

// NewBound implements space.Relaxation.
func (r *relaxation) NewBound() space.Bound { return &bound{relaxation: r} }

type bound struct {
	*relaxation
	priced int64
}

func (b *bound) Enter(left jobset.Wide) (steps int) {
	b.priced = b.sums.Of(left)
	return len(b.sums)
}

func (b *bound) After(j int, end int64) int64 {
	var path int32
	if cell := b.cell(end); cell < b.top {
		path = b.after[cell*len(b.groups)+b.Class[j]]
	} else {
		path = b.stop(&b.cheapestStop, cell)
	}
	rest := b.priced - b.multipliers[j] + int64(path)
	return max(min(rest, barred), -barred) << b.shift
}
