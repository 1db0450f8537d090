package knapsack

import (
	"math/bits"
	"slices"

	"github.com/schedbench/schedbench/solvers/internal/core"
	"github.com/schedbench/schedbench/solvers/internal/ontime/wide"
	"github.com/schedbench/schedbench/solvers/internal/states"
)

// exceeds is 1 if a·b + tie > c·d, and otherwise 0. It has no branch to mispredict.
func exceeds(a, b, c, d int64, tie uint64) uint64 {
	hi1, lo1 := bits.Mul64(uint64(a), uint64(b))
	hi2, lo2 := bits.Mul64(uint64(c), uint64(d))
	_, borrow := bits.Sub64(lo2, lo1, tie)
	_, borrow = bits.Sub64(hi2, hi1, borrow)
	return borrow
}

func denser(a, b Job) bool { return exceeds(a.Weight, b.Time, b.Weight, a.Time, 0) == 1 }

// partition puts a pivot in its place by falling weight per time, and returns
// that place and the time before it. Ties go to either side in turn.
func partition(jobs []Job) (at int, time int64) {
	last := len(jobs) - 1
	// The pivot is the median of three, and b comes to hold its index.
	a, b, c := last/4, last/2, last-last/4
	if denser(jobs[b], jobs[a]) {
		a, b = b, a
	}
	if denser(jobs[c], jobs[b]) {
		b = c
		if denser(jobs[c], jobs[a]) {
			b = a
		}
	}
	pivot := jobs[b]
	jobs[b] = jobs[last]
	for i, job := range jobs[:last] {
		ahead := exceeds(job.Weight, pivot.Time, pivot.Weight, job.Time, uint64(i&1))
		jobs[i], jobs[at] = jobs[at], job
		at += int(ahead)
		time += job.Time & -int64(ahead)
	}
	jobs[last] = jobs[at]
	jobs[at] = pivot
	return at, time
}

// breakPlan has the first count jobs early.
type breakPlan struct {
	states.State
	count int
	// open is the jobs whose decision is not obvious.
	open []Job
	// job is the break job. It has no weight if all open jobs fit.
	job Job
}

// findBreak orders the jobs only as far as the break plan needs, in linear
// expected time (Balas and Zemel). It leaves the unsorted runs to the two sides.
func findBreak(jobs []Job, room int64, early, late *side) breakPlan {
	// Jobs that take no time go to the front, and those that are of no use to the back.
	free, end := 0, len(jobs)
	for i := 0; i < end; i++ {
		if job := jobs[i]; job.Time == 0 {
			jobs[i], jobs[free] = jobs[free], job
			free++
		} else if job.Time > room || job.Weight == 0 {
			end--
			jobs[i], jobs[end] = jobs[end], job
			i--
		}
	}
	p := breakPlan{count: free, open: jobs[free:end], job: Job{Time: 1}}
	early.runs = slices.Grow(early.runs[:0], 16)
	late.runs = slices.Grow(late.runs[:0], 16)
	for rest := p.open; len(rest) > 0; {
		at, time := partition(rest)
		time += rest[at].Time
		if time <= room-p.Time {
			early.runs = append(early.runs, rest[:at+1])
			p.Time += time
			p.count += at + 1
			rest = rest[at+1:]
		} else {
			late.runs = append(late.runs, rest[at:])
			p.job = rest[at]
			rest = rest[:at]
		}
	}
	for _, job := range jobs[p.count:] {
		p.Cost += job.Weight
	}
	return p
}

// bound is Dantzig's: the break job may be early in part.
func (p breakPlan) bound(room int64) int64 {
	return p.Cost - core.MulDiv(room-p.Time, p.job.Weight, p.job.Time)
}

// side holds the early or the late jobs outside the core, as a stack of runs.
// The order within a run is open, and the top run is nearest to the break job.
type side struct {
	late bool
	runs [][]Job
}

func (d *side) spent() bool { return len(d.runs) == 0 }

// next brings the nearest job that may still be flipped to the top, and returns
// it. Without one it returns a job that no state gains by.
func (d *side) next(s *search) Job {
	for !d.spent() {
		top := len(d.runs) - 1
		run := s.sift(d.runs[top], d.late)
		d.runs = d.runs[:top]
		for len(run) > 1 {
			at, _ := partition(run)
			if d.late {
				at = max(at, 1)
				d.runs = append(d.runs, run[at:])
				run = run[:at]
			} else {
				at = min(at+1, len(run)-1)
				d.runs = append(d.runs, run[:at])
				run = run[at:]
			}
		}
		if len(run) == 1 {
			d.runs = append(d.runs, run)
			return run[0]
		}
	}
	if d.late {
		return Job{Time: 1}
	}
	return Job{Weight: 1}
}

// take removes the job that next returned.
func (d *side) take() flip {
	top := len(d.runs) - 1
	job := d.runs[top][0]
	d.runs = d.runs[:top]
	return flip{job, d.late}
}

// sift drops the side's hopeless jobs, and counts the others.
func (d *side) sift(s *search) (left int) {
	for i, run := range d.runs {
		d.runs[i] = s.sift(run, d.late)
		left += len(d.runs[i])
	}
	d.runs = slices.DeleteFunc(d.runs, func(run []Job) bool { return len(run) == 0 })
	return left
}

// sift returns the jobs of a run that are not hopeless. The others are never sorted.
func (s *search) sift(run []Job, late bool) []Job {
	// With the break job's weight per time as the multiplier, a flip may lose no more
	// than the break plan has to spare (Dembo and Hammer).
	breakJob := s.start.job
	spare := wide.Product(s.Room-s.start.Time, breakJob.Weight).Minus(wide.Product(s.start.Cost-s.wanted, breakJob.Time))
	var kept int
	for i, job := range run {
		loss := wide.Product(job.Weight, breakJob.Time).Minus(wide.Product(job.Time, breakJob.Weight))
		if late {
			loss = loss.Negated()
		}
		if !spare.Less(loss) {
			run[i], run[kept] = run[kept], job
			kept++
		}
	}
	return run[:kept]
}

func (s *search) hopeless(f flip) bool { return len(s.sift([]Job{f.Job}, f.late)) == 0 }
