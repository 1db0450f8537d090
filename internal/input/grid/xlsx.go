package grid

import (
	"errors"
	"maps"
	"slices"

	"github.com/schedbench/schedbench/internal/input/workbook"
)

// SampleSheet returns a sheet's first rows, with formulas as they were saved.
func SampleSheet(book *workbook.Book, name string) (*Grid, error) {
	sheet, err := book.Sample(name, sampleLines)
	if err != nil {
		return nil, err
	}
	return layOut(sheet)
}

// ReadSheet returns a sheet's values. A cell merged over several rows counts for each.
func ReadSheet(book *workbook.Book, name string) (*Grid, error) {
	sheet, err := book.Read(name)
	if err != nil {
		return nil, err
	}
	return layOut(sheet)
}

// A sheet's grid may have this many cells, and so many more for each value.
const freeCells, cellsPerValue = 4_000_000, 20

var errScattered = errors.New("its values are scattered over too many rows and columns; copy the table to a sheet of its own")

// layout is a grid that is being filled with a sheet's cells.
type layout struct {
	*Grid
	// cells holds those with text, by row and then by column.
	cells []workbook.Cell
	// packed gives the grid's column for each of the sheet's.
	packed map[int32]int
	// room is what is left of the limit on cells. Below 0, the work stops.
	room int
}

func layOut(sheet workbook.Sheet) (*Grid, error) {
	g := &Grid{marked: map[position]*workbook.Cell{}}
	cells := slices.DeleteFunc(sheet.Cells, func(c workbook.Cell) bool { return trim(c.Text) == "" })
	if len(cells) == 0 {
		return g, nil
	}
	g.Rows = make([][]string, cells[len(cells)-1].Row+1)
	l := layout{Grid: g, cells: cells, room: min(freeCells+cellsPerValue*len(cells), MaxCells)}
	l.packColumns()
	l.putCells()
	for _, area := range sheet.Merged {
		l.fillDown(area)
	}
	if l.room < 0 {
		return nil, errScattered
	}
	for _, r := range sheet.Hidden {
		if int(r) < len(g.Rows) && len(g.Rows[r]) > 0 {
			g.Hidden++
		}
	}
	return g, nil
}

// putCells goes from the right, so that each row is made once.
func (l *layout) putCells() {
	for i := len(l.cells) - 1; i >= 0 && l.room >= 0; i-- {
		c := &l.cells[i]
		l.put(int(c.Row), c)
		if c.Computed {
			l.Computed++
		}
	}
}

// fillDown repeats a merged cell in each of its rows that has other content.
func (l *layout) fillDown(merged workbook.Area) {
	i, found := slices.BinarySearchFunc(l.cells, merged.First, func(c workbook.Cell, p workbook.Place) int { return c.Compare(p) })
	if !found {
		return
	}
	last := min(int(merged.Last.Row), len(l.Rows)-1)
	for r := int(merged.First.Row) + 1; r <= last && l.room >= 0; r++ {
		// An empty row counts too, or many long areas would take without end.
		l.room--
		if len(l.Rows[r]) > 0 {
			l.put(r, &l.cells[i])
		}
	}
}

func (l *layout) put(row int, c *workbook.Cell) {
	column := l.packed[c.Column]
	missing := column + 1 - len(l.Rows[row])
	if missing > 0 {
		l.room -= missing
		l.Rows[row] = append(l.Rows[row], make([]string, missing)...)
	}
	l.Rows[row][column] = trim(c.Text)
	if c.Fraction || c.Doubtful || c.Fault != nil {
		l.marked[position{row, column}] = c
	}
}

// packColumns cuts each long run of empty columns short.
func (l *layout) packColumns() {
	l.packed = map[int32]int{}
	for _, c := range l.cells {
		l.packed[c.Column] = 0
	}
	next := 0
	for _, column := range slices.Sorted(maps.Keys(l.packed)) {
		gapEnd := min(int(column), next+longestGap)
		for empty := next; empty < gapEnd; empty++ {
			l.columns = append(l.columns, empty)
		}
		l.packed[column] = len(l.columns)
		l.columns = append(l.columns, int(column))
		next = int(column) + 1
	}
}

// longestGap keeps enough empty columns for --columns to count as the user does.
const longestGap = 8
