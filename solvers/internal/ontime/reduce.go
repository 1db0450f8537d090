package ontime

import "slices"

// reduce returns the problem that is left when only the open jobs may differ
// from the plan, and the weight of the late jobs outside it. The early jobs outside
// it pay their group's setup, count towards its need, and bring the due dates forward.
func (p *plan) reduce(open []bool) (left []Group, fixedCost int64) {
	left = make([]Group, len(p.groups))
	var fixedTime int64
	var jobs []Job
	for g, group := range p.groups {
		rest := Group{Setup: group.Setup, Need: group.Need}
		first := len(jobs)
		for _, job := range group.Jobs {
			switch {
			case open[job.ID]:
				jobs = append(jobs, job)
			case p.early[job.ID]:
				fixedTime += rest.Setup + job.Time
				rest.Setup = 0
				rest.Need = max(0, rest.Need-1)
			default:
				fixedCost += job.Weight
			}
		}
		rest.Jobs = slices.Clip(jobs[first:])
		rest.Due = group.Due - fixedTime
		left[g] = rest
	}
	// A group must also leave time for the fixed jobs after it.
	for g := len(left) - 2; g >= 0; g-- {
		left[g].Due = min(left[g].Due, left[g+1].Due)
	}
	left = slices.DeleteFunc(left, func(g Group) bool { return len(g.Jobs) == 0 })
	postponeLooseDueDates(left)
	return pool(left), fixedCost
}

// postponeLooseDueDates moves a due date to the next one if it is met even with all jobs early.
func postponeLooseDueDates(groups []Group) {
	var longest int64
	for _, group := range groups {
		longest += group.load(group.Jobs)
	}
	for g := len(groups) - 2; g >= 0; g-- {
		next := groups[g+1]
		longest -= next.load(next.Jobs)
		if longest <= groups[g].Due {
			groups[g].Due = next.Due
		}
	}
}

// pool joins the groups with one due date, no setup and no need, so that their
// jobs can go in any order.
func pool(groups []Group) []Group {
	var pooled []Group
	var shared []Job
	for g, group := range groups {
		if group.Setup == 0 && group.Need == 0 {
			shared = append(shared, group.Jobs...)
		} else {
			pooled = append(pooled, group)
		}
		lastOfDueDate := g == len(groups)-1 || groups[g+1].Due > group.Due
		if lastOfDueDate && len(shared) > 0 {
			pooled = append(pooled, Group{Due: group.Due, Jobs: shared, pooled: true})
			shared = nil
		}
	}
	return pooled
}
