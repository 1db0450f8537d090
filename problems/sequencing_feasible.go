package problems

import (
	"cmp"
	"errors"
	"slices"
)

// ErrNoScheduleFound is what Sequencing.Feasible returns if its short search fails.
// The instance may still have a schedule.
var ErrNoScheduleFound = errors.New("a short search found no schedule that meets every deadline")

// Feasible implements Instance. It returns a *DeadlineError for a job that must be done
// and misses its deadline even alone and without a setup. Otherwise it tries the orders
// of deadlines and of release dates, and then, with up to 64 jobs, a limited search.
func (in *Sequencing) Feasible() error {
	if !slices.ContainsFunc(in.Jobs, func(job SequencingJob) bool { return job.Deadline != nil }) {
		return nil
	}
	m := newMachine(in)
	required, _ := in.withPredecessors(slices.DeleteFunc(in.allJobs(), func(j int) bool { return in.Jobs[j].RejectCost != nil }))
	for _, j := range required {
		if end := m.earliestEnd(j, 0, 0); end > in.Jobs[j].latestEnd() {
			return &DeadlineError{Job: in.JobID(j), End: end, Deadline: in.Jobs[j].latestEnd()}
		}
	}
	byDeadline := func(a, b int) int { return cmp.Compare(in.Jobs[a].latestEnd(), in.Jobs[b].latestEnd()) }
	byRelease := func(a, b int) int { return cmp.Compare(in.Jobs[a].Release, in.Jobs[b].Release) }
	// The sorts are stable, so the first tries the instance's own order where deadlines tie.
	for _, rule := range []func(a, b int) int{byDeadline, byRelease} {
		slices.SortStableFunc(required, rule)
		order, _ := in.withPredecessors(required)
		if m.meetsDeadlines(order) {
			return nil
		}
	}
	if len(in.Jobs) > 64 {
		return ErrNoScheduleFound
	}
	search := orderSearch{machine: m, jobs: in.allJobs(), reached: map[prefix]int64{}, steps: mostSearchSteps}
	slices.SortStableFunc(search.jobs, byDeadline)
	search.required = setOf(required)
	if search.completes(prefix{last: -1}, 0) {
		return nil
	}
	return ErrNoScheduleFound
}

func (m machine) meetsDeadlines(order []int) bool {
	s := make(Schedule, len(order))
	for i, j := range order {
		s[i].Job = j
	}
	_, err := m.place(s, false)
	return err == nil
}

// mostSearchSteps is enough to decide every instance of up to 8 jobs.
const mostSearchSteps = 110_000

// prefix is the start of an order: its jobs, as bits, and the last of them.
type prefix struct {
	done uint64
	last int
}

func setOf(jobs []int) (set uint64) {
	for _, j := range jobs {
		set |= 1 << j
	}
	return set
}

// orderSearch looks depth first for an order that meets the deadlines. It tries
// optional jobs too, since a matrix may make a detour through one shorter.
type orderSearch struct {
	machine
	jobs     []int
	required uint64
	// reached has the earliest end from which each prefix has failed.
	reached map[prefix]int64
	steps   int
}

func (s *orderSearch) completes(p prefix, end int64) bool {
	missing := s.required &^ p.done
	if missing == 0 {
		return true
	}
	if earlier, seen := s.reached[p]; seen && earlier <= end || s.steps == 0 {
		return false
	}
	s.reached[p] = end
	s.steps--
	for _, j := range s.jobs {
		if missing&(1<<j) != 0 && end+s.Jobs[j].Time > s.Jobs[j].latestEnd() {
			return false
		}
	}
	for _, j := range s.jobs {
		if p.done&(1<<j) != 0 || setOf(s.predecessors(j))&^p.done != 0 {
			continue
		}
		next := s.earliestEnd(j, s.changeoverTo(j, p.last).time, end)
		if next <= s.Jobs[j].latestEnd() && s.completes(prefix{p.done | 1<<j, j}, next) {
			return true
		}
	}
	return false
}
