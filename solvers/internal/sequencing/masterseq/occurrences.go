// Package masterseq solves tardy-jobs without setups by a dynamic program over the
// master sequence of Dauzère-Pérès and Sevaux (2003). It suits narrow windows from
// release to due date. This file has the sequence and the bound, choices.go the program.
//
// Invariant: the on-time jobs of some best schedule are a subsequence of the master
// sequence. After each occurrence, a state can still be completed to such a schedule,
// unless the incumbent is one or the beam has dropped the state.
//
// Bound: "each job at most once" is relaxed with multipliers. Times are rounded down
// to cells, which only allows more.
//
// Each pruning is safe:
//   - A state whose cost or bound reaches the incumbent leads to nothing better.
//   - Of two states with the same flags, one that is no later and no dearer can take
//     every occurrence that the other can.
//   - A pass that drops states for room proves only the least bound that it dropped.
package masterseq

import (
	"cmp"
	"math"
	"slices"

	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/solvers/internal/core"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/jobset"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/proof"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/shop"
	"github.com/schedbench/schedbench/solvers/internal/sequencing/windows"
)

// Method proves the optimum, given time and memory.
var Method = proof.Method{
	Scope: shop.Scope{
		Objectives: []problems.Kind{problems.KindTardyJobs},
		Features:   shop.Releases | shop.ZeroTimes,
	},
	Suits: func(s *shop.Shop) bool { return len(s.Jobs) <= mostJobs },
	Run:   searchOccurrences,
}

// mostJobs is a limit because the sequence may have n²/2 occurrences.
const mostJobs = 2000

// occurrence is a place that a job may take among the on-time ones.
type occurrence struct {
	job int
	windows.Window
	// own marks the job's place by its own due date, which is its last.
	own bool
	// flag marks, in a state, that the job has taken an earlier place. It is empty
	// if there is no such place, or no flag was free.
	flag jobset.Set
}

// masterSequence lists the occurrences of tardy-jobs without setups, after
// Dauzère-Pérès and Sevaux (2003). Some best schedule runs its on-time jobs by due
// date, but that a job may go just before one that is due sooner and not yet released.
// It gives up if there are more than most.
func masterSequence(s *shop.Shop, most int) (sequence []occurrence, fits bool) {
	hopeless := func(j int) bool { return s.Jobs[j].Release+s.Jobs[j].Time > s.Jobs[j].Due }
	byDue := s.Sorted(func(a, b *shop.Job) int {
		return cmp.Or(cmp.Compare(a.Due, b.Due), cmp.Compare(a.Release, b.Release))
	})
	byDue = slices.DeleteFunc(byDue, hopeless)
	byRelease := slices.Clone(byDue)
	slices.SortStableFunc(byRelease, func(i, j int) int { return cmp.Compare(s.Jobs[i].Release, s.Jobs[j].Release) })
	flags := make([]jobset.Set, len(s.Jobs))
	free := jobset.FirstOf(jobset.Size)
	for _, i := range byDue {
		urgent := s.Jobs[i]
		due := min(urgent.Due, s.Horizon)
		for _, j := range byRelease {
			job := &s.Jobs[j]
			if job.Release >= urgent.Release {
				break
			}
			if job.Due > urgent.Due && job.Release+job.Time <= due-urgent.Time {
				if flags[j] == (jobset.Set{}) {
					flags[j] = free.Lowest()
					free = free.Without(flags[j])
				}
				// It starts before the urgent job is released, and leaves that one its time.
				latestEnd := min(urgent.Release-1+job.Time, due-urgent.Time)
				window := windows.Window{Release: job.Release, Time: job.Time, Due: latestEnd}
				sequence = append(sequence, occurrence{job: j, Window: window, flag: flags[j]})
			}
		}
		window := windows.Window{Release: urgent.Release, Time: urgent.Time, Due: due}
		sequence = append(sequence, occurrence{job: i, Window: window, own: true, flag: flags[i]})
		free = free.Union(flags[i])
		if len(sequence) > most {
			return nil, false
		}
	}
	return sequence, true
}

// rewards relaxes "each job at most once" in a master sequence. A job earns its
// multiplier, at most its weight, at each occurrence that it takes. Time is rounded
// down to cells.
type rewards struct {
	*proof.Proof
	multipliers proof.Multipliers
	scale       proof.Scale
	sequence    []occurrence
	// lost is the weight of the jobs that cannot be on time.
	lost  int64
	width int64
	// earned is the most that the occurrences from some one on can earn, by the cell
	// in which the machine is free. overwritten holds what each replaced in it, from
	// the cell in firsts on, so that pass can step forward again.
	earned, overwritten []int64
	firsts              []int
}

