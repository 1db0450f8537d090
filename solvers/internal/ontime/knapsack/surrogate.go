// Bounds from the number of early jobs.
//
// Bound. Every plan is in one of two halves, so the lesser of their bounds holds for all.
// A plan of a half meets its limits on time and on the count, and so also their weighted
// sum, the surrogate constraint. Every shift of the right sign therefore gives a bound.

package knapsack

import (
	"math"
	"slices"

	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/solvers/internal/core"
)

// half is the plans with at most as many early jobs as the break plan, or those
// with more. Either excludes the fractional plan behind Dantzig's bound, and with
// correlated weights that closes most of the gap.
//
// The surrogate relaxation adds the limit on the count to that on time: every
// job gets longer by a shift, and the room by the shift times the count. For a
// least count the shift is negative.
type half struct {
	// more is 1 for the second half.
	more int64
	// shift has given the bound lower.
	shift, lower int64
	// The size of the best shift is between low and high, and next is to be tried.
	low, high, next int64
}

// remainder is the problem without the jobs whose flip is hopeless.
type remainder struct {
	// flips starts with those of the count jobs that are early in the break plan.
	flips []flip
	count int64
	// room is the time for these jobs, and fixed the cost of the others.
	room, fixed int64
	// shifted is work space.
	shifted []Job
}

// boundCount improves the bounds of both halves, and spends some work on their
// relaxations, whose optimum is often a plan.
func (s *search) boundCount(outside int) error {
	jobs := outside + len(s.flipped)
	if err := s.meter.Fits(int64(jobs), 4*32); err != nil {
		return err
	}
	s.findRemainder(jobs)
	if s.halves == nil {
		s.halves = s.rest.split(s.start.job.Time)
	}
	perJob := s.work / int64(jobs)
	dantzig := s.start.bound(s.Room)
	for i := range s.halves {
		if err := s.findShift(&s.halves[i], 2+2*perJob); err != nil {
			return err
		}
	}
	for i := range s.halves {
		s.raise(min(s.halves[0].lower, s.halves[1].lower))
		h := &s.halves[i]
		// A relaxation that gains little on Dantzig's bound is no easier than the problem.
		gainsMuch := h.lower-dantzig > (s.wanted-dantzig)/4
		if perJob > 0 && h.lower <= s.wanted && gainsMuch {
			if err := s.solveHalf(h); err != nil {
				return err
			}
		}
	}
	s.raise(min(s.halves[0].lower, s.halves[1].lower))
	return nil
}

func (s *search) findRemainder(jobs int) {
	r := &s.rest
	r.flips = slices.Grow(r.flips[:0], jobs)
	r.room = s.Room - s.start.Time
	r.fixed = s.start.Cost
	for _, d := range []*side{&s.early, &s.late} {
		r.count = int64(len(r.flips))
		for _, f := range s.flipped {
			if f.late == d.late {
				r.flips = append(r.flips, f)
			}
		}
		for _, run := range d.runs {
			for _, job := range run {
				r.flips = append(r.flips, flip{job, d.late})
			}
		}
	}
	for _, f := range r.flips[:r.count] {
		r.room += f.Time
	}
	for _, f := range r.flips[r.count:] {
		r.fixed -= f.Weight
	}
}

// split makes the halves. If the jobs lie near a line, the shift that moves it
// through the origin suits one half, and the other is likely to be empty. Floating
// point only guesses here: every shift gives a valid bound.
func (r *remainder) split(breakTime int64) []half {
	var total, longest int64
	var weights, squares, products float64
	for _, f := range r.flips {
		total += f.Time
		longest = max(longest, f.Time)
		time, weight := float64(f.Time), float64(f.Weight)
		weights += weight
		squares += float64(time * time)
		products += float64(time * weight)
	}
	n := float64(len(r.flips))
	times := float64(total)
	slope := (products - times*weights/n) / (squares - times*times/n)
	// No sum of times overflows with a shift up to most.
	most := (problems.MaxValue - max(total, r.room)) / int64(len(r.flips)+1)
	fewer := half{high: most, next: core.MulSat(longest, 16)}
	more := half{more: 1, high: min(most, longest+1), next: breakTime}
	shift := math.Round((weights/slope - times) / n)
	if shift > 0 && shift < float64(most) {
		fewer.next = int64(shift)
	} else if shift < 0 && -shift < float64(most) {
		more.next = int64(-shift)
	}
	return []half{fewer, more}
}

// relax returns the jobs of a half's relaxation, numbered as the flips, and its
// room. That is negative if the half is empty. Times below 0 add to the room.
func (r *remainder) relax(h *half, shift int64) (jobs []Job, room int64) {
	r.shifted = slices.Grow(r.shifted[:0], len(r.flips))[:len(r.flips)]
	room = r.room + shift*(r.count+h.more)
	for i, f := range r.flips {
		room -= min(f.Time+shift, 0)
		r.shifted[i] = Job{ID: i, Time: max(f.Time+shift, 0), Weight: f.Weight}
	}
	return r.shifted, room
}

// findShift takes some steps towards the best Dantzig bound of a half's relaxation.
// A shift is too small while the fractional plan breaks the limit on the count.
func (s *search) findShift(h *half, steps int64) error {
	var early, late side
	for ; steps > 0 && h.low+1 < h.high && h.lower <= s.wanted; steps-- {
		size := min(max(h.next, h.low+1), h.high-1)
		shift := size * (1 - 2*h.more)
		jobs, room := s.rest.relax(h, shift)
		if room < 0 {
			h.lower = s.wanted + 1
			break
		}
		p := findBreak(jobs, room, &early, &late)
		bound := s.rest.fixed + p.bound(room)
		if bound > h.lower {
			h.shift = shift
			h.lower = bound
		}
		reachesCount := int64(p.count) >= s.rest.count+h.more
		if reachesCount == (shift > 0) {
			h.low = size
		} else {
			h.high = size
		}
		h.next = h.low + (h.high-h.low)/2
		if h.low > 0 {
			h.next = min(h.next, core.MulSat(h.low, 4))
		}
		if err := s.meter.Spend(jobSteps * len(jobs)); err != nil {
			return err
		}
	}
	return nil
}

// solveHalf searches a half's relaxation with a share of the states that the
// problem has had, and takes its best plan if that fits.
func (s *search) solveHalf(h *half) error {
	jobs, room := s.rest.relax(h, h.shift)
	if room < 0 || s.wanted < s.rest.fixed {
		h.lower = s.wanted + 1
		return nil
	}
	relaxed := newSearch(s.meter, s.counts, Problem{Jobs: jobs, Room: room, Limit: s.wanted - s.rest.fixed, Budget: s.work / 4})
	relaxed.relaxed = true
	err := relaxed.run(int64(len(jobs)) / 4)
	h.lower = max(h.lower, s.rest.fixed+relaxed.Lower)
	if relaxed.best.of == nil {
		return err
	}
	early := make([]bool, len(jobs))
	relaxed.best.write(early)
	found := plan{of: s}
	time := s.start.Time
	for i, f := range s.rest.flips {
		if early[i] == f.late {
			found.flips = append(found.flips, f)
			time += f.move().Time
		}
	}
	if time <= s.Room {
		s.improve(s.rest.fixed+relaxed.Cost, found)
	}
	return err
}
