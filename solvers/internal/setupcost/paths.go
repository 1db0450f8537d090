package setupcost

import "math/bits"

// pathRelaxation computes the path bound of timemultipliers.go: the shortest path
// through each family, where a batch costs 1 + Φ(latest end) − Φ(latest start).
type pathRelaxation struct {
	// timing is coarse, so that the horizon has at most timeBits bits.
	*timing
	chains      *chains
	spend       func(int) error
	multipliers timeMultipliers
	// bound is the path bound of the whole instance.
	bound int64
	// prefix is the least cost of the jobs before a node, and via the start of
	// the last batch of that path.
	prefix []int64
	via    []node
	// opening is a node's prefix plus the part of a batch's cost that depends
	// on its first node only.
	opening []int64
	// queue is the work space of solveFamily.
	queue []candidate
}

// candidate says that from is the best start so far for the batches that end at the
// node since or later, until the next candidate takes over.
type candidate struct{ from, since node }

func newPathRelaxation(c *chains, spend func(int) error) *pathRelaxation {
	nodes := c.nodeCount()
	shift := max(bits.Len64(uint64(c.horizon))-timeBits, 0)
	coarse := c.coarse(shift)
	return &pathRelaxation{
		timing:      coarse,
		chains:      c,
		spend:       spend,
		multipliers: newTimeMultipliers(coarse.horizon, min(2*nodes, maxTimeCells)),
		prefix:      make([]int64, nodes),
		via:         make([]node, nodes),
		opening:     make([]int64, nodes),
	}
}

// cost is that of the batch between two nodes, in its latest position.
func (r *pathRelaxation) cost(from, to node) int64 { return r.through(from, to) - r.prefix[from] }

// through is the cost of the shortest path whose last batch joins two nodes.
func (r *pathRelaxation) through(from, to node) int64 {
	return r.opening[from] + r.multipliers.integral(r.due(from, to))
}

// solve finds the shortest paths and the bound for some multipliers.
func (r *pathRelaxation) solve(multipliers []float64) error {
	r.multipliers.set(multipliers)
	bound := -r.multipliers.integral(r.horizon)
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

// solveFamily takes O(m log m) for m nodes. A batch costs a concave function of
// lead[from]+work[to], and both never fall, so once a later start is as good as
// an earlier one it stays so (the Monge property). Each start is therefore the best
// for one interval of ends, and queue[head:] lists those intervals.
func (r *pathRelaxation) solveFamily(first, last node) {
	queue := r.queue[:0]
	head := 0
	for from := first; from < last; from++ {
		r.opening[from] = r.prefix[from] + unit - r.multipliers.integral(r.latestStart(from))
		to := from + 1

		// The new start replaces the candidates that it matches on their whole interval.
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
			queue = append(queue, candidate{from, since})
		}

		// The next node takes the candidate whose interval holds it.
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
func (r *pathRelaxation) overtakes(from, rival, low, high node) node {
	for low+1 < high {
		middle := low + (high-low)/2
		if r.through(from, middle) <= r.through(rival, middle) {
			high = middle
		} else {
			low = middle
		}
	}
	return high
}

// subgradient writes that of the bound: for each cell, the time that the batches
// of the shortest paths take in it less the time that it has, as a share of its width.
func (r *pathRelaxation) subgradient(excess []float64) {
	clear(excess)
	width := r.multipliers.cellWidth()
	// Entries first hold differences from the cell before.
	addLoadFrom := func(time, load int64) {
		cell := time >> r.multipliers.shift
		within := time & (width - 1)
		excess[cell] += float64(load * (width - within))
		if int(cell)+1 < len(excess) {
			excess[cell+1] += float64(load * within)
		}
	}
	addLoadFrom(0, -1)
	addLoadFrom(r.horizon, 1)
	for f, first := range r.chains.first {
		for to := r.chains.last[f]; to != first; to = r.via[to] {
			from := r.via[to]
			addLoadFrom(r.latestStart(from), 1)
			addLoadFrom(r.due(from, to), -1)
		}
	}
	var sum float64
	for cell, change := range excess {
		sum += change
		excess[cell] = sum / float64(width)
	}
}
