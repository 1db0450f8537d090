package sublimation

import (
	"cmp"
	"slices"

	"github.com/schedbench/schedbench/solvers/internal/core"
)

// mostBits is the most jobs that one sublimation takes.
const mostBits = 4

// worstJobs returns a few jobs that the shortest path does not have once.
// Those with the fewest nodes come first, since they multiply the fewest.
func (w *network) worstJobs(excess []float64) []int {
	nodes := make([]int, w.n+1)
	for _, v := range w.nodes {
		nodes[v.job]++
	}
	var jobs []int
	for j, x := range excess {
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
	// After a node, some path has each job of may, and every path each of must.
	may, must := make([]uint8, len(w.nodes)), slices.Repeat([]uint8{all}, len(w.nodes))
	must[len(must)-1] = 0
	for v := len(w.nodes) - 1; v > 0; v-- {
		own := bit[w.nodes[v].job]
		for _, u := range w.before(v) {
			may[u], must[u] = may[u]|may[v]|own, must[u]&(must[v]|own)
		}
	}

	next := newNetwork(w.model)
	next.ahead = append(next.ahead, label{0, 0, noJob, noJob})
	// The copies of old node u are first[u] to first[u+1], and done has their sets.
	first, done := make([]int32, len(w.nodes)+1), []uint8{0}
	first[1] = 1
	var arcs [1 << mostBits][]int32
	var labels [1 << mostBits]label
	var sets []uint8
	for v := 1; v < len(w.nodes); v++ {
		at, behind, work := &w.nodes[v], &w.behind[v], 8
		own, cost := bit[at.job], at.cost-multipliers[at.job]
		for _, u := range w.before(v) {
			most := limit - cost - behind.toward(w.nodes[u].job)
			work += int(first[u+1] - first[u])
			for x := first[u]; x < first[u+1]; x++ {
				set, length := done[x]|own, next.ahead[x].toward(at.job)
				if length > most || done[x]&own != 0 || set|may[v] != all || set&must[v] != 0 {
					continue
				}
				if len(arcs[set]) == 0 {
					sets, labels[set] = append(sets, set), newLabel(w.jobOf(v))
				}
				arcs[set] = append(arcs[set], x)
				labels[set].offer(length+cost, next.ahead[x].job)
			}
		}
		if v == len(w.nodes)-1 && len(sets) == 0 {
			sets, labels[0] = append(sets, 0), newLabel(noJob)
		}
		for _, set := range sets {
			next.from, arcs[set] = append(next.from, arcs[set]...), arcs[set][:0]
			next.add(int(at.job), int(at.end), at.cost)
			next.ahead, done = append(next.ahead, labels[set]), append(done, set)
		}
		first[v+1], sets = int32(len(next.nodes)), sets[:0]
		if err := meter.Spend(6 * work); err != nil || next.bytes() > room {
			return nil, cmp.Or(err, core.ErrMemory)
		}
	}
	return next, nil
}
