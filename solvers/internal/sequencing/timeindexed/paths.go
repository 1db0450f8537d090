package timeindexed

import (
	"cmp"
	"slices"
	"sort"

	"github.com/schedbench/schedbench/solvers/internal/sequencing/space"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/timeindexed/minplus"
)

// paths holds the shortest paths of a grid from each cell on. A path's length is the sum
// of its penalties and changeover costs, less the multipliers of its jobs.
type paths struct {
	*grid
	stretches [][]stretch
	// table has rows of stride cells, which the methods below name.
	table  []int32
	stride int
	// From cell top on no job is worth its multiplier, so that a path may as well stop.
	top int

	// program computes a block of cells. It has a step for entering each group, one for
	// leaving each, and from jobSteps on one for each job. turns lists, from the last block
	// back, where the arcs of a job change.
	program  minplus.Program
	jobSteps int
	turns    []turn
	// groupSteps and longSteps are parts of the program. afterShort repeats those of the
	// groups' steps that a short job can change.
	groupSteps, longSteps, afterShort minplus.Program
	// afterShortTerms is the work of afterShort.
	afterShortTerms int
}

type turn struct{ block, job, stretch int }

// Rows of jobs. ready has the shortest paths that begin with job k, if it can end in a
// cell and no sooner. awaited has those in which it ends there or later, after a wait.
func (p *paths) ready(k int) int     { return 3 * k * p.stride }
func (p *paths) awaited(k int) int   { return (3*k + 1) * p.stride }
func (p *paths) penalties(k int) int { return (3*k + 2) * p.stride }

// Rows of groups. entered has the shortest paths that begin with a job of the group, if
// that can start in a cell. left has those after the group that stop or change group, and
// stopped the cost of stopping.
func (p *paths) entered(class int) int { return 3 * (len(p.jobs) + class) * p.stride }
func (p *paths) left(class int) int    { return p.entered(class) + p.stride }
func (p *paths) stopped(class int) int { return p.entered(class) + 2*p.stride }

// zeros is the last row.
func (p *paths) zeros() int { return p.entered(len(p.groups)) }

func newPaths(g *grid) *paths {
	p := &paths{grid: g}
	// An odd number of cache lines keeps the rows from competing for the same ones.
	p.stride = (((g.cells+g.longest+3*minplus.Lanes)/16 + 1) | 1) * 16
	p.table = make([]int32, p.zeros()+p.stride)
	ranks := space.Ranks(g.Shop)
	g.threads.Each(len(g.jobs), func(_, k int) {
		job := &g.jobs[k]
		g.writePenalties(job, p.table[p.penalties(k):][:p.stride])
		// No arc reads further.
		fill(p.table[p.awaited(k)+job.lastAwaited+1:][:2*minplus.Lanes], barred)
	})
	p.stretches = make([][]stretch, len(g.jobs))
	g.threads.Each(len(g.jobs), func(_, k int) { p.stretches[k] = g.stretchesOf(k, ranks) })
	for class := range g.groups {
		for cell := range g.cells + minplus.Lanes {
			p.table[p.stopped(class)+cell] = g.stop(&g.groups[class], cell)
		}
	}
	p.compile()
	p.splitProgram()
	return p
}

func fill(row []int32, value int32) {
	for i := range row {
		row[i] = value
	}
}

func term(offset int, cost int32) minplus.Term {
	return minplus.Term{Offset: int32(offset), Cost: cost}
}

func (p *paths) compile() {
	p.program = minplus.Program{Ceiling: barred, Reach: p.zeros()}
	add := func(out, plus int, terms []minplus.Term) {
		step := minplus.Step{Out: int32(out), Add: term(plus, 0), First: int32(len(p.program.Terms)), Count: int32(len(terms))}
		p.program.Steps = append(p.program.Steps, step)
		p.program.Terms = append(p.program.Terms, terms...)
	}
	for class, g := range p.groups {
		terms := []minplus.Term{term(p.zeros(), barred)}
		for _, k := range g.members {
			terms = append(terms, term(p.read(arc{to: int32(k)}), 0))
		}
		add(p.entered(class), p.zeros(), terms)
	}
	for class, g := range p.groups {
		terms := []minplus.Term{term(p.stopped(class), 0)}
		for _, c := range g.changes {
			terms = append(terms, term(p.entered(c.to)+c.length, c.cost))
		}
		add(p.left(class), p.zeros(), terms)
	}
	p.jobSteps = len(p.program.Steps)
	for k, job := range p.jobs {
		// The first term leaves the group, and the others are room for the arcs.
		terms := slices.Repeat([]minplus.Term{term(p.left(job.class), 0)}, len(p.groups[job.class].members))
		add(p.ready(k), p.penalties(k), terms)
		for i, s := range p.stretches[k] {
			if i > 0 {
				p.turns = append(p.turns, turn{block: s.first - 1, job: k, stretch: i - 1})
			}
		}
	}
	slices.SortStableFunc(p.turns, func(a, b turn) int { return cmp.Compare(b.block, a.block) })
}

