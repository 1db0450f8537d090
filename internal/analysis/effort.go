package analysis

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/results"
)

// A run's effort is its time in seconds, or its work if the selection asks for that.
// A unit of work is about a second, so the one stands in where the other is missing.
// All that this package calls a time is an effort, but for the fields named Seconds.

// effortOf is what a run took. One that was killed has lost its count of work.
func effortOf(r *results.Record, byWork bool) float64 {
	if byWork && r.Work > 0 {
		return r.Work
	}
	return r.Seconds
}

// allowance is the run's limit of effort, or 0.
func (s *Setting) allowance(byWork bool) float64 {
	if byWork {
		return s.WorkLimit
	}
	return s.TimeLimit
}

// charged is the run's time or work. One that ends with no answer pays the whole
// limit, or crashing early would pass for speed.
func (r *Run) charged(byWork bool) float64 {
	spent, otherLimit := r.Seconds, problems.LimitWork
	if byWork {
		spent, otherLimit = r.Effort, problems.LimitTime
	}
	switch {
	case r.Status == problems.StatusSkipped:
		return math.NaN()
	case r.Finished(), r.Status.HasSchedule(), r.CutBy() == otherLimit:
		return spent
	}
	return max(spent, cmp.Or(r.Setting.allowance(byWork), r.Setting.allowance(!byWork)))
}

// limits numbers the values of a record's CutBy, so that a run holds it in a byte.
var limits = []problems.Limit{"", problems.LimitTime, problems.LimitWork, problems.LimitMemory}

// CutBy names the limit that ended the run, if the record does.
func (r *Run) CutBy() problems.Limit { return limits[r.cutBy] }

// checkWork refuses runs whose work cannot stand in for their time.
func (d *Dataset) checkWork() error {
	versions := map[int]bool{}
	ran, counted := map[*Solver]bool{}, map[*Solver]bool{}
	var lacking []*Solver
	for _, r := range d.Runs {
		if r.Status == problems.StatusSkipped {
			continue
		}
		ran[r.Solver] = true
		if r.Work > 0 || r.Setting.WorkUnits > 0 {
			counted[r.Solver] = true
		}
		if r.Work == 0 && r.Finished() {
			lacking = appendNew(lacking, r.Solver)
		}
		if r.Setting.WorkUnits > 0 {
			versions[r.Setting.WorkUnits] = true
		}
	}
	for s := range ran {
		if !counted[s] {
			lacking = appendNew(lacking, s)
		}
	}
	switch {
	case len(counted) == 0:
		return fmt.Errorf("--work: no run in %s has counted work", d.Dirs[0].Path)
	case len(lacking) > 0:
		name := slices.MinFunc(lacking, compareSolvers).Name
		return fmt.Errorf("--work: %s has runs without counted work; leave it out with --filter 'solver!=%s'", name, name)
	case len(versions) > 1:
		return fmt.Errorf("--work: the runs count in different units of work, of the versions %v", slices.Sorted(maps.Keys(versions)))
	}
	return nil
}
