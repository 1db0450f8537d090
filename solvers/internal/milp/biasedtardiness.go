package milp

import (
	"slices"

	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/solvers/internal/core"
)

// tangents is the most lines that stand for one parabola.
const tangents = 32

// tardyJob holds the variables of a job that takes time. The others go first.
type tardyJob struct {
	problems.BiasedTardinessJob
	index int
	// straddles marks the first tardy job, and overhang is its tardiness.
	straddles, overhang variable
	// follows marks a later one, and tardiness is its tardiness.
	follows, tardiness variable
}

// biasedTardiness chooses the job that straddles the due date and those that
// follow it, which run by falling weight per time (Moslehi and Kianfar, Theorem 5).
func biasedTardiness(m *model, in *problems.BiasedTardiness) decoder {
	m.legend = []string{
		"biased-tardiness: the objective is the penalty of the tardy jobs.",
		"straddles_J = 1: job J is the first tardy job. follows_J = 1: it is a later one; these run by falling w/p.",
		"Jobs are numbered from 1 as the instance lists them.",
	}
	var jobs []tardyJob
	excess := -in.Due
	for j, job := range in.Jobs {
		excess += job.Time
		if job.Time > 0 {
			jobs = append(jobs, tardyJob{BiasedTardinessJob: job, index: j})
		}
	}
	if excess <= 0 {
		jobs = nil
	} else {
		slices.SortStableFunc(jobs, func(a, b tardyJob) int { return core.CmpProducts(b.Weight, a.Time, a.Weight, b.Time) })
		chargeTardiness(m, jobs, excess)
		// The bound is optional, so it must not be the cause of a refusal.
		tooLarge := func(j tardyJob) bool { return core.MulSat(2*j.Weight, j.Time) > maxCoefficient }
		if !slices.ContainsFunc(jobs, tooLarge) {
			boundByBusyTime(m, jobs, excess)
		}
	}
	return func(x values) problems.Schedule {
		place := make([]int64, len(in.Jobs))
		for i, job := range jobs {
			place[job.index] = x[job.straddles] + x[job.follows]*int64(i+2)
		}
		return core.Sequence(sortedBy(len(place), func(j int) int64 { return place[j] }))
	}
}

// chargeTardiness is the exact model. Its big-M rows give next to no bound.
func chargeTardiness(m *model, jobs []tardyJob, excess int64) {
	var straddlers, overhangs []term
	var reach int64
	for i := range jobs {
		job := &jobs[i]
		j := job.index
		most := min(job.Time, excess)
		job.straddles = m.binary(indexed("straddles", j))
		job.follows = m.binary(indexed("follows", j))
		job.overhang = m.continuous(indexed("overhang", j), most)
		m.charge(job.straddles, job.Bias)
		m.charge(job.follows, job.Bias)
		m.charge(job.overhang, job.Weight)
		m.add(indexed("once", j), []term{{1, job.straddles}, {1, job.follows}}, atMost, 1)
		m.add(indexed("needs_straddle", j), []term{{1, job.overhang}, {-most, job.straddles}}, atMost, 0)
		straddlers = append(straddlers, term{1, job.straddles})
		overhangs = append(overhangs, term{1, job.overhang})
		reach = max(reach, most)
	}
	m.add("one_straddles", straddlers, equal, 1)
	past := runningSum{model: m, name: "past"}
	past.extend(overhangs, reach)
	for i := range jobs {
		job := &jobs[i]
		j := job.index
		before := reach
		reach = min(reach+job.Time, excess)
		end := past.extend([]term{{job.Time, job.follows}}, reach)
		job.tardiness = m.continuous(indexed("tardiness", j), reach)
		m.charge(job.tardiness, job.Weight)
		m.add(indexed("tardy", j), []term{{1, end}, {-1, job.tardiness}, {before, job.follows}}, atMost, before)
	}
	m.add("all_work", []term{{1, past.last}}, equal, excess)
}

// boundByBusyTime adds a valid inequality that is almost tight. Let job j work
// t_j after the due date, with S_j = t_1 + … + t_j and r_j = w_j/p_j. The best
// preemptive schedule of that work gives
//
//	2 Σ w_j T_j ≥ Σ w_j t_j + Σ (r_j − r_{j+1}) S_j²,
//
// and each parabola lies above its tangents. Rounding keeps them below it.
func boundByBusyTime(m *model, jobs []tardyJob, excess int64) {
	work := runningSum{model: m, name: "work"}
	var bound []term
	var reach int64
	for i, job := range jobs {
		if m.err != nil {
			return
		}
		reach = min(reach+job.Time, excess)
		sum := work.extend([]term{{job.Time, job.follows}, {1, job.overhang}}, reach)
		bound = append(bound, term{2 * job.Weight, job.tardiness}, term{job.Weight, job.overhang}, term{-job.Weight * job.Time, job.follows})
		// The parabola is S²·rise/run.
		rise, run := job.Weight, job.Time
		if i+1 < len(jobs) {
			next := jobs[i+1]
			rise = job.Weight*next.Time - next.Weight*job.Time
			run = job.Time * next.Time
		}
		steepest := min(core.MulDivCeil(2*reach, rise, run), maxCoefficient, maxTotal/reach)
		if steepest == 0 {
			continue
		}
		square := m.continuous(indexed("square", job.index), steepest*reach)
		bound = append(bound, term{-1, square})
		lines := min(steepest, tangents)
		for k := range lines {
			slope := steepest * (k + 1) / lines
			drop := core.MulDivCeil(slope*slope, run, 4*rise)
			m.add(indexed("tangent", job.index, int(k)), []term{{slope, sum}, {-1, square}}, atMost, min(drop, slope*reach))
		}
	}
	m.add("busy_time", bound, atLeast, 0)
}
