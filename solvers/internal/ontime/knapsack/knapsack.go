// Package knapsack chooses the early jobs when only one due date binds, which is
// the 0-1 knapsack problem. It follows S. Martello, D. Pisinger and P. Toth,
// "Dynamic programming and strong bounds for the 0-1 knapsack problem",
// Management Science 45 (1999) 414–424.
//
// Read knapsack.go first. The break plan takes jobs by falling weight per time
// until one, the break job, does not fit. A flip changes that plan's decision on
// one job, and the core is the jobs whose flips the states have tried.
//
// Invariant. A state is the break plan after some flips in the core, and may overrun
// the room. If a plan costs no more than the wanted cost, then flips outside the core
// lead from some state to one that is as good.
//
// Bound. Dantzig's, raised by the surrogate relaxations of surrogate.go. Once no state
// or no job is left, no plan has the wanted cost.
//
// Why each pruning is safe.
//   - Dominance: the flips that complete a later and dearer state complete the other.
//   - A state's bound: the jobs outside the core lie on either side of it in weight per
//     time, so no flips gain more than time traded at the rate of the nearest (prune).
//   - A hopeless job: its flip alone takes Dantzig's bound above the wanted cost (sift).
//     The wanted cost never rises, so it stays hopeless.
//   - Divisibility: flips change the cost by multiples of the weights' common divisor,
//     and the time by multiples of the times'. Bounds round up and the room down.
package knapsack

import (
	"github.com/schedbench/schedbench/solvers/internal/core"
	"github.com/schedbench/schedbench/solvers/internal/states"
)

// Job is early or costs its weight.
type Job struct {
	// ID numbers the jobs of all groups from 0, in any order.
	ID           int
	Time, Weight int64
}

// Problem asks for early jobs that take at most Room, which is not negative.
type Problem struct {
	// Jobs may be reordered.
	Jobs []Job
	Room int64
	// Limit is the highest cost of interest.
	Limit int64
	// Budget is the number of states after which the search gives up.
	Budget int64
	// Allowance, unless nil, is the gap that may stay above a lower bound.
	Allowance func(lower int64) int64
	// Report, unless nil, hears of each better cost or bound.
	Report func(cost, lower int64)
	// Hand, unless nil, gets the best plan from time to time. It may call write until it returns.
	Hand func(cost int64, write func(early []bool))
}

// Result holds the cost of the best plan, or Limit+1 if there is none, and a
// lower bound that is no higher.
type Result struct{ Cost, Lower int64 }

// Solve writes the decisions of the best plan, if it finds one, to early. An
// error is a limit of the meter, and leaves the result valid.
func Solve(meter *core.Meter, counts *states.Counts, p Problem, early []bool) (Result, error) {
	s := newSearch(meter, counts, p)
	err := s.run(int64(len(p.Jobs)) / 4)
	if s.best.of != nil {
		s.best.write(early)
	}
	return s.Result, err
}

var lists core.Scratch[states.State]

type search struct {
	Problem
	Result
	meter  *core.Meter
	counts *states.Counts
	start  breakPlan
	// step divides every difference between two costs.
	step int64
	// wanted is the highest cost that is still worth finding.
	wanted int64
	best   plan
	// unhanded says that Hand has not had best, and handedAt is the work when it last had a plan.
	unhanded bool
	handedAt int64

	// early and late hold the jobs outside the core, and flipped those in it.
	early, late side
	flipped     []flip
	list, spare states.List
	trail       *states.Trail
	work        int64
	// halves is nil until the number of early jobs has been bounded, which is never
	// in a search that is itself relaxed.
	halves  []half
	relaxed bool
	rest    remainder
}

// jobSteps is the work of a pass that partitions the jobs, for each of them.
const jobSteps = 40

func newSearch(meter *core.Meter, counts *states.Counts, p Problem) *search {
	s := &search{Problem: p, Result: Result{Cost: p.Limit + 1}, meter: meter, counts: counts, late: side{late: true}}
	s.trail = states.NewTrail(meter, counts, 2)
	meter.Charge(jobSteps * len(p.Jobs))
	s.start = findBreak(p.Jobs, p.Room, &s.early, &s.late)
	s.step = divisor(s.start.open, func(job Job) int64 { return job.Weight })
	s.list = append(lists.Get(0), s.start.State)
	s.spare = lists.Get(0)
	s.aim()
	s.raise(s.start.bound(s.Room))
	s.offer(s.start.State)
	return s
}

// run grows the core, from each side in turn. After so many states, and whenever
// that work has doubled, it tries the shortcuts.
func (s *search) run(shortcutsAt int64) error {
	defer func() {
		lists.Put(s.list)
		lists.Put(s.spare)
	}()
	for turn := 0; s.Lower <= s.wanted; turn++ {
		s.hand()
		s.prune()
		coreIsWhole := s.early.spent() && s.late.spent()
		if len(s.list) == 0 || coreIsWhole {
			s.raise(s.wanted + 1)
			break
		}
		if s.work > s.Budget {
			break
		}
		if s.work > shortcutsAt {
			shortcutsAt = 2 * s.work
			if err := s.shortcuts(); err != nil {
				return err
			}
			continue
		}
		from := &s.late
		if s.late.spent() || turn%2 == 1 && !s.early.spent() {
			from = &s.early
		}
		if err := s.expand(from.take()); err != nil {
			return err
		}
	}
	return nil
}

