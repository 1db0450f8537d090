package local

import (
	"github.com/schedbench/schedbench/solvers/internal/core"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/shop"
)

// dynasearchFeatures are those under which the gains of moves that do not overlap add up.
const dynasearchFeatures = shop.ZeroTimes

// dynasearch descends by the best set of swaps and insertions that do not overlap
// (Congram, Potts and van de Velde 2002; Grosso, Della Croce and Tadei 2004).
type dynasearch struct {
	// gain[k] is the most that moves within the first k slots gain, and last[k] the
	// one that ends there, if any.
	gain []int64
	last []move
	// passed[i] is what the slots after i, so far, gain if slot i leaves.
	passed []int64
}

func (d *dynasearch) descend(l *line, meter *core.Meter) error {
	size := l.free + 1
	if len(d.gain) < size {
		d.gain = make([]int64, size)
		d.last = make([]move, size)
		d.passed = make([]int64, size)
	}
	for {
		if err := d.choose(l, meter); err != nil {
			return err
		}
		if d.gain[l.free] <= 0 {
			return meter.Spend(stepsPerSwap * l.free)
		}
		d.applyChosen(l)
	}
}

// choose fills gain and last. A move that gains and was not chosen before overlaps one
// that was, so only moves over a changed slot need a look.
func (d *dynasearch) choose(l *line, meter *core.Meter) error {
	changed := 0
	for k := 1; k <= l.free; k++ {
		if l.slots[k].active {
			changed = k
			l.slots[k].active = false
		}
		d.gain[k] = d.gain[k-1]
		d.last[k] = move{}
		d.passed[k] = 0
		// If slot k is on time, a shorter insertion beats each move that ends there.
		if l.slots[k].own <= 0 {
			continue
		}
		d.extend(l.slots[:k+1], changed)
		if err := meter.Spend(stepsPerSwap * k); err != nil {
			return err
		}
	}
	return nil
}

// applyChosen follows last from the end of the line.
func (d *dynasearch) applyChosen(l *line) {
	first := l.free
	for k := l.free; k > 0; k-- {
		m := d.last[k]
		if !m.exists() {
			continue
		}
		l.apply(m)
		l.activate(m)
		first = m.i
		k = m.i
	}
	l.refresh(first)
}

// extend finds the best move that ends at the last slot and starts by changed.
func (d *dynasearch) extend(s []slot, changed int) {
	k := len(s) - 1
	late := &s[k]
	tardiness := late.end - late.Due
	best := d.gain[k]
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
		// sent is what slot i loses at the end, and fetched what slot k gains in its place.
		sent := at.Weight*max(late.end-at.Due, 0) - at.own
		fetched := late.Weight * min(late.start()-at.start(), tardiness)
		sendGain := before + d.passed[i] - sent
		if sendGain > best {
			best = sendGain
			d.last[k] = move{i, i + 1, k + 1}
		}
		fetchGain := before + fetched - delayed
		if fetchGain > best {
			best = fetchGain
			d.last[k] = move{i, k, k + 1}
		}
		// A swap shifts the slots between. By convexity they gain no more than their slope says.
		gain := before + fetched - sent
		shift := late.Time - at.Time
		if gain-shift*(s[k-1].slope-at.slope) <= best {
			continue
		}
		for q := k - 1; q > i && gain-shift*(s[q].slope-at.slope) > best; q-- {
			gain -= s[q].Weight*max(s[q].end+shift-s[q].Due, 0) - s[q].own
			if q == i+1 && gain > best {
				best = gain
				d.last[k] = swap(i, k)
			}
		}
	}
	d.gain[k] = best
}
