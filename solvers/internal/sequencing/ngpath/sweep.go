package ngpath

import (
	"errors"
	"math"
	"math/bits"
	"slices"

	"github.com/schedbench/schedbench/solvers/internal/sequencing/proof"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/space"
)

// label is a path from a side's first node. Its cost is scaled, and less the multipliers
// of its nodes.
type label struct {
	time, cost int64
	parent     int32
	node       uint16
	memory     memory
}

const (
	// labelBytes covers a label's copies in the queue and in completions, and spare capacity.
	labelBytes = 128
	cellBytes  = 24
	// mostCost confines the costs of paths that circle. No schedule's path comes near it,
	// so a label that is confined still dominates those of schedules.
	mostCost = 1 << 57
)

// The work of trying an arc, of queuing a label, and of taking one from the heap.
const trySteps, pushSteps, popSteps = 8, 35, 90

// errCrowded ends a sweep that has more labels than it may.
var errCrowded = errors.New("too many ng-paths")

// cell belongs to a node and a memory.
type cell struct {
	// settled is the least cost of the labels so far that remember no more than this.
	settled int64
	// queuedTime and queuedCost are those of the cheapest label queued with just this memory.
	queuedTime, queuedCost int64
}

// sweep finds the labels of a side that no other dominates, in the order of time. One
// dominates another at its node if it is no later, no dearer and remembers no more.
type sweep struct {
	proof *proof.Proof
	// multipliers has one for each node.
	multipliers []int64

	side   *side
	labels []label
	cells  []cell
	queue  queue
	steps  int
}

// sieve drops the labels that no path from the other side completes below the cutoff.
type sieve struct {
	opposite *completions
	// most is the greatest cost of a whole path, less all multipliers.
	most int64
	// firstUse is the time of the first label that passed along each link, or unused.
	firstUse []int64
}

const unused = math.MaxInt64

// run sweeps a side. The sieve may be nil.
func (w *sweep) run(d *side, sv *sieve, mostLabels int) error {
	w.side = d
	w.labels = w.labels[:0]
	size := int(d.firstCell[len(d.arcs)])
	w.cells = slices.Grow(w.cells[:0], size)[:size]
	for k := range w.cells {
		w.cells[k] = cell{settled: space.Never, queuedCost: space.Never}
	}
	w.queue.reset(d.begin, d.end)
	w.queue.push(label{time: d.begin, parent: -1, node: uint16(d.from)})
	w.steps = 2*size + 8*len(w.queue.first)
	for len(w.queue.heap) > 0 || w.queue.advance(w.isUndominated) {
		if len(w.queue.heap) == 0 {
			continue
		}
		l := w.queue.pop()
		w.steps += popSteps
		if !w.isUndominated(&l) {
			continue
		}
		w.settle(w.cells[d.firstCell[l.node]:d.firstCell[l.node+1]], uint(l.memory), 1, l.cost)
		w.extend(&l, sv)
		w.labels = append(w.labels, l)
		if len(w.labels)+len(w.queue.waiting)+len(w.queue.heap) > mostLabels {
			return errCrowded
		}
		if err := w.proof.Spend(w.steps); err != nil {
			return err
		}
		w.steps = 0
	}
	return w.proof.Spend(w.steps)
}

func (w *sweep) isUndominated(l *label) bool {
	return l.cost < w.cells[w.side.firstCell[l.node]+int32(l.memory)].settled
}

// settle lowers a memory's cell to a cost, and those of its supersets by bits from first on.
func (w *sweep) settle(cells []cell, m, first uint, cost int64) {
	cells[m].settled = cost
	free := uint(len(cells)-1) &^ m &^ (first - 1)
	w.steps += 4 + 3*bits.OnesCount(free)
	for ; free != 0; free &= free - 1 {
		bit := free & -free
		if cost < cells[m|bit].settled {
			w.settle(cells, m|bit, bit<<1, cost)
		}
	}
}

// extend queues the children of the label that will be the next in the list.
func (w *sweep) extend(l *label, sv *sieve) {
	arcs := w.side.arcs[l.node]
	for k := range arcs {
		a := &arcs[k]
		if l.time > a.lastDeparture {
			break
		}
		w.steps += trySteps
		if l.memory&a.barred != 0 {
			continue
		}
		time := max(l.time+a.length, a.ready)
		m := a.carry(l.memory)
		if sv != nil {
			rest, steps := sv.opposite.least(int(a.head), time, m)
			w.steps += steps
			if l.cost+a.cost+rest > sv.most {
				continue
			}
			sv.firstUse[a.link] = min(sv.firstUse[a.link], l.time)
		}
		cost := l.cost + a.cost - w.multipliers[a.head]
		c := &w.cells[a.firstCell+int32(m)]
		if cost >= c.settled || cost >= c.queuedCost && time >= c.queuedTime {
			continue
		}
		cost = min(max(cost, -mostCost), mostCost)
		if cost <= c.queuedCost {
			c.queuedTime = time
			c.queuedCost = cost
		}
		w.steps += pushSteps
		w.queue.push(label{time: time, cost: cost, parent: int32(len(w.labels)), node: a.head, memory: m})
	}
}

// shortest returns the jobs of the cheapest path, and its cost or Never.
func (w *sweep) shortest() (path []int, cost int64) {
	for _, last := range slices.Backward(w.labels) {
		if int(last.node) == w.side.to {
			return w.pathTo(last), last.cost
		}
	}
	return nil, space.Never
}

// pathTo returns the jobs before a label's own, in the order of the sweep.
func (w *sweep) pathTo(last label) (path []int) {
	for k := last.parent; k > 0; k = w.labels[k].parent {
		path = append(path, int(w.labels[k].node))
	}
	slices.Reverse(path)
	return path
}
