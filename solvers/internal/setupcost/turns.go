package setupcost

import (
	"cmp"
	"errors"
	"slices"

	"github.com/schedbench/schedbench/solvers/internal/core"
)

// turn is one of the ways to close the gap.
type turn struct {
	// take does a piece of work, or returns core.ErrMemory if it never can again.
	take func() error
	// narrow and wide are its shares of the work, by the size of the gap.
	narrow, wide int64
	spent        int64
}

// takeTurns shares the work between the beam, the dives and the sweep.
func (s *search) takeTurns() error {
	beamWidth, diveWidth := 1, 256
	widen := func() error {
		beamWidth *= 2
		return s.runBeam(beamWidth)
	}
	// The sweep is much cheaper with a good schedule to beat.
	var w *sweep
	for tried := 0; w == nil; {
		if err := widen(); err != nil || s.lower == s.upper {
			return err
		}
		if beamWidth >= 64 && s.upper != tried {
			var err error
			if w, err = newSweep(s); err != nil {
				return err
			}
			tried = s.upper
		}
	}
	turns := []*turn{
		{narrow: 24, wide: 2, take: func() error { return w.advance(s.spent + s.spent/8 + 80*int64(w.effort())) }},
		{narrow: 6, wide: 2, take: func() error {
			diveWidth *= 2
			return w.dive(diveWidth)
		}},
		{narrow: 1, wide: 4, take: widen},
	}
	for s.lower < s.upper {
		if len(turns) == 0 {
			return core.ErrMemory
		}
		next := slices.MinFunc(turns, func(a, b *turn) int { return cmp.Compare(a.spent, b.spent) })
		share, before := next.narrow, s.spent
		if s.upper-s.lower > 2 {
			share = next.wide
		}
		if err := next.take(); errors.Is(err, core.ErrMemory) {
			turns = slices.DeleteFunc(turns, func(t *turn) bool { return t == next })
		} else if err != nil {
			return err
		}
		next.spent += (s.spent-before)/share + 1
	}
	return nil
}
