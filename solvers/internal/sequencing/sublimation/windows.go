package sublimation

import (
	"github.com/schedbench/schedbench/solvers/internal/core"
	sequencing "github.com/schedbench/schedbench/solvers/internal/sequencing/shop"
)

// widest is the most successive jobs that a dominance rule looks at.
const widest = 5

// window is a few successive nodes of a path.
type window struct {
	*network
	multipliers []int64
	limit       int64
	// next[nextAt[u]:nextAt[u+1]] has the nodes after u.
	next, nextAt []int32
	// The window is at[low:high].
	at        [2 * widest]int32
	low, high int
	work      int
}

// dropDominated marks each arc for which every short path around it repeats a
// job or gains by reordering them. It needs ahead and behind.
func (w *network) dropDominated(multipliers []int64, limit int64, meter *core.Meter) error {
	x := &window{network: w, multipliers: multipliers, limit: limit, next: make([]int32, len(w.from)), nextAt: make([]int32, len(w.nodes)+1)}
	// With setups the first and last job stay in place, so it takes one more.
	size := widest - 1
	if w.shop.HasSetups() {
		size++
	}
	for _, u := range w.from {
		x.nextAt[u]++
	}
	for u := range w.nodes {
		x.nextAt[u+1] += x.nextAt[u]
	}
	for v := 1; v < len(w.nodes); v++ {
		for _, u := range w.before(v) {
			x.nextAt[u]--
			x.next[x.nextAt[u]] = int32(v)
		}
	}
	for v := 1; v < len(w.nodes); v++ {
		before := w.before(v)
		for i, u := range before {
			if u < 0 || w.jobOf(int(u)) == noJob || w.jobOf(v) == noJob {
				continue
			}
			x.low, x.high, x.at[widest-1], x.at[widest] = widest-1, widest+1, u, int32(v)
			if inner, more := x.gain(int32(v)), size-2; !x.grows(inner, more, 0) || !x.grows(inner, 0, more) {
				before[i] = -1
			}
		}
		if err := meter.Spend(x.work); err != nil {
			return err
		}
		x.work = 0
	}
	return nil
}

func (x *window) gain(v int32) int64 { return x.nodes[v].cost - x.multipliers[x.nodes[v].job] }

// grows reports whether the window can take so many more nodes on each side, and
// stay undominated on a path within the limit. inner is its length after its first node.
func (x *window) grows(inner int64, left, right int) bool {
	first, last := x.at[x.low], x.at[x.high-1]
	switch {
	case left > 0:
		inner += x.gain(first)
		most := x.limit - inner - x.behind[last].toward(x.nodes[x.at[x.high-2]].job)
		x.low--
		defer func() { x.low++ }()
		for _, u := range x.before(int(first)) {
			if x.work++; u >= 0 && x.ahead[u].toward(x.nodes[first].job) <= most {
				if x.at[x.low] = u; x.jobOf(int(u)) == noJob || x.stands(u) && x.grows(inner, left-1, right) {
					return true
				}
			}
		}
	case right > 0:
		most := x.limit - inner - x.ahead[first].toward(x.nodes[x.at[x.low+1]].job)
		x.high++
		defer func() { x.high-- }()
		for _, v := range x.next[x.nextAt[last]:x.nextAt[last+1]] {
			if x.work++; x.behind[v].toward(x.nodes[last].job) <= most-x.gain(v) {
				if x.at[x.high-1] = v; x.jobOf(int(v)) == noJob || x.stands(v) && x.grows(inner+x.gain(v), 0, right-1) {
					return true
				}
			}
		}
	default:
		return true
	}
	return false
}

// stands reports whether the window, which has just gained a node, has no job
// twice and no better order. With setups its first and last job stay in place.
func (x *window) stands(gained int32) bool {
	r := reordering{model: x.model}
	var cost int64
	for _, v := range x.at[x.low:x.high] {
		at := &x.nodes[v]
		if v != gained && at.job == x.nodes[gained].job {
			return false
		}
		r.jobs[r.count], r.end, cost = int(at.job), int(at.end), cost+at.cost
		r.count++
	}
	x.work += 10 << r.count
	first := &x.nodes[x.at[x.low]]
	if x.shop.HasSetups() {
		return !r.improves(1, r.jobs[0], int(first.end), (cost-first.cost)>>x.shift, 0)
	}
	return !r.improves(0, sequencing.First, int(first.end)-x.time[first.job], cost>>x.shift, 0)
}

// reordering looks for a better order of successive jobs that end at end.
type reordering struct {
	*model
	jobs       [widest]int
	count, end int
}

// improves tries each way to place jobs[placed:] after job last, which ends at now.
// ranks is negative if the order so far comes first in a tie, and 0 if it is the old one.
func (r *reordering) improves(placed, last, now int, budget int64, ranks int) bool {
	if placed == r.count {
		// Without waits, an earlier end makes the whole schedule end earlier.
		return budget > 0 || ranks < 0 || now < r.end && !r.waits
	}
	free := r.count
	if r.shop.HasSetups() && placed < free-1 {
		free--
	}
	old := r.jobs[placed]
	for k := placed; k < free; k++ {
		// A better order that keeps the first free job is one of a smaller window.
		if k == placed && ranks == 0 {
			continue
		}
		j, start := r.jobs[k], now
		if r.shop.HasSetups() {
			start += r.setup(last, j)
		}
		end := max(start, r.release[j]) + r.time[j]
		if placed == r.count-1 && r.shop.HasEarliness() {
			end = max(end, r.end)
		}
		cost, order := r.penalty(j, end), ranks
		if end > r.end || cost > budget {
			continue
		}
		if order == 0 {
			order = r.rank[j] - r.rank[old]
		}
		r.jobs[placed], r.jobs[k] = j, old
		better := r.improves(placed+1, j, end, budget-cost, order)
		if r.jobs[placed], r.jobs[k] = old, j; better {
			return true
		}
	}
	return false
}
