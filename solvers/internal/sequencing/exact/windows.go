package exact

import (
	"cmp"
	"math"
	"slices"

	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/solvers/internal/core"
	sequencing "github.com/schedbench/schedbench/solvers/internal/sequencing/shop"
)

// window is a job whose release date branching may raise, and whose due date it
// may lower.
type window struct{ release, time, due int64 }

// windows is an instance of 1|r|Lmax.
type windows struct {
	jobs      []window
	horizon   int64
	byRelease []int
	ready     core.Heap[int]
	left      []int64
}

func newWindows(shop *sequencing.Shop) *windows {
	w := &windows{jobs: make([]window, len(shop.Jobs)), horizon: shop.Horizon, left: make([]int64, len(shop.Jobs))}
	for j, job := range shop.Jobs {
		w.jobs[j] = window{job.Release, job.Time, job.Due}
	}
	w.byRelease = shop.Sorted(func(a, b *sequencing.Job) int { return cmp.Compare(a.Release, b.Release) })
	return w
}

func (w *windows) sort() {
	slices.SortStableFunc(w.byRelease, func(i, j int) int { return cmp.Compare(w.jobs[i].release, w.jobs[j].release) })
}

// preemptive is the least maximum tardiness if jobs may be interrupted.
func (w *windows) preemptive() (bound int64) {
	w.ready = w.ready[:0]
	var now int64
	for next := 0; next < len(w.jobs) || len(w.ready) > 0; {
		if len(w.ready) == 0 {
			now = max(now, w.jobs[w.byRelease[next]].release)
		}
		until := int64(math.MaxInt64)
		for ; next < len(w.jobs); next++ {
			j := w.byRelease[next]
			if w.jobs[j].release > now {
				until = w.jobs[j].release
				break
			}
			w.left[j] = w.jobs[j].time
			w.ready.Push(w.jobs[j].due, j)
		}
		j := w.ready[0].Value
		span := min(w.left[j], until-now)
		if now += span; now > w.horizon {
			return math.MaxInt64 // No order keeps these release dates.
		}
		if w.left[j] -= span; w.left[j] == 0 {
			bound = max(bound, now-w.jobs[j].due)
			w.ready.Pop()
		}
	}
	return bound
}

// schrage fills in Schrage's order and its ends, and returns the last place of
// greatest lateness.
func (w *windows) schrage(order []int, ends []int64) (worst int) {
	w.ready = w.ready[:0]
	now, next := int64(0), 0
	for place := range order {
		if len(w.ready) == 0 {
			now = max(now, w.jobs[w.byRelease[next]].release)
		}
		for ; next < len(w.jobs) && w.jobs[w.byRelease[next]].release <= now; next++ {
			w.ready.Push(w.jobs[w.byRelease[next]].due, w.byRelease[next])
		}
		j := w.ready[0].Value
		w.ready.Pop()
		now += w.jobs[j].time
		if order[place], ends[place] = j, now; now-w.jobs[j].due >= ends[worst]-w.jobs[order[worst]].due {
			worst = place
		}
	}
	return worst
}

// block is a set of jobs that an order runs back to back: their first release,
// their work and their last due date.
type block = window

// interference returns the last place, in the run of jobs that ends at the worst
// one, whose job is due later than that one, and the critical block after it.
// Without such a place, Schrage's order is optimal.
func (w *windows) interference(order []int, ends []int64, worst int) (place int, critical block) {
	critical = w.jobs[order[worst]]
	for place = worst - 1; place >= 0 && ends[place] == ends[worst]-critical.time; place-- {
		job := w.jobs[order[place]]
		if job.due > critical.due {
			return place, critical
		}
		critical.release, critical.time = min(critical.release, job.release), critical.time+job.time
	}
	return -1, critical
}

func (w window) after(b block) window {
	return window{max(w.release, b.release+b.time), w.time, w.due}
}

func (w window) before(b block) window {
	return window{w.release, w.time, min(w.due, b.due-b.time)}
}

// sides returns a job's windows after a block and before it, the likelier first.
func (w window) sides(b block) [2]window {
	if w.release-b.due < b.release-w.due {
		return [2]window{w.before(b), w.after(b)}
	}
	return [2]window{w.after(b), w.before(b)}
}

// entrySetups returns the shortest setup with which each family can begin.
func entrySetups(shop *sequencing.Shop) []int64 {
	entry := make([]int64, shop.Families)
	for _, job := range shop.Jobs {
		entry[job.Family] = job.Setup
	}
	for from, row := range shop.Matrix {
		for to, setup := range row {
			if from != to {
				entry[to] = min(entry[to], setup)
			}
		}
	}
	return entry
}

// preemptiveBound bounds max-tardiness with setups. Each family's shortest setup
// becomes a job, which is due when the family's first job must start.
func preemptiveBound(shop *sequencing.Shop) int64 {
	relaxed := &sequencing.Shop{Jobs: slices.Clone(shop.Jobs), Horizon: shop.Horizon}
	entry := entrySetups(shop)
	setups := map[int]int{}
	for _, job := range shop.Jobs {
		if _, ok := setups[job.Family]; !ok {
			setups[job.Family] = len(relaxed.Jobs)
			relaxed.Jobs = append(relaxed.Jobs, sequencing.Job{Time: entry[job.Family], Due: problems.MaxValue})
		}
		setup := &relaxed.Jobs[setups[job.Family]]
		setup.Due = min(setup.Due, job.Due-job.Time)
	}
	return newWindows(relaxed).preemptive()
}
