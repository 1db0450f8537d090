package vshape

import (
	"math"
)

// amount is a variable of the continuous relaxation: the time that a job spends
// early, or the lead beyond its least.
type amount struct {
	value, most, gradient float64
	// earlyRatio and tardyRatio are e/p and w/p.
	earlyRatio, tardyRatio float64
}

// relax minimises the cost over shares from 0 to 1 with the lead at the middle of
// its range, by moving time between two amounts at once (Fan, Chen and Lin, 2005).
func (v *vShapes) relax(s *sides) error {
	m := len(s.free)
	v.tangent(s)
	amounts := v.amounts[:m+1]
	lead := float64(s.leastLead+s.mostLead) / 2
	pull := float64(s.pull)
	if s.straddler == noStraddler {
		lead = 0
	}
	spare := float64(s.room - s.leastLead)
	for k := range s.free {
		job := &s.free[k]
		time := float64(job.time)
		both := float64(job.earliness + job.weight)
		value := float64(float64(v.x[k]) * v.fraction * time)
		gradient := float64(float64(v.kx[k])*v.fraction) + float64(2*lead*both)
		if job.time == 0 {
			// It delays no other job, so it simply takes the cheaper side.
			amounts[k] = amount{}
			job.share = 0
			if gradient < 0 {
				job.share = 1
			}
		} else {
			amounts[k] = amount{
				value: value, most: time, gradient: gradient / time,
				earlyRatio: float64(job.earliness) / time, tardyRatio: float64(job.weight) / time,
			}
		}
		spare -= value
		pull += float64(both * job.share)
	}
	slack := &amounts[m]
	*slack = amount{most: float64(s.mostLead - s.leastLead)}
	if s.straddler != noStraddler {
		slack.gradient = 2 * pull
	}
	for range 20 + 20*m {
		if err := v.Spend(64 + 16*m); err != nil {
			return err
		}
		up, down := extremes(amounts)
		if up < 0 || down < 0 {
			s.multiplier = -amounts[max(up, down, 0)].gradient
		} else {
			s.multiplier = -(amounts[up].gradient + amounts[down].gradient) / 2
		}
		switch {
		case spare > 1e-6 && up >= 0: // Fill the room.
			spare -= move(amounts, &amounts[up], &amount{value: spare}, spare)
			continue
		case spare < -1e-6 && down >= 0: // Clear what overfills it.
			spare += move(amounts, &amount{most: -spare}, &amounts[down], -spare)
			continue
		}
		gains := up >= 0 && down >= 0 && amounts[down].gradient-amounts[up].gradient > v.tolerance
		if !gains {
			break
		}
		down, step := partner(amounts, &amounts[up])
		move(amounts, &amounts[up], &amounts[down], step)
	}
	for k := range s.free {
		if amounts[k].most > 0 {
			s.free[k].share = amounts[k].value / amounts[k].most
		}
	}
	if slack.value > 0 && slack.value < slack.most {
		s.multiplier = -slack.gradient
	}
	if s.straddler == noStraddler && slack.value < slack.most {
		s.multiplier = max(s.multiplier, 0)
	}
	return v.Spend(256 + 96*m)
}

// extremes returns the amount that is cheapest to raise and the best to lower, or −1.
func extremes(amounts []amount) (up, down int) {
	up = -1
	down = -1
	least := math.Inf(1)
	most := math.Inf(-1)
	for k := range amounts {
		a := &amounts[k]
		if a.gradient < least && a.value < a.most {
			up = k
			least = a.gradient
		}
		if a.gradient > most && a.value > 0 {
			down = k
			most = a.gradient
		}
	}
	return up, down
}

// partner returns the amount from which moving time to another gains most, and how much.
func partner(amounts []amount, up *amount) (down int, step float64) {
	best := -1.0
	for k := range amounts {
		a := &amounts[k]
		if slope := a.gradient - up.gradient; slope > 0 && a.value > 0 {
			curvature := 2*(math.Abs(a.earlyRatio-up.earlyRatio)+math.Abs(a.tardyRatio-up.tardyRatio)) + 1e-100
			if gain := slope * slope / curvature; gain > best {
				best = gain
				down = k
				step = slope / curvature
			}
		}
	}
	return down, step
}

// move shifts up to step from one amount to another, and returns how much.
func move(amounts []amount, up, down *amount, step float64) float64 {
	step = min(step, up.most-up.value, down.value)
	if step == up.most-up.value {
		up.value = up.most
	} else {
		up.value += step
	}
	down.value -= step
	a := *up
	b := *down
	for k := range amounts {
		c := &amounts[k]
		c.gradient += float64(2 * step * (lesser(c.earlyRatio, a.earlyRatio) + lesser(c.tardyRatio, a.tardyRatio) -
			lesser(c.earlyRatio, b.earlyRatio) - lesser(c.tardyRatio, b.tardyRatio)))
	}
	return step
}

// lesser is min without its care for NaN and the sign of zero.
func lesser(a, b float64) float64 {
	return math.Float64frombits(min(math.Float64bits(a), math.Float64bits(b)))
}
