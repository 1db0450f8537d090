// Package history follows time and quality over a series of run directories.
package history

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"path/filepath"
	"slices"

	"github.com/schedbench/schedbench/internal/analysis/compare"
	"github.com/schedbench/schedbench/internal/analysis/stat"
	"github.com/schedbench/schedbench/internal/message"
	"github.com/schedbench/schedbench/problems"
)

// History has a track for each solver, over builds from oldest to newest.
type History struct {
	Warnings []string
	builds   []*compare.Side
	names    []string
	tracks   []*track
}

// track is one solver, with a value for each build.
type track struct {
	solver compare.Solver
	// time is the work in a history by work.
	time, quality measure
	// work has the changes in work that a history by time lists, and does not ring.
	work map[int][]step
}

// measure is a mean over the same instances in each build, or NaN.
type measure struct {
	values    []float64
	instances int
	// steps has, by build, what compare finds against the build before.
	steps map[int][]step
}

type step struct {
	verdict compare.Verdict
	// label is for the plot and detail for the table.
	label, detail string
}

// New compares each build with the one before it.
func New(builds []*compare.Side, opts compare.Options) (*History, error) {
	h := &History{builds: builds, names: buildNames(builds)}
	bySolver := h.measure()
	compared := false
	for i := 1; i < len(builds); i++ {
		c, err := compare.Compare(builds[i-1], builds[i], opts)
		if err != nil {
			h.Warnings = append(h.Warnings, err.Error())
			continue
		}
		compared = true
		for _, warning := range c.Warnings() {
			h.Warnings = append(h.Warnings, fmt.Sprintf("%s to %s: %s", h.names[i-1], h.names[i], warning))
		}
		addTimeSteps(bySolver, i, c.Timings)
		addWorkSteps(bySolver, i, c)
		addQualitySteps(bySolver, i, c.Changes)
	}
	if len(builds) > 1 && !compared {
		return nil, errors.New("no directory has an instance and a solver in common with the one before it")
	}
	return h, nil
}

// buildNames goes by versions if they tell the builds apart, else by folders.
func buildNames(builds []*compare.Side) []string {
	var names []string
	for _, name := range []func(*compare.Side) string{
		func(s *compare.Side) string { return s.Manifest.Build.Version },
		func(s *compare.Side) string { return filepath.Base(s.Path) },
		func(s *compare.Side) string { return s.Path },
	} {
		names = nil
		for _, build := range builds {
			names = append(names, name(build))
		}
		if len(slices.Compact(slices.Sorted(slices.Values(names)))) == len(names) {
			break
		}
	}
	return names
}

// sample has a value for each instance hash.
type sample map[string]float64

func (h *History) measure() map[compare.Solver]*track {
	// Problems of the user's own may share their files.
	type instance struct {
		problem problems.Kind
		hash    string
	}
	best := map[instance]float64{}
	for _, build := range h.builds {
		for key, c := range build.Cases {
			_, value, ok := c.Objective()
			in := instance{key.Solver.Problem, key.InstanceHash}
			if least, known := best[in]; ok && (!known || value < least) {
				best[in] = value
			}
		}
	}
	logTimes := h.samples(logTime)
	if h.byWork() {
		logTimes = h.logWorks()
	}
	ratios := h.samples(func(key compare.Key, c *compare.Case) (float64, bool) {
		value, _, ok := c.Objective()
		if value == 0 {
			return 1, ok
		}
		least := best[instance{key.Solver.Problem, key.InstanceHash}]
		return value / least, ok && least > 0
	})
	bySolver := map[compare.Solver]*track{}
	for _, solver := range slices.SortedFunc(maps.Keys(ratios), compare.Solver.Compare) {
		t := &track{solver, commonMeans(logTimes[solver]), commonMeans(ratios[solver]), map[int][]step{}}
		for i, mean := range t.time.values {
			t.time.values[i] = math.Exp(mean)
		}
		bySolver[solver], h.tracks = t, append(h.tracks, t)
	}
	return bySolver
}

func (h *History) byWork() bool { return h.builds[0].Clock == compare.Work }

