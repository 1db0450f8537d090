// Package sequencing is the parent of the methods for problems.Sequencing. It has
// no code of its own.
//
// Read package shop first: it is the one model of timing and cost, and the only
// reader of an instance. Every other package is one method, and says with a
// shop.Scope what it handles. Package exact has the table that chooses among the
// exact ones.
package sequencing
