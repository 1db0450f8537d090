// Package timeindexed bounds the states of the program over sets by a state-space
// relaxation (Abdul-Razaq and Potts, 1988). Read this file first, then grid.go, arcs.go
// and paths.go.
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
	"slices"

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

// Bounder implements space.Bounder, on ever finer grids.
type Bounder struct {
	proof *proof.Proof
	unit  int64
	paths *paths
	// ascent counts in the shop's units of cost. Its bounds have precision more bits.
	ascent    *subgradient.Ascent
	precision proof.Scale
	// trial holds the multipliers of the last pass, and alone those of the jobs that the
	// grid leaves out, in the grid's scale.
	trial []int32
	// converged says that more passes on this grid are not worth their work.
	converged bool
	// firstCutoff is that at the start of the ascent.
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
	return &Bounder{proof: p, unit: s.TimeUnit(), trial: make([]int32, len(s.Jobs))}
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
		b.paths, b.ascent, b.best = nil, nil, nil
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
	if !b.converged {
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
	return b.best.in(sp), nil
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
	// A fine grid has lanes. A term takes two steps, but a pass covers about half of the horizon.
	cells := minplus.Lanes * (steps / (cellSteps(sp) * (n + 20)))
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
	b.paths = nil // Its memory can serve the next.
	b.paths = newPaths(newGrid(sp, width, b.unit, pivot))
	b.converged = false
	if b.ascent == nil {
		b.firstCutoff = sp.Cutoff
		b.precision = proof.ScaleFor(sp.Cutoff, 40)
		b.ascent = b.newAscent(sp)
	} else {
		b.ascent.Restart(b.ascent.Best, 0.3)
	}
	// Fresh memory takes longer than the arcs where the classes are small.
	return b.proof.Spend(b.paths.cells*int(10*cellSteps(sp)) + 4*len(b.paths.table))
}

// newAscent starts each multiplier at its job's cost in the incumbent, plus that of the
// delay that it causes to the jobs after it.
func (b *Bounder) newAscent(sp *space.Space) *subgradient.Ascent {
	s := sp.Shop
	n := len(s.Jobs)
	start := make([]float64, n)
	scales := make([]float64, n)
	var mean float64
	for j, job := range s.Jobs {
		scales[j] = float64(job.Time + sp.Entry[job.Family])
		mean += scales[j]
		if sp.Skip[j] < sp.Cutoff {
			start[j] = float64(sp.Skip[j])
		}
	}
	for j := range scales {
		scales[j] += mean/float64(2*n) + 1
	}
	order := b.proof.Incumbent()
	prefixes := []shop.Prefix{shop.Empty}
	for place, j := range order {
		prefixes = append(prefixes, s.Append(prefixes[place], j))
	}
	var delayCost float64
	if s.IsBottleneck() {
		delayCost = 1
	}
	for place, j := range slices.Backward(order) {
		before, end := prefixes[place], prefixes[place+1].End
		length := float64(s.Setup(before.Last, j) + s.Jobs[j].Time)
		own := float64(s.SetupCost(before.Last, j))
		var slope float64
		if !s.IsBottleneck() {
			own += float64(s.LeastPenaltyFrom(j, end))
			if end > s.Jobs[j].Due && !s.CountsLateJobs() {
				slope = float64(s.Jobs[j].Weight)
			}
			slope += float64(s.Jobs[j].Holding)
		}
		start[j] = min(own+float64(length*(delayCost+float64(slope/2))), float64(sp.Skip[j]))
		if s.IsBottleneck() && !b.paths.mustRun(j) {
			start[j] = 0
		}
		delayCost += slope
		if end == s.Jobs[j].Release+s.Jobs[j].Time {
			delayCost = 0
		}
	}
	return subgradient.Shor{Unit: 1, Pace: 0.5, Scales: scales}.Start(scaledBy(start, b.precision))
}

func scaledBy(values []float64, scale proof.Scale) []float64 {
	for i, x := range values {
		values[i] = math.Ldexp(x, int(scale))
	}
	return values
}

// ascend makes passes until the proof has done so much work, or they stall.
func (b *Bounder) ascend(until int64) error {
	p := b.proof
	patience := 10 + len(b.trial)/3
	target := func() int64 { return b.precision.Up(min(p.Upper, b.paths.Cutoff)) }
	lastRound := int64(math.MinInt64)
	for pass := 1; ; pass++ {
		bound, err := b.evaluate(b.ascent.Propose(target()))
		if err != nil || p.Proven() {
			return err
		}
		b.ascent.Learn(bound)
		if pass%patience != 0 {
			continue
		}
		gap := target() - b.ascent.Bound
		b.converged = pass > patience && b.ascent.Bound-lastRound <= gap/64
		lastRound = b.ascent.Bound
		if b.converged || p.Work() >= until {
			return nil
		}
	}
}

// settle makes the relaxation of the best multipliers.
func (b *Bounder) settle() error {
	gradient := slices.Clone(b.ascent.Subgradient)
	bound, err := b.evaluate(b.ascent.Best)
	copy(b.ascent.Subgradient, gradient) // The ascent goes on from its last trial.
	if err != nil || bound == -space.Never {
		return err
	}
	b.best = newRelaxation(b.paths, b.trial)
	return b.proof.Spend(3 * b.paths.top * int(cellSteps(b.paths.Space)))
}

// evaluate makes a pass, writes the subgradient, and returns the bound in the ascent's
// precision.
func (b *Bounder) evaluate(proposed []float64) (bound int64, err error) {
	g := b.paths
	toGrid := int(g.scale - b.precision)
	gradient := b.ascent.Subgradient
	clear(gradient)
	for j := range b.trial {
		b.trial[j] = g.aloneCost(j)
	}
	var excess int64
	for k := range g.jobs {
		j := g.jobs[k].index
		wanted := int32(max(min(math.Ldexp(proposed[j], toGrid), mostMultiplier), -mostMultiplier))
		b.trial[j] = min(wanted, g.skipPrice(j))
		excess += int64(wanted - b.trial[j])
		gradient[j] = 1
	}
	steps, ok := g.solve(b.trial)
	if err := b.proof.Spend(2*steps + 4*len(b.trial)*len(b.trial)); err != nil {
		return 0, err
	}
	if !ok {
		// The multipliers are far too high.
		for k := range g.jobs {
			gradient[g.jobs[k].index] = -1
		}
		return -space.Never, nil
	}
	g.follow(func(j int) { gradient[j]-- })
	bound = int64(g.after(0, 0))
	for j, multiplier := range b.trial {
		bound += int64(multiplier)
		if multiplier == g.skipPrice(j) && gradient[j] >= 0 && math.Ldexp(proposed[j], toGrid) > float64(multiplier) {
			gradient[j] = -1
		}
	}
	b.proof.Raise(min(g.scale.Down(bound), g.Cutoff))
	bound <<= -toGrid
	return bound - excess<<-toGrid, nil
}

// aloneCost is the least that a job can cost.
func (g *grid) aloneCost(j int) int32 {
	cost := g.Skip[j]
	switch {
	case g.Shop.IsBottleneck():
		cost = 0
	case g.Earliest[j] <= g.Latest[j]:
		cost = min(cost, g.Shop.LeastPenalty(j, g.Earliest[j], g.Latest[j]))
	}
	return min(g.scaled(cost), mostMultiplier)
}
