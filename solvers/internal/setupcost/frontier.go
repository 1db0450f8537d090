package setupcost

import "slices"

// state is the end of a canonical schedule.
type state struct {
	// left is the length of the jobs that are not in it.
	left int64
	// paid is its batches plus the potential of those jobs.
	paid int64
	// floor is the highest lower bound seen for it or its ancestors.
	floor int64
	// packedLeft and pricedLeft are left in the time of the two bounds.
	packedLeft, pricedLeft int32
	batches, step          int32
}

// frontier is a list of states.
type frontier struct {
	states []state
	// rows holds for each state and family the node before which the family is
	// unscheduled.
	rows   []uint16
	stride int
	trail  trail
	// tidied is the length of the trail after the last tidy.
	tidied int
}

// maxNodes is the number of nodes that a row can tell apart.
const maxNodes = 1 << 16

func (f *frontier) row(i int) []uint16 { return f.rows[i*f.stride:][:f.stride] }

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
	f.states, f.rows = f.states[:kept], f.rows[:kept*f.stride]
}

// keepLowest keeps count states, those with the lowest floors.
func (f *frontier) keepLowest(count int) {
	floors := make([]int64, len(f.states))
	for i, p := range f.states {
		floors[i] = p.floor
	}
	slices.Sort(floors)
	highest := floors[count-1]
	below, _ := slices.BinarySearch(floors, highest)
	ties := count - below
	f.keep(func(i int) bool {
		if f.states[i].floor == highest {
			ties--
			return ties >= 0
		}
		return f.states[i].floor < highest
	})
}

// tidy drops the steps that no state leads to, once the trail has doubled.
func (f *frontier) tidy() {
	if len(f.trail) < 2*f.tidied+1024 {
		return
	}
	// moved[i+1] is at first 1 if step i is in use, and then its new index.
	moved := make([]int32, len(f.trail)+1)
	for _, p := range f.states {
		for at := p.step; at != noStep && moved[at+1] == 0; at = f.trail[at].next {
			moved[at+1] = 1
		}
	}
	moved[0] = noStep
	var kept trail
	for i, s := range f.trail {
		if moved[i+1] == 1 {
			moved[i+1] = kept.add(s.from, moved[s.next+1])
		}
	}
	for i, p := range f.states {
		f.states[i].step = moved[p.step+1]
	}
	f.trail, f.tidied = kept, len(kept)
}

// used marks the nodes that some state is at.
func (f *frontier) used(nodes int) []bool {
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
