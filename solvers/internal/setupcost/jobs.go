package setupcost

import (
	"slices"

	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/solvers/internal/core"
)

// job is a job of the instance, whose deadline may have been tightened.
type job struct {
	time, deadline int64
	index, family  int32
}

// bytesPerJob covers the copies of the job list that sorting needs.
const bytesPerJob = 3 * 24

// stepsPerJob is the work of listing, sorting and grouping.
const stepsPerJob = 100

// Families counts the families that have jobs. No schedule has fewer batches.
func Families(in *problems.SetupCost) int {
	seen := make([]bool, len(in.Families))
	count := 0
	for _, j := range in.Jobs {
		if !seen[j.Family] {
			seen[j.Family] = true
			count++
		}
	}
	return count
}

func listJobs(in *problems.SetupCost, meter *core.Meter) ([]job, error) {
	if err := meter.Fits(int64(len(in.Jobs)), bytesPerJob); err != nil {
		return nil, err
	}
	jobs := make([]job, len(in.Jobs))
	for i, j := range in.Jobs {
		jobs[i] = job{time: j.Time, deadline: j.Deadline, index: int32(i), family: int32(j.Family)}
	}
	return jobs, meter.Spend(stepsPerJob * len(jobs))
}

// eddSequence is the paper's EDD order: ties go to the earlier family, then to
// the earlier job.
func eddSequence(families [][]job) []job { return sortByDeadline(slices.Concat(families...)) }

// tightFamilies returns the families that have jobs, each in deadline order and
// with the paper's property (3): a job is due no later than the next one's
// latest start. It returns false if the instance is infeasible (Lemma 3).
func tightFamilies(in *problems.SetupCost, meter *core.Meter) ([][]job, bool, error) {
	jobs, err := listJobs(in, meter)
	if err != nil {
		return nil, false, err
	}
	jobs = sortByDeadline(jobs)
	if !onTime(jobs) {
		return nil, false, nil
	}
	families := groupByFamily(jobs, len(in.Families))
	for f, family := range families {
		// Empty families are gone, so the others get new numbers.
		for i := range family {
			family[i].family = int32(f)
		}
		tighten(family)
	}
	return families, true, nil
}

// tighten gives a family in deadline order property (3). If the instance is
// feasible, no deadline becomes negative.
func tighten(family []job) {
	for i := len(family) - 1; i > 0; i-- {
		latestStart := family[i].deadline - family[i].time
		family[i-1].deadline = min(family[i-1].deadline, latestStart)
	}
}

// groupByFamily keeps the order of jobs and leaves out empty families.
func groupByFamily(jobs []job, count int) [][]job {
	sizes := make([]int, count)
	for _, j := range jobs {
		sizes[j.family]++
	}
	families := make([][]job, count)
	free := make([]job, len(jobs))
	for f, size := range sizes {
		families[f] = free[:0:size]
		free = free[size:]
	}
	for _, j := range jobs {
		families[j.family] = append(families[j.family], j)
	}
	return slices.DeleteFunc(families, func(family []job) bool { return len(family) == 0 })
}

// sortByDeadline is a stable radix sort, several times faster here than a sort
// by comparison. It overwrites jobs.
func sortByDeadline(jobs []job) []job {
	var latest int64
	for _, j := range jobs {
		latest = max(latest, j.deadline)
	}
	spare := make([]job, len(jobs))
	for shift := 0; latest>>shift > 0; shift += 8 {
		var next [256]int
		for _, j := range jobs {
			next[uint8(j.deadline>>shift)]++
		}
		place := 0
		for digit, count := range next {
			next[digit] = place
			place += count
		}
		for _, j := range jobs {
			digit := uint8(j.deadline >> shift)
			spare[next[digit]] = j
			next[digit]++
		}
		jobs, spare = spare, jobs
	}
	return jobs
}

func onTime(sequence []job) bool {
	var now int64
	for _, j := range sequence {
		now += j.time
		if now > j.deadline {
			return false
		}
	}
	return true
}

func totalTime(jobs []job) int64 {
	var total int64
	for _, j := range jobs {
		total += j.time
	}
	return total
}

func countBatches(sequence []job) int {
	batches := 0
	for i, j := range sequence {
		if i == 0 || j.family != sequence[i-1].family {
			batches++
		}
	}
	return batches
}

// solution reports a feasible sequence, given that every schedule has at least
// fewest batches.
func solution(in *problems.SetupCost, sequence []job, fewest int) problems.Solution {
	schedule := make(problems.Schedule, len(sequence))
	for i, j := range sequence {
		schedule[i].Job = int(j.index)
	}
	objective := in.Cost * int64(countBatches(sequence))
	lowerBound := in.Cost * int64(fewest)
	return core.Bounded(schedule, objective, lowerBound)
}

func infeasible() problems.Solution { return problems.Solution{Status: problems.StatusInfeasible} }
