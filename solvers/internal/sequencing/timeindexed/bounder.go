// Package timeindexed bounds the states of the program over sets by a state-space
// relaxation (Abdul-Razaq and Potts, 1988). Read this file first, then grid.go, arcs.go,
// paths.go and multipliers.go.
//
// A path runs any jobs, any number of times, and remembers only the time and its last job.
// Each job has a Lagrangian multiplier, at most its price for being skipped. Whatever the
// multipliers, finishing from a state costs at least those of the jobs left plus the
// shortest path from its class and time, since the best way to finish is such a path.
//
// A changeover passes through one node for each class, so a cell takes time quadratic in
// the classes and in the size of each, but not in the jobs.
package timeindexed

import (
	"math"

	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/solvers/internal/core"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/ngpath"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/proof"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/shop"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/space"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/timeindexed/minplus"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/tour"
	"github.com/schedbench/schedbench/solvers/internal/subgradient"
)

// A grid has one cell for each unit of time, or from leastCells to mostCells for each job.
const leastCells, mostCells = 64, 4096

// usualPasses is about the number that the multipliers take.
const usualPasses = 40

// walkers share the samples. Their number is fixed, so that threads change no draw.
const walkers = 4

// Bounder implements space.Bounder, on ever finer grids.
type Bounder struct {
	proof *proof.Proof
	unit  int64
	paths *paths
	// newton counts in the shop's units of cost.
	newton       *subgradient.Newton
	walkers      [walkers]*walker
	subgradients []int32
	// trial holds the multipliers of the last pass, and alone those of the jobs that the
	// grid leaves out, in the grid's scale.
	trial []int32
	// firstCutoff is that at the start of Newton's method.
	firstCutoff int64
	best        *relaxation
}

// New returns nil unless time can raise a job's cost or bar it.
func New(p *proof.Proof) space.Bounder {
	s := p.Shop
	timeless := s.Objective == problems.KindTotalCost && !s.Uses(shop.Deadlines) &&
		s.All(func(job *shop.Job) bool { return job.Holding == 0 && job.Earliness == 0 && job.Due >= s.Horizon })
	if timeless || tour.Method.Takes(s) || ngpath.Suits(s) {
		return nil
	}
	b := &Bounder{proof: p, unit: s.TimeUnit(), trial: make([]int32, len(s.Jobs))}
	for k := range b.walkers {
		b.walkers[k] = &walker{drawn: uint32(k)}
	}
	return b
}

// Relax implements space.Bounder.
func (b *Bounder) Relax(sp *space.Space, steps, room int64) (space.Relaxation, error) {
	until := b.proof.Work() + steps
	pivot, found := b.pivot(sp)
	if !found {
		return nil, nil
	}
	if b.paths != nil && (sp.Cutoff <= b.firstCutoff/2 || pivot != b.paths.pivot) {
		// The scales or the jobs no longer suit, and the incumbent gives a better start.
		b.paths, b.newton, b.best = nil, nil, nil
	}
	width := b.widthFor(sp, steps, room)
	if width == 0 && b.paths == nil {
		return nil, nil
	}
	if width > 0 && b.isWorthAGrid(sp, width) {
		if err := b.regrid(sp, width, pivot); err != nil {
			return nil, err
		}
	}
	if !b.isCold() {
		b.best = nil // The passes overwrite its table.
		if err := b.ascend(until); err != nil || b.proof.Proven() {
			return nil, err
		}
		if err := b.settle(); err != nil {
			return nil, err
		}
	}
	if b.best == nil {
		return nil, nil
	}
	return b.best.in(sp), b.shortlist(steps, room)
}

// shortlist makes the sieve's shortlists, once the search is so wide that they pay.
func (b *Bounder) shortlist(steps, room int64) error {
	s := b.best.sieve
	if s.shortlists != nil || steps < 4*s.shortlistSteps() || s.shortlistBytes() > room/4 {
		return nil
	}
	gap := math.Ldexp(b.gap(b.newton.Bound), int(s.scale))
	s.shortlists = newShortlists(s, b.best.regrets, int64(min(gap, barred)))
	return b.proof.Spend(int(s.shortlistSteps()))
}