func logTime(_ compare.Key, c *compare.Case) (float64, bool) {
	var seconds []float64
	for _, s := range c.Samples {
		seconds = append(seconds, s.Seconds)
	}
	return math.Log(stat.Median(seconds)), c.Timed()
}

// logWorks keeps to each solver's latest units, or a change of units would look like one in the solver.
func (h *History) logWorks() map[compare.Solver][]sample {
	latest := map[compare.Solver]int{}
	for _, build := range h.builds {
		for _, key := range build.Keys() {
			if _, units, ok := build.Cases[key].Work(); ok {
				latest[key.Solver] = units
			}
		}
	}
	return h.samples(func(key compare.Key, c *compare.Case) (float64, bool) {
		work, units, ok := c.Work()
		return math.Log(work), ok && units == latest[key.Solver]
	})
}

// samples returns, for each solver, a sample for each build.
func (h *History) samples(value func(compare.Key, *compare.Case) (float64, bool)) map[compare.Solver][]sample {
	all := map[compare.Solver][]sample{}
	for i, build := range h.builds {
		for key, c := range build.Cases {
			if all[key.Solver] == nil {
				for range h.builds {
					all[key.Solver] = append(all[key.Solver], sample{})
				}
			}
			if v, ok := value(key, c); ok {
				all[key.Solver][i][key.InstanceHash] = v
			}
		}
	}
	return all
}

// commonMeans averages each sample over the instances that all have. Going back
// from the newest, it passes over a sample that would leave none.
func commonMeans(samples []sample) measure {
	var common []string
	for _, s := range slices.Backward(samples) {
		shared := slices.Sorted(maps.Keys(s))
		if len(common) > 0 {
			shared = slices.DeleteFunc(slices.Clone(common), func(hash string) bool { _, ok := s[hash]; return !ok })
		}
		if len(shared) > 0 {
			common = shared
		}
	}
	m := measure{instances: len(common), steps: map[int][]step{}}
	for _, s := range samples {
		var sum float64
		for _, hash := range common {
			v, ok := s[hash]
			if !ok {
				v = math.NaN()
			}
			sum += v
		}
		m.values = append(m.values, sum/float64(len(common)))
	}
	return m
}

func addTimeSteps(tracks map[compare.Solver]*track, build int, timings []compare.Timing) {
	for _, t := range timings {
		if t.Verdict == compare.Same {
			continue
		}
		s := step{t.Verdict, compare.Percent(t.Ratio), "faster"}
		if t.Verdict == compare.Worse {
			s.detail = "slower"
		}
		s.detail += ": " + s.label
		if t.Group != "" {
			s.label, s.detail = s.label+" in part", s.detail+" on "+t.Group
		}
		steps := tracks[t.Solver].time.steps
		steps[build] = append(steps[build], s)
	}
}

func addWorkSteps(tracks map[compare.Solver]*track, build int, c *compare.Comparison) {
	for _, w := range c.Works {
		if w.Verdict == compare.Same {
			continue
		}
		s := step{w.Verdict, w.Label(), "less work: " + w.Label()}
		if w.Verdict == compare.Worse {
			s.detail = "more work: " + w.Label()
		}
		if w.Group != "" {
			s.label += " in part"
			s.detail += " on " + w.Group
		}
		steps := tracks[w.Solver].work
		if c.ByWork() {
			steps = tracks[w.Solver].time.steps
		}
		steps[build] = append(steps[build], s)
	}
}

func addQualitySteps(tracks map[compare.Solver]*track, build int, changes []compare.Change) {
	type kind struct {
		solver compare.Solver
		what   string
	}
	var firsts []compare.Change
	counts := map[kind]int{}
	for _, c := range changes {
		if counts[kind{c.Solver, c.What}]++; counts[kind{c.Solver, c.What}] == 1 && c.Verdict != compare.Tolerated {
			firsts = append(firsts, c)
		}
	}
	for _, c := range firsts {
		detail := c.What + " on " + c.Instance
		if more := counts[kind{c.Solver, c.What}] - 1; more > 0 {
			detail += " and " + message.Count(more, "other")
		}
		steps := tracks[c.Solver].quality.steps
		steps[build] = append(steps[build], step{c.Verdict, c.What, detail})
	}
}
