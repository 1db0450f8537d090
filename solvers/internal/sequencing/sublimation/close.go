package sublimation

import (
	"errors"

	"github.com/schedbench/schedbench/solvers/internal/core"
)

// sublimedPatience is short, since a sublimation moves the best multipliers little.
const sublimedPatience = 10

// close sublimes a settled network until the gap is closed. Between times it
// prunes and tries sweeps of growing width, each within its share of the work.
func (s *search) close(w *network, room int64) error {
	start, width := s.meter.Spent(), 1
	var pruning, sweeping int64
	within := func(share float64, spent *int64, work func() error) (err error) {
		if before := s.meter.Spent(); share >= 0 && float64(*spent) <= share*float64(before-start) {
			err = work()
			*spent += s.meter.Spent() - before + 1
		}
		return err
	}
	for {
		s.states += int64(len(w.nodes))
		err := within(s.pruneShare, &pruning, func() error { return s.prune(w) })
		for before := int64(-1); err == nil && width > 0 && sweeping > before; {
			before = sweeping
			err = within(s.sweepShare, &sweeping, func() error { return s.sweep(w, &width, room) })
		}
		if err == nil {
			w, err = w.sublime(w.worstJobs(s.gradient), s.multipliers, s.limit(s.multipliers), room-w.bytes(), s.meter)
		}
		if err == nil {
			err = s.climb(w, 0.3, sublimedPatience, fixed(sublimedGain))
		}
		if err != nil {
			return err
		}
	}
}

// prune applies the rules that look beyond one arc, while they pay.
func (s *search) prune(w *network) error {
	for {
		before := w.size()
		w.dropUncovering()
		w.compact()
		w.forward(s.multipliers)
		if err := w.dropDominated(s.multipliers, s.limit(s.multipliers), s.meter); err != nil {
			return err
		}
		w.compact()
		if err := s.settle(w); err != nil || w.size() >= before/5*3 {
			return err
		}
	}
}

// sweep may prove the optimum or find a better order. It chooses the next width.
func (s *search) sweep(w *network, width *int, room int64) error {
	order, proven, err := w.sweep(*width, s.multipliers, s.limit(s.multipliers), room-w.bytes(), s.meter)
	if order != nil {
		err = s.heed(s.best.Try(order))
	}
	switch {
	case proven:
		return errProven
	case errors.Is(err, core.ErrMemory):
		*width /= 4
		return nil
	case err != nil:
		return err
	case order != nil:
		return s.settle(w)
	}
	*width *= 4
	return nil
}
