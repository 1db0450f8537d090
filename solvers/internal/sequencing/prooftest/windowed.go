package prooftest

import (
	"math/rand/v2"
	"slices"
	"strconv"

	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/shop"
)

// Windowed is a tour with time windows, as makespan or as total-cost of the changeovers.
// Its matrices have zeros and break the triangle inequality. The seed decides on jobs of
// time 0, families, precedences, downtime, huge values and the width of the windows. These
// lie around the times of a random order, or nearly so, and most instances are feasible.
func Windowed(kind problems.Kind, seed uint64, jobs int) *problems.Sequencing {
	r := rand.New(rand.NewPCG(seed, 11))
	pick := func(values ...int64) int64 { return values[r.IntN(len(values))] }
	longestSetup := pick(2, 6, 30, 1e9)
	longestTime := pick(1, 1, longestSetup)
	dearest := pick(3, 50, 1e13)

	in := &problems.Sequencing{Objective: kind, Jobs: make([]problems.SequencingJob, jobs)}
	families := jobs
	if r.IntN(4) == 0 {
		families = jobs/2 + 1
	}
	in.SetupMatrix = drawMatrix(r, families, longestSetup)
	if kind == problems.KindTotalCost {
		in.SetupCostMatrix = drawMatrix(r, families, dearest)
	}
	for f := range families {
		family := problems.SequencingFamily{ID: strconv.Itoa(f), Setup: r.Int64N(longestSetup)}
		if kind == problems.KindMakespan {
			family.ClosingSetup = r.Int64N(longestSetup)
		} else {
			family.SetupCost = r.Int64N(dearest)
			family.ClosingCost = r.Int64N(dearest)
		}
		in.Families = append(in.Families, family)
	}
	for j := range in.Jobs {
		in.Jobs[j] = problems.SequencingJob{Family: j % families, Time: r.Int64N(longestTime), NoDue: kind == problems.KindTotalCost}
	}
	if r.IntN(6) == 0 {
		in.Downtime = []problems.Interval{{Start: longestSetup, End: 2 * longestSetup}}
		in.NoPause = r.IntN(2) == 0
		in.SetupAfterRelease = r.IntN(2) == 0
	}

	order := r.Perm(jobs)
	width := pick(1, 2, 4, 8) * longestSetup
	shift := pick(0, 0, longestSetup/2)
	s := shop.New(in)
	prefix := shop.Empty
	in.After = make([][]int, jobs)
	for place, j := range order {
		prefix = s.Append(prefix, j)
		job := &in.Jobs[j]
		job.Release = max(prefix.End-job.Time-r.Int64N(width)+shift, 0)
		job.Deadline = new(max(prefix.End, job.Release+job.Time) + r.Int64N(width))
		if seed%3 == 0 && place > 0 && r.IntN(3) == 0 {
			in.After[j] = []int{order[r.IntN(place)]}
		}
	}
	return in
}

// WindowedOptimum is a dynamic program over sets with no bound and no rule, for shops
// without earliness costs or optional jobs. It is shop.Infeasible if there is no schedule.
func WindowedOptimum(s *shop.Shop) int64 {
	n := len(s.Jobs)
	table := make([][]shop.Prefix, 1<<n)
	table[0] = []shop.Prefix{shop.Empty}
	for done, prefixes := range table {
		isLeft := func(j int) bool { return done>>j&1 == 0 }
		for j := range n {
			if !isLeft(j) || slices.ContainsFunc(s.After(j), isLeft) {
				continue
			}
			for _, prefix := range prefixes {
				table[done|1<<j] = withPrefix(table[done|1<<j], s.Append(prefix, j))
			}
		}
	}
	best := int64(shop.Infeasible)
	for _, prefix := range table[len(table)-1] {
		best = min(best, s.Combine(prefix.Cost, s.Closing(prefix.Last, prefix.End)))
	}
	return best
}

func withPrefix(list []shop.Prefix, added shop.Prefix) []shop.Prefix {
	beats := func(a, b shop.Prefix) bool { return a.Last == b.Last && a.End <= b.End && a.Cost <= b.Cost }
	if added.Cost == shop.Infeasible || slices.ContainsFunc(list, func(p shop.Prefix) bool { return beats(p, added) }) {
		return list
	}
	return append(slices.DeleteFunc(list, func(p shop.Prefix) bool { return beats(added, p) }), added)
}
