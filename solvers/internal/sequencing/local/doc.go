// Package local is the iterated local search.
//
// Read improver.go first. It hands a shop that is not classic to package ruin, and the
// rest of this package is for those that are. The search starts from the best rule (starts.go), and works
// on a line (line.go): a timed order, whose jobs sit in slots. A cut is the point
// between two slots, a gap a cut with idle time, a block any run of slots, and a batch
// a run of one family. A descent (dynasearch.go, or blocks.go with scans.go) makes
// moves (move.go) that gain, and a kick (kick.go) leads out of its local optimum.
// population.go iterates those on a whole shop, and windows.go on parts of a long one,
// after miniatures.go has made the long moves. tardy-jobs, whose penalty is not convex,
// has ontime.go instead, which works on the chain of jobs on time (chain.go).
//
// An iteration is a kick and a descent: by dynasearch for sums without release dates, setups
// and earliness, and otherwise by blocks. max-tardiness descends on the total tardiness beyond
// a target just below the best cost. A worse result is accepted now and then, as in simulated
// annealing, and the search restarts when it stalls. A shop that is too long, or whose tables
// of setups do not fit in memory, goes by windows, where no job moves far in one step.
//
// Lines and chains time and price jobs themselves, for speed, and tests hold them to
// the shop. Every cost that is reported comes from the shop.
package local
