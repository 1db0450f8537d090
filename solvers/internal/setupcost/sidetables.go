package setupcost

import (
	"math"
	"slices"
)

// This file plans the updates of a recursion, and chooses which nodes get a side
// table and when. The invariant of recursion.go holds for any such choice.
//
// Without side tables, a packing takes several batches with the same job wherever that job
// is cheap. On the testbed's hardest instances they raise the bound by about a quarter of a batch.

const (
	// At most mostSides side tables are open at a time.
	mostSides = 30
	// An arc opens the table of a node that it excludes if that is within nodeReach
	// of its own, and the node's arcs start within timeReach mean lengths of its end.
	nodeReach = 4
	timeReach = 2
)

// layout is what a plan must know beside the arcs.
type layout struct {
	nodes, times int
	// room is the memory of a plan past which it has no side tables.
	room int64
	// excludes reports whether no arc from v can come after a.
	excludes func(a arc, v node) bool
}

// side is the side table of a node.
type side struct {
	// table is mainTable unless the side table is open.
	table table
	node  node
	// The node's arcs start between earliest and latest, which the table covers.
	earliest, latest int32
	// lastArc is the index of the node's last arc, or -1.
	lastArc int
}

func (s *side) isOpen() bool { return s.table != mainTable }

// place is that of a time's entry in recursion.entries.
func (s *side) place(time int32) int32 { return int32(s.table) + time - s.earliest }

// planner lists the updates of a recursion.
type planner struct {
	*recursion
	layout
	// sides has one for each node.
	sides []side
	open  []*side
	// near is timeReach mean lengths of an arc.
	near int32
	// entryCount and markCount are the lengths that entries and marks need so far.
	entryCount, markCount int
}

// plan fits the recursion to a list of arcs.
func (r *recursion) plan(arcs []arc, l layout) {
	r.updates = r.updates[:0]
	r.cells = 0
	p := planner{recursion: r, layout: l, entryCount: l.times}
	p.survey(arcs)
	for i, a := range arcs {
		if p.hasRoom() {
			p.openSides(i, a)
		} else {
			p.closeSides(func(*side) bool { return true })
		}
		p.apply(i, a)
		p.closeSides(func(s *side) bool { return s.lastArc == i })
	}
	r.entries = slices.Grow(r.entries[:0], p.entryCount)[:p.entryCount]
	r.marks = slices.Grow(r.marks[:0], p.markCount)[:p.markCount]
}

// survey sets sides and near.
func (p *planner) survey(arcs []arc) {
	p.sides = make([]side, p.nodes)
	for v := range p.sides {
		p.sides[v] = side{node: node(v), earliest: math.MaxInt32, lastArc: -1}
	}
	var totalLength int64
	for i, a := range arcs {
		s := &p.sides[a.from]
		s.earliest = min(s.earliest, a.earliest-a.length)
		s.latest = max(s.latest, a.latest-a.length)
		s.lastArc = i
		totalLength += int64(a.length)
	}
	p.near = int32(timeReach * totalLength / int64(max(len(arcs), 1)))
}

func (p *planner) hasRoom() bool {
	bytes := 4*p.entryCount + p.markCount + updateBytes*len(p.updates)
	return int64(bytes) < p.room
}

// openSides begins the side tables that arc i is to be kept out of.
func (p *planner) openSides(i int, a arc) {
	lowest := max(a.from-nodeReach, 0)
	highest := min(a.from+nodeReach, node(p.nodes-1))
	for v := lowest; v <= highest && len(p.open) < mostSides; v++ {
		s := &p.sides[v]
		hasLaterArcs := s.lastArc > i
		if s.isOpen() || !hasLaterArcs {
			continue
		}
		if p.endsNear(a, s) && p.excludes(a, v) {
			p.openSide(s)
		}
	}
}

// endsNear reports whether an arc can end about when the arcs of a side table start.
func (p *planner) endsNear(a arc, s *side) bool {
	if a.earliest > s.latest {
		return false
	}
	return s.node == a.from || a.latest >= max(s.earliest, s.latest-p.near)
}

// openSide begins a side table as a copy of the main one.
func (p *planner) openSide(s *side) {
	s.table = table(p.entryCount)
	p.entryCount += int(s.latest-s.earliest) + 1
	p.open = append(p.open, s)
	p.add(update{
		arc:      copyMain,
		earliest: s.earliest,
		latest:   s.latest,
		table:    s.table,
		ends:     s.place(s.earliest),
		starts:   s.earliest,
	})
}

// closeSides ends the open side tables that pass a test.
func (p *planner) closeSides(test func(*side) bool) {
	p.open = slices.DeleteFunc(p.open, func(s *side) bool {
		if test(s) {
			s.table = mainTable
		}
		return !s.isOpen()
	})
}

// apply adds the updates of arc i, each before those that change what it reads.
func (p *planner) apply(i int, a arc) {
	source := &p.sides[a.from]
	// unrivalled lowers the entries of a table from the place ends on.
	unrivalled := func(t table, ends, earliest, latest int32) update {
		starts := earliest - a.length
		if source.isOpen() {
			starts = source.place(starts)
		}
		return update{
			arc:      int32(i),
			earliest: earliest,
			latest:   latest,
			table:    t,
			source:   source.table,
			ends:     ends,
			starts:   starts,
			rivals:   starts,
		}
	}
	for _, s := range p.open {
		earliest := max(a.earliest, s.earliest)
		latest := min(a.latest, s.latest)
		if earliest > latest || p.excludes(a, s.node) {
			continue
		}
		// From this end on, the arc starts within the side table, and so has a rival.
		firstRivalled := max(earliest, s.earliest+a.length)
		rivalled := unrivalled(s.table, s.place(firstRivalled), firstRivalled, latest)
		rivalled.rivals = rivalled.ends - a.length
		p.add(rivalled)
		p.add(unrivalled(s.table, s.place(earliest), earliest, min(latest, firstRivalled-1)))
	}
	p.add(unrivalled(mainTable, a.earliest, a.earliest, a.latest))
}

// add appends an update, unless it is empty.
func (p *planner) add(u update) {
	size := u.size()
	if size <= 0 {
		return
	}
	p.updates = append(p.updates, u)
	p.cells += size
	p.markCount += markBytes(size)
}
