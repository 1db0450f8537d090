// Package grid reads CSV files and workbooks into cells of text. It knows
// nothing of what the cells mean.
//
// Read grid.go first. csv.go makes a grid of text, and xlsx.go one of a sheet.
package grid
