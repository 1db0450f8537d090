package setdp

import (
	"math"

	"golang.org/x/sys/cpu"

	"github.com/schedbench/schedbench/solvers/internal/labels"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/jobset"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/shop"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/space"
)

// worker is the scratch memory of one thread.
type worker struct {
	*search
	bounds []space.Bound
	// sieve, unless nil, is one of the bounds.
	sieve space.Sieve

	// The node being expanded, and the chunk that takes its children.
	left  jobset.Wide
	hash  uint64
	chunk *chunk
	// urgent has the jobs left among the first scanned of the urgency.
	urgent  []int
	scanned int
	// moves are the jobs that may come next: from the node, or with a sieve from a label.
	moves  []int
	ruling ruling

	extended      []shop.Piece
	spare, pieces []label
	// This pad, like those of chunk and shard, keeps threads from writing to one cache line.
	_ cpu.CacheLinePad
}

// chunk is the outcome of expanding some nodes.
type chunk struct {
	outbox [shards]outbox
	// best is the history of the cheapest schedule that was completed.
	best     labels.Ref
	bestCost int64
	// dropped is the least bound of the children that the beam had no room for.
	dropped int64
	steps   int
	_       cpu.CacheLinePad
}

// outbox holds children on their way to one shard, with their sets and the sets' hashes.
type outbox struct {
	labels []label
	hashes []uint64
	sets   []uint64
}

// Steps of work for a node, for each job that may come next, for making a child or bounding
// it once, and for the pieces of a child that may wait.
const nodeSteps, moveSteps, childSteps, extendSteps = 60, 6, 16, 300

func (w *worker) use(relaxations []space.Relaxation) {
	w.bounds = w.bounds[:0]
	w.sieve = nil
	for _, relaxation := range relaxations {
		bound := relaxation.NewBound()
		w.bounds = append(w.bounds, bound)
		if sieve, sifts := bound.(space.Sieve); sifts {
			w.sieve = sieve
		}
	}
}

func (w *worker) expandChunk(c *chunk, from *shard, first, last int) {
	for k := range c.outbox {
		box := &c.outbox[k]
		box.labels = box.labels[:0]
		box.hashes = box.hashes[:0]
		box.sets = box.sets[:0]
	}
	c.bestCost = shop.Infeasible
	c.dropped = space.Never
	c.steps = 0
	w.chunk = c
	for index := first; index < min(last, len(from.nodes)); index++ {
		end := len(from.labels)
		if index+1 < len(from.nodes) {
			end = int(from.nodes[index+1].first)
		}
		w.left = from.set(index)
		w.hash = from.nodes[index].hash
		w.expand(from.labels[from.nodes[index].first:end])
	}
}

// expand makes the children of a node's labels.
func (w *worker) expand(parents []label) {
	if !w.left.Meets(w.space.Required) {
		w.finish(parents)
	}
	var latest int64
	for k := range parents {
		latest = max(latest, parents[k].Last())
	}
	w.urgent = w.urgent[:0]
	w.scanned = 0
	w.chunk.steps += nodeSteps
	w.findUrgent(latest)
	entered := false
	for k := range parents {
		parent := &parents[k]
		if j := w.expired(parent); j != none {
			w.skip(parent, j)
			continue
		}
		if !entered {
			w.enter(parents)
			entered = true
		}
		if w.sieve != nil {
			w.sift(parent)
		}
		w.chunk.steps += childSteps * (1 + len(w.bounds)) * len(w.moves)
		for _, j := range w.moves {
			w.run(parent, j)
		}
	}
}

// sift lists the moves whose children may beat both the cutoff and the beam's threshold.
func (w *worker) sift(parent *label) {
	var paid int64
	if !w.Shop.IsBottleneck() {
		paid = w.space.Scaled(parent.Least())
	}
	dearest := w.space.Scale.Up(w.cutoff - 1)
	most := min(dearest, w.beam.Threshold()-1) - paid
	jobs, others, steps := w.sieve.Sift(w.moves[:0], int(parent.class), parent.End, most)
	w.chunk.steps += steps
	if paid+others <= dearest {
		w.chunk.dropped = min(w.chunk.dropped, paid+others)
	}
	w.setMoves(jobs)
}

