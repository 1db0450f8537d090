package ontime

import (
	"cmp"
	"math"
	"slices"
)

// plan is a feasible choice of early jobs.
type plan struct {
	groups []Group
	early  []bool
	// load is the time that each group takes.
	load []int64
	cost int64
}

// newPlan takes ownership of early.
func newPlan(groups []Group, early []bool) *plan {
	p := &plan{groups: groups, early: early, load: make([]int64, len(groups))}
	for g, group := range groups {
		var time, cost, anyEarly int64
		for _, job := range group.Jobs {
			// A mask, because a branch here would be mispredicted half the time.
			var mask int64
			if early[job.ID] {
				mask = -1
			}
			time += job.Time & mask
			cost += job.Weight &^ mask
			anyEarly |= mask
		}
		p.load[g] = time + group.Setup&anyEarly
		p.cost += cost
	}
	return p
}

// shortestJobs returns the jobs that meet the group's need in the least time.
func (g Group) shortestJobs() []Job {
	if g.Need == 0 {
		return nil
	}
	jobs := slices.Clone(g.Jobs)
	slices.SortStableFunc(jobs, func(a, b Job) int { return cmp.Compare(a.Time, b.Time) })
	return jobs[:g.Need]
}

// Feasible reports whether the groups' needs can all be met.
func Feasible(groups []Group) bool {
	var now int64
	for _, group := range groups {
		now += group.load(group.shortestJobs())
		if now > group.Due {
			return false
		}
	}
	return true
}

// leastPlan meets the needs and no more.
func leastPlan(groups []Group, jobs int) *plan {
	early := make([]bool, jobs)
	for _, group := range groups {
		for _, job := range group.shortestJobs() {
			early[job.ID] = true
		}
	}
	return newPlan(groups, early)
}

// slacks returns how much time each group alone could add.
func (p *plan) slacks() []int64 {
	slacks := make([]int64, len(p.groups))
	var now int64
	for g, group := range p.groups {
		now += p.load[g]
		slacks[g] = group.Due - now
	}
	least := int64(math.MaxInt64)
	for g := range slices.Backward(slacks) {
		least = min(least, slacks[g])
		slacks[g] = least
	}
	return slacks
}

// greedy turns the least plan into one in which each group takes its demand, if
// that fits, and then fills the time left with ever less rewarding jobs.
func (p *plan) greedy(multipliers []float64) *plan {
	early := slices.Clone(p.early)
	var d dual
	var used int64
	for g, slack := range p.slacks() {
		group := p.groups[g]
		demand := d.demand(group, multipliers[g])
		extra := group.load(demand) - p.load[g]
		if used+extra > slack {
			continue
		}
		used += extra
		for _, job := range group.Jobs {
			early[job.ID] = false
		}
		for _, job := range demand {
			early[job.ID] = true
		}
	}
	filled := newPlan(p.groups, early)
	for _, share := range []float64{1 - 1e-9, 0.99, 0.9, 0.5, 0} {
		filled.fill(func(g int) float64 { return share * multipliers[g] })
	}
	return filled
}

// fill adds late jobs that fit and whose weight per time is above their group's threshold.
func (p *plan) fill(threshold func(g int) float64) {
	var used int64
	var added []Job
	for g, slack := range p.slacks() {
		group := p.groups[g]
		ratio := threshold(g)
		worthwhile := func(weight, time int64) bool { return float64(weight) > ratio*float64(time) }
		var time, weight int64
		if p.load[g] == 0 {
			time = group.Setup
		}
		added = added[:0]
		for _, job := range group.Jobs {
			if p.early[job.ID] || job.Time > slack-used-time {
				continue
			}
			if worthwhile(job.Weight, job.Time) {
				added = append(added, job)
				time += job.Time
				weight += job.Weight
			}
		}
		// Together they must make up for the setup too.
		if !worthwhile(weight, time) {
			continue
		}
		for _, job := range added {
			p.early[job.ID] = true
		}
		used += time
		p.load[g] += time
		p.cost -= weight
	}
}

// anyJob is the threshold at which fill takes whatever has a weight.
func anyJob(int) float64 { return 0 }
