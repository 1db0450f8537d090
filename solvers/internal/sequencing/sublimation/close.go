package sublimation

import (
	"errors"

	"github.com/schedbench/schedbench/solvers/internal/core"
)

// sublimedPatience is short, since a sublimation moves the best multipliers little.
const sublimedPatience = 10

// allowance confines a kind of work to a share of all work.
type allowance struct {
	meter *core.Meter
	share float64
	spent int64
}

func (s *search) allow(share float64) *allowance {
	return &allowance{meter: s.meter, share: share}
}

func (a *allowance) isLeft() bool {
	return a.share >= 0 && float64(a.spent) <= a.share*float64(a.meter.Spent())
}

func (a *allowance) spendOn(work func() error) error {
	before := a.meter.Spent()
	err := work()
	a.spent += a.meter.Spent() - before + 1
	return err
}

// close sublimes a settled network until the gap is closed. Between times it sweeps
// and prunes, each within its share of the work.
func (s *search) close(w *network) error {
	sweeping := s.allow(s.sweepShare)
	pruning := s.allow(s.pruneShare)
	pace := newSweepPace(s.lower)
	for round := 0; ; round++ {
		s.states += int64(len(w.nodes))
		// The first sweeps often end the search for less than a pruning.
		if round >= 1 && pruning.isLeft() {
			if err := pruning.spendOn(func() error { return s.prune(w) }); err != nil {
				return err
			}
		}
		var sweepErr error
		if sweeping.isLeft() {
			sweepErr = s.deepen(w, pace, sweeping)
		}
		if sweepErr != nil && !errors.Is(sweepErr, core.ErrMemory) {
			return sweepErr
		}

		jobs := w.jobsToSublime(s.ascent.Subgradient)
		sublimed, err := w.sublime(jobs, s.multipliers, s.limit(s.multipliers), s.meter.Room()-w.bytes(), s.meter)
		if errors.Is(err, core.ErrMemory) && sweepErr == nil && s.sweepShare >= 0 {
			return s.deepen(w, pace, s.allow(1))
		}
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
