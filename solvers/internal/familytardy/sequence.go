package familytardy

import (
	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/solvers/internal/ontime"
)

// sequence runs the early jobs, which must fit, by due date and then the others. It
// returns the true cost, in which a job that was set aside but ends on time is free.
func sequence(groups []ontime.Group, early []bool) (schedule problems.Schedule, cost int64) {
	schedule = make(problems.Schedule, len(early))
	// The late jobs start after all early ones.
	var nextEarly, nextLate int
	for _, isEarly := range early {
		nextLate -= mask(isEarly)
	}
	lastGroup := -1
	var now int64
	for g, group := range groups {
		first := nextEarly
		for _, job := range group.Jobs {
			ifEarly := mask(early[job.ID])
			position := nextEarly&ifEarly | nextLate&^ifEarly
			schedule[position].Job = job.ID
			nextEarly -= ifEarly
			nextLate += 1 + ifEarly
			now += job.Time & int64(ifEarly)
			cost += job.Weight &^ int64(ifEarly)
		}
		if nextEarly > first {
			lastGroup = g
			now += group.Setup
		}
	}
	return schedule, cost - weightStillOnTime(groups, early, lastGroup, now)
}

// mask is −1, all ones, or 0. It takes the place of a branch that would be
// mispredicted half the time.
func mask(set bool) int {
	if set {
		return -1
	}
	return 0
}

// weightStillOnTime runs the jobs that were set aside, from now and after a job of
// lastGroup, and adds up those that meet their due dates.
func weightStillOnTime(groups []ontime.Group, early []bool, lastGroup int, now int64) (weight int64) {
	for g, group := range groups {
		for _, job := range group.Jobs {
			if now > groups[len(groups)-1].Due {
				return weight
			}
			if early[job.ID] {
				continue
			}
			if g != lastGroup {
				lastGroup = g
				now += group.Setup
			}
			now += job.Time
			if now <= group.Due {
				weight += job.Weight
			}
		}
	}
	return weight
}
