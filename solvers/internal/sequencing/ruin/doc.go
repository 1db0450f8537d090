// Package ruin is the local search for shops with constraints: ruin and recreate under
// simulated annealing, after Christiaens and Vanden Berghe (Transportation Science 54,
// 2020), with a descent after each.
//
// Read search.go first. It starts from the best of a few rules (starts.go, dispatch.go), and anneals
// (anneal.go) the whole shop, or windows of a long order (windows.go). Either is compiled
// into a model (model.go, arcs.go, precedence.go), on which a line (line.go) is a timed
// order. An iteration takes strings of jobs out of the line (ruin.go), puts them back
// where they cost least or leaves them out (insert.go), and descends (descent.go):
// by 3-opt and 2-opt, or by moves of blocks where ends have penalties (blocks.go).
// floors.go lets jobs wait where earliness has a cost.
//
// Every order keeps the precedences. Deadlines are soft: a job that would miss its
// deadline is set back to it, and that time warp has a price (Nagata, Bräysy and Dullaert,
// Computers & Operations Research 37, 2010).
//
// Lines time and price jobs themselves, for speed, and tests hold them to the shop. Every
// cost that is reported comes from the shop. A line's costs are floats, which no price of
// time warp can overflow. Each product is converted on its own, so that no processor fuses
// it with a sum and takes another course.
package ruin
