package sublimation

import "math/bits"

// coverage has, for each node, the jobs that some path has on one side of it, and
// those that every path has.
type coverage struct {
	words       int
	some, every []uint64
}

func (w *network) newCoverage(end int) coverage {
	words := (w.n + 63) / 64
	c := coverage{words, make([]uint64, words*len(w.nodes)), make([]uint64, words*len(w.nodes))}
	for i := range c.every {
		c.every[i] = ^uint64(0)
	}
	clear(c.every[end*words:][:words])
	return c
}

// pass takes to node u what node v has, and a job.
func (c coverage) pass(u, v int, job int32) {
	for i := range c.words {
		var own uint64
		if job != noJob && int(job)/64 == i {
			own = 1 << (job % 64)
		}
		c.some[u*c.words+i] |= c.some[v*c.words+i] | own
		c.every[u*c.words+i] &= c.every[v*c.words+i] | own
	}
}

// coverageAfter leaves out each node's own job.
func (w *network) coverageAfter() coverage {
	after := w.newCoverage(len(w.nodes) - 1)
	for v := len(w.nodes) - 1; v > 0; v-- {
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
		var own uint64
		if job != noJob && int(job)/64 == i {
			own = 1 << (job % 64)
		}
		if every[i]&own != 0 || (every[i]|own)&c.every[v*c.words+i] != 0 {
			return false
		}
		count += bits.OnesCount64(some[i] | own | c.some[v*c.words+i])
	}
	return count == n
}

// dropUncovering marks each arc whose paths all lack a job, or all have one twice.
func (w *network) dropUncovering() {
	after, upTo := w.coverageAfter(), w.newCoverage(0)
	for v := 1; v < len(w.nodes); v++ {
		before := w.before(v)
		for i, u := range before {
			if at := int(u) * upTo.words; after.completes(v, upTo.some[at:], upTo.every[at:], w.jobOf(v), w.n) {
				upTo.pass(v, int(u), w.jobOf(v))
			} else {
				before[i] = -1
			}
		}
	}
}
