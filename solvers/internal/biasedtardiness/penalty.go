// Package biasedtardiness solves problems.BiasedTardiness, the problem of
// G. Moslehi and K. Kianfar, Journal of Applied Mathematics 2014, 679702.
//
// Read program.go for the paper's algorithms, or exact.go and search.go for
// Exact. The overrun is the last job's tardiness, the straddling job the one that
// runs at the due date, and an item a job that can be tardy.
package biasedtardiness

import (
	"slices"

	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/solvers/internal/core"
)

// penalty is the cost of a job that ends tardiness after the due date.
func penalty(job problems.BiasedTardinessJob, tardiness int64) int64 {
	if tardiness <= 0 {
		return 0
	}
	return job.Bias + job.Weight*tardiness
}

// overrun is the tardiness of the last job, negative if there is time to spare.
func overrun(in *problems.BiasedTardiness) int64 {
	total := -in.Due
	for _, job := range in.Jobs {
		total += job.Time
	}
	return total
}

// totalPenalty is the true cost of a sequence of all jobs.
func totalPenalty(in *problems.BiasedTardiness, order []int) int64 {
	var end, cost int64
	for _, j := range order {
		end += in.Jobs[j].Time
		cost += penalty(in.Jobs[j], end-in.Due)
	}
	return cost
}

// solution evaluates a sequence of all jobs.
func solution(in *problems.BiasedTardiness, order []int, lowerBound int64) problems.Solution {
	return core.Bounded(core.Sequence(order), totalPenalty(in, order), lowerBound)
}

// endingWith returns the sequence that ends with tail, which is given last job
// first. The other jobs keep the instance's order.
func endingWith(in *problems.BiasedTardiness, tail []int) []int {
	inTail := make([]bool, len(in.Jobs))
	for _, j := range tail {
		inTail[j] = true
	}
	order := make([]int, 0, len(in.Jobs))
	for j := range in.Jobs {
		if !inTail[j] {
			order = append(order, j)
		}
	}
	for _, j := range slices.Backward(tail) {
		order = append(order, j)
	}
	return order
}

// compareRates orders jobs by w/p, which is infinite if p = 0.
func compareRates(a, b problems.BiasedTardinessJob) int {
	if a.Time == 0 || b.Time == 0 {
		return int(min(b.Time, 1) - min(a.Time, 1))
	}
	return core.CmpProducts(a.Weight, b.Time, b.Weight, a.Time)
}

// wlpt returns the jobs by rising w/p: the order of the tardy ones, read from
// the end of the schedule (Theorem 5).
func wlpt(in *problems.BiasedTardiness) []int {
	order := endingWith(in, nil)
	slices.SortStableFunc(order, func(a, b int) int { return compareRates(in.Jobs[a], in.Jobs[b]) })
	return order
}
