// Package workbook reads the values of an xlsx file (ECMA-376, part 1), in time
// and memory that follow their number. excelize, which writes our workbooks, pads
// each row to its last styled cell and computes some formulas unlike a spreadsheet.
//
// Read workbook.go and sheet.go first: they open a file and hand out its cells.
//
//   - archive.go finds the file's parts, and xml.go walks through one.
//   - scan.go streams a sheet's cells, and format.go turns their values into text.
//   - trust.go decides what a formula's saved value is worth.
//   - compute.go computes a formula, with reference.go, value.go and functions.go.
package workbook