func newRewards(s *proof.Proof, sequence []occurrence) *rewards {
	r := &rewards{Proof: s, sequence: sequence, firsts: make([]int, len(sequence))}
	for _, job := range s.Shop.Jobs {
		r.lost += job.Weight
	}
	r.scale = proof.ScaleFor(r.lost, 46)
	r.multipliers.Ceiling = make([]int64, len(s.Shop.Jobs))
	for _, o := range sequence {
		if o.own {
			weight := s.Shop.Jobs[o.job].Weight
			r.multipliers.Ceiling[o.job] = r.scale.Up(weight)
			r.lost -= weight
		}
	}
	r.multipliers.Values = slices.Clone(r.multipliers.Ceiling)
	return r
}

// cells returns an occurrence's window in cells.
func (r *rewards) cells(o *occurrence) (release, time, lastStart int) {
	return int(o.Release / r.width), int(o.Time / r.width), int((o.Due - o.Time) / r.width)
}

// refine takes about so many cells, or as many as a pass has time and room for, and
// improves the multipliers unless that changes nothing.
func (r *rewards) refine(cells int64) error {
	var spans float64
	for _, o := range r.sequence {
		spans += float64(o.Due - o.Time)
	}
	most := max(min(r.Meter.Room()/32, 32<<20)-int64(len(r.sequence)), 1)
	horizon := r.sequence[len(r.sequence)-1].Due
	width := max(horizon/min(cells, most), int64(min(spans/float64(most), float64(horizon)))) + 1
	if width == r.width {
		return nil
	}
	r.width = width
	r.earned = make([]int64, horizon/width+1)
	return r.multipliers.Climb(200, func() int64 { return r.scale.Up(r.Upper) }, r.bound)
}

// fill computes earned for the whole sequence, and returns the scaled bound.
func (r *rewards) fill() (int64, error) {
	clear(r.earned)
	r.overwritten = r.overwritten[:0]
	for k := range slices.Backward(r.sequence) {
		release, time, last := r.cells(&r.sequence[k])
		reward := r.multipliers.Values[r.sequence[k].job]
		r.firsts[k] = last + 1
		if reward == 0 {
			continue
		}
		first := release
		waiting := reward + r.earned[release+time]
		for first > 0 && r.earned[first-1] < waiting {
			first--
		}
		r.firsts[k] = first
		r.overwritten = append(r.overwritten, r.earned[first:last+1]...)
		for cell := first; cell < release; cell++ {
			r.earned[cell] = waiting
		}
		starts := r.earned[release : last+1]
		for cell, after := range r.earned[release+time:][:len(starts)] {
			starts[cell] = max(starts[cell], reward+after)
		}
		if err := r.Spend(4 * (32 + last - first)); err != nil {
			return math.MinInt64, err
		}
	}
	value := r.scale.Up(r.lost) - r.earned[0]
	for _, reward := range r.multipliers.Values {
		value += reward
	}
	return value, nil
}

// pass steps earned beyond occurrence k, after all before it.
func (r *rewards) pass(k int) {
	_, _, last := r.cells(&r.sequence[k])
	rest := len(r.overwritten) - (last + 1 - r.firsts[k])
	copy(r.earned[r.firsts[k]:], r.overwritten[rest:])
	r.overwritten = r.overwritten[:rest]
}

// bound also follows the best path, to count how often it takes each job.
func (r *rewards) bound(subgradient []float64) (int64, error) {
	value, err := r.fill()
	if err != nil {
		return 0, err
	}
	r.Raise(r.scale.Down(value))
	for j := range subgradient {
		subgradient[j] = 1
	}
	cell := 0
	for k := range r.sequence {
		with := r.earned[cell]
		r.pass(k)
		if r.earned[cell] != with {
			release, time, _ := r.cells(&r.sequence[k])
			cell = max(cell, release) + time
			subgradient[r.sequence[k].job]--
		}
	}
	return value, nil
}

// searchOccurrences solves tardy-jobs without setups by ever wider passes over the
// master sequence.
func searchOccurrences(s *proof.Proof) error {
	n := int64(len(s.Shop.Jobs))
	sequence, fits := masterSequence(s.Shop, int(min(s.Meter.Room()/256, 50_000)))
	if !fits {
		return core.ErrMemory
	}
	if len(sequence) == 0 {
		s.Raise(s.Upper) // Every job is late in every order.
		return nil
	}
	r := newRewards(s, sequence)
	widest := s.Meter.Room() / 4 / (8 * choiceBytes)
	cells := 16 * n
	for width := int64(64); width <= widest; width *= 8 {
		if err := r.refine(cells); err != nil || s.Proven() {
			return err
		}
		if err := r.choose(int(width)); err != nil || s.Proven() {
			return err
		}
		cells *= 4
	}
	return core.ErrMemory
}
