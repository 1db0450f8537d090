package lateitems

import (
	"container/heap"
	"context"

	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/solvers/internal/core"
)

// Moore is the Modified Moore Heuristic of section 2, in O(n log n). The paper gives it no
// weights; here it removes first from the sublot of e items with the largest (p + t/e)/w. It
// is optimal where MooreIsOptimal says so, and otherwise has no bounded ratio.
func Moore(ctx context.Context, in *problems.LateItems, opts core.Options) (problems.Solution, error) {
	meter := core.NewMeter(ctx, opts)
	lots := lotsOf(in, meter)
	meter.Charge(4 * core.SortSteps(len(lots))) // for the heap
	schedule, cost := sequence(lots, moore(lots))
	if MooreIsOptimal(in) {
		return core.Bounded(schedule, cost, cost), nil
	}
	return core.Bounded(schedule, cost, 0), nil
}

// MooreIsOptimal reports whether all items weigh the same, and the jobs have
// either no setups or one setup and one processing time (Theorem 1).
func MooreIsOptimal(in *problems.LateItems) bool {
	first := in.Jobs[0]
	for _, job := range in.Jobs {
		if job.Weight != first.Weight || job.Setup != first.Setup || job.Setup > 0 && job.Time != first.Time {
			return false
		}
	}
	return true
}

// moore returns the number of early items of each lot.
func moore(lots []lot) []int64 {
	h := &sublots{lots: lots, early: make([]int64, len(lots))}
	var now int64
	for j, l := range lots {
		if l.Weight == 0 {
			continue
		}
		h.early[j] = l.Items
		now += l.load(l.Items)
		heap.Push(h, j)
		for now > l.Due {
			k := h.order[0]
			worst := lots[k]
			var keep int64
			// With p = 0 only the removal of the whole sublot saves time (erratum K4).
			if worst.Time > 0 {
				keep = max(0, h.early[k]-core.CeilDiv(now-l.Due, worst.Time))
			}
			now -= worst.load(h.early[k]) - worst.load(keep)
			h.early[k] = keep
			// A smaller sublot takes more time an item, so it stays on top.
			if keep == 0 {
				heap.Pop(h)
			}
		}
	}
	return h.early
}

// sublots is a heap of early sublots with the most time per weight on top.
type sublots struct {
	lots  []lot
	early []int64
	order []int
}

func (h *sublots) Len() int      { return len(h.order) }
func (h *sublots) Swap(i, j int) { h.order[i], h.order[j] = h.order[j], h.order[i] }
func (h *sublots) Push(j any)    { h.order = append(h.order, j.(int)) }

func (h *sublots) Pop() any {
	last := h.order[len(h.order)-1]
	h.order = h.order[:len(h.order)-1]
	return last
}

func (h *sublots) Less(i, j int) bool {
	a, b := &h.lots[h.order[i]], &h.lots[h.order[j]]
	itemsA, itemsB := h.early[h.order[i]], h.early[h.order[j]]
	return core.CmpProducts(a.Setup+itemsA*a.Time, itemsB*b.Weight, b.Setup+itemsB*b.Time, itemsA*a.Weight) > 0
}
