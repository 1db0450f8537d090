package batchdelivery

import (
	"math"
	"slices"

	"github.com/schedbench/schedbench/solvers/internal/core"
	"github.com/schedbench/schedbench/solvers/internal/deepening"
	"github.com/schedbench/schedbench/solvers/internal/states"
)

// label is a partial schedule: when its open batch ends so far, and its cost.
type label struct {
	time, cost int64
	// last indexes sweeper.Choices. Before the batch's first early job it is the
	// complement of the label's place among the opening's arrivals.
	last int32
}

// spare is how many prices a sweep takes on each side of those that suit its arrivals.
const spare = 3

// sweeper fills one batch: a knapsack recursion over the jobs from an opening on,
// which keeps the labels that no other dominates and the bound does not rule out.
type sweeper struct {
	bound *relaxation
	meter *core.Meter
	// bucket is the width of the cost intervals that keep one label each.
	bucket int64
	// beam, unless 0, is the most labels that a stage keeps.
	beam     int
	narrower deepening.Beam[label, int64]

	deepening.Lists[label]
	// The labels' bound is the highest line rest[i] + prices[i]·t.
	prices, rest []int64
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
	due, end := g.due(o.node), g.ends[g.after(o.batches)]
	if err := w.tabulate(o, end); err != nil {
		return err
	}
	w.List, w.Choices = w.List[:0], w.Choices[:0]
	for i, a := range o.arrivals {
		if a.time+g.setup <= due {
			w.List = append(w.List, label{a.time + g.setup, a.cost + g.cost, ^int32(i)})
		}
	}
	for node := o.node; node < end && len(w.List) > 0; node++ {
		w.rest = append(w.rest[:0], w.table[(node-o.node)*len(w.prices):][:len(w.prices)]...)
		for k := g.first[node]; k < g.first[node+1]; k++ {
			if err := w.Reserve(w.meter, record, w.held); err != nil {
				return err
			}
			w.branch(k, due, o.cutoff, record)
			if w.beam > 0 {
				w.List = w.narrower.Narrow(w.List, w.beam, w.total)
			}
			if !record {
				w.counts.Add(int64(len(w.List)))
			}
		}
		if !visit(node+1, w.List) {
			break
		}
	}
	return nil
}

// tabulate works out, for each node up to end, the lines that bound the rest if
// the opening's batch goes on past that node.
func (w *sweeper) tabulate(o *opening, end int) error {
	r := w.bound
	own := r.lines(o.node, o.batches)
	lo, _ := r.top(own, r.ofTime(o.arrivals[0].time))
	hi, _ := r.top(own, r.ofTime(o.arrivals[len(o.arrivals)-1].time))
	lo, hi = max(min(lo, hi)-spare, 0), min(max(lo, hi)+spare+1, len(r.prices))
	w.prices = r.prices[lo:hi]
	size := (end - o.node) * len(w.prices)
	if err := w.meter.Spend(size); err != nil {
		return err
	}
	w.cells += int64(size)
	w.table = slices.Grow(w.table[:0], size)[:size]
	least := slices.Grow(w.rest[:0], len(w.prices))[:len(w.prices)]
	for i := range least {
		least[i] = math.MaxInt64
	}
	due := r.ofTime(r.due(o.node))
	for node := end; node > o.node; node-- {
		lines := r.lines(node, r.after(o.batches))
		peak, height := r.top(lines, due)
		row := w.table[(node-1-o.node)*len(w.prices):]
		for i, price := range w.prices {
			line, sums := height-price*due, r.sums[lo+i]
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
func (w *sweeper) total(l label) int64 {
	height, time := int64(math.MinInt64), w.bound.ofTime(l.time)
	for i, price := range w.prices {
		height = max(height, w.rest[i]+price*time)
	}
	return w.bound.ofCost(l.cost) + height
}

// branch merges the labels with job k late and with it early.
func (w *sweeper) branch(k int, due, cutoff int64, record bool) {
	sc, job := w.bound.scale, w.bound.jobs[k]
	prices, rest := w.prices, w.rest
	for i, price := range prices {
		rest[i] -= min(sc.ofCost(job.weight), price*sc.ofTime(job.time))
	}
	list, out := w.List, w.Next[:0]
	fits := len(list)
	for fits > 0 && list[fits-1].time+job.time > due {
		fits--
	}
	limit, most := sc.ofCost(cutoff-1), cutoff-1
	for early, late, peak := 0, 0, 0; early < fits || late < len(list); {
		l, isEarly := label{time: math.MaxInt64}, false
		if late < len(list) {
			l = list[late]
			l.cost += job.weight
		}
		if early < fits {
			from := list[early]
			from.time += job.time
			if isEarly = from.time < l.time || from.time == l.time && from.cost <= l.cost; isEarly {
				l = from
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
		if most = l.cost - 1; w.bucket > 1 {
			most -= l.cost % w.bucket
		}
		time := sc.ofTime(l.time)
		height := rest[peak] + prices[peak]*time
		for ; peak+1 < len(prices) && rest[peak+1]+prices[peak+1]*time >= height; peak++ {
			height = rest[peak+1] + prices[peak+1]*time
		}
		if sc.ofCost(l.cost)+height > limit {
			continue
		}
		if isEarly && record {
			l.last = w.Choose(k, l.last)
		}
		out = append(out, l)
	}
	w.List, w.Next = out, list
}
