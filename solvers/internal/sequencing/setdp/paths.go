package setdp

import (
	"math"

	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/solvers/internal/core"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/proof"
)

// pathBits is the width of scaled costs in paths. The longest path, of maxCells
// jobs, then stays far from overflow.
const (
	pathBits = 40
	maxCells = 1 << 17
	never    = math.MaxInt64 / 4
)

// paths bounds the cost of the jobs that are left. It cuts time into cells, rounds
// durations down to whole cells, and relaxes "each job once" with multipliers: a
// path may take any jobs, but none twice in a row. Jobs shorter than a cell are
// left out.
type paths struct {
	*proof.Proof
	*changes
	multipliers proof.Multipliers
	scale       proof.Scale
	// top caps the penalties. It is the cost of some order.
	top int64

	origin, width int64
	cells         int
	kept          []int
	// gap[class][k] is the number of cells from the end of a job to that of kept[k].
	gap [][]int
	// from[cell·len(kept)+k] is the cheapest path whose first job is kept[k], and
	// ends in that cell or later.
	from []int64
	// onward[cell·classes+class] holds the cheapest paths after a job that ends there.
	onward []bestTwo
}

// bestTwo holds the cheapest path, its first job, and the cheapest with another.
type bestTwo struct {
	best, second int64
	job          int
}

func (b *bestTwo) after(job int) int64 {
	if b.job == job {
		return b.second
	}
	return b.best
}

// newPaths has no tables until refine.
func newPaths(s *proof.Proof, c *changes) *paths {
	n := len(s.Shop.Jobs)
	p := &paths{Proof: s, changes: c, top: s.Upper, scale: proof.ScaleFor(s.Upper, pathBits)}
	p.multipliers = proof.Multipliers{Values: make([]int64, n), Floor: -4 << pathBits, Ceiling: make([]int64, n)}
	p.origin = s.Shop.Horizon
	for j, job := range s.Shop.Jobs {
		p.origin = min(p.origin, max(job.Release-c.longest, 0))
		if p.multipliers.Ceiling[j] = 4 << pathBits; s.Shop.Objective == problems.KindTardyJobs {
			p.multipliers.Ceiling[j] = p.scale.Up(min(job.Weight, p.top))
		}
	}
	return p
}

func (p *paths) cell(time int64) int { return int(max(time-p.origin, 0) / p.width) }

// rest bounds the scaled cost after a job, apart from the multipliers of the jobs left.
func (p *paths) rest(job int, end int64) int64 {
	return p.onward[min(p.cell(end), p.cells-1)*len(p.setup)+p.class[job]].after(job)
}

// refine cuts time into about so many cells, or as many as a quarter of the
// memory holds, and improves the multipliers for so many steps.
func (p *paths) refine(cells, steps int) error {
	n := len(p.Shop.Jobs)
	most := p.Meter.Room() / 4 / int64(8*n+24*len(p.setup))
	if most == 0 {
		return core.ErrMemory
	}
	p.width = core.CeilDiv(p.Shop.Horizon-p.origin+1, min(int64(min(cells, maxCells)), most))
	p.cells = p.cell(p.Shop.Horizon) + 1
	p.round()
	p.from, p.onward = make([]int64, (p.cells+1)*len(p.kept)), make([]bestTwo, p.cells*len(p.setup))
	return p.multipliers.Climb(steps, func() int64 { return p.scale.Up(p.Upper) }, p.bound)
}

// round sets the gaps. A change may pass through jobs that are left out.
func (p *paths) round() {
	short := func(j int) bool { return p.Shop.Jobs[j].Time+p.least[j] < p.width }
	setup := p.through(p.Shop, short)
	p.kept = p.kept[:0]
	for j := range p.Shop.Jobs {
		if short(j) {
			p.multipliers.Values[j] = 0
		} else {
			p.kept = append(p.kept, j)
		}
	}
	p.gap = make([][]int, len(setup))
	for a, row := range setup {
		for _, j := range p.kept {
			p.gap[a] = append(p.gap[a], int((max(row[j], p.least[j])+p.Shop.Jobs[j].Time)/p.width))
		}
	}
}

// bound fills the tables from the last cell back, and raises the lower bound.
func (p *paths) bound(subgradient []float64) (int64, error) {
	m, classes := len(p.kept), len(p.setup)
	for k := range m {
		p.from[p.cells*m+k] = never
	}
	for cell := p.cells - 1; cell >= 0; cell-- {
		if err := p.Spend(m * (classes + 3)); err != nil {
			return 0, err
		}
		onward := p.onward[cell*classes:][:classes]
		for a, gaps := range p.gap {
			two := bestTwo{job: -1}
			for k, gap := range gaps {
				if cost := p.from[min(cell+gap, p.cells)*m+k]; cost < two.best {
					two = bestTwo{cost, two.best, p.kept[k]}
				} else {
					two.second = min(two.second, cost)
				}
			}
			onward[a] = two
		}
		first := p.origin + int64(cell)*p.width
		last := min(first+p.width-1, p.Shop.Horizon)
		row, later := p.from[cell*m:][:m], p.from[(cell+1)*m:][:m]
		for k, j := range p.kept {
			row[k] = later[k]
			if soonest := p.Shop.Jobs[j].Release + p.Shop.Jobs[j].Time; soonest <= last {
				if penalty := p.Shop.LeastPenalty(j, max(first, soonest), last); penalty <= p.top {
					row[k] = min(row[k], p.scale.Up(penalty)-p.multipliers.Values[j]+onward[p.class[j]].after(j))
				}
			}
		}
	}
	value := p.onward[0].best
	clear(subgradient)
	for _, j := range p.kept {
		value, subgradient[j] = value+p.multipliers.Values[j], 1
	}
	p.follow(func(j int) { subgradient[j]-- })
	p.Raise(p.scale.Down(value))
	return value, nil
}

// follow visits the jobs of the cheapest path.
func (p *paths) follow(visit func(j int)) {
	m := len(p.kept)
	for cell, class, last := 0, 0, -1; ; {
		next, end, cheapest := -1, 0, int64(0)
		for k, gap := range p.gap[class] {
			if at := min(cell+gap, p.cells); p.kept[k] != last && p.from[at*m+k] < cheapest {
				next, end, cheapest = k, at, p.from[at*m+k]
			}
		}
		if next < 0 {
			return
		}
		for p.from[(end+1)*m+next] == cheapest {
			end++
		}
		cell, last = end, p.kept[next]
		class = p.class[last]
		visit(last)
	}
}
