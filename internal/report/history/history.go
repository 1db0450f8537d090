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
	solver        compare.Solver
	time, quality measure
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
	logTimes := h.samples(func(_ compare.Key, c *compare.Case) (float64, bool) {
		var seconds []float64
		for _, s := range c.Samples {
			seconds = append(seconds, s.Seconds)
		}
		return math.Log(stat.Median(seconds)), c.Timed()
	})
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
		t := &track{solver, commonMeans(logTimes[solver]), commonMeans(ratios[solver])}
		for i, logTime := range t.time.values {
			t.time.values[i] = math.Exp(logTime)
		}
		bySolver[solver], h.tracks = t, append(h.tracks, t)
	}
	return bySolver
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
