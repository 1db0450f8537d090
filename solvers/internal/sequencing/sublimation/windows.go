package sublimation

import (
	"github.com/schedbench/schedbench/solvers/internal/core"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/shop"
)

// widest is the most successive jobs that a dominance rule looks at.
const widest = 5

// window is a few successive nodes of a path.
type window struct {
	*network
	multipliers []int64
	limit       int64
	next        successors
	// The window is at[low:high].
	at        [2 * widest]int32
	low, high int
	work      int
}

// dropDominated marks each arc for which every short path around it repeats a
// job or gains by reordering them. The canonical optimum does neither, in any of its
// windows. It needs ahead and behind.
func (w *network) dropDominated(multipliers []int64, limit int64, meter *core.Meter) error {
	x := &window{network: w, multipliers: multipliers, limit: limit, next: w.successors()}
	for v := 1; v < len(w.nodes); v++ {
		before := w.before(v)
		for i, u := range before {
			if u != removed && x.isDominated(u, int32(v)) {
				before[i] = removed
			}
		}
		if err := meter.Spend(7 * x.work); err != nil {
			return err
		}
		x.work = 0
	}
	return nil
}

// isDominated tries the windows that end with the arc, and those that begin with it.
func (x *window) isDominated(u, v int32) bool {
	if !x.isJob(u) || !x.isJob(v) {
		return false
	}
	// With setups the first and last job stay in place, so it takes one more.
	more := widest - 3
	if x.shop.HasSetups() {
		more++
	}
	x.low, x.high = widest-1, widest+1
	x.at[x.low] = u
	x.at[x.low+1] = v
	inner := x.length(v)
	return !x.growsLeft(inner, more) || !x.growsRight(inner, more)
}

func (x *window) isJob(v int32) bool { return int(x.nodes[v].job) < x.n }

func (x *window) length(v int32) int64 { return x.nodes[v].length(x.multipliers) }

// growsLeft reports whether the window can take so many more nodes before it, and stay
// undominated on a path within the limit. inner is its length after its first node.
// A node without a job ends the window, which then gets the benefit of the doubt.
func (x *window) growsLeft(inner int64, more int) bool {
	if more == 0 {
		return true
	}
	first, last := x.at[x.low], x.at[x.high-1]
	inner += x.length(first)
	mostAhead := x.limit - inner - x.behind[last].toward(x.nodes[x.at[x.high-2]].job)
	x.low--
	defer func() { x.low++ }()
	for _, u := range x.before(int(first)) {
		x.work++
		if u < 0 || x.ahead[u].toward(x.nodes[first].job) > mostAhead {
			continue
		}
		if !x.isJob(u) {
			return true
		}
		x.at[x.low] = u
		if x.isUndominated(u) && x.growsLeft(inner, more-1) {
			return true
		}
	}
	return false
}

// growsRight is growsLeft for nodes after the window.
func (x *window) growsRight(inner int64, more int) bool {
	if more == 0 {
		return true
	}
	first, last := x.at[x.low], x.at[x.high-1]
	mostBehind := x.limit - inner - x.ahead[first].toward(x.nodes[x.at[x.low+1]].job)
	x.high++
	defer func() { x.high-- }()
	for _, v := range x.next.of(last) {
		x.work++
		if x.behind[v].toward(x.nodes[last].job) > mostBehind-x.length(v) {
			continue
		}
		if !x.isJob(v) {
			return true
		}
		x.at[x.high-1] = v
		if x.isUndominated(v) && x.growsRight(inner+x.length(v), more-1) {
			return true
		}
	}
	return false
}

// isUndominated reports whether the window, which has just gained a node, has no job
// twice and no better order. With setups its first and last job stay in place.
func (x *window) isUndominated(gained int32) bool {
	r := reordering{model: x.model}
	var cost int64
	for _, v := range x.at[x.low:x.high] {
		at := &x.nodes[v]
		if v != gained && at.job == x.nodes[gained].job {
			return false
		}
		r.jobs[r.count] = int(at.job)
		r.count++
		r.end = int(at.end)
		cost += at.cost
	}
	x.work += 10 << r.count
	first := &x.nodes[x.at[x.low]]
	if x.shop.HasSetups() {
		return !r.improves(1, r.jobs[0], int(first.end), (cost-first.cost)>>x.shift, 0)
	}
	start := int(first.end) - x.time[first.job]
	return !r.improves(0, shop.First, start, cost>>x.shift, 0)
}

// reordering looks for a better order of successive jobs that end at end. A new
// order ends no later, so the jobs after it can stay as they are.
type reordering struct {
	*model
	jobs       [widest]int
	count, end int
}

// improves tries each way to place jobs[placed:] after job last, which ends at now.
// budget is the old order's cost less that of the jobs placed.
// ranks is negative if the order so far comes first in a tie, and 0 if it is the old one.
func (r *reordering) improves(placed, last, now int, budget int64, ranks int) bool {
	if placed == r.count {
		// Without waits, an earlier end makes the whole schedule end earlier.
		endsEarlier := now < r.end && !r.waits
		return budget > 0 || ranks < 0 || endsEarlier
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
		j := r.jobs[k]
		end := r.endAfter(r.setup(last, j), j, now)
		if placed == r.count-1 && r.shop.HasEarliness() {
			end = max(end, r.end)
		}
		if end > r.end {
			continue
		}
		cost := r.penalty(j, end)
		if cost > budget {
			continue
		}
		newRanks := ranks
		if ranks == 0 {
			newRanks = r.rank[j] - r.rank[old]
		}
		r.jobs[placed], r.jobs[k] = j, old
		better := r.improves(placed+1, j, end, budget-cost, newRanks)
		r.jobs[placed], r.jobs[k] = old, j
		if better {
			return true
		}
	}
	return false
}
