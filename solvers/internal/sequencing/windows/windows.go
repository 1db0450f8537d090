// Package windows has the tools for jobs that each run between a release date and a
// due date, without setups: Schrage's order, its critical block, Jackson's pre-emptive
// bound, and in edges.go edge finding. Packages carlier and lateset branch with them.
package windows

import (
	"cmp"
	"math"
	"slices"

	"github.com/schedbench/schedbench/solvers/internal/core"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/shop"
)

// Window is a job whose release date branching may raise, and whose due date it
// may lower.
type Window struct{ Release, Time, Due int64 }

// Instance is an instance of 1|r|Lmax.
type Instance struct {
	Jobs []Window
	// Horizon is a time by which every order ends.
	Horizon int64
	// ByRelease indexes the jobs. Sort restores its order.
	ByRelease []int
	ready     core.Heap[int]
	left      []int64
}

// New gives each job of a shop its own window. It ignores setups.
func New(s *shop.Shop) *Instance {
	w := &Instance{Jobs: make([]Window, len(s.Jobs)), Horizon: s.Horizon, left: make([]int64, len(s.Jobs))}
	w.ByRelease = make([]int, len(s.Jobs))
	for j := range s.Jobs {
		job := &s.Jobs[j]
		w.Jobs[j] = Window{Release: job.Release, Time: job.Time, Due: job.Due}
		w.ByRelease[j] = j
	}
	// The windows are smaller than the shop's jobs, and so quicker to sort by.
	slices.SortFunc(w.ByRelease, func(i, j int) int {
		if order := cmp.Compare(w.Jobs[i].Release, w.Jobs[j].Release); order != 0 {
			return order
		}
		return i - j
	})
	return w
}

// Sort must follow any change of a release date.
func (w *Instance) Sort() {
	slices.SortStableFunc(w.ByRelease, func(i, j int) int { return cmp.Compare(w.Jobs[i].Release, w.Jobs[j].Release) })
}

// Preemptive is the least maximum tardiness if jobs may be interrupted.
func (w *Instance) Preemptive() (bound int64) {
	w.ready = w.ready[:0]
	var now int64
	for next := 0; next < len(w.Jobs) || len(w.ready) > 0; {
		if len(w.ready) == 0 {
			now = max(now, w.Jobs[w.ByRelease[next]].Release)
		}
		until := int64(math.MaxInt64)
		for ; next < len(w.Jobs); next++ {
			j := w.ByRelease[next]
			if w.Jobs[j].Release > now {
				until = w.Jobs[j].Release
				break
			}
			w.left[j] = w.Jobs[j].Time
			w.ready.Push(w.Jobs[j].Due, j)
		}
		j := w.ready[0].Value
		span := min(w.left[j], until-now)
		now += span
		if now > w.Horizon {
			return math.MaxInt64 // No order keeps these release dates.
		}
		w.left[j] -= span
		if w.left[j] == 0 {
			bound = max(bound, now-w.Jobs[j].Due)
			w.ready.Pop()
		}
	}
	return bound
}

// Schrage fills in Schrage's order and its ends, and returns the last place of
// greatest lateness.
func (w *Instance) Schrage(order []int, ends []int64) (worst int) {
	w.ready = w.ready[:0]
	now := int64(0)
	next := 0
	for place := range order {
		if len(w.ready) == 0 {
			now = max(now, w.Jobs[w.ByRelease[next]].Release)
		}
		for ; next < len(w.Jobs) && w.Jobs[w.ByRelease[next]].Release <= now; next++ {
			w.ready.Push(w.Jobs[w.ByRelease[next]].Due, w.ByRelease[next])
		}
		j := w.ready[0].Value
		w.ready.Pop()
		now += w.Jobs[j].Time
		order[place] = j
		ends[place] = now
		if now-w.Jobs[j].Due >= ends[worst]-w.Jobs[order[worst]].Due {
			worst = place
		}
	}
	return worst
}

// Block is a set of jobs that an order runs back to back: their first release,
// their work and their last due date.
type Block = Window

// Interference returns the last place, in the run of jobs that ends at the worst
// one, whose job is due later than that one, and the critical block after it.
// Without such a place, Schrage's order is optimal.
func (w *Instance) Interference(order []int, ends []int64, worst int) (place int, critical Block) {
	critical = w.Jobs[order[worst]]
	for place = worst - 1; place >= 0 && ends[place] == ends[worst]-critical.Time; place-- {
		job := w.Jobs[order[place]]
		if job.Due > critical.Due {
			return place, critical
		}
		critical.Release = min(critical.Release, job.Release)
		critical.Time += job.Time
	}
	return -1, critical
}

// After is the window of a job that follows a whole block.
func (w Window) After(b Block) Window {
	return Window{Release: max(w.Release, b.Release+b.Time), Time: w.Time, Due: w.Due}
}

// Before is the window of a job that precedes a whole block.
func (w Window) Before(b Block) Window {
	return Window{Release: w.Release, Time: w.Time, Due: min(w.Due, b.Due-b.Time)}
}

// Sides returns a job's windows after a block and before it, the likelier first.
func (w Window) Sides(b Block) [2]Window {
	if w.Release-b.Due < b.Release-w.Due {
		return [2]Window{w.Before(b), w.After(b)}
	}
	return [2]Window{w.After(b), w.Before(b)}
}
