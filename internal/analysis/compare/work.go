package compare

import (
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/schedbench/schedbench/problems"
)

// WorkThreshold is the default threshold for work, which has no noise to allow for.
const WorkThreshold = 0.01

// WorkChange is the change in a solver's counted work.
type WorkChange struct {
	Solver Solver
	// Group is empty for all of the solver's instances.
	Group string
	// More and Less count those of the instances on which the work rose or fell.
	Instances, More, Less int
	// Old is the geometric mean of the old work, and Ratio the new one over it.
	Old, Ratio float64
	Verdict    Verdict
}

// WorkTally counts the pairs by what their work can tell.
type WorkTally struct {
	Compared int
	// Uncounted pairs have a run without work, or one that the machine cut off.
	Uncounted int
	// AtLimit pairs have work that shows only the work limit.
	AtLimit int
	// OtherUnits and OtherSeeds pairs did not count the same thing.
	OtherUnits, OtherSeeds int
}

// tally is the work of a case's runs.
type tally struct {
	sum         float64
	runs, units int
	// lacking marks a run whose work is unknown or is the machine's doing, or runs in unlike units.
	lacking bool
	// short marks a run that the solver's own limit of work or memory ended: it needed more.
	short bool
}

func (t *tally) add(a answer) {
	if t.runs == 0 {
		t.units = a.workUnits
	}
	t.runs++
	t.sum += a.work
	t.lacking = t.lacking || a.work <= 0 || a.byMachine || a.status.Failed() || a.workUnits != t.units
	t.short = t.short || a.cutOff
}

func (t tally) mean() float64 { return t.sum / float64(t.runs) }

// work covers the seeds that the case has been narrowed to.
func (c *Case) work() tally {
	if !c.seeded() {
		return c.worked
	}
	var t tally
	for _, d := range c.draws {
		t.add(d.answer)
	}
	return t
}

// Work returns the mean work of the repeats and the version of its units, if they all ended by themselves.
func (c *Case) Work() (work float64, units int, ok bool) {
	t := c.work()
	return t.mean(), t.units, !t.lacking && !t.short
}

// workPair is the old and the new work on one instance.
type workPair struct {
	group    string
	was, now float64
}

// pairWork says whether the work of a pair can be compared, and tallies why not.
//
// A run that its work limit ended needed more than it shows. That still proves a change
// if the other side finished with less, and the true change is then the larger.
func (c *Comparison) pairWork(p pair, unlikeSeeds bool) (workPair, bool) {
	was, now := p[0].work(), p[1].work()
	switch {
	case was.lacking || now.lacking:
		c.WorkPairs.Uncounted++
	case was.units != now.units:
		c.WorkPairs.OtherUnits++
	case unlikeSeeds:
		c.WorkPairs.OtherSeeds++
	case was.short && (now.short || was.mean() < now.mean()), now.short && now.mean() < was.mean():
		c.WorkPairs.AtLimit++
	default:
		c.WorkPairs.Compared++
		return workPair{p[1].Group, was.mean(), now.mean()}, true
	}
	return workPair{}, false
}

// compareWork lists the solvers whose work changed. It judges each on all its
// instances and on each group, since a rise may show at one size only.
func (c *Comparison) compareWork(pairs map[Solver][]workPair) {
	for _, solver := range slices.SortedFunc(maps.Keys(pairs), Solver.Compare) {
		whole := c.workChange(solver, "", pairs[solver])
		if whole.More+whole.Less == 0 {
			c.steadySolvers++
			continue
		}
		c.Works = append(c.Works, whole)
		groups := map[string][]workPair{}
		for _, p := range pairs[solver] {
			groups[p.group] = append(groups[p.group], p)
		}
		for _, group := range slices.Sorted(maps.Keys(groups)) {
			part := c.workChange(solver, group, groups[group])
			if group != "" && part.Verdict != Same && part.Verdict != whole.Verdict {
				c.Works = append(c.Works, part)
			}
		}
	}
}

func (c *Comparison) workChange(solver Solver, group string, pairs []workPair) WorkChange {
	// The mean of more repeats of the same work may differ in its last digits.
	const rounding = 1e-12
	change := WorkChange{Solver: solver, Group: group, Instances: len(pairs)}
	var logOld, logRatio float64
	for _, p := range pairs {
		logOld += math.Log(p.was)
		switch step := math.Log(p.now / p.was); {
		case step > rounding:
			change.More++
			logRatio += step
		case step < -rounding:
			change.Less++
			logRatio += step
		}
	}
	change.Old = math.Exp(logOld / float64(len(pairs)))
	change.Ratio = math.Exp(logRatio / float64(len(pairs)))
	switch {
	case change.Ratio > 1+c.workThreshold():
		change.Verdict = Worse
	case 1/change.Ratio > 1+c.workThreshold():
		change.Verdict = Better
	}
	return change
}

// ByWork reports whether work decides the verdict in place of time.
func (c *Comparison) ByWork() bool { return c.New.Clock == Work }

func (c *Comparison) workThreshold() float64 {
	if c.ByWork() {
		return c.Options.Threshold
	}
	return WorkThreshold
}

// Label writes the change finely enough for work, such as +2.0%.
func (w WorkChange) Label() string { return fmt.Sprintf("%+.1f%%", 100*(w.Ratio-1)) }

// outOfOtherWork reports whether a's work limit ended it, in units that b did not count in.
func outOfOtherWork(a, b answer) bool {
	return a.cutBy == problems.LimitWork && a.workUnits != b.workUnits
}

// hadLessWork reports whether a's work limit ended it, and is below what b may have used.
func hadLessWork(a, b answer) bool {
	lowered := b.workLimit == 0 || a.workLimit < b.workLimit
	return a.cutBy == problems.LimitWork && lowered && (b.cutOff || a.workLimit < b.work)
}

// outpaced reports whether the clock ended a before it had done the work of b, as on a slower machine.
func outpaced(a, b answer) bool {
	return a.cutBy == problems.LimitTime && a.workUnits == b.workUnits && 0 < a.work && a.work < b.work
}
