// Package compare finds the regressions between two run directories.
package compare

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/schedbench/schedbench/internal/message"
)

// Options says what counts as a regression. Shares are fractions: 0.1 is 10%.
type Options struct {
	// Threshold is the least slowdown that counts.
	Threshold float64
	// Tolerance is the share by which a cut-off run's objective may be worse.
	Tolerance float64
	// Drift is how much slower or faster the machine may have been for one side
	// as a whole. It is 0 for interleaved runs.
	Drift       float64
	QualityOnly bool
	// RequireAll makes a case that only the old side has a regression.
	RequireAll bool
}

// Defaults are the options of the compare command.
var Defaults = Options{Threshold: 0.1, Tolerance: 0.05, Drift: 0.5}

// Comparison is what differs between two directories.
type Comparison struct {
	Old, New *Side
	Options  Options
	// Pairs counts the cases that both sides have; OnlyOld and OnlyNew are the rest.
	Pairs            int
	OnlyOld, OnlyNew []Key
	Changes          []Change
	// Timings has a row for each solver, followed by those of its groups whose
	// verdict is another change than the solver's.
	Timings []Timing
	Drift   Drift
	// Works is to work as Timings is to time, but has only the solvers whose work changed.
	// It counts for the verdict only ByWork, and Timings is then empty.
	Works         []WorkChange
	WorkPairs     WorkTally
	steadySolvers int
	// untimed counts the pairs left out of the timings, unlikeLimits those whose
	// limits differ, and unlikeSeeds those with no seed in common.
	untimed, unlikeLimits, unlikeWorkLimits, unlikeSeeds int
	// anyCutOff says that the machine had a say in an answer.
	anyCutOff bool
}

// ErrNoPairs says that two directories cannot be compared.
var ErrNoPairs = errors.New("no instance was run by the same solver, with the same ε, parameters and threads, in both")

// Compare pairs the cases of two directories and judges each pair.
func Compare(was, now *Side, opts Options) (*Comparison, error) {
	c := &Comparison{Old: was, New: now, Options: opts}
	c.OnlyOld = slices.DeleteFunc(was.Keys(), func(key Key) bool { return now.Cases[key] != nil })
	timed := map[Solver][]pair{}
	worked := map[Solver][]workPair{}
	for _, key := range now.Keys() {
		p, unlikeSeeds := pair{was.Cases[key], now.Cases[key]}.onSharedSeeds()
		c.judgeCase(key, p, unlikeSeeds)
		if p[0] == nil {
			continue
		}
		if work, ok := c.pairWork(p, unlikeSeeds); ok {
			worked[key.Solver] = append(worked[key.Solver], work)
		}
		switch {
		case opts.QualityOnly || c.ByWork():
		case p[0].Timed() && p[1].Timed():
			timed[key.Solver] = append(timed[key.Solver], p)
		default:
			c.untimed++
		}
	}
	if c.Pairs == 0 {
		return nil, fmt.Errorf("%s and %s have nothing to compare: %w", was.Path, now.Path, ErrNoPairs)
	}
	c.compareTimes(timed)
	c.compareWork(worked)
	return c, nil
}

func (c *Comparison) judgeCase(key Key, p pair, unlikeSeeds bool) {
	now := p[1].answer()
	change := Change{Solver: key.Solver, Instance: p[1].Instance, Old: "not run"}
	if p[0] == nil {
		c.OnlyNew = append(c.OnlyNew, key)
		if now.status.Failed() {
			change.Verdict, change.What = Worse, "new failure"
		}
	} else {
		was := p[0].answer()
		if was.byChance, now.byChance = unlikeSeeds, unlikeSeeds; unlikeSeeds {
			c.unlikeSeeds++
		}
		c.Pairs++
		if was.timeLimit != now.timeLimit || was.memoryLimit != now.memoryLimit {
			c.unlikeLimits++
		}
		if was.workLimit != now.workLimit {
			c.unlikeWorkLimits++
		}
		c.anyCutOff = c.anyCutOff || was.byMachine || now.byMachine
		change.Old = was.String()
		change.Verdict, change.What = judge(was, now, c.Options.Tolerance, c.ByWork())
	}
	if change.Verdict == Same {
		return
	}
	change.New = now.String()
	if line, _, _ := strings.Cut(now.message, "\n"); line != "" {
		change.New += ": " + message.Clip(line)
	}
	c.Changes = append(c.Changes, change)
}

// compareTimes tests each solver on all its instances and on each group, since
// a slowdown may show at one size only.
func (c *Comparison) compareTimes(timed map[Solver][]pair) {
	peers := map[Solver]bool{}
	for solver := range timed {
		peers[solver.peer()] = true
	}
	paced := len(peers) >= leastPeers
	var all []Timing
	for _, solver := range slices.SortedFunc(maps.Keys(timed), Solver.Compare) {
		all = append(all, newTiming(solver, "", timed[solver], paced))
		groups := map[string][]pair{}
		for _, p := range timed[solver] {
			groups[p[1].Group] = append(groups[p[1].Group], p)
		}
		for _, group := range slices.Sorted(maps.Keys(groups)) {
			if len(groups) > 1 && group != "" {
				all = append(all, newTiming(solver, group, groups[group], paced))
			}
		}
	}
	if c.Drift = (Drift{false, 1, 1, 1}); paced {
		c.Drift = c.findDrift(all)
	}
	c.judgeTimings(all)
	var whole Verdict
	for _, t := range all {
		if t.Group == "" {
			whole = t.Verdict
		}
		if t.Group == "" || t.Verdict != Same && t.Verdict != whole {
			c.Timings = append(c.Timings, t)
		}
	}
}

