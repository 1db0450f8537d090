package config

import (
	"cmp"
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/schedbench/schedbench/internal/jsonschema"
	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/solvers"
)

// defaultTime applies to a run that has no other limit on time or work.
const defaultTime = 10 * time.Second

// lifted stands for a limit that is given as "none", until the limits are settled.
const lifted = -1

var defaultLimits = Limits{Memory: 2 << 30, MinTime: 200 * time.Microsecond}

var (
	// A unit makes text of a number.
	withUnit      = jsonschema.Of(jsonschema.String)
	positiveShape = jsonschema.Schema{Type: []jsonschema.Type{jsonschema.Number}, Above: new(int64)}
	workShape     = jsonschema.Schema{AnyOf: []jsonschema.Schema{positiveShape, jsonschema.Choice("none")}}
)

// reader changes the limits that a mapping names and keeps the others.
func (l *Limits) reader() reader {
	return mapping(
		field{"time", scalar(&l.Time, parser[time.Duration]{withUnit, OrNone(ParseTime)}), "wall time, such as 500ms, 10s or 1h30m, or none"},
		field{"work", scalar(&l.Work, parser[float64]{workShape, OrNone(ParseWork)}), "counted work, where 1 is about a second, or none"},
		field{"memory", scalar(&l.Memory, parser[int64]{withUnit, ParseBytes}), "a size such as 512MiB or 2GiB"},
		field{"min_time", scalar(&l.MinTime, parser[time.Duration]{textShape, parseDuration}), "a quicker solve is repeated for this long; 0s solves once"},
	)
}

// OrNone lets a parser of limits take "none", which lifts a limit that is set further out.
func OrNone[T time.Duration | float64](parse func(string) (T, error)) func(string) (T, error) {
	return func(s string) (T, error) {
		if s == "none" {
			return lifted, nil
		}
		return parse(s)
	}
}

// settleLimits applies the overrides and the default, and refuses a run that nothing
// would end. A solver that counts no work keeps no limit on it.
func (l *loader) settleLimits(s *Solver, problem problems.Kind) error {
	limits := &s.Limits
	limits.Memory = cmp.Or(l.over.Memory, limits.Memory)
	limits.Work = max(cmp.Or(l.over.Work, limits.Work), 0)
	limits.Time = cmp.Or(l.over.Time, limits.Time)
	if limits.Time == 0 && limits.Work == 0 {
		limits.Time = defaultTime
	}
	limits.Time = max(limits.Time, 0)

	const giveTime = "give it limits: {time: 10s}, or all solvers --time-limit"
	counts := s.countsWork(problem)
	switch {
	case limits.Time == 0 && limits.Work == 0:
		return fmt.Errorf("solver %q has no limit on time or on work", s.Name)
	case limits.Time == 0 && !counts && s.Command != nil:
		return fmt.Errorf("solver %q is told no {work_limit}, so it needs a time limit; %s", s.Name, giveTime)
	case limits.Time == 0 && !counts:
		return fmt.Errorf("solver %q counts no work, so it needs a time limit; %s", s.Name, giveTime)
	case limits.Time == 0 && s.Uses(PlaceTimeLimit):
		return fmt.Errorf("solver %q has {time_limit} in its command, so it needs a time limit; %s", s.Name, giveTime)
	case limits.Work == 0 && counts && s.Command != nil:
		return fmt.Errorf("solver %q has {work_limit} in its command, but no work limit; give it limits: {work: 10}, or --work-limit", s.Name)
	case limits.Work > 0 && !counts:
		limits.Work = 0
		l.notes.add("solver "+s.Name, "only the time limit holds it, since it takes no limit on work")
	}
	return nil
}

// countsWork reports whether a work limit stops the solver.
func (s *Solver) countsWork(problem problems.Kind) bool {
	if s.Command != nil {
		_, isParam := s.Params[PlaceWorkLimit]
		return s.Uses(PlaceWorkLimit) && !isParam
	}
	builtIn, _ := solvers.Find(problem, s.Name)
	return builtIn.CountsWork
}

// ParseWork reads a work limit such as 2 or 0.5.
func ParseWork(s string) (float64, error) {
	const least = 1e-6
	work, err := strconv.ParseFloat(s, 64)
	if err != nil || !(least <= work && work <= maxTime.Seconds()) {
		return 0, fmt.Errorf("%q is not an amount of work, a number without a unit from 0.000001 to %.0f; 1 is about a second of one core", s, maxTime.Seconds())
	}
	return work, nil
}

// Longest is the time limit, or without one a time that no run reaches.
func (l Limits) Longest() time.Duration { return cmp.Or(l.Time, maxTime) }

// maxTime keeps sums of limits far from overflowing a time.Duration.
const maxTime = 365 * 24 * time.Hour

func parseDuration(s string) (time.Duration, error) {
	d, err := time.ParseDuration(strings.ReplaceAll(s, " ", ""))
	if err != nil || d < 0 || d > maxTime {
		return 0, fmt.Errorf("%q is not a time with a unit, such as 500ms, 10s or 1h30m, of at most a year", s)
	}
	return d, nil
}

// ParseTime reads a time limit such as 10s.
func ParseTime(s string) (time.Duration, error) {
	d, err := parseDuration(s)
	if err == nil && d == 0 {
		err = fmt.Errorf("%q leaves no time; a limit must be positive", s)
	}
	return d, err
}

var (
	sizePattern = regexp.MustCompile(`^(\d+(?:\.\d+)?) *([a-z]+)$`)
	// The bare letters are binary, as in Slurm.
	sizeUnits = map[string]float64{
		"b": 1, "kb": 1e3, "mb": 1e6, "gb": 1e9, "tb": 1e12,
		"kib": 1 << 10, "mib": 1 << 20, "gib": 1 << 30, "tib": 1 << 40,
		"k": 1 << 10, "m": 1 << 20, "g": 1 << 30, "t": 1 << 40,
	}
)

// ParseBytes reads a memory limit such as 2GiB or 500MB.
func ParseBytes(s string) (int64, error) {
	if m := sizePattern.FindStringSubmatch(strings.ToLower(s)); m != nil {
		number, err := strconv.ParseFloat(m[1], 64)
		if size := number * sizeUnits[m[2]]; err == nil && 1<<20 <= size && size <= 1<<50 {
			return int64(size), nil
		}
	}
	return 0, fmt.Errorf("%q is not a size with a unit, such as 512MiB or 2GiB, from 1MiB to 1024TiB", s)
}
