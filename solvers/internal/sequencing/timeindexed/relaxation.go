package timeindexed

import (
	"slices"

	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/jobset"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/proof"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/space"
)

// relaxation keeps of a pass what the search asks for.
type relaxation struct {
	*grid
	top int
	// after[row[j]·top+cell] is the shortest path after job j, if that ends in the cell.
	after []int32
	row   []int

	multipliers []int64
	sums        jobset.Sums
	regrets     *regrets
	sieve       *sieve
	// overload is nil unless jobs can be skipped.
	overload *overload
	// critical, unless nil, holds the jobs whose last end is what a path costs.
	critical jobset.Wide
	// spaceScale is that of the space being searched.
	spaceScale proof.Scale
}

func newRelaxation(p *paths, multipliers []int32) *relaxation {
	r := &relaxation{grid: p.grid, top: p.top, regrets: newRegrets(p, multipliers)}
	canonical := p.exact && p.Ranks != nil
	if canonical && len(p.jobs) > len(p.groups) {
		r.tabulateJobs(p)
	} else {
		r.tabulateClasses(p)
	}
	r.overload = newOverload(p.grid, multipliers)
	r.sieve = newSieve(p, canonical)
	for _, multiplier := range multipliers {
		r.multipliers = append(r.multipliers, int64(multiplier))
	}
	if p.Shop.Objective == problems.KindMaxTardiness {
		r.critical = jobset.NewWide(len(multipliers))
		for j := range multipliers {
			if p.mustRun(j) {
				r.critical.Add(j)
			}
		}
	}
	r.sums = jobset.NewSums(r.multipliers)
	return r
}

// tabulateClasses lets any job come next. So a path may repeat the batch that has just
// run, and the bound of a state can fall short by what a changeover costs.
func (r *relaxation) tabulateClasses(p *paths) {
	r.row = p.Class
	r.after = make([]int32, p.top*len(p.groups))
	for class := range p.groups {
		for cell := range p.top {
			r.after[class*p.top+cell] = p.after(class, cell)
		}
	}
}

// tabulateJobs follows only the arcs from the job. On an exact grid the canonical way to
// finish from the state before keeps to them.
func (r *relaxation) tabulateJobs(p *paths) {
	r.row = make([]int, len(p.Class))
	r.after = make([]int32, p.top*len(p.jobs))
	p.threads.Each(len(p.jobs), func(_, k int) {
		r.row[p.jobs[k].index] = k
		row := r.after[k*p.top:][:p.top]
		p.afterJob(k, row)
		if p.Shop.HasEarliness() {
			p.allowLater(row)
		}
	})
}

// allowLater lowers each path below the top to the least of those from later cells, since
// a label with a span asks at its first end for the later ones too.
func (p *paths) allowLater(row []int32) {
	least := p.stop(&p.cheapestStop, p.top)
	for cell := range slices.Backward(row) {
		least = min(least, row[cell])
		row[cell] = least
	}
}

// in returns the relaxation for a space whose cutoff is somewhat lower, if at all.
func (r relaxation) in(sp *space.Space) *relaxation {
	r.spaceScale = sp.Scale
	return &r
}

// NewBound implements space.Relaxation.
func (r *relaxation) NewBound() space.Bound {
	b := &bound{relaxation: r}
	if r.overload != nil {
		b.load = r.overload.newBound(len(r.Class), len(r.groups))
	}
	return b
}

type bound struct {
	*relaxation
	left   jobset.Wide
	priced int64
	load   *overloadBound
	// idle says that no job of critical is left.
	idle bool
}

func (b *bound) Enter(left jobset.Wide) (steps int) {
	b.left = left
	b.priced = b.sums.Of(left)
	b.idle = b.critical != nil && !left.Meets(b.critical)
	steps = len(b.sums)
	if b.load != nil {
		steps += b.load.enter(left)
	}
	return steps
}

func (b *bound) After(j int, end int64) int64 {
	if b.idle {
		return -space.Never
	}
	var path int32
	cell := b.cell(end)
	if cell < b.top {
		path = b.after[b.row[j]*b.top+cell]
	} else {
		path = b.stop(&b.cheapestStop, cell)
	}
	within := min(cell, b.top)
	extra := b.regrets.sum(b.left, within) - int64(b.regrets.at(within)[j])
	if b.load != nil {
		extra = max(extra, b.load.after(j, cell))
	}
	return b.inSpace(b.priced - b.multipliers[j] + int64(path) + extra)
}

// inSpace converts a bound from the grid's scale and costs.
func (r *relaxation) inSpace(bound int64) int64 {
	bound = max(min(bound, barred), -barred) << (r.spaceScale - r.scale)
	if !r.countsWorkingTime() {
		return bound
	}
	return bound + r.spaceScale.Up(r.pauseWithWork(r.spaceScale.Down(bound)))
}

// inGrid undoes inSpace.
func (r *relaxation) inGrid(bound int64) int64 {
	if r.countsWorkingTime() {
		bound -= r.spaceScale.Up(r.pauseWithin(r.spaceScale.Down(bound)))
	}
	return bound >> (r.spaceScale - r.scale)
}
