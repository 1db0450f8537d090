package clash

import (
	"slices"

	"github.com/schedbench/schedbench/problems"
)

// relax returns a shop without costs that has a schedule if the given one has with
// only those jobs' deadlines.
//
// A job that must be done and has one of the deadlines stays, with all that must come
// before it. Any other job could go last or be left out, so it matters only as a
// detour that shortens a setup. If it might, it stays as an optional job.
func relax(in *problems.Sequencing, deadlines []int) *problems.Sequencing {
	var compulsory []int
	for j, job := range in.Jobs {
		if job.RejectCost == nil {
			compulsory = append(compulsory, j)
		}
	}
	done := withPredecessors(in, compulsory)
	needed := withPredecessors(in, slices.DeleteFunc(slices.Clone(deadlines), func(j int) bool { return !done[j] }))
	detour := longestDetour(in, needed)

	var kept []int
	place := slices.Repeat([]int{-1}, len(in.Jobs))
	for j, job := range in.Jobs {
		if needed[j] || job.Time < detour {
			place[j] = len(kept)
			kept = append(kept, j)
		}
	}
	out := withoutCosts(in, kept)
	for i, j := range kept {
		if !needed[j] {
			out.Jobs[i].RejectCost = new(int64(0))
			continue
		}
		for _, other := range predecessors(in, j) {
			out.After[i] = append(out.After[i], place[other])
		}
	}
	for _, j := range deadlines {
		if place[j] >= 0 {
			out.Jobs[place[j]].Deadline = in.Jobs[j].Deadline
		}
	}
	return out
}

func predecessors(in *problems.Sequencing, j int) []int {
	if len(in.After) == 0 {
		return nil
	}
	return in.After[j]
}

// withPredecessors marks the jobs and all that must come before them. It uses up the list.
func withPredecessors(in *problems.Sequencing, jobs []int) []bool {
	marked := make([]bool, len(in.Jobs))
	for len(jobs) > 0 {
		j := jobs[len(jobs)-1]
		jobs = jobs[:len(jobs)-1]
		if !marked[j] {
			marked[j] = true
			jobs = append(jobs, predecessors(in, j)...)
		}
	}
	return marked
}

// longestDetour returns a processing time from which on doing a job first cannot help
// a needed one: no setup that it could save is longer.
func longestDetour(in *problems.Sequencing, needed []bool) int64 {
	hasOwnSetups := slices.ContainsFunc(in.Jobs, func(job problems.SequencingJob) bool { return job.OwnSetup != nil })
	switch {
	case in.SetupAfterRelease && (len(in.Families) > 0 || in.SetupMatrix != nil):
		return problems.MaxValue + 1 // a detour, unlike the setup, may come before the release
	case in.SetupMatrix == nil && !hasOwnSetups:
		return 0
	}
	var longest int64
	seen := map[int]bool{}
	for j, job := range in.Jobs {
		if !needed[j] {
			continue
		}
		column := j
		longest = max(longest, job.Setup)
		if len(in.Families) > 0 {
			column = job.Family
			longest = max(longest, in.Families[column].Setup)
		}
		if job.OwnSetup != nil {
			longest = max(longest, *job.OwnSetup)
		}
		for i := 0; i < len(in.SetupMatrix) && !seen[column]; i++ {
			longest = max(longest, in.SetupMatrix[i][column])
		}
		seen[column] = true
	}
	return longest
}

// withoutCosts returns the shop of those jobs alone, with only what decides their times.
func withoutCosts(in *problems.Sequencing, jobs []int) *problems.Sequencing {
	out := &problems.Sequencing{
		Objective: problems.KindTotalCost, After: make([][]int, len(jobs)),
		Downtime: in.Downtime, NoPause: in.NoPause, SetupAfterRelease: in.SetupAfterRelease,
	}
	for _, family := range in.Families {
		out.Families = append(out.Families, problems.SequencingFamily{ID: family.ID, Setup: family.Setup})
	}
	for _, j := range jobs {
		job := &in.Jobs[j]
		out.Jobs = append(out.Jobs, problems.SequencingJob{
			Family: job.Family, Setup: job.Setup, OwnSetup: job.OwnSetup, Time: job.Time, Release: job.Release, NoDue: true,
		})
	}
	if len(in.Families) > 0 || in.SetupMatrix == nil {
		out.SetupMatrix = in.SetupMatrix
		return out
	}
	for _, from := range jobs {
		row := make([]int64, len(jobs))
		for i, to := range jobs {
			row[i] = in.SetupMatrix[from][to]
		}
		out.SetupMatrix = append(out.SetupMatrix, row)
	}
	return out
}
