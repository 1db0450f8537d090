// Package setupcost holds the algorithms for the setup-cost problem of Kress,
// Barketau and Pesch: meet every deadline with the fewest batches. Numbers of
// lemmas, properties and sections are theirs.
//
// The paper's algorithms are in edd.go, gtd.go and alg1.go, and share jobs.go.
//
// Exact is ours. Read exact.go first, which says why its answer is optimal. To
// check that argument, go on in this order:
//
//	chains.go           a schedule as a path of batches through each family
//	arcs.go             canonical schedules, and the batches that they can use
//	timemultipliers.go  the path bound: its multipliers
//	paths.go            the path bound: its shortest paths
//	packing.go          the packing bound
//	recursion.go        the packing bound: its knapsack recursion
//	batchbeam.go        a beam search that adds a batch at each stage
//	sweep.go            the dynamic program over arcs
//	root.go             its first state, and the windows of its arcs
//	trim.go             the arcs that a sweep can do without
//	dominance.go        the states that a sweep can do without
//	proof.go            sweeps that together miss no better schedule
//
// Nobody need take that argument on trust, since these files write it down for a checker:
//
//	certify.go      the certificate of a bound
//	loggedsweep.go  a sweep that the checker can follow
//	transcript.go   its text
//
// These files make choices that affect only how soon the answer comes:
//
//	turns.go        which search works next
//	pathascent.go   the multipliers of the path bound
//	stochastic.go   the multipliers of the packing bound during a sweep
//	sidetables.go   the side tables of the recursion
//	split.go        where a large sweep is split
//	workers.go      which core runs which part
package setupcost
