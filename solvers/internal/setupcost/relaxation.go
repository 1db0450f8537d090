package setupcost

import "github.com/schedbench/schedbench/solvers/internal/core"

// relaxation holds the shortest paths of all families under one tariff.
type relaxation struct {
	*timing // coarse
	chains  *chains
	meter   *core.Meter
	tariff  tariff
	// prefix is the least cost of the jobs before a node, and via the start of
	// the last batch of that path.
	prefix []int64
	via    []node
	// opening is a node's prefix plus the part of a batch's cost that depends
	// on its first node only.
	opening []int64
	queue   []reign
}

// reign says that from is the best start for batches up to since and beyond.
type reign struct{ from, since node }

func newRelaxation(c *chains, meter *core.Meter) *relaxation {
	n := len(c.work)
	r := &relaxation{
		timing: coarseTiming(c), chains: c, meter: meter,
		prefix: make([]int64, n), via: make([]node, n), opening: make([]int64, n),
	}
	return r
}

// through is the cost of the shortest path whose last batch joins two nodes.
func (r *relaxation) through(from, to node) int64 {
	return r.opening[from] + r.tariff.charge(r.due(from, to))
}

// solve is the oracle of the whole instance.
func (r *relaxation) solve(t *tariff, batches []span) (int64, []span, error) {
	r.tariff = *t
	bound := -t.charge(r.horizon)
	for f, first := range r.chains.first {
		last := r.chains.last[f]
		if err := r.meter.Spend(16 * int(last-first)); err != nil {
			return 0, nil, err
		}
		r.solveFamily(first, last)
		bound += r.prefix[last]
		for to := last; to != first; to = r.via[to] {
			from := r.via[to]
			batches = append(batches, span{r.due(from, from), r.due(from, to)})
		}
	}
	return bound, batches, nil
}

// solveFamily takes O(m log m) for m nodes. A batch costs a concave function of
// lead[from]+work[to], and both never fall, so once a later start is as good as
// an earlier one it stays so (the Monge property).
func (r *relaxation) solveFamily(first, last node) {
	queue, head := r.queue[:0], 0
	for from := first; from < last; from++ {
		r.opening[from] = r.prefix[from] + unit - r.tariff.charge(r.due(from, from))
		to := from + 1
		since := to
		for len(queue) > head {
			rival := queue[len(queue)-1]
			low := max(rival.since, to)
			if r.through(from, low) > r.through(rival.from, low) {
				since = r.overtakes(from, rival.from, low, last+1)
				break
			}
			queue = queue[:len(queue)-1]
		}
		if since <= last {
			queue = append(queue, reign{from, since})
		}
		for head+1 < len(queue) && queue[head+1].since <= to {
			head++
		}
		r.via[to] = queue[head].from
		r.prefix[to] = r.through(r.via[to], to)
	}
	r.queue = queue
}

// overtakes returns the first node in (low, high) for which from is as good a
// start as rival, or high.
func (r *relaxation) overtakes(from, rival, low, high node) node {
	for low+1 < high {
		if mid := low + (high-low)/2; r.through(from, mid) <= r.through(rival, mid) {
			high = mid
		} else {
			low = mid
		}
	}
	return high
}
