package timeindexed

import "sort"

// step is the way on from a point of a path: a job that can end in a cell, or none.
type step struct {
	job, cell int
	waits     bool
	length    int32
}

const none = -1

// follow visits the jobs of the shortest path from the start, as indices of the shop.
func (p *paths) follow(visit func(j int)) {
	next := step{job: none, length: p.stop(&p.groups[0], 0)}
	p.tryGroup(&next, 0, 0, 0)
	p.tryChanges(&next, 0, 0)
	for next.job != none {
		k, end := next.job, p.endOf(next)
		job := &p.jobs[k]
		if end >= p.top || end > job.last {
			return
		}
		visit(job.index)
		next = step{job: none, length: p.stop(&p.groups[job.class], end)}
		p.tryArcs(&next, k, end)
		p.tryChanges(&next, job.class, end)
	}
}

func (p *paths) tryArcs(best *step, k, cell int) {
	stretches := p.stretches[k]
	at := sort.Search(len(stretches), func(i int) bool { return stretches[i].first > cell }) - 1
	for _, a := range stretches[at].arcs {
		length := p.table[p.read(a)+cell]
		if length < best.length {
			*best = step{job: int(a.to), cell: cell + p.jobs[a.to].length, waits: a.onlyAfterWait, length: length}
		}
	}
}

func (p *paths) tryChanges(best *step, class, cell int) {
	for _, c := range p.groups[class].changes {
		p.tryGroup(best, c.to, cell+c.length, c.cost)
	}
}

func (p *paths) tryGroup(best *step, class, cell int, cost int32) {
	length := p.table[p.entered(class)+cell] + cost
	if length >= best.length {
		return
	}
	*best = step{job: none, length: length}
	if cell >= p.top {
		return
	}
	for _, k := range p.groups[class].members {
		end := cell + p.jobs[k].length
		if p.table[p.ready(k)+end]+cost == length {
			*best = step{job: k, cell: end, length: length}
			return
		}
	}
}

// endOf finds the cell in which a step's job ends, after any wait.
func (p *paths) endOf(s step) int {
	awaited := p.table[p.awaited(s.job):]
	last := p.jobs[s.job].lastAwaited
	cell := s.cell
	if cell >= last || !s.waits && p.table[p.ready(s.job)+cell] < awaited[cell+1] {
		return cell
	}
	cell++
	for cell < last && awaited[cell] == awaited[cell+1] {
		cell++
	}
	return cell
}