// cellSteps estimates the work of a cell in one pass, or of a block of them.
func cellSteps(sp *space.Space) int64 {
	steps := 6*len(sp.Class) + sp.Classes()*sp.Classes()
	for _, size := range classSizes(sp) {
		steps += size * size / 2
	}
	return int64(steps)
}

// widthFor returns the width of the finest grid that the budget affords, or 0.
func (b *Bounder) widthFor(sp *space.Space, steps, room int64) int64 {
	n := int64(len(sp.Class))
	origin, end := span(sp, b.unit)
	units := (end-origin)/b.unit + 1
	// A job or class has three rows, which reach beyond the cells, and one more for a time.
	cellBytes := 4 * (5*n + 5*int64(sp.Classes()) + 2)
	finest := min(min(room, math.MaxInt32)/cellBytes, mostCells*n)
	// Whatever the grid, each pass draws some paths for each job, and weighs their choices.
	choices := int64(sp.Classes()) + n/int64(sp.Classes())
	steps -= usualPasses * n * n * choices * choiceSteps
	// A fine grid has lanes. A term takes two steps, but a pass covers about half of the horizon.
	cells := minplus.Lanes * (steps / (cellSteps(sp) * usualPasses))
	switch {
	case units <= min(finest, 2*cells):
		return b.unit
	case units <= finest:
		return 0 // Rounding loses so much that it is better to wait for the budget.
	case min(cells, finest) < leastCells*n:
		return 0
	}
	return core.CeilDiv(units, min(cells, finest)) * b.unit
}

func (b *Bounder) isWorthAGrid(sp *space.Space, width int64) bool {
	if b.paths == nil || 2*width <= b.paths.width {
		return true
	}
	// The cutoff of a bottleneck sets every window.
	return sp.Shop.Objective == problems.KindMaxTardiness && sp.Cutoff < b.paths.Cutoff
}

// pivot is the due date of the incumbent's latest job in max-tardiness, and otherwise 0.
// Some required job must be due by it.
func (b *Bounder) pivot(sp *space.Space) (due int64, found bool) {
	s := sp.Shop
	if s.Objective != problems.KindMaxTardiness {
		return 0, true
	}
	for j := range sp.Required.Members() {
		if !found || s.Jobs[j].Due > due {
			due, found = s.Jobs[j].Due, true
		}
	}
	prefix := shop.Empty
	for _, j := range b.proof.Incumbent() {
		prefix = s.Append(prefix, j)
		if s.Penalty(j, prefix.End) == b.proof.Upper && sp.Required.Has(j) {
			due = s.Jobs[j].Due
		}
	}
	return due, found
}

func (b *Bounder) regrid(sp *space.Space, width, pivot int64) error {
	b.paths, b.best = nil, nil // Their memory can serve the next.
	b.paths = newPaths(newGrid(sp, width, b.unit, pivot, core.Threads(b.proof.Options().Threads)))
	if b.newton == nil {
		b.firstCutoff = sp.Cutoff
		b.newton = subgradient.NewNewton(b.firstMultipliers(sp))
	}
	b.newton.Restart(b.paths.ceilings())
	// Fresh memory takes longer than the arcs where the classes are small.
	return b.proof.Spend(b.paths.cells*int(3*cellSteps(sp)) + 4*len(b.paths.table))
}

// settle makes the relaxation of the best multipliers.
func (b *Bounder) settle() error {
	_, ok, err := b.evaluate(b.newton.Best)
	if err != nil || !ok {
		return err
	}
	b.best = newRelaxation(b.paths, b.trial)
	return b.proof.Spend(3 * b.paths.top * int(cellSteps(b.paths.Space)))
}
