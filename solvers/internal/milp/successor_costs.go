package milp

import "github.com/schedbench/schedbench/problems"

// chargeObjective prices the ends of the jobs. Changeovers and jobs that are left out
// carry their costs already.
func (p *successors) chargeObjective() {
	switch p.Objective {
	case problems.KindMakespan:
		p.chargeMakespan()
	case problems.KindMaxTardiness:
		p.chargeLargest()
	default:
		for j := range p.Jobs {
			p.chargeJob(j)
		}
	}
}

// chargeMakespan treats the end of the closing setup as that of one more job.
func (p *successors) chargeMakespan() {
	var processing, closing int64
	for j := range p.Jobs {
		processing += p.Jobs[j].Time
		closing = max(closing, p.ClosingSetup(j))
	}
	p.legend = append(p.legend, "The job after the last in the instance stands for the end of the closing setup.")
	work, finish := p.addEnd(len(p.Jobs), processing, p.Calendar.Worked(p.Horizon)+closing, 1)
	p.charge(finish, 1)
	// This row alone gives the bound of the assignment problem.
	p.add("all_work", append(p.setups, term{-1, work}), atMost, -processing)
	for j, v := range p.visits {
		p.add(indexed("closes", j), appendTerms(nil, term{1, work}, term{-1, v.work}, term{-p.ClosingSetup(j), v.last}), atLeast, 0)
	}
}

func (p *successors) chargeLargest() {
	var most int64
	for j, v := range p.visits {
		most = max(most, p.Penalty(j, p.Calendar.Earliest(v.most)))
	}
	worst := p.continuous("worst", most)
	p.charge(worst, 1)
	for j, v := range p.visits {
		p.add(indexed("due", j), []term{{1, v.finish}, {-1, worst}}, atMost, min(p.Jobs[j].Due, p.Calendar.Earliest(v.most)))
	}
}

func (p *successors) chargeJob(j int) {
	job := p.Jobs[j]
	v := &p.visits[j]
	first := p.Calendar.Earliest(v.least)
	last := p.Calendar.Earliest(v.most)
	if p.CountsLateJobs() {
		job.LateCost = job.Weight
		job.Weight = 0
	}
	// pay charges for each unit by which sign·(finish − date) is positive, which is at most most.
	pay := func(name string, price, sign, date, most int64) {
		if price == 0 || most <= 0 {
			return
		}
		units := p.continuous(indexed(name, j), most)
		p.charge(units, price)
		p.add(indexed("sum_"+name, j), append(v.ifOut(-most), term{sign, v.finish}, term{-1, units}), atMost, sign*date)
	}
	pay("late", job.Weight, 1, job.Due, last-job.Due)
	pay("ahead", job.Earliness, -1, job.Due, job.Due-first)
	pay("held", job.Holding, 1, 0, last)

	due := max(job.Due, first-1)
	if job.LateCost > 0 && last > due {
		tardy := p.binary(indexed("tardy", j))
		p.charge(tardy, job.LateCost)
		p.add(indexed("on_time", j), append(v.ifOut(due-last), term{1, v.finish}, term{due - last, tardy}), atMost, due)
	}
}
