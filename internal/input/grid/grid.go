package grid

import (
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/schedbench/schedbench/internal/input/workbook"
)

// MaxCells bounds the size of a grid, empty cells within rows included.
const MaxCells = 100_000_000

var errTooLarge = fmt.Errorf("the table has more than the limit of %d cells", MaxCells)

// Grid holds cells without the spaces around them, where a spreadsheet would
// show them. Rows may differ in length.
type Grid struct {
	Rows [][]string
	// Separator is 0 in a workbook.
	Separator rune
	// Hidden counts the rows with content that a workbook hides.
	Hidden int
	// Sideways says that Rows holds the file's columns.
	Sideways bool
	// Computed counts the formulas whose values were not taken from the file.
	Computed int
	// marked holds a workbook's cells that their text does not tell all about.
	marked map[position]*workbook.Cell
	// columns, unless nil, gives each column's place in the sheet, whose long runs of empty columns are cut short.
	columns []int
	// joined holds, by their index, the columns that Join took from other grids.
	joined map[int]joinedColumn
	// records says that the rows after the first are the records of a JSON list.
	records bool
}

// position is a place in the rows as they were read, before any Turn.
type position struct{ row, column int }

// Marks returns what a workbook knows of a cell beside its text.
func (g *Grid) Marks(row, column int) workbook.Cell {
	if from, ok := g.origin(row, column); ok {
		return from.grid.Marks(from.rows[row], from.column)
	}
	if g.Sideways {
		row, column = column, row
	}
	if c := g.marked[position{row, column}]; c != nil {
		return *c
	}
	return workbook.Cell{}
}

// At returns a cell, or "" outside the grid.
func (g *Grid) At(row, column int) string {
	if row >= len(g.Rows) || column < 0 || column >= len(g.Rows[row]) {
		return ""
	}
	return g.Rows[row][column]
}

// Corner returns the grid's first rows and columns.
func (g *Grid) Corner(rows, columns int) *Grid {
	corner := *g
	corner.Rows = make([][]string, min(rows, len(g.Rows)))
	for r := range corner.Rows {
		corner.Rows[r] = g.Rows[r][:min(columns, len(g.Rows[r]))]
	}
	return &corner
}

// Turn returns the grid with rows and columns swapped.
func (g *Grid) Turn() (*Grid, error) {
	turned := *g
	turned.Sideways = !g.Sideways
	turned.Rows = nil
	cells := 0
	// From below, so that each column is made once, down to its last value.
	for r, row := range slices.Backward(g.Rows) {
		missing := max(len(row)-len(turned.Rows), 0)
		turned.Rows = append(turned.Rows, make([][]string, missing)...)
		for c, text := range row {
			if text == "" {
				continue
			}
			if turned.Rows[c] == nil {
				cells += r + 1
				if cells > MaxCells {
					return nil, errTooLarge
				}
				turned.Rows[c] = make([]string, r+1)
			}
			turned.Rows[c][r] = text
		}
	}
	return &turned, nil
}

// RowName says where a row is in the file: "row 3", or "column C" if sideways.
func (g *Grid) RowName(row int) string { return g.lineName(row, !g.Sideways) }

// ColumnName says where a column is in the file.
func (g *Grid) ColumnName(column int) string {
	if from, ok := g.joined[column]; ok {
		return from.name + ", " + from.grid.ColumnName(from.column)
	}
	return g.lineName(column, g.Sideways)
}

// CellName says where a cell is in the file, such as "row 3, column B".
func (g *Grid) CellName(row, column int) string {
	if from, ok := g.origin(row, column); ok {
		return from.name + ": " + from.grid.CellName(from.rows[row], from.column)
	}
	if g.records {
		return g.RowName(row)
	}
	if g.Sideways {
		row, column = column, row
	}
	return g.lineName(row, true) + ", " + g.lineName(column, false)
}

func (g *Grid) lineName(index int, isRow bool) string {
	switch {
	case g.records && !isRow:
		return fmt.Sprintf("key %d", index+1)
	case g.records && index == 0:
		return "the records"
	case g.records:
		return fmt.Sprintf("record %d", index)
	case isRow:
		return fmt.Sprintf("row %d", index+1)
	}
	return "column " + letters(g.fileColumn(index))
}

// fileColumn undoes packColumns.
func (g *Grid) fileColumn(index int) int {
	if len(g.columns) == 0 {
		return index
	}
	known := min(index, len(g.columns)-1)
	return g.columns[known] + index - known
}

// letters names a column from 0. A CSV file can have more than excelize will name.
func letters(column int) (name string) {
	for n := column + 1; n > 0; n = (n - 1) / 26 {
		name = string(rune('A'+(n-1)%26)) + name
	}
	return name
}

// trim also removes the characters without width that pasted text brings along.
func trim(cell string) string {
	cell = strings.TrimSpace(cell)
	if cell == "" {
		return ""
	}
	endsAreASCII := cell[0] < utf8.RuneSelf && cell[len(cell)-1] < utf8.RuneSelf
	if endsAreASCII {
		return cell
	}
	return strings.TrimSpace(strings.Trim(cell, "\u200B\u200E\u200F\uFEFF"))
}

// HasBelow reports whether some cell below a row passes the test.
func (g *Grid) HasBelow(row int, test func(text string) bool) bool {
	return slices.ContainsFunc(g.Rows[row+1:], func(cells []string) bool { return slices.ContainsFunc(cells, test) })
}
