package lateitems

import (
	"context"
	"slices"
	"sort"

	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/solvers/internal/core"
)

// MinMax minimises the largest late weight of one job, and is therefore within a
// factor n for the total. Unit weights take the O(n log n) algorithm of section
// 3, and others the O(n log max(w·q)) bisection of section 5.
func MinMax(ctx context.Context, in *problems.LateItems, opts core.Options) (problems.Solution, error) {
	meter := core.NewMeter(ctx, opts)
	lots := lotsOf(in, meter)
	value := minMax(lots, meter)
	sol := solution(lots, earlyWithin(lots, value), value)
	sol.Figures = map[string]int64{core.FigureMinMax: value}
	return sol, nil
}

func minMax(lots []lot, meter *core.Meter) int64 {
	if !slices.ContainsFunc(lots, func(l lot) bool { return l.Weight != 1 }) {
		meter.Charge(core.SortSteps(len(lots)))
		return unitMinMax(lots)
	}
	var low, high int64
	for _, l := range lots {
		high = max(high, l.Weight*l.Items)
	}
	for low < high {
		meter.Charge(10 * len(lots))
		middle := low + (high-low)/2
		if achievable(lots, middle) {
			high = middle
		} else {
			low = middle + 1
		}
	}
	return low
}

func unitMinMax(lots []lot) int64 {
	sizes := make([]int64, len(lots), len(lots)+1)
	for j, l := range lots {
		sizes[j] = l.Items
	}
	sizes = append(sizes, 0)
	slices.Sort(sizes)
	// Steps 2 and 3: the largest lot size that is at most the optimum.
	below := sort.Search(len(lots), func(k int) bool { return achievable(lots, sizes[k+1]-1) })
	floor := sizes[below]
	// Step 4, with a ceiling and without the jobs whose D is 0 (erratum K2). c is the
	// end of the early sublots, and d the time saved if each has one item fewer.
	var c, d, extra int64
	for _, l := range lots {
		if l.Items > floor {
			c += l.load(l.Items - floor)
			d += l.Time
		}
		if c > l.Due && d > 0 {
			extra = max(extra, core.CeilDiv(c-l.Due, d))
		}
	}
	return floor + extra
}

// achievable is test T: can every job keep its late weight within the limit?
func achievable(lots []lot, limit int64) bool {
	var now int64
	for _, l := range lots {
		now += l.load(l.fewestEarly(limit))
		if now > l.Due {
			return false
		}
	}
	return true
}

// fewestEarly is the number of early items that keeps the late weight within the limit.
func (l lot) fewestEarly(limit int64) int64 {
	if l.Weight == 0 {
		return 0
	}
	return max(0, l.Items-limit/l.Weight)
}

func earlyWithin(lots []lot, limit int64) []int64 {
	early := make([]int64, len(lots))
	for j, l := range lots {
		early[j] = l.fewestEarly(limit)
	}
	return early
}
