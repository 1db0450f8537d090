package windows

import (
	"cmp"
	"math"
	"math/bits"
	"slices"
)

// EdgeFinder narrows windows by finding the jobs that must run after, or before, a
// whole set of others (Carlier and Pinson, 1994). It uses the tree of Vilím (2004).
type EdgeFinder struct {
	tree             []load
	byRelease, byDue []int
	leaf             []int
}

// load is the work of the jobs below a node of the tree, and their earliest end. The
// values with one more job take the worst of the candidates, those being tested.
type load struct{ work, end, workWithOne, endWithOne int64 }

var noLoad = load{0, math.MinInt64, 0, math.MinInt64}

// Narrow keeps every schedule of the jobs in which none is later than slack, or
// returns false if there is none. An optional job is narrowed for the case that it
// runs, and narrows no other.
func (e *EdgeFinder) Narrow(jobs []Window, optional func(j int) bool, slack int64) bool {
	mirror := func() {
		for j, job := range jobs {
			jobs[j] = Window{Release: -job.Due, Time: job.Time, Due: -job.Release}
		}
	}
	if !e.raise(jobs, optional, slack) {
		return false
	}
	mirror()
	defer mirror()
	return e.raise(jobs, optional, slack)
}

// raise is Narrow for the release dates.
func (e *EdgeFinder) raise(jobs []Window, optional func(j int) bool, slack int64) bool {
	e.plant(jobs, optional)
	root := &e.tree[1]
	for _, j := range slices.Backward(e.byDue) {
		if optional(j) {
			continue
		}
		deadline := jobs[j].Due + slack
		if root.end > deadline {
			return false
		}
		for root.endWithOne > deadline {
			at := e.culprit()
			job := &jobs[e.byRelease[at-len(e.tree)/2]]
			// The job ends after the deadline, which rules it out if that is its own too.
			job.Release = max(job.Release, root.end)
			if job.Due <= jobs[j].Due {
				job.Release = job.Due + slack - job.Time + 1
			}
			e.set(at, noLoad)
		}
		own := e.tree[e.leaf[j]]
		e.set(e.leaf[j], load{0, math.MinInt64, own.work, own.end})
	}
	return true
}

// plant has the jobs at the leaves by release date, the optional ones as candidates.
func (e *EdgeFinder) plant(jobs []Window, optional func(j int) bool) {
	e.byRelease = e.byRelease[:0]
	e.byDue = e.byDue[:0]
	for j := range jobs {
		e.byRelease = append(e.byRelease, j)
		e.byDue = append(e.byDue, j)
	}
	slices.SortFunc(e.byRelease, func(i, j int) int { return cmp.Compare(jobs[i].Release, jobs[j].Release) })
	slices.SortFunc(e.byDue, func(i, j int) int { return cmp.Compare(jobs[i].Due, jobs[j].Due) })
	leaves := 1 << bits.Len(uint(len(jobs)))
	e.tree = slices.Grow(e.tree[:0], 2*leaves)[:2*leaves]
	e.leaf = slices.Grow(e.leaf[:0], len(jobs))[:len(jobs)]
	for k := range leaves {
		e.tree[leaves+k] = noLoad
		if k >= len(jobs) {
			continue
		}
		j := e.byRelease[k]
		l := &e.tree[leaves+k]
		e.leaf[j] = leaves + k
		l.workWithOne = jobs[j].Time
		l.endWithOne = jobs[j].Release + jobs[j].Time
		if !optional(j) {
			l.work = l.workWithOne
			l.end = l.endWithOne
		}
	}
	for at := leaves - 1; at > 0; at-- {
		e.gather(at)
	}
}

func (e *EdgeFinder) gather(at int) {
	a := &e.tree[2*at]
	b := &e.tree[2*at+1]
	e.tree[at] = load{
		a.work + b.work, max(a.end+b.work, b.end),
		max(a.workWithOne+b.work, a.work+b.workWithOne), max(a.endWithOne+b.work, a.end+b.workWithOne, b.endWithOne),
	}
}

func (e *EdgeFinder) set(at int, l load) {
	for e.tree[at] = l; at > 1; at /= 2 {
		e.gather(at / 2)
	}
}

// culprit returns the leaf of the candidate that delays the end most.
func (e *EdgeFinder) culprit() int {
	at := 1
	byWork := false
	for 2*at < len(e.tree) {
		l := &e.tree[at]
		a := &e.tree[2*at]
		b := &e.tree[2*at+1]
		at *= 2
		if byWork {
			if l.workWithOne == a.work+b.workWithOne {
				at++
			}
		} else if l.endWithOne != a.endWithOne+b.work {
			at += 1
			byWork = l.endWithOne != b.endWithOne
		}
	}
	return at
}
