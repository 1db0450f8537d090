package batchdelivery

import (
	"math"
	"slices"

	"github.com/schedbench/schedbench/solvers/internal/beam"
	"github.com/schedbench/schedbench/solvers/internal/core"
	"github.com/schedbench/schedbench/solvers/internal/labels"
	"github.com/schedbench/schedbench/solvers/internal/states"
)

// label is a partial schedule: when its open batch ends so far, and its cost.
type label struct {
	time, cost int64
	// history is recorded only in the traceback. Its first item is the label's place
	// among the opening's arrivals, and the others are the batch's jobs.
	history labels.Ref
}

// spare is how many multipliers a sweep takes on each side of those that suit its arrivals.
const spare = 3

// sweeper fills one batch: a knapsack recursion over the jobs from an opening on,
// which keeps the labels that no other dominates and the bound does not rule out.
type sweeper struct {
	bound *relaxation
	meter *core.Meter
	// bucket is the width of the cost intervals that keep one label each.
	bucket int64
	// beam is nil in an exact round.
	beam *beam.Beam[int64]

	labels.Layers[label]
	// The labels' bound is the highest line rest[i] + multipliers[i]·t.
	multipliers, rest []int64
	// table holds the lines at each node ahead.
	table []int64
	// held is the number of bytes in use outside the sweeper.
	held   int64
	counts states.Counts
	// cells counts the entries of all tables so far.
	cells int64
}

// sweep calls visit with the labels at each node that may follow the opening, by
// rising time, until it returns false. Only with record can they be traced back.
// The same opening always gives the same labels.
func (w *sweeper) sweep(o *opening, record bool, visit func(node int, list []label) bool) error {
	g := w.bound.graph
	due := g.due(o.node)
	end := g.ends[g.after(o.batches)]
	if err := w.tabulate(o, end); err != nil {
		return err
	}
	w.Reset()
	for i, a := range o.arrivals {
		l := label{time: a.time + g.setup, cost: a.cost + g.cost}
		if l.time > due {
			break
		}
		if record {
			l.history = w.History.Add(labels.Root, i)
		}
		w.Current = append(w.Current, l)
	}
	for node := o.node; node < end && len(w.Current) > 0; node++ {
		w.rest = append(w.rest[:0], w.row(node-o.node)...)
		for k := g.first[node]; k < g.first[node+1]; k++ {
			next, err := w.Next(w.meter, w.held)
			if err != nil {
				return err
			}
			next = w.branch(next, k, due, o.cutoff, record)
			if w.beam != nil {
				next = beam.Narrow(w.beam, next, w.total)
			}
			w.Advance(next)
			if !record {
				w.counts.Add(int64(len(next)))
			}
		}
		if !visit(node+1, w.Current) {
			break
		}
	}
	return nil
}

// row returns the table's lines for the node that is so many after the opening's.
func (w *sweeper) row(ahead int) []int64 {
	return w.table[ahead*len(w.multipliers):][:len(w.multipliers)]
}

// tabulate works out, for each node up to end, the lines that bound the rest if
// the opening's batch goes on past that node.
func (w *sweeper) tabulate(o *opening, end int) error {
	r := w.bound
	own := r.lines(o.node, o.batches)
	earliest, _ := r.top(own, r.ofTime(o.arrivals[0].time))
	latest, _ := r.top(own, r.ofTime(o.arrivals[len(o.arrivals)-1].time))
	lo := max(min(earliest, latest)-spare, 0)
	hi := min(max(earliest, latest)+spare+1, len(r.multipliers))
	w.multipliers = r.multipliers[lo:hi]
	size := (end - o.node) * len(w.multipliers)
	if err := w.meter.Spend(16 * size); err != nil {
		return err
	}
	w.cells += int64(size)
	w.table = slices.Grow(w.table[:0], size)[:size]
	least := slices.Grow(w.rest[:0], len(w.multipliers))[:len(w.multipliers)]
	for i := range least {
		least[i] = math.MaxInt64
	}
	due := r.ofTime(r.due(o.node))
	for node := end; node > o.node; node-- {
		lines := r.lines(node, r.after(o.batches))
		peak, height := r.top(lines, due)
		row := w.row(node - 1 - o.node)
		for i, multiplier := range w.multipliers {
			sums := r.sums[lo+i]
			// From the peak on, the batch gains by lasting until its due date.
			line := height - multiplier*due
			if lo+i < peak {
				line = lines[lo+i]
			}
			least[i] = min(least[i], sums[node]+line)
			row[i] = least[i] - sums[node-1]
		}
	}
	w.rest = least
	return nil
}

// total bounds, scaled, all schedules that go on from a label in its batch.
func (w *sweeper) total(l *label) int64 {
	time := w.bound.ofTime(l.time)
	height := int64(math.MinInt64)
	for i, multiplier := range w.multipliers {
		height = max(height, w.rest[i]+multiplier*time)
	}
	return w.bound.ofCost(l.cost) + height
}

// branch appends to out the labels with job k late and with it early, merged by
// rising time, but for those that are dominated or cannot get below the cutoff.
func (w *sweeper) branch(out []label, k int, due, cutoff int64, record bool) []label {
	sc := w.bound.scale
	job := w.bound.jobs[k]
	multipliers, rest := w.multipliers, w.rest
	for i, multiplier := range multipliers {
		rest[i] -= min(sc.ofCost(job.weight), multiplier*sc.ofTime(job.time))
	}
	list := w.Current
	fits := len(list)
	for fits > 0 && list[fits-1].time+job.time > due {
		fits--
	}
	limit := sc.ofCost(cutoff - 1)
	// A label dearer than most is dominated by one before it, or beyond the cutoff.
	most := cutoff - 1
	// peak is the highest line, which only moves up as time rises.
	peak := 0
	for early, late := 0, 0; early < fits || late < len(list); {
		l := label{time: math.MaxInt64}
		if late < len(list) {
			l = list[late]
			l.cost += job.weight
		}
		isEarly := false
		if early < fits {
			rival := list[early]
			rival.time += job.time
			isEarly = rival.time < l.time || rival.time == l.time && rival.cost <= l.cost
			if isEarly {
				l = rival
			}
		}
		if isEarly {
			early++
		} else {
			late++
		}

		if l.cost > most {
			continue
		}
		// Even a label that the bound drops still rules out those that it dominates.
		most = l.cost - 1
		if w.bucket > 1 {
			most -= l.cost % w.bucket
		}

		time := sc.ofTime(l.time)
		height := rest[peak] + multipliers[peak]*time
		for peak+1 < len(multipliers) {
			above := rest[peak+1] + multipliers[peak+1]*time
			if above < height {
				break
			}
			height = above
			peak++
		}
		if sc.ofCost(l.cost)+height > limit {
			continue
		}

		if isEarly && record {
			l.history = w.History.Add(l.history, k)
		}
		out = append(out, l)
	}
	return out
}