// read is the offset of the shortest path along an arc.
func (p *paths) read(a arc) int {
	k := int(a.to)
	if a.onlyAfterWait {
		return p.awaited(k) + p.jobs[k].length + 1
	}
	return p.ready(k) + p.jobs[k].length
}

// setArcs gives job k the arcs of a stretch, and returns by how many terms that adds.
func (p *paths) setArcs(k, stretch int) (added int) {
	step := &p.program.Steps[p.jobSteps+k]
	arcs := p.stretches[k][stretch].arcs
	for i, a := range arcs {
		p.program.Terms[int(step.First)+1+i] = term(p.read(a), 0)
	}
	added = 1 + len(arcs) - int(step.Count)
	step.Count += int32(added)
	return added
}

// solve computes all paths, from the last cell back. It reports its work, and whether the
// lengths stayed within range.
func (p *paths) solve(multipliers []int32) (steps int, ok bool) {
	p.top = p.topFor(multipliers)
	p.fillBeyondTop()
	terms := len(p.program.Steps) * termsPerStep
	for k, job := range p.jobs {
		p.program.Steps[p.jobSteps+k].Add.Cost = -multipliers[job.index]
		p.setArcs(k, len(p.stretches[k])-1)
	}
	for _, step := range p.program.Steps {
		terms += int(step.Count)
	}
	turns := p.turns
	for block := p.top - p.lanes; block >= 0; block -= p.lanes {
		for ; len(turns) > 0 && turns[0].block >= block; turns = turns[1:] {
			terms += p.setArcs(turns[0].job, turns[0].stretch)
		}
		extra, ok := p.solveBlock(block)
		steps += terms + extra
		if !ok {
			return steps, false
		}
	}
	return steps, true
}

// termsPerStep is the work of a step apart from its terms, each of which is about one.
const termsPerStep = 3

// topFor returns a whole number of blocks.
func (p *paths) topFor(multipliers []int32) int {
	top := max(p.soonestStop, 1) // The start has a closing of its own.
	for k := range p.jobs {
		job := &p.jobs[k]
		// After lastAwaited the penalty never falls.
		from := max(job.lastAwaited, job.length)
		if from > job.last {
			continue
		}
		worthless := func(i int) bool { return job.penalty[from+i] >= multipliers[job.index] }
		top = max(top, from+1+sort.Search(job.last+1-from, worthless))
	}
	top = min(top, p.cells)
	return (top + p.lanes - 1) / p.lanes * p.lanes
}

// fillBeyondTop gives the cells that a step can reach beyond the top the least cost of
// stopping, since no job there makes a path shorter.
func (p *paths) fillBeyondTop() {
	least := make([]int32, p.longest+minplus.Lanes+1)
	for i := range least {
		least[i] = p.stop(&p.cheapestStop, p.top+i)
	}
	end := p.top + len(least)
	for k := range p.jobs {
		job := &p.jobs[k]
		ready := p.table[p.ready(k):][:end]
		copy(ready[p.top:], least)
		fill(ready[min(max(job.last+1, p.top), end):], barred)
	}
	for class := range p.groups {
		copy(p.table[p.entered(class)+p.top:], least)
	}
}

// after is the shortest path after a job of a class that ends in a cell below the top.
func (p *paths) after(class, cell int) int32 {
	length := p.table[p.left(class)+cell]
	if p.mayStay(class) {
		length = min(length, p.table[p.entered(class)+cell])
	}
	return length
}

// mayStay reports whether a job of the class can follow it with no changeover.
func (g *grid) mayStay(class int) bool { return class == 0 || g.sizes[class] > 1 }

// afterJob writes the shortest paths after job k, for each cell below the top.
func (p *paths) afterJob(k int, row []int32) {
	copy(row, p.table[p.left(p.jobs[k].class):])
	end := len(row)
	for _, s := range slices.Backward(p.stretches[k]) {
		if s.first >= end {
			continue
		}
		cells := row[s.first:end]
		for _, a := range s.arcs {
			for i, length := range p.table[p.read(a)+s.first:][:len(cells)] {
				cells[i] = min(cells[i], length)
			}
		}
		end = s.first
	}
}
