package timeindexed

import (
	"slices"
	"sort"

	"github.com/schedbench/schedbench/problems"
)

// mostLanes is the number of cells that a pass computes together, in registers.
const mostLanes = 8

type lanes = [mostLanes]int32

// paths holds the shortest paths of a grid from each cell on. A path's length is the sum
// of its penalties and changeover costs, less the multipliers of its jobs.
type paths struct {
	*grid
	stretches [][]stretch
	// table has rows of stride cells: see ready, awaited and entered.
	table  []int32
	stride int
	// free[cell·classes+class] is the shortest path after a job of the class that ends in
	// the cell. The search reads it for many classes at nearly the same time.
	free []int32
	// From cell top on no job is worth its multiplier, so that a path may as well stop.
	top int
	// leaving has, for the block in hand, each group's shortest paths that stop or change group.
	leaving []lanes
}

func newPaths(g *grid) *paths {
	p := &paths{grid: g, stride: g.cells + 2*g.longest + 3*mostLanes, leaving: make([]lanes, len(g.groups))}
	p.table = make([]int32, (2*len(g.jobs)+len(g.groups))*p.stride)
	p.free = make([]int32, (g.cells+mostLanes)*len(g.groups))
	ranks := g.ranks()
	for i := range g.jobs {
		stretches := g.stretchesOf(i, ranks)
		for k := range stretches {
			for _, a := range stretches[k].arcs {
				stretches[k].reads = append(stretches[k].reads, int32(p.read(a)))
			}
		}
		p.stretches = append(p.stretches, stretches)
	}
	return p
}

// ready is the row of the shortest paths that begin with job k, if it can end in a cell
// and no sooner. awaited has those in which it ends there or later, after a wait. entered
// has those that begin with any job of a group, if its processing can begin in the cell.
func (p *paths) ready(k int) int       { return 2 * k * p.stride }
func (p *paths) awaited(k int) int     { return (2*k + 1) * p.stride }
func (p *paths) entered(class int) int { return (2*len(p.jobs) + class) * p.stride }

func (p *paths) read(a arc) int {
	k := int(a.to)
	if a.onlyAfterWait {
		return p.awaited(k) + p.jobs[k].length + 1
	}
	return p.ready(k) + p.jobs[k].length
}

// fill computes all paths, from the last cell back. It reports its work, and whether the
// lengths stayed within range.
func (p *paths) fill(multipliers []int32) (steps int, ok bool) {
	p.top = p.topFor(multipliers)
	p.fillBeyondTop()
	at := make([]int, len(p.jobs))
	for k := range at {
		at[k] = len(p.stretches[k]) - 1
	}
	for block := p.top - p.lanes; block >= 0; block -= p.lanes {
		if !p.enterGroups(block) {
			return steps, false
		}
		steps += p.leaveGroups(block)
		for k := range p.jobs {
			job := &p.jobs[k]
			if block > job.last {
				continue
			}
			for p.stretches[k][at[k]].first > block {
				at[k]--
			}
			reads := p.stretches[k][at[k]].reads
			onward := p.leaving[job.class]
			p.lower(&onward, reads, block)
			p.finishJob(k, block, &onward, multipliers[job.index])
			steps += 6 + len(reads)
		}
	}
	return steps * (2 + p.lanes) / 4, true
}

// topFor returns a whole number of blocks.
func (p *paths) topFor(multipliers []int32) int {
	top := max(p.soonestStop, 1) // The start has a closing of its own.
	for k := range p.jobs {
		job := &p.jobs[k]
		worthless := func(cell int) bool { return job.penalty[cell] >= multipliers[job.index] }
		// After lastAwaited the penalty never falls.
		from := max(job.lastAwaited, job.length)
		if from <= job.last {
			top = max(top, from+1+sort.Search(job.last+1-from, func(i int) bool { return worthless(from + i) }))
		}
	}
	top = min(top, p.cells)
	return (top + p.lanes - 1) / p.lanes * p.lanes
}

// fillBeyondTop gives the cells that a step can reach beyond the top the least cost of
// stopping, since no job there makes a path shorter.
func (p *paths) fillBeyondTop() {
	end := p.top + 2*p.longest + 2*mostLanes
	least := make([]int32, end-p.top)
	for i := range least {
		least[i] = p.leastStop(p.top + i)
	}
	for k := range p.jobs {
		job := &p.jobs[k]
		p.fillRow(p.ready(k), least, job.last)
		p.fillRow(p.awaited(k), least, job.lastAwaited)
	}
	for class := range p.groups {
		copy(p.table[p.entered(class)+p.top:], least)
	}
}

// fillRow bars the cells after last, as far as a step can read them.
func (p *paths) fillRow(row int, least []int32, last int) {
	copy(p.table[row+p.top:], least)
	for cell := last + 1; cell < p.top+len(least); cell++ {
		p.table[row+cell] = barred
	}
}

func (p *paths) leastStop(cell int) int32 {
	return p.stop(&p.cheapestStop, cell)
}

func (p *paths) enterGroups(block int) (ok bool) {
	least := int32(0)
	for class := range p.groups {
		best := allLanes(barred)
		for _, k := range p.groups[class].members {
			p.lowerOnce(&best, p.ready(k)+p.jobs[k].length+block, 0)
		}
		row := p.table[p.entered(class)+block:][:p.lanes]
		for lane := range row {
			row[lane] = best[lane]
			least = min(least, best[lane])
		}
	}
	return least >= shortest
}

