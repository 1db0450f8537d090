package sublimation

import (
	"slices"

	"github.com/schedbench/schedbench/solvers/internal/core"
)

// mostBits is the most jobs that one sublimation takes.
const mostBits = 4

// jobsToSublime returns a few jobs that the shortest path does not have once.
// Those with the fewest nodes come first, since they multiply the fewest.
func (w *network) jobsToSublime(subgradient []float64) []int {
	nodes := make([]int, w.n+1)
	for _, v := range w.nodes {
		nodes[v.job]++
	}
	var jobs []int
	for j, x := range subgradient {
		if x != 0 {
			jobs = append(jobs, j)
		}
	}
	slices.SortStableFunc(jobs, func(i, j int) int { return nodes[i] - nodes[j] })
	return jobs[:min(mostBits, len(jobs))]
}

// sublime returns the network whose paths have each of the jobs exactly once: a
// node for each old one and each set of those jobs before it. It needs behind,
// and returns core.ErrMemory if the result would have more than room bytes.
func (w *network) sublime(jobs []int, multipliers []int64, limit, room int64, meter *core.Meter) (*network, error) {
	bit := make([]uint8, w.n+1)
	for i, j := range jobs {
		bit[j] = 1 << i
	}
	all := uint8(1<<len(jobs) - 1)
	may, must := w.bitsAfter(bit, all)

	next := newNetwork(w.model)
	next.ahead = append(next.ahead, emptyPath)
	// The copies of old node u are first[u] to first[u+1], and done has their sets.
	first := make([]int32, len(w.nodes)+1)
	first[1] = 1
	done := []uint8{0}
	// The copies of the present node: their sets, and the arcs and label of each set.
	var sets []uint8
	var arcs [1 << mostBits][]int32
	var labels [1 << mostBits]label
	for v := 1; v < len(w.nodes); v++ {
		at := &w.nodes[v]
		own := bit[at.job]
		length := at.length(multipliers)
		work := 8
		for _, u := range w.before(v) {
			mostAhead := limit - length - w.behind[v].toward(w.nodes[u].job)
			work += int(first[u+1] - first[u])
			for x := first[u]; x < first[u+1]; x++ {
				ahead := next.ahead[x].toward(at.job)
				if ahead > mostAhead {
					continue
				}
				set := done[x] | own
				twice := done[x]&own | set&must[v]
				never := all &^ (set | may[v])
				if twice|never != 0 {
					continue
				}
				if len(arcs[set]) == 0 {
					sets = append(sets, set)
					labels[set] = newLabel(w.jobOf(v))
				}
				arcs[set] = append(arcs[set], x)
				labels[set].offer(ahead+length, next.ahead[x].job)
			}
		}
		if v == w.sink() && len(sets) == 0 {
			// A network has a sink even if no path leads there.
			sets = append(sets, 0)
			labels[0] = newLabel(noJob)
		}
		for _, set := range sets {
			next.from = append(next.from, arcs[set]...)
			next.add(int(at.job), int(at.end), at.cost)
			next.ahead = append(next.ahead, labels[set])
			done = append(done, set)
			arcs[set] = arcs[set][:0]
		}
		sets = sets[:0]
		first[v+1] = int32(len(next.nodes))
		if err := meter.Spend(42 * work); err != nil {
			return nil, err
		}
		if next.bytes() > room {
			return nil, core.ErrMemory
		}
	}
	return next, nil
}

// bitsAfter is coverageAfter for the jobs that have a bit: after a node, some path has
// each job of may, and every path each of must.
func (w *network) bitsAfter(bit []uint8, all uint8) (may, must []uint8) {
	may = make([]uint8, len(w.nodes))
	must = slices.Repeat([]uint8{all}, len(w.nodes))
	must[w.sink()] = 0
	for v := w.sink(); v > 0; v-- {
		own := bit[w.nodes[v].job]
		for _, u := range w.before(v) {
			may[u] |= may[v] | own
			must[u] &= must[v] | own
		}
	}
	return may, must
}
