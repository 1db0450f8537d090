package timeindexed

import (
	"math/rand/v2"
	"sort"
	"sync"

	"github.com/schedbench/schedbench/solvers/internal/core"
)

// step is the way on from a point of a path: a job that can end in a cell, or none.
type step struct {
	job, cell int
	waits     bool
	length    int32
}

const none = -1

// walker draws paths from the start. At each point it takes the choice whose shortest path
// is least after a random bonus, so that its odds fall about exponentially with its length.
type walker struct {
	*paths
	bonuses [bonusCount]int32
	// drawn is the state of a linear congruential generator, which picks among the bonuses.
	drawn uint32
	steps int
}

// bonusCount is a power of two. choiceSteps is the work of weighing a choice.
const bonusCount, choiceSteps = 1 << 9, 6

// exponentials is a sample of the exponential distribution of mean 1.
var exponentials = sync.OnceValue(func() (sample [bonusCount]float64) {
	r := rand.New(rand.NewPCG(1, 1))
	for i := range sample {
		sample[i] = core.Exponential(r)
	}
	return sample
})

func (w *walker) bonus() int32 {
	w.drawn = w.drawn*1664525 + 1013904223
	w.steps += choiceSteps
	return w.bonuses[w.drawn/(1<<32/bonusCount)]
}

// walk draws some paths with bonuses of a mean size, and counts its work in steps. It calls visit
// with each job of each path, as an index of the shop. The paths advance side by side, and
// so share the cache.
func (w *walker) walk(p *paths, count int, mean float64, visit func(path, j int)) {
	w.paths = p
	defer func() { w.paths = nil }() // The next grid may need its memory.
	w.steps = bonusCount
	for i, x := range exponentials() {
		w.bonuses[i] = int32(min(mean*x, mostMultiplier))
	}
	nexts := make([]step, count)
	for path := range nexts {
		nexts[path] = w.first()
	}
	// A path that goes round and round has made its point long before its end.
	const mostRunsOfEach = 8
	for range mostRunsOfEach * len(p.jobs) {
		going := false
		for path := range nexts {
			next := &nexts[path]
			if j := w.take(next); j != none {
				visit(path, j)
				going = true
			}
		}
		if !going {
			return
		}
	}
}

// first needs no changeover to the group of the start.
func (w *walker) first() step {
	next := step{job: none, length: w.table[w.stopped(0)] - w.bonus()}
	if staying := w.table[w.entered(0)] - w.bonus(); staying < next.length {
		next = w.enter(0, 0)
		next.length = staying
	}
	w.tryChanges(&next, 0, 0)
	return next
}

// take makes a step and replaces it by the next. It returns the job that ran, or none.
func (w *walker) take(next *step) int {
	if next.job == none {
		return none
	}
	k, end := next.job, w.endOf(*next)
	job := &w.jobs[k]
	if end >= w.top || end > job.last {
		next.job = none
		return none
	}
	*next = step{job: none, length: w.table[w.stopped(job.class)+end] - w.bonus()}
	w.tryArcs(next, k, end)
	w.tryChanges(next, job.class, end)
	return job.index
}

func (w *walker) tryArcs(best *step, k, cell int) {
	stretches := w.stretches[k]
	at := sort.Search(len(stretches), func(i int) bool { return stretches[i].first > cell }) - 1
	for _, a := range stretches[at].arcs {
		length := w.table[w.read(a)+cell] - w.bonus()
		if length < best.length {
			*best = step{job: int(a.to), cell: cell + w.jobs[a.to].length, waits: a.onlyAfterWait, length: length}
		}
	}
}

func (w *walker) tryChanges(best *step, class, cell int) {
	var chosen *change
	least := best.length
	for i := range w.groups[class].changes {
		c := &w.groups[class].changes[i]
		length := w.table[w.entered(c.to)+cell+c.length] + c.cost - w.bonus()
		if length < least {
			chosen = c
			least = length
		}
	}
	if chosen != nil {
		*best = w.enter(chosen.to, cell+chosen.length)
	}
}

// enter chooses the first job of a group, which can start in a cell.
func (w *walker) enter(class, cell int) step {
	best := step{job: none, length: barred}
	if cell >= w.top {
		return best
	}
	for _, k := range w.groups[class].members {
		end := cell + w.jobs[k].length
		length := w.table[w.ready(k)+end] - w.bonus()
		if length < best.length {
			best = step{job: k, cell: end, length: length}
		}
	}
	return best
}

// endOf finds the cell in which a step's job ends, after any wait.
func (w *walker) endOf(s step) int {
	awaited := w.table[w.awaited(s.job):]
	last := w.jobs[s.job].lastAwaited
	cell := s.cell
	if cell >= last || !s.waits && w.table[w.ready(s.job)+cell] < awaited[cell+1] {
		return cell
	}
	cell++
	// The row never falls from cell to cell, and the wait ends where it rises.
	level := awaited[cell]
	return cell + sort.Search(last-cell, func(i int) bool { return awaited[cell+i+1] > level })
}
