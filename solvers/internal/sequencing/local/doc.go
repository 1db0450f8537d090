// Package local is the iterated local search.
//
// The local search starts in improver.go. It works on a line (line.go): a timed
// order, whose jobs sit in slots. A cut is the point between two slots, a gap a cut
// with idle time, and a batch a run of one family. A descent (dynasearch.go,
// blocks.go) makes moves that gain, and a kick (kick.go) leads out of its local
// optimum. population.go iterates those on a whole shop, and windows.go on parts of
// a long one, after miniatures.go has made the long moves. tardy-jobs, whose penalty
// is not convex, has ontime.go instead, which works on the chain of jobs on time.
package local
