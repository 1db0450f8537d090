package sublimation

import "math/bits"

// coverage has, for each node, the jobs that some path has on one side of it, and
// those that every path has.
type coverage struct {
	words       int
	some, every []uint64
}

// newCoverage is for the paths that begin or end at a node.
func (w *network) newCoverage(end int) coverage {
	words := w.setWords()
	c := coverage{
		words: words,
		some:  make([]uint64, words*len(w.nodes)),
		every: make([]uint64, words*len(w.nodes)),
	}
	for i := range c.every {
		c.every[i] = ^uint64(0)
	}
	clear(c.every[end*words:][:words])
	return c
}

// setWords is the length of a set of jobs.
func (m *model) setWords() int { return (m.n + 63) / 64 }

// wordOf is word i of the set of one job, or of noJob.
func wordOf(job int32, i int) uint64 {
	if job == noJob || int(job)/64 != i {
		return 0
	}
	return 1 << (job % 64)
}

// pass takes to node u what node v has, and a job.
func (c coverage) pass(u, v int, job int32) {
	for i := range c.words {
		own := wordOf(job, i)
		c.some[u*c.words+i] |= c.some[v*c.words+i] | own
		c.every[u*c.words+i] &= c.every[v*c.words+i] | own
	}
}

// coverageAfter leaves out each node's own job.
func (w *network) coverageAfter() coverage {
	after := w.newCoverage(w.sink())
	for v := w.sink(); v > 0; v-- {
		for _, u := range w.before(v) {
			after.pass(int(u), v, w.jobOf(v))
		}
	}
	return after
}

// completes reports whether the jobs after node v can complete those up to and
// with it, which are all of every and at most some, with one more job.
func (c coverage) completes(v int, some, every []uint64, job int32, n int) bool {
	count := 0
	for i := range c.words {
		own := wordOf(job, i)
		twiceSoFar := every[i] & own
		twiceLater := (every[i] | own) & c.every[v*c.words+i]
		if twiceSoFar|twiceLater != 0 {
			return false
		}
		count += bits.OnesCount64(some[i] | own | c.some[v*c.words+i])
	}
	return count == n
}

// dropUncovering marks each arc whose paths all lack a job, or all have one twice.
func (w *network) dropUncovering() {
	after := w.coverageAfter()
	upTo := w.newCoverage(0)
	for v := 1; v < len(w.nodes); v++ {
		before := w.before(v)
		for i, u := range before {
			at := int(u) * upTo.words
			if after.completes(v, upTo.some[at:], upTo.every[at:], w.jobOf(v), w.n) {
				upTo.pass(v, int(u), w.jobOf(v))
			} else {
				before[i] = removed
			}
		}
	}
}
