package setupcost

import "slices"

// The recursion takes the arcs in order, as a knapsack recursion takes items. Its
// main table holds, for each time t, the least cost of a packing of [0, t]:
//
//	main[t] = min(main[t], main[t − length] + cost)   for t in the arc's window.
//
// No schedule runs a job twice. But arcs that share a job are often close in time
// and in arc order, so this takes several wherever that job is cheap, which is much
// of its gap. Say that an arc excludes a node if no schedule has an arc from that
// node after it. A node may have a side table: a copy of the main table, which from
// then on only the arcs that do not exclude the node may lower. The arcs from the
// node start from that table in place of the main one.
//
// Invariant. Call a packing proper if none of its arcs excludes the start of a later
// one, as in every schedule. main[t] is at most the cost of each proper packing of
// [0, t] by the arcs so far. The entry of a node's side table is at most the cost of
// each such packing that does not exclude the node.
//
// An arc from u that lowers the side table of v extends a packing that excludes
// neither. That packing costs at least the entries of both tables, so the update may
// start from the higher. The entry of v's own table is called the rival.

// recursion is the list of updates that sidetables.go plans, and their tables.
type recursion struct {
	updates []update
	// entries holds the main table, and then the side tables.
	entries []int32
	// marks holds, update by update, what lower has marked.
	marks []uint8
	// cells is the number of entries that a run writes.
	cells int
}

// update applies an arc to the times from earliest to latest of a table.
type update struct {
	// arc is an index, or copyMain.
	arc              int32
	earliest, latest int32
	// table is the one that is lowered, and source that of the arc's first node.
	table, source table
	// ends, starts and rivals are the places of lower's arguments in entries.
	ends, starts, rivals int32
}

// table is mainTable, or the place of a side table in entries.
type table int32

const (
	mainTable table = 0
	// copyMain marks the update that begins a side table.
	copyMain    = -1
	updateBytes = 32
)

func (u *update) size() int { return int(u.latest-u.earliest) + 1 }

// covers reports whether earliest ≤ time ≤ latest, in one comparison.
func (u *update) covers(time int32) bool {
	return uint32(u.latest-time) <= uint32(u.latest-u.earliest)
}

// run applies the arcs, at these costs, to the main table. Unless it is nil, watch
// sees each arc's window, and the entries that it starts from, before they change.
func (r *recursion) run(costs []int32, watch func(arc int32, ends, starts []int32)) {
	marks := r.marks
	for i := range r.updates {
		u := &r.updates[i]
		size := u.size()
		ends := r.entries[u.ends:][:size]
		starts := r.entries[u.starts:][:size]
		if u.arc == copyMain {
			copy(ends, starts)
		} else {
			if watch != nil && u.table == mainTable {
				watch(u.arc, ends, starts)
			}
			rivals := r.entries[u.rivals:][:size]
			lower(ends, starts, rivals, marks[:markBytes(size)], costs[u.arc])
		}
		marks = marks[markBytes(size):]
	}
}

// effort is the work of a run.
func (r *recursion) effort() int { return r.cells/8 + 16*len(r.updates) }

func (r *recursion) bytes() int64 {
	return int64(updateBytes*cap(r.updates) + 4*cap(r.entries) + cap(r.marks))
}

// trace follows a cheapest packing backwards. It stands at the entry of a table for
// the time end.
type trace struct {
	table  table
	end    int32
	weight float64
}

// addImbalance follows the traces to time 0, and adds for each node the weight of the
// arcs that leave it less that of those that enter it. It uses the traces up. They
// soon meet and are merged, so many cost little more than one.
func (r *recursion) addImbalance(imbalance []float64, arcs []arc, traces []trace) {
	marksAt := len(r.marks)
	for k := len(r.updates) - 1; k >= 0; k-- {
		u := &r.updates[k]
		marksAt -= markBytes(u.size())
		for i := 0; i < len(traces); i++ {
			t := &traces[i]
			if t.table != u.table || !u.covers(t.end) {
				continue
			}
			if u.arc == copyMain {
				t.table = mainTable
				continue
			}
			lowered, byRival := marked(r.marks[marksAt:], int(u.latest-t.end))
			if !lowered {
				continue
			}
			a := arcs[u.arc]
			imbalance[a.from] += t.weight
			imbalance[a.to] -= t.weight
			t.end -= a.length
			if !byRival {
				t.table = u.source
			}
			// Only the traces before this one are past the update too.
			if t.mergeInto(traces[:i]) {
				traces = slices.Delete(traces, i, i+1)
				i--
			}
		}
	}
}

// mergeInto gives the trace's weight to another that stands at the same entry, and
// reports whether there is one.
func (t *trace) mergeInto(others []trace) bool {
	for i, other := range others {
		if other.end == t.end && other.table == t.table {
			others[i].weight += t.weight
			return true
		}
	}
	return false
}
