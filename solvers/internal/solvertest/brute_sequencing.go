package solvertest

import (
	"cmp"
	"slices"

	"github.com/schedbench/schedbench/problems"
)

// definition reads a problems.Sequencing as docs/problems words it. It shares no code
// with the checker or with any solver.
type definition struct {
	*problems.Sequencing
	downtime []problems.Interval // by start; they may overlap
}

// noJob stands before the first job.
const noJob = -1

func define(in *problems.Sequencing) definition {
	downtime := slices.DeleteFunc(slices.Clone(in.Downtime), func(down problems.Interval) bool { return down.End <= down.Start })
	slices.SortFunc(downtime, func(a, b problems.Interval) int { return cmp.Compare(a.Start, b.Start) })
	return definition{in, downtime}
}

// family returns the row of job j in the matrices, and its family's values.
func (d definition) family(j int) (int, problems.SequencingFamily) {
	job := &d.Jobs[j]
	if len(d.Families) > 0 {
		return job.Family, d.Families[job.Family]
	}
	return j, problems.SequencingFamily{Setup: job.Setup, ClosingSetup: job.ClosingSetup, SetupCost: job.SetupCost, ClosingCost: job.ClosingCost}
}

// changeover returns the time and the cost of going from job i to job j.
func (d definition) changeover(i, j int) (time, cost int64) {
	to, family := d.family(j)
	time = family.Setup
	cost = family.SetupCost
	if own := d.Jobs[j].OwnSetup; own != nil {
		time = *own
	}
	if i == noJob {
		return time, cost
	}
	from, _ := d.family(i)
	if from == to {
		return 0, 0
	}
	if d.SetupMatrix != nil {
		time = d.SetupMatrix[from][to]
	}
	if d.SetupCostMatrix != nil {
		cost = d.SetupCostMatrix[from][to]
	}
	return time, cost
}

// work returns the end of work that may begin at now. Without pauses, a downtime in
// its way makes it begin again.
func (d definition) work(now, length int64, pauses bool) int64 {
	for _, down := range d.downtime {
		if length == 0 || now+length <= down.Start {
			break
		}
		if pauses {
			length -= max(down.Start-now, 0)
		}
		now = max(now, down.End)
	}
	return now + length
}

// ready is the first time that job j may be processed, if the job before ended at now.
func (d definition) ready(j int, setup, now int64) int64 {
	release := d.Jobs[j].Release
	if d.SetupAfterRelease {
		now = max(now, release)
	}
	return max(d.work(now, setup, true), release)
}

func (d definition) end(j int, begin int64) int64 { return d.work(begin, d.Jobs[j].Time, !d.NoPause) }

// charge adds job j, which ends at a time, to the cost of the jobs before.
func (d definition) charge(cost int64, j int, end int64) int64 {
	job := &d.Jobs[j]
	var tardiness, earliness, late int64
	if !job.NoDue {
		tardiness = max(end-job.Due, 0)
		earliness = max(job.Due-end, 0)
		late = min(tardiness, 1)
	}
	switch d.Objective {
	case problems.KindMakespan:
		return end
	case problems.KindMaxTardiness:
		return max(cost, tardiness)
	case problems.KindTardyJobs:
		return cost + job.Weight*late
	case problems.KindCompletionTime:
		return cost + job.Weight*end
	}
	return cost + job.Weight*tardiness + job.Earliness*earliness + job.LateCost*late + job.Holding*end
}

// timing is one way to time the start of an order.
type timing struct{ end, cost int64 }

// orderSearch tries every order of every set of jobs. Of an order's timings it drops only
// those that end no earlier than another and cost no less, since the machine may wait,
// and those that already cost as much as a whole schedule, since no cost is negative.
type orderSearch struct {
	definition
	done []bool
	best int64
}

func cheapestOrder(in *problems.Sequencing) int64 {
	search := orderSearch{definition: define(in), done: make([]bool, len(in.Jobs)), best: Infeasible}
	search.extend(noJob, []timing{{}})
	return search.best
}

func (s *orderSearch) extend(last int, timings []timing) {
	for _, t := range timings {
		s.best = min(s.best, s.total(last, t))
	}
	for j := range s.Jobs {
		if s.done[j] || s.After != nil && slices.ContainsFunc(s.After[j], func(i int) bool { return !s.done[i] }) {
			continue
		}
		s.done[j] = true
		if next := s.follow(last, j, timings); next != nil {
			s.extend(j, next)
		}
		s.done[j] = false
	}
}

// total is the objective if no more jobs are done, or Infeasible.
func (s *orderSearch) total(last int, t timing) int64 {
	cost := t.cost
	for j := range s.Jobs {
		switch {
		case s.done[j]:
		case s.Jobs[j].RejectCost == nil:
			return Infeasible
		default:
			cost += *s.Jobs[j].RejectCost
		}
	}
	if last == noJob {
		return cost
	}
	_, family := s.family(last)
	if s.Objective == problems.KindMakespan {
		return s.work(t.end, family.ClosingSetup, true)
	}
	return cost + family.ClosingCost
}

// follow returns the timings with job j after job i. Ends rise and costs fall along both lists.
func (s *orderSearch) follow(i, j int, before []timing) (next []timing) {
	setup, setupCost := s.changeover(i, j)
	ready := make([]int64, len(before))
	for k, t := range before {
		ready[k] = s.ready(j, setup, t.end)
	}
	begins := append(s.waits(j, setup, ready[0]), ready...)
	slices.Sort(begins)
	k := 0
	for _, begin := range begins {
		for k+1 < len(ready) && ready[k+1] <= begin {
			k++
		}
		end := s.end(j, begin)
		if deadline := s.Jobs[j].Deadline; deadline != nil && end > *deadline {
			break
		}
		cost := s.charge(before[k].cost+setupCost, j, end)
		if cost < s.best && (next == nil || cost < next[len(next)-1].cost) {
			next = append(next, timing{end, cost})
		}
	}
	return next
}

// shortWait is the longest wait for which every moment is tried even without downtime.
const shortWait = 200

// waits lists the times after ready at which job j might better begin.
func (s *orderSearch) waits(j int, setup, ready int64) (begins []int64) {
	job := &s.Jobs[j]
	if job.Earliness == 0 || job.NoDue || job.Due <= ready {
		return nil
	}
	if len(s.downtime) > 0 || job.Due-ready <= shortWait {
		for begin := ready + 1; begin <= job.Due; begin++ {
			begins = append(begins, begin)
		}
		return begins
	}
	s.eachAnchor(j, setup, job.Time, func(begin int64) {
		if ready < begin && begin <= job.Due-job.Time {
			begins = append(begins, begin)
		}
	})
	return begins
}

// eachAnchor visits the begins of every run of jobs without idle time, whose last job
// ends at one of its own dates. The run so far ends with job j, after a setup, and is so
// long. Between such times the cost of moving a run is linear, unless there is downtime.
func (s *orderSearch) eachAnchor(j int, setup, length int64, visit func(begin int64)) {
	job := &s.Jobs[j]
	visit(job.Due - length)
	visit(job.Release + job.Time - length)
	visit(job.Release + setup + job.Time - length)
	if job.Deadline != nil {
		visit(*job.Deadline - length)
	}
	for next := range s.Jobs {
		if s.done[next] {
			continue
		}
		change, _ := s.changeover(j, next)
		s.done[next] = true
		s.eachAnchor(next, change, length+change+s.Jobs[next].Time, visit)
		s.done[next] = false
	}
}
