package milp

import "github.com/schedbench/schedbench/problems"

// lateItems sizes one early sublot of each job. These run in due-date order, and
// the early work up to each job, with its setups, ends by its due date.
func lateItems(m *model, in *problems.LateItems) decoder {
	m.legend = []string{
		"late-items: the objective is the weight of the late items.",
		"ontime_J: the items of job J that are on time. setup_J = 1: there are some.",
		"Jobs are numbered from 1 as the instance lists them.",
	}
	edd := sortedBy(len(in.Jobs), func(j int) int64 { return in.Jobs[j].Due })
	onTime := make([]variable, len(in.Jobs))
	load := runningSum{model: m, name: "load"}
	var horizon int64
	for _, j := range edd {
		job := in.Jobs[j]
		most := job.Items
		room := job.Due - job.Setup
		if room < 0 {
			most = 0
		} else if job.Time > 0 {
			most = min(most, room/job.Time)
		}
		setup := m.binary(indexed("setup", j))
		onTime[j] = m.integer(indexed("ontime", j), most)
		m.charge(one, job.Weight*job.Items)
		m.charge(onTime[j], -job.Weight)
		m.add(indexed("needs_setup", j), []term{{1, onTime[j]}, {-most, setup}}, atMost, 0)
		horizon += job.Setup + most*job.Time
		load.extend([]term{{job.Setup, setup}, {job.Time, onTime[j]}}, min(job.Due, horizon))
	}
	return func(x values) problems.Schedule {
		var early, late problems.Schedule
		for _, j := range edd {
			if items := x[onTime[j]]; items > 0 {
				early = append(early, problems.Step{Job: j, Items: items})
			}
			if items := in.Jobs[j].Items - x[onTime[j]]; items > 0 {
				late = append(late, problems.Step{Job: j, Items: items})
			}
		}
		return append(early, late...)
	}
}