// shortcuts tries to close the gap from both ends without a larger core.
func (s *search) shortcuts() error {
	outside := s.siftSides()
	s.roundRoom()
	err := s.pair(outside)
	if err != nil || s.relaxed || s.Lower > s.wanted {
		return err
	}
	// Where most jobs are fixed, the core soon ends by itself.
	outside = s.siftSides()
	manyOpen := outside > len(s.Jobs)/12
	slow := outside > 0 && s.work > 2*int64(len(s.Jobs))
	if manyOpen || slow {
		return s.boundCount(outside)
	}
	return nil
}

// siftSides drops the hopeless jobs outside the core, and counts the others.
func (s *search) siftSides() int { return s.early.sift(s) + s.late.sift(s) }

// roundRoom drops the time that no flips which are still of use can add up to.
func (s *search) roundRoom() {
	var grain int64
	for _, f := range s.flipped {
		if grain != 1 && !s.hopeless(f) {
			grain = core.GCD(grain, f.Time)
		}
	}
	for _, runs := range [][][]Job{s.early.runs, s.late.runs} {
		for _, run := range runs {
			if grain != 1 {
				grain = core.GCD(grain, divisor(run, func(job Job) int64 { return job.Time }))
			}
		}
	}
	if grain > 1 {
		s.Room -= (s.Room - s.start.Time) % grain
		s.raise(s.start.bound(s.Room))
	}
}

// expand adds a job to the core.
func (s *search) expand(f flip) error {
	move := f.move()
	move.Mark = s.trail.Mark(1)
	s.flipped = append(s.flipped, f)
	if size := 2 * len(s.list); cap(s.spare) < size {
		s.spare = make(states.List, 0, max(64, 2*size))
	}
	merged := states.Merge(s.spare, s.list, states.Move{}, s.list, move)
	s.spare = s.list
	s.list = merged
	s.work += int64(len(s.list))
	if err := s.trail.EndStage(s.list); err != nil {
		return err
	}
	if fitting := s.list.Until(s.Room); len(fitting) > 0 {
		s.offer(fitting[len(fitting)-1])
	}
	return nil
}

// prune drops the states that cannot reach the wanted cost. Spare time earns no
// more than in the next late job, and an overrun costs no less than in the next
// early one.
func (s *search) prune() {
	add := s.late.next(s)
	drop := s.early.next(s)
	list, room, wanted := s.list, s.Room, s.wanted
	fitting := list.Until(room)
	// Each state is written, and then counted only if it stays, which needs no branch.
	var kept int
	for _, state := range fitting {
		list[kept] = state
		kept += int(1 - exceeds(state.Cost-wanted, add.Time, room-state.Time, add.Weight, 0))
	}
	for _, state := range list[len(fitting):].Costing(wanted) {
		list[kept] = state
		kept += int(1 - exceeds(state.Time-room, drop.Weight, wanted-state.Cost, drop.Time, 0))
	}
	s.list = list[:kept]
}

// offer takes a state of the last stage that fits after some further flips.
func (s *search) offer(state states.State, flips ...flip) {
	cost := state.Cost
	for _, f := range flips {
		cost += f.move().Cost
	}
	if cost < s.Cost {
		s.improve(cost, plan{of: s, core: s.trail.Snapshot(state), flips: append([]flip(nil), flips...)})
	}
}

func (s *search) improve(cost int64, p plan) {
	s.Cost = cost
	s.best = p
	s.unhanded = true
	s.aim()
}

// hand passes on a better plan once the search has done many times the work of
// writing it out, since most searches take only a few steps for each job.
func (s *search) hand() {
	const statesPerJob = 32
	if s.Hand == nil || !s.unhanded || s.work-s.handedAt < statesPerJob*int64(len(s.Jobs)) {
		return
	}
	s.unhanded = false
	s.handedAt = s.work
	s.Hand(s.Cost, s.best.write)
}

// raise takes a bound on the plans that are wanted.
func (s *search) raise(lower int64) {
	lower = min(lower, s.wanted+1)
	lower = min(s.roundUp(lower), s.Cost)
	if lower > s.Lower {
		s.Lower = lower
		s.aim()
	}
}

// aim follows a change of cost or bound. The wanted cost never rises.
func (s *search) aim() {
	goal := s.Cost
	if s.Allowance != nil && s.best.of != nil {
		goal -= min(s.Allowance(s.Lower), goal)
	}
	s.wanted = s.roundUp(goal) - s.step
	if s.Report != nil && s.best.of != nil {
		s.Report(s.Cost, s.Lower)
	}
}

// roundUp returns the next cost that divisibility allows.
func (s *search) roundUp(cost int64) int64 {
	return cost + ((s.start.Cost-cost)%s.step+s.step)%s.step
}

// divisor returns the greatest common divisor of a positive value of the jobs.
func divisor(jobs []Job, value func(Job) int64) int64 {
	var common int64
	for _, job := range jobs {
		common = core.GCD(common, value(job))
		if common == 1 {
			break
		}
	}
	return max(common, 1)
}
