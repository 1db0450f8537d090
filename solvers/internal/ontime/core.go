// Choosing the core, and fixing jobs by their reduced costs.
//
// A plan that decides a job otherwise than the best one pays that decision's penalty in
// the job's group, and in the others what they cannot avoid. If the Lagrangian bound
// with both is above the limit, no plan within the limit changes the job. The other jobs
// are candidates. Which of them enter a core only affects speed, because the least
// penalty of those left out goes into the pass's bound.

package ontime

import (
	"cmp"
	"iter"
	"slices"

	"github.com/schedbench/schedbench/solvers/internal/ontime/wide"
)

// candidate is a job that a plan within the limit may decide otherwise than the best.
type candidate struct {
	Job
	// penalty is paid by every plan with the other decision, and net is that
	// less the penalty of the present decision.
	penalty, net wide.Int
}

// candidates yields those jobs, and says whether each is early now.
func (s *search) candidates(limit int64) iter.Seq2[candidate, bool] {
	return func(yield func(candidate, bool) bool) {
		gap := s.root.scaled(limit).Minus(s.root.rest[0])
		for g, group := range s.groups {
			others := s.root.penaltyAround(g)
			for _, job := range group.Jobs {
				change, keep := s.root.penalties(g, job)
				early := s.best.early[job.ID]
				if early {
					change, keep = keep, change
				}
				penalty := change.Plus(others)
				if gap.Less(penalty) {
					continue
				}
				if !yield(candidate{job, penalty, penalty.Minus(keep)}, early) {
					return
				}
			}
		}
	}
}

// shortlist keeps the candidates that are cheapest to change.
type shortlist struct {
	size int
	best []candidate
	// full is set once best has had size candidates, none with a net above threshold.
	full      bool
	threshold wide.Int
	// leastDropped is the least penalty of those that were dropped, if any were.
	dropped      bool
	leastDropped wide.Int
}

func (l *shortlist) add(c candidate) {
	if l.full && !c.net.Less(l.threshold) {
		l.drop(c)
		return
	}
	l.best = append(l.best, c)
	if len(l.best) > 4*l.size {
		l.cut()
	}
}

func (l *shortlist) drop(c candidate) {
	if !l.dropped || c.penalty.Less(l.leastDropped) {
		l.dropped = true
		l.leastDropped = c.penalty
	}
}

// cut shortens the list to its size. Copies of one job get only a share of it,
// since they cannot make up every length.
func (l *shortlist) cut() {
	if len(l.best) <= l.size && !l.dropped {
		return
	}
	slices.SortFunc(l.best, func(a, b candidate) int {
		if a.net != b.net {
			return a.net.Compare(b.net)
		}
		return cmp.Or(cmp.Compare(a.Time, b.Time), a.ID-b.ID)
	})
	mostCopies := 1 + l.size/8
	kept := l.best[:0]
	var previous candidate
	var copies int
	for _, c := range l.best {
		if c.net == previous.net && c.Time == previous.Time {
			copies++
		} else {
			copies = 1
		}
		previous = c
		if len(kept) < l.size && copies <= mostCopies {
			kept = append(kept, c)
		} else {
			l.drop(c)
		}
	}
	l.best = kept
	if len(kept) == l.size {
		l.full = true
		l.threshold = kept[len(kept)-1].net
	}
}

// core opens the early jobs and the late jobs, size of each, that are cheapest
// to change. It also returns a bound on the plans that change any other job.
func (s *search) core(limit int64, size int) (open []bool, boundOutside int64) {
	early, late := shortlist{size: size}, shortlist{size: size}
	for c, isEarly := range s.candidates(limit) {
		if isEarly {
			early.add(c)
		} else {
			late.add(c)
		}
	}
	open = make([]bool, s.jobs)
	boundOutside = limit + 1
	for _, side := range []*shortlist{&early, &late} {
		side.cut()
		for _, c := range side.best {
			open[c.ID] = true
		}
		if side.dropped {
			boundOutside = min(boundOutside, s.root.bound(side.leastDropped))
		}
	}
	return open, boundOutside
}

// fixJobs takes out for good the jobs that no better plan changes, if they are many.
func (s *search) fixJobs() error {
	open := make([]bool, s.jobs)
	var count int
	for c := range s.candidates(s.best.cost - 1) {
		open[c.ID] = true
		count++
	}
	if count > countJobs(s.groups)/2 {
		return nil
	}
	groups, fixedCost := s.best.reduce(open)
	multipliers, err := findMultipliers(s.meter, groups)
	if err != nil {
		return err
	}
	s.groups = groups
	s.root = relax(groups, multipliers)
	s.best = newPlan(groups, s.best.early)
	s.fixed += fixedCost
	s.lower = max(0, s.lower-fixedCost)
	return nil
}
