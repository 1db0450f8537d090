package milp

import (
	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/solvers/internal/core"
)

// familyTardy chooses the early jobs. They run a family at a time in due-date
// order (Erel and Ghosh, Observation 1). The early work up to each family, with its
// setups, ends by its due date, and max_tardy limits the count of the others.
func familyTardy(m *model, in *problems.FamilyTardy) decoder {
	m.legend = []string{
		"family-tardy: the objective is the weight of the tardy jobs.",
		"ontime_J = 1: job J is on time. setup_F = 1: family F has a batch of such jobs.",
		"Jobs and families are numbered from 1 as the instance lists them.",
	}
	members := make([][]int, len(in.Families))
	for j, job := range in.Jobs {
		members[job.Family] = append(members[job.Family], j)
	}
	onTime := make([]variable, len(in.Jobs))
	load := runningSum{model: m, name: "load"}
	var edd []int
	var horizon int64
	for _, f := range sortedBy(len(in.Families), func(f int) int64 { return in.Families[f].Due }) {
		if len(members[f]) == 0 {
			continue
		}
		family := in.Families[f]
		setup := m.binary(indexed("setup", f))
		work := []term{{family.Setup, setup}}
		horizon += family.Setup
		var count []term
		for _, j := range members[f] {
			job := in.Jobs[j]
			onTime[j] = m.binary(indexed("ontime", j))
			m.charge(one, job.Weight)
			m.charge(onTime[j], -job.Weight)
			if family.Setup > 0 {
				m.add(indexed("needs_setup", j), []term{{1, onTime[j]}, {-1, setup}}, atMost, 0)
			}
			work = append(work, term{job.Time, onTime[j]})
			count = append(count, term{1, onTime[j]})
			horizon += job.Time
		}
		load.extend(work, min(family.Due, horizon))
		size := int64(len(count))
		if family.MaxTardy != nil && *family.MaxTardy < size {
			m.add(indexed("max_tardy", f), count, atLeast, size-*family.MaxTardy)
		}
		edd = append(edd, members[f]...)
	}
	return func(x values) problems.Schedule {
		var early, tardy []int
		for _, j := range edd {
			if x[onTime[j]] == 1 {
				early = append(early, j)
			} else {
				tardy = append(tardy, j)
			}
		}
		return core.Sequence(append(early, tardy...))
	}
}
