package batchdelivery

import (
	"context"

	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/solvers/internal/core"
	"github.com/schedbench/schedbench/solvers/internal/ontime"
)

// batchless reports whether only the choice of early jobs is open: either batches
// are free, or with one due date all early jobs share the first of two.
func (g *graph) batchless() bool {
	freeBatches := g.setup == 0 && g.cost == 0
	return g.nodes() == 1 || g.nodes() > 1 && freeBatches
}

// chooseEarly hands a batchless instance to the search for on-time jobs. It is up
// against s.best, the one schedule with a single batch.
func (s *search) chooseEarly(ctx context.Context, eps float64, opts core.Options) problems.Solution {
	groups := make([]ontime.Group, s.nodes())
	for node := range groups {
		groups[node].Due = s.due(node) - s.setup
		for k := s.first[node]; k < s.first[node+1]; k++ {
			groups[node].Jobs = append(groups[node].Jobs, ontime.Job{ID: k, Time: s.jobs[k].time, Weight: s.jobs[k].weight})
		}
	}
	single := s.best.cost
	total := func(late int64) int64 { return min(single, core.AddSat(s.sunk+late, 2*s.cost)) }
	inner := opts
	inner.Progress = func(best, lb int64) { opts.Report(total(best), total(lb)) }
	if opts.Incumbent != nil {
		inner.Incumbent = func(late int64, schedule func() problems.Schedule) {
			if total(late) < single {
				opts.Hand(total(late), schedule)
			}
		}
	}
	full, places := s.full, s.place
	batches := func(chosen []bool) []int {
		early := make([]bool, len(full.jobs))
		for k, place := range places {
			early[place] = chosen[k]
		}
		batch := make([]int, len(full.jobs))
		full.pack(early, batch)
		return batch
	}
	result := ontime.Search(ctx, groups, eps, inner, func(early []bool) problems.Schedule {
		return full.complete(batches(early)).schedule
	})

	s.accept(batches(result.Early))
	result.LowerBound = total(result.LowerBound)
	return result.Solution(s.best.schedule, s.best.cost)
}