func (p *paths) leaveGroups(block int) (steps int) {
	classes := len(p.groups)
	stopsAlike := p.Shop.Objective != problems.KindMakespan && (block >= p.soonestStop || block+p.lanes <= p.soonestStop)
	for class := range p.groups {
		from := &p.groups[class]
		best := allLanes(p.stop(from, block))
		for lane := 1; lane < p.lanes && !stopsAlike; lane++ {
			best[lane] = p.stop(from, block+lane)
		}
		for _, c := range from.changes {
			p.lowerOnce(&best, p.entered(c.to)+c.length+block, c.cost)
		}
		p.leaving[class] = best
		// A job that is alone in its class cannot follow one of its class.
		staying := p.table[p.entered(class)+block:][:p.lanes]
		mayStay := class == 0 || p.sizes[class] > 1
		for lane, stay := range staying {
			if mayStay {
				best[lane] = min(best[lane], stay)
			}
			p.free[(block+lane)*classes+class] = best[lane]
		}
		steps += 8 + len(from.changes) + len(from.members)
	}
	return steps
}

func allLanes(x int32) lanes { return lanes{x, x, x, x, x, x, x, x} }

// lowerOnce lowers each lane to the table's value from an index on, plus a cost.
func (p *paths) lowerOnce(best *lanes, index int, cost int32) {
	if p.lanes == 1 {
		best[0] = min(best[0], p.table[index]+cost)
		return
	}
	from := (*lanes)(p.table[index:])
	best[0] = min(best[0], from[0]+cost)
	best[1] = min(best[1], from[1]+cost)
	best[2] = min(best[2], from[2]+cost)
	best[3] = min(best[3], from[3]+cost)
	best[4] = min(best[4], from[4]+cost)
	best[5] = min(best[5], from[5]+cost)
	best[6] = min(best[6], from[6]+cost)
	best[7] = min(best[7], from[7]+cost)
}

// lower lowers each lane to the values of some arcs in a block.
func (p *paths) lower(best *lanes, reads []int32, block int) {
	table := p.table[block:]
	if p.lanes == 1 {
		least := best[0]
		for _, index := range reads {
			least = min(least, table[index])
		}
		best[0] = least
		return
	}
	b0, b1, b2, b3, b4, b5, b6, b7 := best[0], best[1], best[2], best[3], best[4], best[5], best[6], best[7]
	for _, index := range reads {
		from := (*lanes)(table[index:])
		b0, b1, b2, b3 = min(b0, from[0]), min(b1, from[1]), min(b2, from[2]), min(b3, from[3])
		b4, b5, b6, b7 = min(b4, from[4]), min(b5, from[5]), min(b6, from[6]), min(b7, from[7])
	}
	*best = lanes{b0, b1, b2, b3, b4, b5, b6, b7}
}

// finishJob adds job k to the paths that go on after it.
func (p *paths) finishJob(k, block int, onward *lanes, multiplier int32) {
	job := &p.jobs[k]
	ready := p.table[p.ready(k)+block:][:p.lanes]
	penalty := job.penalty[block:][:len(ready)]
	for lane := range ready {
		ready[lane] = min(penalty[lane]-multiplier+onward[lane], barred)
	}
	if block > job.lastAwaited {
		return
	}
	awaited := p.table[p.awaited(k)+block:][:len(ready)+1]
	later := awaited[len(ready)]
	for lane := range slices.Backward(ready) {
		here := ready[lane]
		ready[lane] = min(here, later)
		if cell := block + lane; cell > 0 && job.penalty[cell-1] > penalty[lane] {
			later = min(later, here)
		}
		awaited[lane] = later
	}
}

// after is the shortest path after a job of a class that ends in a cell.
func (p *paths) after(class, cell int) int32 {
	if cell >= p.top {
		return p.leastStop(cell)
	}
	return p.free[cell*len(p.groups)+class]
}

// follow visits the jobs of the shortest path from the start, as indices of the shop.
func (p *paths) follow(visit func(j int)) {
	next := step{job: -1, length: p.stop(&p.groups[0], 0)}
	p.tryGroup(&next, 0, 0, 0)
	p.tryChanges(&next, 0, 0)
	for next.job >= 0 {
		k, end := next.job, p.endOf(next)
		if end >= p.top || end > p.jobs[k].last {
			return
		}
		job := &p.jobs[k]
		visit(job.index)
		next = step{job: -1, length: p.stop(&p.groups[job.class], end)}
		stretches := p.stretches[k]
		at := sort.Search(len(stretches), func(i int) bool { return stretches[i].first > end }) - 1
		for _, a := range stretches[at].arcs {
			if length := p.table[p.read(a)+end]; length < next.length {
				next = step{job: int(a.to), cell: end + p.jobs[a.to].length, waits: a.onlyAfterWait, length: length}
			}
		}
		p.tryChanges(&next, job.class, end)
	}
}

// step is the way on from a point of a path: a job that can end in a cell, or none.
type step struct {
	job, cell int
	waits     bool
	length    int32
}

func (p *paths) tryChanges(best *step, class, cell int) {
	for _, c := range p.groups[class].changes {
		p.tryGroup(best, c.to, cell+c.length, c.cost)
	}
}

func (p *paths) tryGroup(best *step, class, cell int, cost int32) {
	if cell >= p.top {
		if length := p.table[p.entered(class)+cell] + cost; length < best.length {
			*best = step{job: -1, length: length}
		}
		return
	}
	for _, k := range p.groups[class].members {
		end := cell + p.jobs[k].length
		if length := p.table[p.ready(k)+end] + cost; length < best.length {
			*best = step{job: k, cell: end, length: length}
		}
	}
}

// endOf finds the cell in which a step's job ends, after any wait.
func (p *paths) endOf(s step) int {
	awaited := p.table[p.awaited(s.job):]
	cell := s.cell
	if cell >= p.top || !s.waits && p.table[p.ready(s.job)+cell] < awaited[cell+1] {
		return cell
	}
	cell++
	for cell < p.top && awaited[cell] == awaited[cell+1] {
		cell++
	}
	return cell
}