// setMoves keeps those of some jobs left that windows, precedences and rules allow.
func (w *worker) setMoves(jobs []int) {
	w.chunk.steps += moveSteps * len(jobs)
	w.moves = jobs[:0]
	for _, j := range jobs {
		if w.space.Latest[j] >= w.ruling.now && !w.left.Meets(w.space.Before[j]) && !w.ruling.bars(j) {
			w.moves = append(w.moves, j)
		}
	}
}

// finish skips all the jobs that are left.
func (w *worker) finish(parents []label) {
	var skips int64
	for j := range w.left.Members() {
		skips += w.space.Skip[j]
	}
	for k := range parents {
		l := &parents[k]
		closing := w.Shop.Closing(w.changeovers.Last[l.class], l.End)
		cost := w.Shop.Combine(l.Least(), closing) + skips
		if cost < w.chunk.bestCost {
			w.chunk.best = l.history
			w.chunk.bestCost = cost
		}
	}
}

// expired returns a job that a label is too late for, or none. Jobs after it have expired
// too, and are skipped first: so a job that is not left has run, if one after it is left.
func (w *worker) expired(l *label) int {
	limits := w.space.Limit[l.class]
	for _, j := range w.urgent {
		if w.urgency.limit[j] >= l.End {
			break
		}
		if limits[j] < l.End {
			return w.rules.lastAfter(j, w.left)
		}
	}
	return none
}

func (w *worker) skip(parent *label, j int) {
	price := w.space.Skip[j]
	if price >= w.cutoff-parent.Least() {
		return
	}
	child := *parent
	child.Cost += price
	child.job = skipped
	child.bound = max(child.bound, w.space.Scaled(child.Least()))
	w.post(&child, j)
}

// enter tells the rules and the bounds of the node, and without a sieve lists its moves.
func (w *worker) enter(parents []label) {
	soonest, latest := int64(math.MaxInt64), int64(0)
	for k := range parents {
		soonest = min(soonest, parents[k].End)
		latest = max(latest, parents[k].End)
	}
	w.ruling = w.rules.at(w.left, soonest, latest)
	if w.sieve == nil {
		w.setMoves(w.left.AppendTo(w.moves[:0]))
		if len(w.moves) == 0 {
			return
		}
	}
	for _, bound := range w.bounds {
		w.chunk.steps += bound.Enter(w.left)
	}
}

// findUrgent makes sure that urgent has the jobs left whose limits may be before a time.
func (w *worker) findUrgent(time int64) {
	u := w.urgency
	for ; w.scanned < len(u.jobs) && u.limit[u.jobs[w.scanned]] < time; w.scanned++ {
		w.chunk.steps += 2
		if j := u.jobs[w.scanned]; w.left.Has(j) {
			w.urgent = append(w.urgent, j)
		}
	}
}

// latestEnd is the last end of job j, run next, that leaves each required job its window,
// or a given time if that is sooner.
func (w *worker) latestEnd(j int, latest int64) int64 {
	w.findUrgent(latest)
	limits := w.space.Limit[w.changeovers.Class[j]]
	for _, k := range w.urgent {
		if w.urgency.limit[k] >= latest {
			break
		}
		w.chunk.steps += 3
		if k != j && w.space.Required.Has(k) {
			latest = min(latest, limits[k])
		}
	}
	return latest
}

