package sublimation

// deepen raises the bound by sweeps below rising cutoffs, while the allowance lasts. The
// states multiply with the cutoff, so a poor incumbent costs little, and the last sweep
// has most of the work.
func (s *search) deepen(w *network, pace *sweepPace, allowed *allowance) error {
	room := s.meter.Room() - w.bytes()
	var r *regrets
	err := allowed.spendOn(func() (err error) {
		r, err = w.newRegrets(s.multipliers, s.gap(), room, s.meter)
		return err
	})
	for err == nil {
		cutoff := pace.next(s.lower, s.cutoff, s.meter.Spent())
		var states int64
		err = allowed.spendOn(func() (err error) {
			states, err = s.sweepBelow(cutoff, r, room-r.bytes())
			return err
		})
		pace.learn(cutoff, states)
		if !allowed.isLeft() {
			break
		}
	}
	return err
}

// sweepBelow finds the optimum if it is below a cutoff, and otherwise proves that a bound.
func (s *search) sweepBelow(cutoff int64, r *regrets, room int64) (states int64, err error) {
	limit := s.limit(s.multipliers) - (s.cutoff-cutoff)<<s.shift
	order, states, err := newSweep(r, s.multipliers, limit, s.threads).run(room, s.meter)
	s.states += states
	switch {
	case err != nil:
		return states, err
	case order != nil:
		// The incumbent has the order even if a limit stops its descent.
		_ = s.updateCutoff(s.best.Try(order))
		return states, errProven
	case cutoff == s.cutoff:
		return states, errProven
	}
	s.prove(cutoff)
	return states, nil
}
