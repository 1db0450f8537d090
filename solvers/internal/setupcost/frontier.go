package setupcost

import (
	"slices"

	"github.com/schedbench/schedbench/solvers/internal/labels"
)

// state is the end of a canonical schedule, as a sweep holds it.
type state struct {
	// left is the length of the jobs that are not in it.
	left int64
	// cost is its batches, plus μ(its node) − μ(first node) for each family. With the
	// cheapest packing of the time left, that is its packing bound.
	cost int64
	// lowerBound is the highest bound seen for it or its ancestors.
	lowerBound int64
	// packingLeft and pathLeft are left in the coarse times of the two bounds.
	packingLeft, pathLeft int32
	batches               int32
	history               labels.Ref
}

const (
	stateBytes = 40
	// maxNodes is the number of nodes that a row can tell apart.
	maxNodes = 1 << 16
)

// frontier is a list of states.
type frontier struct {
	states []state
	// rows holds, for each state and family, the node before which the family is
	// unscheduled.
	rows      []uint16
	rowLength int
	// histories holds the first node of each batch.
	histories labels.Store
	// compacted is the length of histories after it was last compacted.
	compacted int
}

func (f *frontier) row(i int) []uint16 { return f.rows[i*f.rowLength:][:f.rowLength] }

// nodeOf is one entry of a state's row.
func (f *frontier) nodeOf(i, family int) node { return node(f.rows[i*f.rowLength+family]) }

// clone returns a frontier that shares nothing that can change.
func (f *frontier) clone() frontier {
	c := *f
	c.states = slices.Clone(f.states)
	c.rows = slices.Clone(f.rows)
	c.histories = f.histories.Clone()
	return c
}

func (f *frontier) frontierBytes() int64 {
	return int64(stateBytes*cap(f.states)+2*cap(f.rows)) + f.histories.Bytes()
}

// keep removes the states that fail a test, which sees them in order.
func (f *frontier) keep(test func(i int) bool) {
	kept := 0
	for i := range f.states {
		if !test(i) {
			continue
		}
		if kept < i {
			f.states[kept] = f.states[i]
			copy(f.row(kept), f.row(i))
		}
		kept++
	}
	f.states = f.states[:kept]
	f.rows = f.rows[:kept*f.rowLength]
}

// compact drops the histories of states that are gone, once the store has doubled.
func (f *frontier) compact() {
	if f.histories.Len() < 2*f.compacted+1024 {
		return
	}
	f.histories.Compact(len(f.states), func(i int) *labels.Ref { return &f.states[i].history })
	f.compacted = f.histories.Len()
}

// usedNodes marks the nodes that some state is at.
func (f *frontier) usedNodes(nodes int) []bool {
	used := make([]bool, nodes)
	for _, v := range f.rows {
		used[v] = true
	}
	return used
}

// sum adds up the values of a state's nodes.
func (f *frontier) sum(i int, values []int64) int64 {
	var sum int64
	for _, v := range f.row(i) {
		sum += values[v]
	}
	return sum
}
