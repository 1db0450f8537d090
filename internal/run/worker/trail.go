package worker

import (
	"math"
	"slices"
	"sync"
	"time"

	"github.com/schedbench/schedbench/problems"
)

// MaxPoints is the most points of progress that a run keeps.
const MaxPoints = 256

// NoObjective stands in a Point that has only a bound.
const NoObjective = -1

// Point is the best that a solver had at a time.
type Point struct {
	Seconds               float64
	Objective, LowerBound int64
	// Work is 0 unless the solver has counted it.
	Work float64
}

// trail collects improvements. It is safe for concurrent use.
type trail struct {
	mu     sync.Mutex
	points []Point
	// work is the most that worked has heard of.
	work float64
}

// worked sets the least work of the points to come.
func (t *trail) worked(work float64) {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.work = max(t.work, work)
}

// add notes a point unless it improves on nothing.
func (t *trail) add(at time.Duration, work float64, objective, bound int64) {
	t.mu.Lock()
	defer t.mu.Unlock()
	last := Point{Objective: NoObjective}
	if n := len(t.points); n > 0 {
		last = t.points[n-1]
	}
	if objective < 0 || objective > problems.MaxValue || last.Objective != NoObjective && objective > last.Objective {
		objective = last.Objective
	}
	bound = max(bound, last.LowerBound)
	if objective == last.Objective && bound == last.LowerBound {
		return
	}
	seconds := float64(at.Round(time.Microsecond).Microseconds()) / 1e6
	t.points = append(t.points, Point{Seconds: max(seconds, last.Seconds), Objective: objective, LowerBound: bound, Work: max(work, t.work, last.Work)})
	if len(t.points) == 16*MaxPoints {
		t.points = thin(t.points)
	}
}

// until returns the points up to a time.
func (t *trail) until(at time.Duration) []Point {
	t.mu.Lock()
	defer t.mu.Unlock()
	return slices.DeleteFunc(slices.Clone(t.points), func(p Point) bool { return p.Seconds > at.Seconds() })
}

// finish returns the points, held to the checked outcome and ending in it.
func (t *trail) finish(out Outcome) []Point {
	if len(t.points) == 0 || !out.Status.HasSchedule() && out.Status != problems.StatusTimeout && out.Status != problems.StatusMemout {
		return nil
	}
	if !out.Status.HasSchedule() {
		out.Objective = NoObjective
	}
	var held trail
	end := time.Duration(out.Seconds * float64(time.Second)).Truncate(time.Microsecond)
	for _, p := range t.points {
		if p.Objective < out.Objective || out.Objective == NoObjective {
			p.Objective = NoObjective
		}
		held.add(min(time.Duration(p.Seconds*float64(time.Second)), end), p.Work, p.Objective, min(p.LowerBound, out.LowerBound))
	}
	held.add(end, out.Work, out.Objective, out.LowerBound)
	return thin(held.points)
}

// thin keeps the first point, the first schedule, and the last point of each of equal
// steps on a logarithmic axis. So nothing shows earlier than it came. The axis is work
// if that is counted, so that the same points stay on every machine, and else time.
func thin(points []Point) []Point {
	if len(points) <= MaxPoints {
		return points
	}
	last := points[len(points)-1]
	position := func(p Point) float64 {
		const least = 1e-6
		if last.Work > 0 {
			return logarithm(max(p.Work, least))
		}
		return logarithm(max(p.Seconds, least))
	}
	const steps = MaxPoints - 3
	from := position(points[0])
	width := max(position(last)-from, 1) / steps
	step := func(p Point) int { return int((position(p) - from) / width) }
	kept := make([]Point, 0, MaxPoints)
	for i, p := range points {
		if i == 0 || i == len(points)-1 || points[i-1].Objective == NoObjective && p.Objective != NoObjective || step(p) != step(points[i+1]) {
			kept = append(kept, p)
		}
	}
	return kept
}

// logarithm rises as log x does, but for a scale, and is straight between powers of
// two. Unlike math.Log it is the same on every processor.
func logarithm(x float64) float64 { return float64(math.Float64bits(x)) }
