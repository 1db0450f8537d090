// The dynamic program of Erel and Ghosh, section 2.
//
// Invariant. Some optimal schedule runs its early jobs group by group in order of
// due date, so a partial schedule is a state: the end of its early jobs and the
// weight of its late ones. After a job is decided, every feasible partial schedule
// within the limit is matched by a state of its level that is no later and no
// dearer. A level is the number of early jobs in the current group, as far as it matters.
//
// Bound. The sweep has none of its own. A Rule may prune or trim, and answers for that.
//
// Why dropping a state is safe.
//   - Dominance: two states of a level owe the same setup and the same number of
//     early jobs, so whatever completes the later and dearer one completes the other.
//   - Past the due date: its early jobs are not on time.
//   - Above the limit: a cost never falls.
//   - Too low a level: the jobs that are left cannot meet the group's need.

package ontime

import (
	"github.com/schedbench/schedbench/solvers/internal/core"
	"github.com/schedbench/schedbench/solvers/internal/ontime/knapsack"
	"github.com/schedbench/schedbench/solvers/internal/states"
)

// Job is early or costs its weight.
type Job = knapsack.Job

// Group is a set of jobs whose early ones run after one setup and end by Due.
// Every list of groups is sorted by Due.
type Group struct {
	Setup, Due int64
	// Need is the least number of early jobs.
	Need int
	Jobs []Job

	// pooled marks a group with no setup and no need, which takes one list.
	pooled bool
}

// topLevel is the number of early jobs past which the count no longer matters.
func (g Group) topLevel() int {
	if g.pooled {
		return 0
	}
	return max(g.Need, 1)
}

// load is the time that these early jobs of the group take.
func (g Group) load(early []Job) int64 {
	if len(early) == 0 {
		return 0
	}
	time := g.Setup
	for _, job := range early {
		time += job.Time
	}
	return time
}

func countStates(lists []states.List) (count int) {
	for _, list := range lists {
		count += len(list)
	}
	return count
}

func countJobs(groups []Group) (jobs int) {
	for _, group := range groups {
		jobs += len(group.Jobs)
	}
	return jobs
}

// Rule adapts a sweep to one algorithm.
type Rule struct {
	// Limit is the highest cost that a state may have.
	Limit int64
	// MinMax makes the cost the largest weight of a late job, not their sum.
	MinMax bool
	// Enter, unless nil, may reorder the jobs of group g before the first is decided.
	Enter func(g int)
	// Thin, unless nil, may shorten the lists after job j of group g. List k
	// holds the states with k early jobs in that group, the last list k or more.
	Thin func(g, j int, lists []states.List)
	// Watch, unless nil, sees the states that survive each stage.
	Watch func(g, j int, lists []states.List, trail *states.Trail)
}

// Selection is a set of early jobs, by ID, and the cost of the others.
type Selection struct {
	Early []int
	Cost  int64
}

// ChoiceEarly is the choice of an early job in a sweep's trail.
const ChoiceEarly = 1

// Sweep decides one job a stage, in the order given, and keeps the undominated
// partial schedules (Erel and Ghosh, section 2). It returns the cheapest final
// state, or nil if none survives.
func Sweep(meter *core.Meter, counts *states.Counts, groups []Group, rule Rule) (*Selection, error) {
	s := sweep{rule: rule, meter: meter, trail: states.NewTrail(meter, counts, 2)}
	front := states.List{{}}.Costing(rule.Limit)
	for g, group := range groups {
		if rule.Enter != nil {
			rule.Enter(g)
		}
		var err error
		front, err = s.through(g, group, front)
		if err != nil {
			return nil, err
		}
		if len(front) == 0 {
			break
		}
	}
	if len(front) == 0 {
		return nil, nil
	}
	cheapest := front[len(front)-1]
	return &Selection{Early: earlyJobs(groups, s.trail, cheapest), Cost: cheapest.Cost}, nil
}

// earlyJobs traces a final state back to the IDs of its early jobs.
func earlyJobs(groups []Group, trail *states.Trail, final states.State) (ids []int) {
	choices := trail.Choices(final)
	for _, group := range groups {
		for j, job := range group.Jobs {
			if choices[j] == ChoiceEarly {
				ids = append(ids, job.ID)
			}
		}
		choices = choices[len(group.Jobs):]
	}
	return ids
}

type sweep struct {
	rule  Rule
	meter *core.Meter
	trail *states.Trail
	// The buffers that merges write to.
	spare, joined, raised states.List
	// lists keeps those of the last group, for their memory.
	lists []states.List
}

// through takes the states before group g and returns those after it.
func (s *sweep) through(g int, group Group, front states.List) (states.List, error) {
	top := group.topLevel()
	lists := s.emptyLists(top + 1)
	lists[0] = front
	for j := range group.Jobs {
		s.decide(group, j, lists)
		if s.rule.Thin != nil {
			s.meter.Charge(thinSteps * countStates(lists))
			s.rule.Thin(g, j, lists)
		}
		if err := s.trail.EndStage(lists...); err != nil {
			return nil, err
		}
		if s.rule.Watch != nil {
			s.rule.Watch(g, j, lists, s.trail)
		}
	}
	front = lists[top]
	if group.Need == 0 && !group.pooled {
		// The states with no early job in the group go on too.
		front = states.Merge(s.spare, lists[0], states.Move{}, lists[top], states.Move{})
		s.spare = lists[top]
	}
	// The memory of the states that go on is the caller's.
	lists[top] = lists[0]
	lists[0] = nil
	return front, nil
}

// emptyLists returns so many lists, in the memory of the last group's.
func (s *sweep) emptyLists(count int) []states.List {
	for len(s.lists) < count {
		s.lists = append(s.lists, nil)
	}
	lists := s.lists[:count]
	for level := range lists {
		lists[level] = lists[level][:0]
	}
	return lists
}

// decide replaces the lists by those after job j of the group. It goes down the
// levels, because each is made from the old one below it.
func (s *sweep) decide(group Group, j int, lists []states.List) {
	job := group.Jobs[j]
	top := len(lists) - 1
	undecided := len(group.Jobs) - j - 1
	// States below this level have too few jobs left to meet the need.
	lowest := max(0, group.Need-undecided)
	run := states.Move{Time: job.Time, Mark: s.trail.Mark(ChoiceEarly)}
	for level := min(top, j+1); level >= lowest; level-- {
		// With the job early, the states of from make the move early to this level.
		var from states.List
		early := run
		if level == 1 {
			early.Time += group.Setup
		}
		if level > 0 {
			from = lists[level-1].Until(group.Due - early.Time)
		}
		if level == top {
			// The top level also leads to itself.
			running := lists[top].Until(group.Due - job.Time)
			if len(from) == 0 {
				from, early = running, run
			} else {
				s.joined = states.Merge(s.joined, running, run, from, early)
				from, early = s.joined, states.Move{}
			}
		}
		stay, late := s.late(lists[level], job.Weight)
		merged := states.Merge(s.spare, from, early, stay, late)
		s.spare = lists[level]
		lists[level] = merged
	}
	if lowest > 0 {
		lists[lowest-1] = nil
	}
}

// late returns the states that can afford a late job, and the move that they make.
func (s *sweep) late(list states.List, weight int64) (states.List, states.Move) {
	if !s.rule.MinMax {
		return list.Costing(s.rule.Limit - weight), states.Move{Cost: weight}
	}
	s.raised = s.raised[:0]
	for _, state := range list {
		state.Cost = max(state.Cost, weight)
		s.raised = s.raised.Push(state)
	}
	return s.raised.Costing(s.rule.Limit), states.Move{}
}