// run makes the children in which a job comes next.
func (w *worker) run(parent *label, j int) {
	s := w.Shop
	setup := w.changeovers.Setup[parent.class][j]
	end := s.EndAfter(setup, j, parent.End)
	if end > w.space.Latest[j] {
		return
	}
	changeover := w.changeovers.Cost[parent.class][j]
	child := label{history: parent.history, job: int16(j), class: int16(w.changeovers.Class[j])}
	if !s.HasEarliness() {
		child.End = end
		child.Cost = s.Combine(parent.Cost, s.Penalty(j, end)) + changeover
		if w.isPromising(&child) && w.latestEnd(j, end) == end {
			w.post(&child, j)
		}
		return
	}
	w.chunk.steps += extendSteps
	w.extended = s.Extend(w.extended[:0], &parent.Piece, setup, j, end, w.space.Latest[j])
	for _, piece := range w.extended {
		child.Piece = piece
		child.Cost += changeover
		if !w.trim(&child) {
			continue
		}
		if latest := w.latestEnd(j, child.Last()); latest >= child.End {
			child.Cut(child.End, latest)
			w.post(&child, j)
		}
	}
}

// isPromising bounds a label that has no span, and reports whether it may beat the cutoff.
func (w *worker) isPromising(l *label) bool {
	if !w.Shop.IsBottleneck() {
		l.bound = w.sumBound(int(l.job), l.End, l.Cost)
		return l.bound < space.Never
	}
	// The jobs left rank the label, since a beam could not tell labels apart by a common
	// prefix. Costs below a bound on the end result are all alike, so that more labels
	// cover each other.
	l.bound = -space.Never
	for _, bound := range w.bounds {
		l.bound = max(l.bound, bound.After(int(l.job), l.End))
	}
	l.Cost = max(l.Cost, w.Lower, w.space.Scale.Down(l.bound))
	return l.bound < space.Never && l.Cost < w.cutoff
}

// sumBound bounds the schedules in which job j ends no sooner than at a time, and has
// brought the cost to at least so much. It is Never if they cannot beat the cutoff.
func (w *worker) sumBound(j int, end, cost int64) int64 {
	if cost >= w.cutoff {
		return space.Never
	}
	scale := w.space.Scale
	paid := scale.Up(cost)
	most := scale.Up(w.cutoff-1) - paid
	var rest int64
	for _, bound := range w.bounds {
		rest = max(rest, bound.After(j, end))
		if rest > most {
			return space.Never
		}
	}
	return paid + rest
}

// trim is isPromising for a label with a span. It halves the span as long as that can
// raise the bound much, and cuts off the parts at its ends that cannot beat the cutoff.
func (w *worker) trim(l *label) bool {
	const halvings = 4
	t := trimming{worker: w, label: l, first: math.MaxInt64, bound: space.Never}
	t.visit(l.End, l.Last(), halvings)
	if t.bound == space.Never {
		return false
	}
	l.Cut(t.first, t.last)
	l.bound = t.bound
	return true
}

// trimming holds the hull and the least bound of the parts that stay.
type trimming struct {
	*worker
	label              *label
	first, last, bound int64
}

func (t *trimming) visit(first, last int64, halvings int) {
	t.chunk.steps += childSteps * len(t.bounds)
	bound := t.sumBound(int(t.label.job), first, t.label.At(last))
	if bound == space.Never {
		return
	}
	if halvings > 0 && first < last {
		middle := first + (last-first)/2
		t.visit(first, middle, halvings-1)
		t.visit(middle+1, last, halvings-1)
		return
	}
	t.first = min(t.first, first)
	t.last = last
	t.bound = min(t.bound, bound)
}

// post sends a child, whose step closed job j, to its shard.
func (w *worker) post(child *label, j int) {
	if child.bound >= w.beam.Threshold() {
		w.chunk.dropped = min(w.chunk.dropped, child.bound)
		return
	}
	hash := w.hash ^ w.keys[j]
	box := &w.chunk.outbox[shardOf(hash)]
	box.labels = append(box.labels, *child)
	box.hashes = append(box.hashes, hash)
	box.sets = append(box.sets, w.left...)
	jobset.Wide(box.sets[len(box.sets)-len(w.left):]).Remove(j)
}
