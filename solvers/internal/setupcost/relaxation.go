package setupcost

import "math/bits"

// relaxation holds the shortest paths of all families under a tariff.
type relaxation struct {
	*timing // coarse
	chains  *chains
	spend   func(int) error
	tariff  tariff
	bound   int64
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

func newRelaxation(c *chains, spend func(int) error) *relaxation {
	n := len(c.work)
	r := &relaxation{
		timing: c.coarse(max(bits.Len64(uint64(c.horizon))-timeBits, 0)), chains: c, spend: spend,
		prefix: make([]int64, n), via: make([]node, n), opening: make([]int64, n),
	}
	r.tariff = newTariff(r.horizon, min(2*n, maxPrices))
	return r
}

// cost is that of the batch between two nodes, in its latest position.
func (r *relaxation) cost(from, to node) int64 { return r.through(from, to) - r.prefix[from] }

// through is the cost of the shortest path whose last batch joins two nodes.
func (r *relaxation) through(from, to node) int64 {
	return r.opening[from] + r.tariff.charge(r.due(from, to))
}

// solve finds the shortest paths and the bound for some prices.
func (r *relaxation) solve(prices []float64) error {
	r.tariff.set(prices)
	bound := -r.tariff.charge(r.horizon)
	for f, first := range r.chains.first {
		last := r.chains.last[f]
		if err := r.spend(64 * int(last-first)); err != nil {
			return err
		}
		r.solveFamily(first, last)
		bound += r.prefix[last]
	}
	r.bound = bound
	return nil
}

// overbooking writes the share by which the shortest paths overbook each cell.
// That is the bound's subgradient.
func (r *relaxation) overbooking(excess []float64) {
	clear(excess)
	width := int64(1) << r.tariff.shift
	// Entries first hold differences from the cell before.
	book := func(x, sign int64) {
		cell, part := x>>r.tariff.shift, x&(width-1)
		excess[cell] += float64(sign * (width - part))
		if int(cell)+1 < len(excess) {
			excess[cell+1] += float64(sign * part)
		}
	}
	book(0, -1)
	book(r.horizon, 1)
	for f, first := range r.chains.first {
		for to := r.chains.last[f]; to != first; to = r.via[to] {
			from := r.via[to]
			book(r.due(from, from), 1)
			book(r.due(from, to), -1)
		}
	}
	var sum float64
	for cell, change := range excess {
		sum += change
		excess[cell] = sum / float64(width)
	}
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
