// Package ontime chooses which jobs to finish on time, where groups of jobs
// share a setup and a due date and every other job costs its weight. That is
// family-tardy itself, and late-items once its lots are cut into pieces.
//
// Read sweep.go first, the dynamic program. Then search.go, which runs it on a
// core: the few jobs that the Lagrangian bound of relaxation.go leaves open.
//
// A search finds the multipliers by bisection (multipliers.go) and takes a greedy plan
// by them (plan.go), after which most large instances are within 1+eps. Then it repeats:
//
//  1. Sweeps from both ends raise the bound, since the first and last due dates often
//     force most of the gap (bidirectional.go).
//  2. Jobs are fixed, and those cheapest to change form the core (core.go).
//  3. A pass sweeps the core, and trims lists that outgrow the beam (pass.go).
//  4. A plan from trimmed lists is filled anew as a knapsack (repack.go).
//
// Each round doubles the core, and after trimming makes the beam four times as wide.
// For eps > 0 no pass looks above three times the bound, so 6n/eps states suffice.
//
// BenchmarkHardCases and BenchmarkUnitWeights time it where it is slowest; run them
// with -benchtime 1x -cpu 1.
//
// These words are used throughout:
//
//   - A plan is a feasible choice of early jobs.
//   - A sweep is one run of the dynamic program, and a pass is the sweep of one core.
//   - A group's multiplier is what the relaxation charges it for a unit of time. It
//     is the sum of the Lagrange multipliers of its own due date and all later ones.
//   - A penalty is what a decision adds to the Lagrangian bound: its reduced cost.
//   - A limit is the highest cost of interest. A bound "within the limit" need only
//     hold for plans that cost no more.
package ontime
