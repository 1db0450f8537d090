package sublimation

import (
	"errors"

	"github.com/schedbench/schedbench/solvers/internal/core"
)

// sublimedPatience is short, since a sublimation moves the best multipliers little.
const sublimedPatience = 10

// allowance confines a kind of work to a share of all work since a start.
type allowance struct {
	meter        *core.Meter
	share        float64
	start, spent int64
}

func (s *search) allow(share float64) *allowance {
	return &allowance{meter: s.meter, share: share, start: s.meter.Spent()}
}

func (a *allowance) isLeft() bool {
	return a.share >= 0 && float64(a.spent) <= a.share*float64(a.meter.Spent()-a.start)
}

func (a *allowance) spendOn(work func() error) error {
	before := a.meter.Spent()
	err := work()
	a.spent += a.meter.Spent() - before + 1
	return err
}

// close sublimes a settled network until the gap is closed. Between times it
// prunes and tries sweeps of growing width, each within its share of the work.
func (s *search) close(w *network, room int64) error {
	pruning := s.allow(s.pruneShare)
	sweeping := s.allow(s.sweepShare)
	width := 1
	prune := func() error { return s.prune(w) }
	sweep := func() (err error) {
		width, err = s.sweep(w, width, room)
		return err
	}
	for {
		s.states += int64(len(w.nodes))
		if pruning.isLeft() {
			if err := pruning.spendOn(prune); err != nil {
				return err
			}
		}
		for width > 0 && sweeping.isLeft() {
			if err := sweeping.spendOn(sweep); err != nil {
				return err
			}
		}
		jobs := w.jobsToSublime(s.ascent.Subgradient)
		sublimed, err := w.sublime(jobs, s.multipliers, s.limit(s.multipliers), room-w.bytes(), s.meter)
		if err != nil {
			return err
		}
		w = sublimed
		if err := s.ascend(w, laterPace, sublimedPatience, fixed(sublimedGain)); err != nil {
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
		if err := s.settle(w); err != nil {
			return err
		}
		if w.size() >= before/5*3 {
			return nil
		}
	}
}

// sweep may prove the optimum or find a better order. It returns the next width.
func (s *search) sweep(w *network, width int, room int64) (int, error) {
	order, proven, err := w.sweep(width, s.multipliers, s.limit(s.multipliers), room-w.bytes(), s.meter)
	if order != nil {
		err = s.updateCutoff(s.best.Try(order))
	}
	switch {
	case proven:
		return width, errProven
	case errors.Is(err, core.ErrMemory):
		return width / 4, nil
	case err != nil:
		return width, err
	case order != nil:
		return width, s.settle(w)
	}
	return width * 4, nil
}
