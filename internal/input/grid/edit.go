package grid

import (
	"maps"
	"slices"
)

// joinedColumn is a column of another grid.
type joinedColumn struct {
	// name is that of the other grid's file or sheet.
	name   string
	grid   *Grid
	column int
	// rows has the other grid's row for each row here, or -1.
	rows []int
}

// origin returns the column that a cell was taken from, if it was.
func (g *Grid) origin(row, column int) (joinedColumn, bool) {
	from, ok := g.joined[column]
	return from, ok && from.rows[row] >= 0
}

// Copy returns a grid whose rows can be replaced without a change to g.
func (g *Grid) Copy() *Grid {
	other := *g
	other.Rows = slices.Clone(g.Rows)
	return &other
}

// Blank empties a row's cells from the first column to the last, in a Copy.
func (g *Grid) Blank(row, first, last int) {
	cells := slices.Clone(g.Rows[row])
	clear(cells[min(first, len(cells)):min(last+1, len(cells))])
	g.Rows[row] = cells
}

// Join returns g with some columns of another grid, called name, to the right of
// its own. rows has the other's row for each of g's, or -1. The cells keep their
// names and marks.
func (g *Grid) Join(other *Grid, name string, columns, rows []int) (*Grid, error) {
	width := 0
	for _, row := range g.Rows {
		width = max(width, len(row))
	}
	if len(g.Rows)*(width+len(columns)) > MaxCells {
		return nil, errTooLarge
	}
	joined := g.Copy()
	joined.joined = map[int]joinedColumn{}
	maps.Copy(joined.joined, g.joined)
	for i, column := range columns {
		joined.joined[width+i] = joinedColumn{name, other, column, rows}
	}
	for r, from := range rows {
		if from < 0 {
			continue
		}
		cells := make([]string, width, width+len(columns))
		copy(cells, g.Rows[r])
		for _, column := range columns {
			cells = append(cells, other.At(from, column))
		}
		joined.Rows[r] = cells
	}
	return joined, nil
}
