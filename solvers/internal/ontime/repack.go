package ontime

import (
	"slices"

	"github.com/schedbench/schedbench/solvers/internal/ontime/knapsack"
)

// repack keeps a plan's setups and chooses the jobs of groups from..to−1 anew, as a
// knapsack. That fills the time exactly, which trimmed lists seldom do. If the
// choice overruns a due date on the way, it splits the groups there.
func (s *search) repack(p *plan, from, to int, budget int64) (*plan, error) {
	if from == to || budget <= 0 {
		return p, nil
	}
	problem := p.improvement(from, to)
	if problem.Limit < 0 {
		return p, nil
	}
	problem.Budget = budget
	early := slices.Clone(p.early)
	result, err := knapsack.Solve(s.meter, &s.counts, problem, early)
	if err != nil || result.Cost > problem.Limit {
		return p, err
	}
	packed := newPlan(p.groups, early)
	split := packed.worstOverrun().prefix
	if split == 0 {
		return packed, nil
	}
	budget = budget/2 - int64(len(p.groups))
	p, err = s.repack(p, from, split, budget)
	if err != nil {
		return p, err
	}
	return s.repack(p, split, to, budget)
}

// improvement is the knapsack that asks for a cheaper choice in those of the groups
// from..to−1 that have no need and no unpaid setup. It knows only the due dates from to−1 on.
func (p *plan) improvement(from, to int) knapsack.Problem {
	problem := knapsack.Problem{Room: p.slacks()[to-1], Limit: -1}
	for g := from; g < to; g++ {
		group := p.groups[g]
		setUp := p.load[g] > 0 || group.Setup == 0
		if setUp && group.Need == 0 {
			problem.Jobs = append(problem.Jobs, group.Jobs...)
		}
	}
	for _, job := range problem.Jobs {
		if p.early[job.ID] {
			problem.Room += job.Time
		} else {
			problem.Limit += job.Weight
		}
	}
	return problem
}

func (p *plan) worstOverrun() (worst overrun) {
	var now int64
	for g, load := range p.load {
		now += load
		worst.note(g, now-p.groups[g].Due)
	}
	return worst
}
