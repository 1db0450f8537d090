// Package jobtable reads a table of jobs as people keep one, in text or in a
// workbook, and writes one.
//
// Read table.go first: it lists the steps from cells to an instance, in their
// order, with the file of each. The other files serve the steps:
//
//   - text.go, sheets.go and records.go turn a file into a grid, sources.go opens
//     the sheets and files beside it, and options.go holds the flags.
//   - header.go, remark.go and words.go say what one header means.
//   - cellnumber.go and celldate.go say what one cell means.
//   - fit.go holds any problem against the columns; only problem.go names particular ones.
//   - column.go finds a value's cell, and messages.go names it for the user.
//   - write.go goes the other way, from an instance to a table.
//
// The fields and their headers are declared in package schema and in fields.go.
// A step reads a
// value through its column, whether a cell, a flag or another sheet gives it.
package jobtable
