package setupcost

import "gonum.org/v1/gonum/floats"

// priceTime finds the tariff that guides the searches. On a large instance that
// takes a while, so it tries the tariff on a narrow beam along the way.
func (s *search) priceTime() error {
	if err := s.meter.Fits(int64(len(s.work)), 256); err != nil {
		return err
	}
	r := newRelaxation(s.chains, s.spend)
	s.relaxed = r
	// With no prices yet, the beam is a greedy rule.
	prices := make([]float64, len(r.tariff.lines))
	if err := s.tryPrices(prices); err != nil {
		return err
	}
	if err := s.guessPrices(prices); err != nil {
		return err
	}
	a, pools := newAscent(prices, 0.1), make([]pooled, 0, len(prices))
	for nextBeam := 32; s.lower < s.upper && a.steps < 1000 && a.pace > 0.01; {
		prices := a.propose(int64(s.upper) * unit)
		makeFalling(prices, pools)
		if err := r.solve(prices); err != nil {
			return err
		}
		r.overbooking(a.gradient)
		a.learn(r.bound)
		s.raise(batchesFor(r.bound))
		if a.steps == nextBeam {
			nextBeam *= 2
			if err := s.tryPrices(a.point); err != nil {
				return err
			}
		}
	}
	return r.solve(a.point)
}

func (s *search) tryPrices(prices []float64) error {
	if err := s.relaxed.solve(prices); err != nil {
		return err
	}
	return s.runBeam(1)
}

// guessPrices starts from the rule of thumb of lot sizing, that batches vary
// inversely with slack: at each batch of the best schedule beyond a family's
// first, the price falls by one batch over the slack there.
func (s *search) guessPrices(prices []float64) error {
	r := s.relaxed
	width := float64(int64(1) << r.tariff.shift)
	due := make([]float64, len(prices))
	for f, first := range s.first {
		for v := first; v < s.last[f]; v++ {
			due[r.due(v, v+1)>>r.tariff.shift] += float64(r.length(v, v+1))
		}
	}
	var now int64
	started := make([]bool, len(s.first))
	scale := float64(len(prices)-1) / float64(s.horizon+1)
	for i, j := range s.best {
		if started[j.family] && j.family != s.best[i-1].family {
			prices[int(float64(now)*scale)]++
		}
		started[j.family] = true
		now += j.time
	}
	// Slack is in cells, and taken to be at least one mean job.
	least, slack := float64(len(prices))/float64(len(s.best)), 0.0
	for cell := range prices {
		slack += 1 - due[cell]/width
		prices[cell] /= max(slack, least)
	}
	for cell := len(prices) - 2; cell >= 0; cell-- {
		prices[cell] += prices[cell+1]
	}
	// The rule overprices short batches. Scale it down while that helps.
	const cut = 0.7
	for best := int64(-unreachable); ; best = r.bound {
		if err := r.solve(prices); err != nil {
			return err
		}
		if r.bound <= best {
			floats.Scale(1/cut, prices)
			return nil
		}
		floats.Scale(cut, prices)
	}
}
