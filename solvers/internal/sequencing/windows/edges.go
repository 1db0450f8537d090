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

var noLoad = load{end: math.MinInt64, endWithOne: math.MinInt64}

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
		// The job leaves the set and becomes a candidate.
		e.set(e.leaf[j], load{end: math.MinInt64, workWithOne: own.work, endWithOne: own.end})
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
		leaf := &e.tree[leaves+k]
		e.leaf[j] = leaves + k
		leaf.workWithOne = jobs[j].Time
		leaf.endWithOne = jobs[j].Release + jobs[j].Time
		if !optional(j) {
			leaf.work = leaf.workWithOne
			leaf.end = leaf.endWithOne
		}
	}
	for at := leaves - 1; at > 0; at-- {
		e.gather(at)
	}
}

// gather computes a node from its children. The candidate is in one of the two.
func (e *EdgeFinder) gather(at int) {
	left, right := &e.tree[2*at], &e.tree[2*at+1]
	e.tree[at] = load{
		work:        left.work + right.work,
		end:         max(left.end+right.work, right.end),
		workWithOne: max(left.workWithOne+right.work, left.work+right.workWithOne),
		endWithOne:  max(left.endWithOne+right.work, left.end+right.workWithOne, right.endWithOne),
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
	// byWork says that the candidate counts here by its work, and not by its end.
	byWork := false
	for 2*at < len(e.tree) {
		node := &e.tree[at]
		left, right := &e.tree[2*at], &e.tree[2*at+1]
		var goRight bool
		if byWork {
			goRight = node.workWithOne == left.work+right.workWithOne
		} else if node.endWithOne != left.endWithOne+right.work {
			goRight = true
			byWork = node.endWithOne != right.endWithOne
		}
		at *= 2
		if goRight {
			at++
		}
	}
	return at
}