func (c *Comparison) changes(verdict Verdict) []Change {
	return slices.DeleteFunc(slices.Clone(c.Changes), func(change Change) bool { return change.Verdict != verdict })
}

// Slower lists the solvers that slowed down, or ByWork do more work, on all instances or on a group.
func (c *Comparison) Slower() []Solver {
	var slower []Solver
	for _, t := range c.Timings {
		if t.Verdict == Worse {
			slower = append(slower, t.Solver)
		}
	}
	for _, w := range c.Works {
		if w.Verdict == Worse && c.ByWork() {
			slower = append(slower, w.Solver)
		}
	}
	return slices.Compact(slower)
}

// Err sums up the regressions, and is nil if there is none.
func (c *Comparison) Err() error {
	var found []string
	if worse := len(c.changes(Worse)); worse > 0 {
		found = append(found, message.Count(worse, "worse answer"))
	}
	switch slower := len(c.Slower()); {
	case slower > 0 && c.ByWork():
		found = append(found, "more work in "+message.Count(slower, "solver"))
	case slower > 0:
		found = append(found, message.Count(slower, "slower solver"))
	}
	if c.Options.RequireAll && len(c.OnlyOld) > 0 {
		found = append(found, message.Count(len(c.OnlyOld), "missing case"))
	}
	if len(found) == 0 {
		return nil
	}
	return errors.New("regression: " + strings.Join(found, ", "))
}

// Warnings lists what weakens the comparison, apart from each side's own warnings.
func (c *Comparison) Warnings() []string {
	var warnings []string
	warn := func(format string, args ...any) { warnings = append(warnings, fmt.Sprintf(format, args...)) }
	if c.unlikeLimits > 0 {
		warn("the time or memory limits differ in %s", message.Count(c.unlikeLimits, "pair"))
	}
	if c.unlikeWorkLimits > 0 {
		warn("the work limits differ in %s", message.Count(c.unlikeWorkLimits, "pair"))
	}
	if c.unlikeSeeds > 0 {
		warn("no seed is on both sides in %s, whose objectives may so differ by the tolerance", message.Count(c.unlikeSeeds, "pair"))
	}
	if c.WorkPairs.OtherUnits > 0 {
		warn("the units of work differ, so the work of %s is not compared", message.Count(c.WorkPairs.OtherUnits, "pair"))
	}
	if (c.Options.QualityOnly || c.ByWork()) && !c.anyCutOff {
		return warnings
	}
	was, now := c.Old.Manifest, c.New.Manifest
	if a, b := c.Old.machine(), c.New.machine(); a != b {
		warn("unlike machines, so timings and cut-off runs say little: %s against %s", a, b)
	} else if was.Machine.Host != now.Machine.Host {
		warn("the hosts differ, so the machines may be unlike: %q against %q", was.Machine.Host, now.Machine.Host)
	}
	if was.Workers != now.Workers {
		warn("the number of workers differs, which changes timings: %d against %d", was.Workers, now.Workers)
	}
	untested := len(slices.DeleteFunc(slices.Clone(c.Timings), func(t Timing) bool { return !math.IsNaN(t.P) }))
	if untested > 0 {
		warn("the time of %s was not tested: that takes --repeats %d or more in both runs", message.Count(untested, "solver"), leastRepeats)
	}
	if slices.ContainsFunc(c.Timings, c.unclear) {
		warn("some timings are too noisy to tell whether they are slower: add repeats, interleave the runs, or try --cpu-time")
	}
	if untested < len(c.Timings) && !c.Drift.Known && c.Options.Drift > 0 {
		warn("with fewer than %d solvers, a change in the machine's speed cannot be told from one in a solver", leastPeers)
	}
	if c.Drift.Excused > 1+c.Options.Threshold {
		advice := "add repeats"
		if c.Options.Drift > 0 {
			advice = "interleave the runs and give --drift 0"
		}
		warn("most solvers are slower, and %s is put down to the machine; to be sure, %s", Percent(c.Drift.Excused), advice)
	}
	return warnings
}

// unclear reports a large slowdown that is not significant, or that may be the
// other solvers' gain.
func (c *Comparison) unclear(t Timing) bool {
	return t.Verdict == Same && !math.IsNaN(t.P) && t.Net > c.threshold()
}

// Percent writes a ratio as a change, such as +25%.
func Percent(ratio float64) string {
	if math.Abs(ratio-1) <= 0.005 {
		return "0%"
	}
	return fmt.Sprintf("%+.0f%%", 100*(ratio-1))
}
