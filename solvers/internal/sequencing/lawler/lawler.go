package lawler

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/solvers/internal/core"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/rules"
)

// DP is the decomposition of Lawler (1977) for total tardiness. It is optimal, in
// O(n⁴·Σp).
func DP(ctx context.Context, in *problems.Sequencing, opts core.Options) (problems.Solution, error) {
	return lawler(ctx, in, opts, 0)
}

// FPTAS is the scheme of Lawler (1982): DP on times that are rounded down to a unit
// in proportion to the least possible largest tardiness. It is within 1+ε, in O(n⁷/ε).
func FPTAS(ctx context.Context, in *problems.Sequencing, opts core.Options) (problems.Solution, error) {
	return lawler(ctx, in, opts, opts.Eps)
}

func lawler(ctx context.Context, in *problems.Sequencing, opts core.Options, eps float64) (problems.Solution, error) {
	s, meter := NewShop(in), core.NewMeter(ctx, opts)
	if err := totalTardinessOnly(s); err != nil {
		return problems.Solution{}, err
	}
	byDue, err := rules.SortedBy(s, meter, func(job *Job) dated { return dated{job.Time, job.Due} }, func(a, b dated) int {
		return cmp.Or(cmp.Compare(a.due, b.due), cmp.Compare(a.time, b.time))
	})
	if err != nil {
		return problems.Solution{}, err
	}
	ub, n := s.Cost(byDue), int64(len(byDue))
	if ub == 0 {
		sol := s.Solution(byDue, 0)
		sol.Figures = map[string]int64{core.FigureStates: 0, core.FigureLB: 0, core.FigureUB: 0}
		return sol, nil
	}
	weight := s.Jobs[0].Weight
	d := &decomposition{meter: meter, jobs: make([]dated, n), known: map[subproblem]outcome{}, limit: ub / weight}
	all := make([]int32, n)
	for i, j := range byDue {
		d.jobs[i], all[i] = dated{s.Jobs[j].Time, s.Jobs[j].Due}, int32(i)
	}
	_, largest, _ := d.inOrder(all, 0)
	// Rounding takes less than a unit from each job, and so from the i-th end less than i.
	unit := core.AddSat(core.Allowance(eps, largest)/(n*(n+1)/2), 1)
	for i := range d.jobs {
		d.jobs[i].time -= d.jobs[i].time % unit
	}
	least := d.solve(all, 0, 0)
	sol := problems.Solution{LowerBound: weight * largest}
	if d.err == nil {
		d.arrange(all, 0)
		order := make([]int, n)
		for i, at := range all {
			order[i] = byDue[at]
		}
		sol = s.Solution(order, weight*max(least, largest))
	}
	sol.Figures = map[string]int64{core.FigureStates: int64(len(d.known)), core.FigureLB: weight * largest, core.FigureUB: ub}
	return sol, d.err
}

func totalTardinessOnly(s *Shop) error {
	var has string
	switch {
	case s.HasReleases():
		has = "release dates"
	case s.HasSetups():
		has = "setups"
	case !rules.EqualWeights(s):
		has = "unequal weights"
	default:
		return nil
	}
	return fmt.Errorf("%w: Lawler's decomposition does not hold with %s; use exact or local", core.ErrRefused, has)
}

type dated struct{ time, due int64 }

// decomposition rests on this: some optimal order puts the longest job after all
// that are due before it and the next few, and before the rest. A set lists indices
// into jobs, which are in due-date order.
type decomposition struct {
	meter *core.Meter
	jobs  []dated
	known map[subproblem]outcome
	// limit is an upper bound on the total tardiness.
	limit int64
	// rests holds a set for each depth of the recursion, and held their total size.
	rests [][]int32
	held  int64
	err   error
}

// subproblem names a set and its start. A set is the shortest so many jobs from its
// first to its last.
type subproblem struct {
	first, last, size int32
	start             int64
}

// outcome is the least total tardiness, and how many jobs precede the longest.
type outcome struct {
	cost   int64
	before int32
}

