// Lawler's decomposition (1977) of total tardiness.
//
// Invariant. Take a set of jobs in due-date order, and a start. Some optimal order puts
// the longest job after all that are due before it and the next few, and before the
// rest. So the set's least tardiness is the least, over those places, of the longest
// job's own and that of the two sides. Each side is again a set with a start.
//
// Bound. The total tardiness of all jobs in due-date order limits that of every set
// in an optimal order.
//
// Pruning, and why it is safe:
//   - A place is skipped if the next job is due by the time the longest one ends. That
//     job can go before the longest, which is no shorter, at no loss.
//   - A set with at most one late job in due-date order is not split: that order has the
//     least largest tardiness, and no total is below that.
//   - Nor is a set whose largest tardiness exceeds the bound: no order of it is of use.
//   - In a set where no job can be early, tardiness is completion time less a constant,
//     so shortest-first is optimal.

package lawler

import (
	"cmp"
	"math"
	"slices"

	"github.com/schedbench/schedbench/solvers/internal/core"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/shop"
)

// job is what the recursion needs of a shop.Job. Its hot loops time and price jobs
// themselves; TestInOrderAgreesWithTheShop holds them to the shop.
type job struct{ time, due int64 }

func jobOf(j *shop.Job) job { return job{time: j.Time, due: j.Due} }

func (j job) tardiness(end int64) int64 { return max(end-j.due, 0) }

func compareByDue(a, b job) int {
	return cmp.Or(cmp.Compare(a.due, b.due), cmp.Compare(a.time, b.time))
}

// decomposition is the recursion with its memory. A set lists indices into jobs.
type decomposition struct {
	meter *core.Meter
	// jobs are in due-date order.
	jobs  []job
	known map[subproblem]outcome
	// limit is an upper bound on the total tardiness.
	limit int64
	// scratch holds a set for each depth of the recursion, and scratchSize their total size.
	scratch     [][]int32
	scratchSize int64
	// err is the meter's. Once it is set, results mean nothing.
	err error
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

const (
	// shortestFirst is outcome.before where no job can be early.
	shortestFirst = -1
	// bytesPerState allows for a map that has just grown.
	bytesPerState = 96
	// stepsPerState is what the meter is charged for using the map.
	stepsPerState = 100
)

// newDecomposition also returns the set of all jobs.
func newDecomposition(s *shop.Shop, byDue []int, limit int64, meter *core.Meter) (*decomposition, []int32) {
	d := &decomposition{meter: meter, jobs: make([]job, len(byDue)), known: map[subproblem]outcome{}, limit: limit}
	all := make([]int32, len(byDue))
	for i, j := range byDue {
		d.jobs[i] = jobOf(&s.Jobs[j])
		all[i] = int32(i)
	}
	return d, all
}

func subproblemOf(set []int32, start int64) subproblem {
	return subproblem{first: set[0], last: set[len(set)-1], size: int32(len(set)), start: start}
}

// inOrder returns the total and the largest tardiness of a set as it stands, and
// whether no job of it can be early.
func (d *decomposition) inOrder(set []int32, start int64) (total, largest int64, noneEarly bool) {
	now := start
	noneEarly = true
	for _, j := range set {
		next := d.jobs[j]
		now += next.time
		tardiness := next.tardiness(now)
		total += tardiness
		largest = max(largest, tardiness)
		noneEarly = noneEarly && start+next.time >= next.due
	}
	return total, largest, noneEarly
}

// longest returns the place in the set of its longest job, the last of equals.
func (d *decomposition) longest(set []int32) (at int) {
	for i, j := range set {
		if d.jobs[j].time >= d.jobs[set[at]].time {
			at = i
		}
	}
	return at
}

func (d *decomposition) sortByTime(set []int32) {
	slices.SortFunc(set, func(i, j int32) int {
		return cmp.Or(cmp.Compare(d.jobs[i].time, d.jobs[j].time), cmp.Compare(i, j))
	})
}

// solve returns the least total tardiness of a set, or more than limit if it is.
func (d *decomposition) solve(set []int32, start int64, depth int) int64 {
	if len(set) == 0 || d.err != nil {
		return 0
	}
	name := subproblemOf(set, start)
	if known, ok := d.known[name]; ok {
		return known.cost
	}
	d.err = d.meter.Spend(stepsPerState + 18*len(set))
	if d.err != nil {
		return 0
	}
	// These two cases leave only a range of limit starts, which the scheme's time needs.
	total, largest, noneEarly := d.inOrder(set, start)
	if total == largest || largest > d.limit {
		return total
	}
	d.err = d.reserve(len(set), depth)
	if d.err != nil {
		return 0
	}
	copied := append(d.scratch[depth][:0], set...)
	best := outcome{before: shortestFirst}
	if noneEarly {
		d.sortByTime(copied)
		best.cost, _, _ = d.inOrder(copied, start)
	} else {
		best = d.split(copied, start, depth)
	}
	d.known[name] = best
	return best.cost
}

// reserve makes room for one more state, and for a set at the depth.
func (d *decomposition) reserve(size, depth int) error {
	if depth == len(d.scratch) {
		d.scratch = append(d.scratch, nil)
	}
	growth := max(size-cap(d.scratch[depth]), 0)
	d.scratchSize += int64(growth)
	bytes := int64(len(d.known)+1)*bytesPerState + 4*d.scratchSize
	if err := d.meter.Fits(bytes, 1); err != nil {
		return err
	}
	if growth > 0 {
		d.scratch[depth] = make([]int32, size)
	}
	return nil
}

// split tries the longest job at each place where the next job is not yet due. It
// uses up the set.
func (d *decomposition) split(set []int32, start int64, depth int) outcome {
	at := d.longest(set)
	long := d.jobs[set[at]]
	rest := slices.Delete(set, at, at+1)
	end := start + long.time
	best := outcome{cost: math.MaxInt64}
	for before := 0; before <= len(rest); before++ {
		if before > 0 {
			end += d.jobs[rest[before-1]].time
		}
		if before < at {
			continue
		}
		nextIsDue := before < len(rest) && d.jobs[rest[before]].due <= end
		if nextIsDue {
			continue
		}
		cost := d.solve(rest[:before], start, depth+1)
		cost += long.tardiness(end)
		cost += d.solve(rest[before:], end, depth+1)
		if cost < best.cost {
			best = outcome{cost: cost, before: int32(before)}
		}
	}
	return best
}

// arrange puts a solved set in its best order.
func (d *decomposition) arrange(set []int32, start int64) {
	if len(set) == 0 {
		return
	}
	known, ok := d.known[subproblemOf(set, start)]
	if !ok {
		return // due-date order is optimal
	}
	if known.before == shortestFirst {
		d.sortByTime(set)
		return
	}
	at := d.longest(set)
	long := set[at]
	before := int(known.before)
	copy(set[at:before], set[at+1:])
	set[before] = long
	d.arrange(set[:before], start)
	for _, j := range set[:before+1] {
		start += d.jobs[j].time
	}
	d.arrange(set[before+1:], start)
}
