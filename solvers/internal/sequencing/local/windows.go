package local

import (
	"slices"
	"unsafe"

	"github.com/schedbench/schedbench/solvers/internal/sequencing/shop"
)

const (
	// wholeJobs is the most jobs that are searched as one line.
	wholeJobs = 1200
	// Beyond shortJobs a sum's first descent by blocks is slow, so firstSweeps precede it.
	shortJobs, firstSweeps = 400, 2
	// A window has windowJobs to twice as many jobs, and sees lookAhead more.
	windowJobs, lookAhead = 64, 32
	// stepsPerSlot is what the meter is charged for timing a job of the whole order.
	stepsPerSlot = 100
	// And for looking at a move of a block, at a swap, and at a link of a chain.
	stepsPerMove, stepsPerSwap, stepsPerLink = 13, 9, 10
)

// windows searches a long order a window at a time, so that a move costs the same
// at any size. Beyond the jobs that a window sees, a delay has a fixed price.
type windows struct {
	*kicker
	shop *shop.Shop
	best member
	// scales is nil once no more are to be tried.
	scales *scaleSearch
	// miniature is the size of the next miniatures, or 0.
	miniature int
	// next is where the sweep goes on, and sweeps the number that are done.
	next, sweeps int
}

// newWindows sweeps from the front, after ATC's scales and the miniatures.
func newWindows(s *shop.Shop, order []int, k *kicker) *windows {
	w := &windows{kicker: k, shop: s, best: member{order, s.Cost(order)}, scales: newScaleSearch(s)}
	if !s.HasSetups() {
		w.miniature = smallestMiniature
	}
	return w
}

// newWindowsAtRandom is for a search that is often replaced. It sweeps at once, from
// a random place.
func newWindowsAtRandom(s *shop.Shop, order []int, k *kicker) *windows {
	return &windows{kicker: k, shop: s, best: member{order, s.Cost(order)}, next: k.rand.IntN(len(order))}
}

func (w *windows) step() (member, error) {
	switch {
	case w.scales != nil:
		return w.tryScales()
	case w.miniature > 0:
		return w.tryMiniatures()
	}
	return w.sweepOn()
}

func (w *windows) tryScales() (member, error) {
	order, err := w.scales.next(w.meter)
	if err != nil {
		return member{}, err
	}
	if w.scales.converged() {
		w.scales = nil
	}
	return w.keep(order), nil
}

func (w *windows) tryMiniatures() (member, error) {
	order, err := w.byMiniatures(w.shop, w.best.order, w.miniature)
	if err != nil {
		return member{}, err
	}
	w.miniature *= 2
	if w.miniature > min(largestMiniature, len(order)/2) {
		w.miniature = 0
	}
	return w.keep(order), nil
}

// sweepOn takes a sixteenth of the order: timing the whole takes a while, so it
// serves many windows.
func (w *windows) sweepOn() (member, error) {
	order := slices.Clone(w.best.order)
	n := len(order)
	until := min(w.next+n/16+1, n)
	kicks := min(4*w.sweeps, windowJobs)
	err := w.sweep(order, w.next, until, kicks)
	w.next = until % n
	if w.next == 0 {
		w.sweeps++
	}
	return w.keep(order), err
}

func (w *windows) improve(order []int) (member, error) {
	order = slices.Clone(order)
	err := w.sweep(order, 0, len(order), 0)
	return w.keep(order), err
}

// keep goes on from an order unless it is worse.
func (w *windows) keep(order []int) member {
	cost := w.shop.Cost(order)
	if cost > w.best.cost {
		return member{}
	}
	w.best = member{order, cost}
	return w.best
}

// sweep improves, in place, windows that overlap by half and start from first to until.
func (w *windows) sweep(order []int, first, until, kicks int) error {
	if err := w.meter.Fits(int64(len(order)), int64(unsafe.Sizeof(slot{}))); err != nil {
		return err
	}
	if err := w.meter.Spend(stepsPerSlot * len(order)); err != nil {
		return err
	}
	whole := newLine(w.shop, shop.First, 0, order, len(order))
	whole.refresh(1)
	last := whole.jobs[first]
	end := whole.slots[first].end
	for first < min(until, len(order)-1) {
		free := min(windowJobs+w.rand.IntN(windowJobs), len(order)-first)
		seen := min(first+free+lookAhead, len(order))
		window := newLine(w.shop, last, end, order[first:seen], free)
		window.slots[len(window.slots)-1].Weight = whole.priceOfDelay(seen)
		window.tabulate()
		window.refresh(1)
		err := w.searchWindow(window, kicks)
		window.order(order[:first])
		if err != nil {
			return err
		}
		first += free / 2
		last = order[first-1]
		end = window.slots[free/2].end
	}
	return nil
}

func (w *windows) searchWindow(window *line, kicks int) error {
	err := w.descend(window, w.meter)
	for ; kicks > 0 && err == nil && window.cost() > 0; kicks-- {
		err = w.kick(window, 0)
	}
	return err
}

// priceOfDelay is what the slots after this one pay for each unit by which it ends later.
func (l *line) priceOfDelay(at int) int64 {
	next := &l.slots[at+1]
	if next.gaps > l.slots[at].gaps {
		return 0
	}
	return max(next.push, 0)
}