// byTime is outcome.before where no job can be early, so that the shortest go first.
const byTime = -1

// bytesPerState allows for a map that has just grown.
const bytesPerState = 96

func nameOf(set []int32, start int64) subproblem {
	return subproblem{set[0], set[len(set)-1], int32(len(set)), start}
}

// inOrder returns the total and the largest tardiness of a set as it stands, and
// whether no job of it can be early.
func (d *decomposition) inOrder(set []int32, start int64) (total, largest int64, overdue bool) {
	now, overdue := start, true
	for _, j := range set {
		job := d.jobs[j]
		now += job.time
		total, largest, overdue = total+max(now-job.due, 0), max(largest, now-job.due), overdue && start+job.time >= job.due
	}
	return total, largest, overdue
}

func (d *decomposition) longest(set []int32) (at int) {
	for i, j := range set {
		if d.jobs[j].time >= d.jobs[set[at]].time {
			at = i
		}
	}
	return at
}

func (d *decomposition) sortByTime(set []int32) {
	slices.SortFunc(set, func(i, j int32) int { return cmp.Or(cmp.Compare(d.jobs[i].time, d.jobs[j].time), cmp.Compare(i, j)) })
}

// solve returns the least total tardiness of a set, or more than limit if it is.
func (d *decomposition) solve(set []int32, start int64, depth int) int64 {
	if len(set) == 0 || d.err != nil {
		return 0
	}
	name := nameOf(set, start)
	if known, ok := d.known[name]; ok {
		return known.cost
	}
	if d.err = d.meter.Spend(rules.StepsPerJob + 4*len(set)); d.err != nil {
		return 0
	}
	// These two cases leave only a range of limit starts, which the scheme's time needs.
	total, largest, overdue := d.inOrder(set, start)
	if total == largest || largest > d.limit {
		return total
	}
	if depth == len(d.rests) {
		d.rests = append(d.rests, nil)
	}
	d.held += int64(max(len(set)-cap(d.rests[depth]), 0))
	if d.err = d.meter.Fits(int64(len(d.known)+1)*bytesPerState+4*d.held, 1); d.err != nil {
		return 0
	}
	if cap(d.rests[depth]) < len(set) {
		d.rests[depth] = make([]int32, len(set))
	}
	rest, best := append(d.rests[depth][:0], set...), outcome{before: byTime}
	if overdue {
		d.sortByTime(rest)
		best.cost, _, _ = d.inOrder(rest, start)
	} else {
		best = d.split(rest, start, depth)
	}
	d.known[name] = best
	return best.cost
}

// split tries the longest job at each place where the next job is not yet due. It
// uses up the set.
func (d *decomposition) split(set []int32, start int64, depth int) outcome {
	at := d.longest(set)
	long := d.jobs[set[at]]
	rest, end := slices.Delete(set, at, at+1), start+long.time
	best := outcome{cost: math.MaxInt64}
	for before := 0; before <= len(rest); before++ {
		if before >= at && (before == len(rest) || end < d.jobs[rest[before]].due) {
			cost := d.solve(rest[:before], start, depth+1) + max(end-long.due, 0) + d.solve(rest[before:], end, depth+1)
			if cost < best.cost {
				best = outcome{cost, int32(before)}
			}
		}
		if before < len(rest) {
			end += d.jobs[rest[before]].time
		}
	}
	return best
}

// arrange puts a solved set in its best order.
func (d *decomposition) arrange(set []int32, start int64) {
	if len(set) == 0 {
		return
	}
	switch known, ok := d.known[nameOf(set, start)]; {
	case !ok: // due-date order is optimal
	case known.before == byTime:
		d.sortByTime(set)
	default:
		at, before := d.longest(set), int(known.before)
		long := set[at]
		copy(set[at:before], set[at+1:])
		set[before] = long
		d.arrange(set[:before], start)
		for _, j := range set[:before+1] {
			start += d.jobs[j].time
		}
		d.arrange(set[before+1:], start)
	}
}
