package local

import (
	"github.com/schedbench/schedbench/solvers/internal/sequencing/rules"
	"slices"
	"unsafe"
)

const (
	// wholeJobs is the most jobs that are searched as one line.
	wholeJobs = 1200
	// Beyond shortJobs a sum's first descent by blocks is slow, so firstSweeps precede it.
	shortJobs, firstSweeps = 400, 2
	// A window has windowJobs to twice as many jobs, and sees lookAhead more.
	windowJobs, lookAhead = 64, 32
)

// windows searches a long order a window at a time, so that a move costs the same
// at any size. Beyond the jobs that a window sees, a delay has a fixed price.
type windows struct {
	*kicker
	shop *Shop
	best member
	// scales is nil once no more are to be tried.
	scales *rules.ScaleSearch
	// miniature is the size of the next miniatures, or 0.
	miniature int
	// next is where the sweep goes on, and sweeps the number that are done.
	next, sweeps int
}

// newWindows starts at the front after atc's scales and the miniatures. A search that
// only replaces another goes on at a random place.
func newWindows(shop *Shop, order []int, k *kicker, first bool) *windows {
	w := &windows{kicker: k, shop: shop, best: member{order, shop.Cost(order)}}
	if first {
		if w.scales = rules.NewScaleSearch(shop); !shop.HasSetups() {
			w.miniature = smallestMiniature
		}
	} else {
		w.next = k.rand.IntN(len(order))
	}
	return w
}

// step tries atc once more, then the next miniatures, or else goes on with the sweep.
func (w *windows) step() (member, error) {
	if w.scales != nil {
		order, more, err := w.scales.Next(w.meter)
		if err != nil {
			return member{}, err
		}
		if !more {
			w.scales = nil
		}
		return w.keep(order), nil
	}
	if size := w.miniature; size > 0 {
		order, err := w.byMiniatures(w.shop, w.best.order, size)
		if err != nil {
			return member{}, err
		}
		if w.miniature *= 2; w.miniature > min(largestMiniature, len(order)/2) {
			w.miniature = 0
		}
		return w.keep(order), nil
	}
	// Timing the whole order takes a while, so it serves many windows.
	n := len(w.best.order)
	order, until := slices.Clone(w.best.order), min(w.next+n/16+1, n)
	err := w.sweep(order, w.next, until, min(4*w.sweeps, windowJobs))
	if w.next = until % n; w.next == 0 {
		w.sweeps++
	}
	return w.keep(order), err
}

func (w *windows) improve(order []int) (member, error) {
	order = slices.Clone(order)
	err := w.sweep(order, 0, len(order), 0)
	return w.keep(order), err
}

func (w *windows) keep(order []int) member {
	if cost := w.shop.Cost(order); cost <= w.best.cost {
		w.best = member{order, cost}
		return w.best
	}
	return member{}
}

// sweep improves windows that overlap by half and start from first to until.
func (w *windows) sweep(order []int, first, until, kicks int) error {
	if err := w.meter.Fits(int64(len(order)), int64(unsafe.Sizeof(slot{}))); err != nil {
		return err
	}
	if err := w.meter.Spend(rules.StepsPerJob * len(order)); err != nil {
		return err
	}
	whole := newLine(w.shop, First, 0, order, len(order))
	whole.refresh(1)
	last, end := whole.jobs[first], whole.slots[first].end
	for first < min(until, len(order)-1) {
		free := min(windowJobs+w.rand.IntN(windowJobs), len(order)-first)
		seen := min(first+free+lookAhead, len(order))
		l := newLine(w.shop, last, end, order[first:seen], free)
		if rest := &whole.slots[seen+1]; rest.gaps == whole.slots[seen].gaps {
			l.slots[len(l.slots)-1].Weight = max(rest.push, 0)
		}
		l.tabulate()
		l.refresh(1)
		err := w.descend(l, w.meter)
		for i := 0; i < kicks && err == nil && l.cost() > 0; i++ {
			err = w.kick(l, 0)
		}
		if l.order(order[:first]); err != nil {
			return err
		}
		first += free / 2
		last, end = order[first-1], l.slots[free/2].end
	}
	return nil
}
