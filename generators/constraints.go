package generators

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/schedbench/schedbench/internal/instance/schema"
	"github.com/schedbench/schedbench/problems"
)

// This file adds a shop's constraints to an instance of any sequencing objective. One
// hidden order keeps them all, so every instance is feasible.

const maxDowntimes = 10_000

var downtimesParam = integer("downtimes", "number of downtimes, each of up to range", 0, 0, maxDowntimes)

var constraintParams = []Param{
	boolean("resumable", "whether a job pauses over downtime", true),
	fraction("deadlines", "share of the jobs that have a deadline", "0", 1),
	fraction("slack", "most that a deadline leaves to spare in a feasible order, as a share of the total work", "0.2", 1),
	fraction("precedences", "precedences drawn for each job, on average", "0", 10),
}

// checkConstraints takes the name of the parameter that gives downtime.
func checkConstraints(v values, downtime string) error {
	switch {
	case v["resumable"] == 0 && v[downtime] == 0:
		return fmt.Errorf("resumable needs %s", downtime)
	case share(v["n"], v["precedences"]) > schema.MaxLinks:
		return fmt.Errorf("%d precedences are above the limit of %d", share(v["n"], v["precedences"]), schema.MaxLinks)
	case v["slack"] != one/5 && v["deadlines"] == 0:
		return errors.New("slack needs deadlines")
	}
	return nil
}

// drawDowntime interrupts the work at random points, each for up to longest.
func drawDowntime(s *source, count, longest, work int64) (downtime []problems.Interval) {
	points := make([]int64, count)
	for k := range points {
		points[k] = s.between(0, work)
	}
	slices.Sort(points)
	var lost int64
	for _, point := range points {
		length := s.between(1, longest)
		downtime = append(downtime, problems.Interval{Start: point + lost, End: point + lost + length})
		lost += length
	}
	return downtime
}

// drawConstraints comes last, since deadlines depend on all that takes time.
func drawConstraints(in *problems.Sequencing, s *source, v values, work int64) {
	in.NoPause = v["resumable"] == 0
	if v["deadlines"] == 0 && v["precedences"] == 0 {
		return
	}
	order := hiddenOrder(in, s)
	if v["deadlines"] > 0 {
		for k, end := range earliestEnds(in, order) {
			job := &in.Jobs[order[k].Job]
			if s.happens(v["deadlines"]) {
				job.Deadline = new(max(end, job.Due) + s.between(0, share(work, v["slack"])))
			}
		}
	}
	if count := share(v["n"], v["precedences"]); count > 0 && len(order) > 1 {
		in.After = drawPrecedences(s, order, count)
	}
}

// hiddenOrder goes by the later of each job's two dates, with ties at random.
func hiddenOrder(in *problems.Sequencing, s *source) problems.Schedule {
	order := make(problems.Schedule, len(in.Jobs))
	for j := range order {
		order[j].Job = j
	}
	shuffle(s, order)
	date := func(step problems.Step) int64 { return max(in.Jobs[step.Job].Release, in.Jobs[step.Job].Due) }
	slices.SortStableFunc(order, func(a, b problems.Step) int { return cmp.Compare(date(a), date(b)) })
	return order
}

// earliestEnds times an order as if no job had a reason to wait.
func earliestEnds(in *problems.Sequencing, order problems.Schedule) []int64 {
	hurried := *in
	hurried.Jobs = slices.Clone(in.Jobs)
	for j := range hurried.Jobs {
		hurried.Jobs[j].Earliness = 0
	}
	// With no deadline or precedence yet, only an invalid instance fails, and Generate reports that.
	timed, _ := hurried.Evaluate(order)
	ends := make([]int64, len(timed.Slots))
	for k, slot := range timed.Slots {
		ends[k] = slot.End
	}
	return ends
}

// drawPrecedences draws pairs that the order keeps, and drops repeats.
func drawPrecedences(s *source, order problems.Schedule, count int64) [][]int {
	after := make([][]int, len(order))
	for range count {
		position := s.between(1, int64(len(order))-1)
		later := order[position].Job
		after[later] = append(after[later], order[s.between(0, position-1)].Job)
	}
	for j := range after {
		slices.Sort(after[j])
		after[j] = slices.Compact(after[j])
	}
	return after
}
