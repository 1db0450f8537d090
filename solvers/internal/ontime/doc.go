// Package ontime chooses which jobs to finish on time, where groups of jobs
// share a setup and a due date and every other job costs its weight. That is
// family-tardy itself, and late-items once its lots are cut into pieces.
//
// Read sweep.go first, the dynamic program. Then search.go, which runs it on a
// core: the few jobs that the Lagrangian bound of relaxation.go leaves open.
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
