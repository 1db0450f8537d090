// Package batchdelivery solves problems.BatchDelivery, the problem of
// G. Steiner and R. Zhang in Multiprocessor Scheduling: Theory and
// Applications (I-Tech, 2007).
//
// Read jobs.go, then program.go for the paper's algorithms, or exact.go and graph.go
// for Exact. A label is a partial schedule.
package batchdelivery

import (
	"cmp"
	"slices"
	"sort"

	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/solvers/internal/core"
)

type job struct {
	time, weight int64
	// due is the latest end of the job's batch on the machine. It may be negative.
	due int64
	// index is the job's place in the instance.
	index int
}

// shop is an instance with its jobs in EDD order and the delivery time taken
// off their due dates.
type shop struct {
	jobs        []job
	setup, cost int64
	work        int64
}

func newShop(in *problems.BatchDelivery, meter *core.Meter) *shop {
	meter.Charge(2 * core.SortSteps(len(in.Jobs)))
	sh := &shop{jobs: make([]job, len(in.Jobs)), setup: in.Setup, cost: in.DeliveryCost}
	for j, given := range in.Jobs {
		sh.jobs[j] = job{given.Time, given.Weight, given.Due - in.DeliveryTime, j}
		sh.work += given.Time
	}
	slices.SortFunc(sh.jobs, func(a, b job) int { return cmp.Or(cmp.Compare(a.due, b.due), a.index-b.index) })
	return sh
}

// marker counts the jobs that are late in a last batch that follows so many
// others: the k_b of errata S1 and S2. All later jobs are on time in it.
func (sh *shop) marker(before int) int {
	end := core.AddSat(sh.work, core.MulSat(int64(before)+1, sh.setup))
	return sort.Search(len(sh.jobs), func(k int) bool { return sh.jobs[k].due >= end })
}

// pack is algorithm FC. It puts the chosen jobs into as few batches as
// possible, all on time, and numbers these from 1 in batch, with 0 for the other
// jobs. It returns false if they cannot all be on time.
func (sh *shop) pack(chosen []bool, batch []int) bool {
	var batches int
	var end, due int64
	for k, job := range sh.jobs {
		if !chosen[k] {
			batch[k] = 0
			continue
		}
		end += job.time
		if batches == 0 || end > due {
			batches++
			end += sh.setup
			due = job.due
			if end > due {
				return false
			}
		}
		batch[k] = batches
	}
	return true
}

// plan is a schedule with its true cost.
type plan struct {
	schedule problems.Schedule
	cost     int64
}

// complete delivers the jobs in the given batches, whose numbers do not fall in
// EDD order, and then all jobs numbered 0 in one more.
func (sh *shop) complete(batch []int) plan {
	p := plan{schedule: make(problems.Schedule, 0, len(sh.jobs))}
	var batches int
	var end int64
	var load []job
	deliver := func() {
		if len(load) == 0 {
			return
		}
		batches++
		p.cost += sh.cost
		end += sh.setup
		for _, job := range load {
			end += job.time
		}
		for _, job := range load {
			p.schedule = append(p.schedule, problems.Step{Job: job.index, Batch: batches})
			if end > job.due {
				p.cost += job.weight
			}
		}
		load = load[:0]
	}
	current := 0
	for k, job := range sh.jobs {
		if batch[k] == 0 {
			continue
		}
		if batch[k] != current {
			deliver()
			current = batch[k]
		}
		load = append(load, job)
	}
	deliver()
	for k, job := range sh.jobs {
		if batch[k] == 0 {
			load = append(load, job)
		}
	}
	deliver()
	return p
}

func (p plan) solution(lowerBound int64) problems.Solution {
	return core.Bounded(p.schedule, p.cost, lowerBound)
}
