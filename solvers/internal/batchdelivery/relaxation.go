package batchdelivery

import (
	"math"
	"sort"

	"github.com/schedbench/schedbench/solvers/internal/core"
)

// relaxation bounds the cost to come when a batch opens at a node at time t, by
// the highest of several lines in t, one for each Lagrangian multiplier of time.
//
// At multiplier λ a job costs min(w, λp): it is late, or pays for its time. So the
// line of node a is q + λs plus the least, over the nodes c that may come next, of
// those costs from a to c and of c's own bound less λt′, where the batch ends at a t′
// no later than a's due date. Each batch thus gets a multiplier of its own, and only
// the fractions of jobs are relaxed.
type relaxation struct {
	*graph
	scale
	multipliers []int64
	// sums[i][a] adds up min(w, λp) before node a, at multiplier i.
	sums [][]int64
	// layers[b] holds the lines after b batches at t = 0, node by node. The last
	// layer stands for all greater b too, which cost no less.
	layers [][]int64
}

// newRelaxation takes O(layers·n² log n) time. It makes fewer layers and multipliers
// where memory is short.
func newRelaxation(g *graph, ceiling int64, layers int, meter *core.Meter) (*relaxation, error) {
	// Beside the layers there are the sums and the heaps, in a quarter of the room each.
	tables := meter.Room() / 4 / 8 / int64(g.nodes()+1)
	wanted := min(len(g.jobs), int(4*math.Sqrt(float64(len(g.jobs)))))
	affordable := int(min(tables/6, 1024)) - 1
	count := min(wanted, affordable)
	if count < 1 {
		return nil, core.ErrMemory
	}
	r := &relaxation{graph: g, scale: newScale(g, ceiling)}
	r.multipliers = r.scale.multipliers(g, count)
	r.layers = make([][]int64, min(int64(layers), int64(len(g.ends)), tables/int64(len(r.multipliers))))

	if err := r.addUp(meter); err != nil {
		return nil, err
	}

	b := builder{
		relaxation: r,
		waiting:    make([]core.Heap[int], len(r.multipliers)),
		peaks:      make([]int, g.nodes()+1),
		tops:       make([]int64, g.nodes()+1),
	}
	for layer := len(r.layers) - 1; layer >= 0; layer-- {
		if err := b.build(layer, meter); err != nil {
			return nil, err
		}
	}
	return r, nil
}

// addUp fills sums. A job pays for its time up to some multiplier, and is late from there on.
func (r *relaxation) addUp(meter *core.Meter) error {
	r.sums = make([][]int64, len(r.multipliers))
	for i := range r.sums {
		r.sums[i] = make([]int64, r.nodes()+1)
	}
	// turning[i] adds up the jobs so far that are late from multiplier i on.
	turning := make([]job, len(r.multipliers)+1)
	var work int64
	for a := range r.nodes() {
		jobs := r.jobsOf(a)
		if err := meter.Spend(50*len(jobs) + 6*len(r.multipliers)); err != nil {
			return err
		}
		for _, job := range jobs {
			weight, time := r.ofCost(job.weight), r.ofTime(job.time)
			i := sort.Search(len(r.multipliers), func(i int) bool { return r.multipliers[i]*time >= weight })
			turning[i].weight += weight
			turning[i].time += time
			work += time
		}
		var lateWeight int64
		earlyTime := work
		for i, multiplier := range r.multipliers {
			lateWeight += turning[i].weight
			earlyTime -= turning[i].time
			r.sums[i][a+1] = lateWeight + multiplier*earlyTime
		}
	}
	return nil
}

// lines returns a node's lines, or nil if only the last batch is left to pay for.
func (r *relaxation) lines(node, batches int) []int64 {
	layer := min(batches, len(r.layers)-1)
	if node >= r.ends[layer] {
		return nil
	}
	return r.layers[layer][node*len(r.multipliers):][:len(r.multipliers)]
}

// top returns the highest line at scaled time t, and its height. The heights are
// concave in the multiplier, but for rounding; any line would be a valid bound.
func (r *relaxation) top(lines []int64, t int64) (peak int, height int64) {
	if lines == nil {
		return 0, r.ofCost(r.cost)
	}
	peak = sort.Search(len(lines)-1, func(i int) bool {
		return lines[i]+r.multipliers[i]*t >= lines[i+1]+r.multipliers[i+1]*t
	})
	return peak, lines[peak] + r.multipliers[peak]*t
}

