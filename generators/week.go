package generators

import (
	"errors"

	"github.com/schedbench/schedbench/problems"
)

// Times of a planner's week, in minutes.
const (
	workingDay    = 960
	calendarDay   = 1440
	longestOrder  = 480
	longestChange = 120
)

// The values of the parameter shifts.
const (
	noShifts = iota
	everyDay
	mondayToFriday
)

var weekProblems = []string{
	string(problems.KindWeightedTardiness), string(problems.KindEarlinessTardiness), string(problems.KindTardyJobs),
	string(problems.KindMaxTardiness), string(problems.KindCompletionTime), string(problems.KindMakespan), string(problems.KindTotalCost),
}

var week = Generator{
	Name:    "week",
	Problem: problems.KindWeightedTardiness,
	Summary: "a planner's orders in minutes, with changeovers and due dates at the ends of days, for any sequencing objective",
	Params: append([]Param{
		integer("n", "number of jobs", 30, 3, 6*maxMatrixRows),
		choice(problemParam, "the objective", weekProblems...),
		integer("e", "earliness weight, in earliness-tardiness and total-cost", 1, 0, 100),
		choice("shifts", "a day has 960 working minutes in 1440: every day, or five days in seven", "none", "daily", "weekdays"),
	}, constraintParams...),
	check: checkWeek,
	build: buildWeek,
}

func weekProblem(v values) problems.Kind { return problems.Kind(weekProblems[v[problemParam]]) }

func checkWeek(v values) error {
	if v["e"] != 1 && !hasEarliness(weekProblem(v)) {
		return errors.New("e needs problem to be earliness-tardiness or total-cost")
	}
	return checkConstraints(v, "shifts")
}

func buildWeek(s *source, v values) problems.Instance {
	in := &problems.Sequencing{Objective: weekProblem(v), Jobs: make([]problems.SequencingJob, v["n"])}
	drawWeekSetups(in, s)
	var work int64
	for j := range in.Jobs {
		in.Jobs[j].Time = s.between(20, longestOrder)
		work += in.Jobs[j].Time
	}
	days := max(share(work, 900)/workingDay, 1)
	weights := []int64{1, 1, 2, 3, 5}
	for j := range in.Jobs {
		job := &in.Jobs[j]
		day := s.between(0, days-1)
		if s.happens(one / 2) {
			job.Release = dayStart(s.between(0, day), v["shifts"])
		}
		if hasDueDates(in.Objective) {
			job.Due = dayStart(day, v["shifts"]) + workingDay
		}
		if hasWeights(in.Objective) {
			job.Weight = weights[s.between(0, int64(len(weights))-1)]
		}
		if hasEarliness(in.Objective) {
			job.Earliness = v["e"]
		}
	}
	if in.Objective == problems.KindTotalCost {
		drawWeekCosts(in, s)
	}
	if v["shifts"] != noShifts {
		// After the last due date all the work may remain, and a job that cannot pause
		// may leave as much of a day unused as it takes.
		rest := work + v["n"]*longestChange
		if v["resumable"] == 0 {
			rest += work
		}
		in.Downtime = nights(days+rest/workingDay+1, v["shifts"])
	}
	drawConstraints(in, s, v, work)
	return in
}

func drawWeekSetups(in *problems.Sequencing, s *source) {
	count := max(3, len(in.Jobs)/6)
	for _, name := range familyNames(int64(count)) {
		in.Families = append(in.Families, problems.SequencingFamily{ID: name, Setup: s.between(10, 60)})
	}
	drawFamilies(in, s)
	in.SetupMatrix = drawMatrix(s, count, 10, longestChange)
}

// drawWeekCosts prices a minute of setup at 5, being late at four hours of tardiness, and
// for one job in five, turning it down at a day of tardiness and its own length.
func drawWeekCosts(in *problems.Sequencing, s *source) {
	priceSetups(in, 5)
	for j := range in.Jobs {
		job := &in.Jobs[j]
		job.LateCost = 240 * job.Weight
		if s.happens(one / 5) {
			job.RejectCost = new(job.Weight * (workingDay + job.Time))
		}
	}
}

// dayStart is the time at which a working day, counted from 0, begins.
func dayStart(day, shifts int64) int64 {
	switch shifts {
	case everyDay:
		return day * calendarDay
	case mondayToFriday:
		return (day + day/5*2) * calendarDay
	}
	return day * workingDay
}

// nights returns the downtime after each of so many working days.
func nights(days, shifts int64) []problems.Interval {
	downtime := make([]problems.Interval, days)
	for day := range days {
		downtime[day] = problems.Interval{Start: dayStart(day, shifts) + workingDay, End: dayStart(day+1, shifts)}
	}
	return downtime
}
