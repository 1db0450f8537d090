package solve

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/schedbench/schedbench/internal/clash"
	"github.com/schedbench/schedbench/internal/input/solution"
	"github.com/schedbench/schedbench/internal/instance"
	"github.com/schedbench/schedbench/problems"
)

// explainInfeasible finds jobs of a shop that clash. It may take as long again as the solve was allowed.
func explainInfeasible(ctx context.Context, item instance.Item, req Request, a *solution.Answer) {
	shop := item.Shop()
	if miss, ok := errors.AsType[*problems.DeadlineError](shop.Feasible()); ok {
		a.Clash = []int{indexOf(shop, miss.Job)}
		return
	}
	if req.TimeLimit > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, req.TimeLimit)
		defer cancel()
	}
	a.Clash = clash.Find(ctx, shop, req.Memory)
	a.Reason = clashWords(item, a.Clash)
}

func missWords(item instance.Item, miss *problems.DeadlineError) string {
	shop := item.Shop()
	if shop == nil {
		return fmt.Sprintf("the deadline %s of job %q cannot be met: with %s, it ends at %s, late by %s",
			item.Time(miss.Deadline), miss.Job, item.Problem().Tightest, item.Time(miss.End), item.Time(miss.End-miss.Deadline))
	}
	job := shop.Jobs[indexOf(shop, miss.Job)]
	if item.Shifts().Finish(job.Release, job.Time) <= miss.Deadline {
		return fmt.Sprintf("job %q takes %s and may not pause, but fits between no two downtimes before its deadline %s",
			miss.Job, item.Time(job.Time), item.Moment(miss.Deadline))
	}
	return fmt.Sprintf("the deadline %s of job %q cannot be met: even alone and without a setup, it ends at %s",
		item.Moment(miss.Deadline), miss.Job, item.Moment(miss.End))
}

func indexOf(in problems.Instance, id string) int {
	j := 0
	for in.JobID(j) != id {
		j++
	}
	return j
}

// clashWords names jobs whose deadlines cannot all be met.
func clashWords(item instance.Item, jobs []int) string {
	name := func(j int) string {
		deadline, _ := item.Deadline(j)
		return fmt.Sprintf("%s (%s)", strconv.Quote(item.Instance.JobID(j)), item.Moment(deadline))
	}
	words := fmt.Sprintf("the deadlines of these %d jobs cannot all be met: %s", len(jobs), someOf(jobs, name))
	if len(jobs) == 1 {
		words = "the deadline of job " + name(jobs[0]) + " cannot be met"
	}
	after := item.Shop().After
	if len(after) == 0 {
		return words
	}
	var earlier []int
	for _, j := range jobs {
		earlier = append(earlier, after[j]...)
	}
	slices.Sort(earlier)
	earlier = slices.Compact(earlier)
	if len(earlier) > 0 {
		words += "; bound to come earlier: " + someOf(earlier, func(j int) string { return strconv.Quote(item.Instance.JobID(j)) })
	}
	return words
}

const mostListed = 10

// someOf lists the first jobs.
func someOf(jobs []int, name func(j int) string) string {
	var names []string
	for _, j := range jobs[:min(len(jobs), mostListed)] {
		names = append(names, name(j))
	}
	if len(jobs) > mostListed {
		names = append(names, "…")
	}
	return strings.Join(names, ", ")
}

// reason says why there is no schedule, or nothing if there is one.
func reason(item instance.Item, sol problems.Solution, interrupted bool) string {
	if sol.Status.HasSchedule() {
		return ""
	}
	feasible := item.Instance.Feasible()
	if miss, ok := errors.AsType[*problems.DeadlineError](feasible); ok {
		return missWords(item, miss)
	}
	switch status := sol.Status; {
	case status == problems.StatusInfeasible:
		return "the claim is not proven here, but a short search found no schedule either"
	case status == problems.StatusMemout:
		return "the memory limit was reached before a schedule was found"
	case status == problems.StatusTimeout && interrupted:
		return "it was interrupted before a schedule was found"
	case sol.CutBy == problems.LimitWork && feasible == nil:
		return "the work limit was reached before a schedule was found"
	case status == problems.StatusTimeout:
		return "the time limit was reached before a schedule was found"
	case feasible != nil:
		return "no schedule that meets every deadline was found, though one may exist; allow more time with --time-limit, " +
			"or run --solver exact until it ends: it finds one or names the jobs that clash"
	case item.Shop() != nil:
		return "the solver found no schedule, although there is one; try --solver local or exact"
	}
	return "the solver found no schedule, although there is one"
}