// total bounds, scaled, all schedules that reach a node at that time and cost.
func (r *relaxation) total(node, batches int, time, cost int64) int64 {
	_, height := r.top(r.lines(node, batches), r.ofTime(time))
	return r.ofCost(cost) + height
}

// builder works out one layer at a time, from the last node back.
type builder struct {
	*relaxation
	// peaks[c] and tops[c] are the top of node c at the current node's due date.
	peaks []int
	tops  []int64
	// waiting[i] holds the nodes whose peak is above multiplier i. At that multiplier a
	// batch that leads to one gains nothing by lasting until its due date.
	waiting []core.Heap[int]
}

func (b *builder) build(layer int, meter *core.Meter) error {
	width := len(b.multipliers)
	b.layers[layer] = make([]int64, b.ends[layer]*width)
	next := min(layer+1, len(b.layers)-1)
	end := b.ends[next]
	b.tops[end] = b.ofCost(b.cost)
	for i := range b.waiting {
		b.waiting[i] = b.waiting[i][:0]
	}
	for a := end - 1; a >= 0; a-- {
		if err := meter.Spend(24*(end-a) + 100*width); err != nil {
			return err
		}
		due := b.ofTime(b.due(a))
		if a+1 < end {
			b.enter(a+1, next, due)
		}
		if a >= b.ends[layer] {
			continue
		}
		b.lower(b.layers[next], a+1, end, due)
		lines := b.lines(a, layer)
		b.cheapest(lines, 0, width, a+1, end)
		for i, multiplier := range b.multipliers {
			least := min(lines[i]-multiplier*due, b.leastWaiting(i))
			opening := b.ofCost(b.cost) + multiplier*b.ofTime(b.setup)
			lines[i] = opening + least - b.sums[i][a]
		}
	}
	return nil
}

// enter makes node c of a layer a successor of the nodes before it.
func (b *builder) enter(c, layer int, due int64) {
	lines := b.lines(c, layer)
	b.peaks[c], _ = b.top(lines, due)
	for i := range b.peaks[c] {
		b.waiting[i].Push(b.sums[i][c]+lines[i], c)
	}
}

// leastWaiting returns the least key of a node whose peak is still above multiplier i.
func (b *builder) leastWaiting(i int) int64 {
	waiting := &b.waiting[i]
	for len(*waiting) > 0 {
		first := (*waiting)[0]
		if b.peaks[first.Value] > i {
			return first.Key
		}
		waiting.Pop()
	}
	return math.MaxInt64
}

// lower moves the tops of the nodes from c up to end to an earlier due date.
func (b *builder) lower(layer []int64, c, end int, due int64) {
	multipliers := b.multipliers
	for ; c < end; c++ {
		lines := layer[c*len(multipliers):]
		i := b.peaks[c]
		height := lines[i] + multipliers[i]*due
		for i > 0 {
			below := lines[i-1] + multipliers[i-1]*due
			if below < height {
				break
			}
			height = below
			i--
		}
		b.peaks[c], b.tops[c] = i, height
	}
}

// cheapest sets least[i] to the least sums[i][c] + tops[c] over the nodes c from
// near to far, for each multiplier i in [lo, hi). A higher multiplier never prefers a
// farther node, so the middle multiplier splits the nodes between the two halves.
func (b *builder) cheapest(least []int64, lo, hi, near, far int) {
	for lo < hi {
		mid := (lo + hi) / 2
		sums := b.sums[mid][near : far+1]
		tops := b.tops[near : far+1]
		best, at := int64(math.MaxInt64), 0
		for c, sum := range sums {
			if sum+tops[c] < best {
				best, at = sum+tops[c], c
			}
		}
		least[mid] = best
		b.cheapest(least, lo, mid, near+at, far)
		lo = mid + 1
		far = near + at
	}
}

// bytes is the memory that the tables take, with one sweep's share of them.
func (r *relaxation) bytes() int64 {
	return 8 * int64(len(r.layers)+2) * int64(len(r.multipliers)) * int64(r.nodes()+1)
}
