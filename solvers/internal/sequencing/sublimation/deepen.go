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
		cutoff := pace.next(s.lower, s.cutoff)
		var states int64
		err = allowed.spendOn(func() (err error) {
			states, err = s.sweepBelow(cutoff, r, room-r.bytes())
			return err
		})
		pace.learn(states, int64(len(w.nodes)))
		if !allowed.isLeft() {
			break
		}
	}
	return err
}

// sweepBelow finds the optimum if it is below a cutoff, and otherwise proves that a bound.
func (s *search) sweepBelow(cutoff int64, r *regrets, room int64) (states int64, err error) {
	limit := s.limit(s.multipliers) - (s.cutoff-cutoff)<<s.shift
	order, states, err := r.sweep(s.multipliers, limit, room, s.meter)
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

// sweepPace chooses the cutoffs of the sweeps, so that each has a few times the states of the last.
type sweepPace struct {
	stride, states int64
}

func (p *sweepPace) next(lower, cutoff int64) int64 {
	if p.stride == 0 {
		p.stride = max((cutoff-lower)/4, 1)
	}
	// Half a stride more costs less than another sweep.
	if cutoff-lower <= p.stride+p.stride/2 {
		return cutoff
	}
	return lower + p.stride
}

func (p *sweepPace) learn(states, nodes int64) {
	states += nodes
	switch growth := float64(states) / float64(max(p.states, nodes)); {
	case growth < 2:
		p.stride *= 2
	case growth < 3:
		p.stride += p.stride/2 + 1
	case growth > 16:
		p.stride = max(p.stride/2, 1)
	case growth > 6:
		p.stride -= p.stride / 4
	}
	p.states = states
}
