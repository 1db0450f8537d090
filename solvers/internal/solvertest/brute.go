// Package solvertest judges solvers in tests: it draws tiny instances, solves
// them by brute force, and holds an answer against the optimum.
package solvertest

import (
	"math"

	"github.com/schedbench/schedbench/problems"
)

// Infeasible stands for the optimum of an instance that has no schedule.
const Infeasible int64 = math.MaxInt64

// Optimum tries every schedule, relying on no lemma of the papers. It suits
// about eight jobs, six in batch-delivery, or twenty items in late-items. With
// both downtime and earliness costs, its work also grows with the due dates.
func Optimum(in problems.Instance) int64 {
	switch in := in.(type) {
	case *problems.LateItems:
		return cheapestSublots(in)
	case *problems.Sequencing:
		return cheapestOrder(in)
	}
	best := Infeasible
	Each(in, func(e problems.Evaluation) { best = min(best, e.Objective) })
	return best
}

// Each visits every allowed schedule: all orders, batchings and sublot splits.
// It leaves no job out. In late-items it suits about seven items in all.
func Each(in problems.Instance, visit func(problems.Evaluation)) {
	left := itemsOf(in)
	var s problems.Schedule
	var extend func(batch int)
	extend = func(batch int) {
		complete := true
		for j, have := range left {
			for items := int64(1); items <= have; items++ {
				complete, left[j] = false, have-items
				s = append(s, problems.Step{Job: j, Items: items, Batch: batch + 1})
				extend(batch + 1)
				if batch > 0 && in.Kind() == problems.KindBatchDelivery {
					s[len(s)-1].Batch = batch
					extend(batch)
				}
				s, left[j] = s[:len(s)-1], have
			}
		}
		if !complete {
			return
		}
		if e, err := in.Evaluate(s); err == nil {
			visit(e)
		}
	}
	extend(0)
}

func itemsOf(in problems.Instance) []int64 {
	items := make([]int64, in.Len())
	for j := range items {
		items[j] = 1
		if lots, ok := in.(*problems.LateItems); ok {
			items[j] = lots.Jobs[j].Items
		}
	}
	return items
}

// cheapestSublots tries every next sublot and times each of its items. It
// remembers the cost of finishing from each time and set of items left.
func cheapestSublots(in *problems.LateItems) int64 {
	left := itemsOf(in)
	known := map[[2]int64]int64{}
	var finish func(now int64) int64
	finish = func(now int64) int64 {
		var code int64
		for j, job := range in.Jobs {
			code = code*(job.Items+1) + left[j]
		}
		key := [2]int64{code, now}
		if best, ok := known[key]; ok || code == 0 {
			return best
		}
		best := Infeasible
		for j, job := range in.Jobs {
			have, end, cost := left[j], now+job.Setup, int64(0)
			for left[j] > 0 && end <= problems.MaxValue-job.Time {
				left[j]--
				if end += job.Time; end > job.Due {
					cost += job.Weight
				}
				if rest := finish(end); rest != Infeasible {
					best = min(best, cost+rest)
				}
			}
			left[j] = have
		}
		known[key] = best
		return best
	}
	return finish(0)
}
