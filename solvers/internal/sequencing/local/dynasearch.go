package local

import "github.com/schedbench/schedbench/solvers/internal/core"

// dynasearch descends by the best set of swaps and insertions that do not overlap
// (Congram, Potts and van de Velde 2002; Grosso, Della Croce and Tadei 2004). Their
// gains add up only without release dates, setups and earliness.
type dynasearch struct {
	// gain[k] is the most that moves within the first k slots gain, and last[k] the
	// one that ends there, if any.
	gain []int64
	last []move
	// passed[i] is what the slots after i, so far, gain if slot i leaves.
	passed []int64
}

func (d *dynasearch) descend(l *line, meter *core.Meter) error {
	if size := l.free + 1; len(d.gain) < size {
		d.gain, d.last, d.passed = make([]int64, size), make([]move, size), make([]int64, size)
	}
	for {
		// A move that gains and was not chosen overlaps one that was. So only moves over
		// a changed slot need a look.
		changed := 0
		for k := 1; k <= l.free; k++ {
			if l.slots[k].active {
				changed, l.slots[k].active = k, false
			}
			d.gain[k], d.last[k], d.passed[k] = d.gain[k-1], move{}, 0
			// If slot k is on time, a shorter insertion beats each move that ends there.
			if l.slots[k].own > 0 {
				d.extend(l.slots[:k+1], changed)
				if err := meter.Spend(k); err != nil {
					return err
				}
			}
		}
		if d.gain[l.free] <= 0 {
			return meter.Spend(l.free)
		}
		first := l.free
		for k := l.free; k > 0; k-- {
			if m := d.last[k]; m.k > 0 {
				l.apply(m)
				for q := m.i; q < m.k; q++ {
					l.slots[q].active = true
				}
				first, k = m.i, m.i
			}
		}
		l.refresh(first)
	}
}

// extend finds the best move that ends at the last slot and starts by changed.
func (d *dynasearch) extend(s []slot, changed int) {
	k := len(s) - 1
	late := &s[k]
	tardiness, best := late.end-late.Due, d.gain[k]
	// delayed is what the slots from i on lose if slot k goes before them.
	var delayed int64
	for i := k - 1; i > 0; i-- {
		at := &s[i]
		d.passed[i] += late.Weight * min(at.Time, tardiness)
		delayed += at.Weight*max(at.end+late.Time-at.Due, 0) - at.own
		if i > changed {
			continue
		}
		before := d.gain[i-1]
		sent := at.Weight*max(late.end-at.Due, 0) - at.own
		fetched := late.Weight * min(late.start()-at.start(), tardiness)
		if gain := before + d.passed[i] - sent; gain > best {
			best, d.last[k] = gain, move{i, i + 1, k + 1}
		}
		if gain := before + fetched - delayed; gain > best {
			best, d.last[k] = gain, move{i, k, k + 1}
		}
		// By convexity, the slots between gain no more than their slope says.
		gain, shift := before+fetched-sent, late.Time-at.Time
		if gain-shift*(s[k-1].slope-at.slope) <= best {
			continue
		}
		for q := k - 1; q > i && gain-shift*(s[q].slope-at.slope) > best; q-- {
			gain -= s[q].Weight*max(s[q].end+shift-s[q].Due, 0) - s[q].own
			if q == i+1 && gain > best {
				best, d.last[k] = gain, move{i, 0, k + 1}
			}
		}
	}
	d.gain[k] = best
}
