package workbook

import (
	"cmp"
	"iter"
	"slices"

	"github.com/xuri/excelize/v2"
)

// Place is a cell's row and column, from 0.
type Place struct{ Row, Column int32 }

// Compare orders places by row, then by column.
func (p Place) Compare(q Place) int {
	return cmp.Or(cmp.Compare(p.Row, q.Row), cmp.Compare(p.Column, q.Column))
}

// Area is a rectangle of cells, both corners included.
type Area struct{ First, Last Place }

func (a Area) isOneCell() bool { return a.First == a.Last }

// Cell is a value as text: a number unrounded, a date as 2006-01-02 15:04:05,
// and a span of time as hours:mm:ss.
type Cell struct {
	Place
	Text string
	// Fraction marks a number with decimals.
	Fraction bool
	// Computed marks a formula whose value is not from the file.
	Computed bool
	// Doubtful marks a formula whose saved 0 could not be confirmed.
	Doubtful bool
	// Fault says why a formula has no value that can be trusted. Text is then the formula.
	Fault error
}

// Sheet holds the cells that have a value or a formula.
type Sheet struct {
	// Cells is ordered by row, then by column.
	Cells  []Cell
	Merged []Area
	Hidden []int32
}

// sheet is a sheet as it is stored.
type sheet struct {
	name, part string
	hidden     bool
	// uncomputed says that the sheet asks for its formulas to be computed.
	uncomputed bool
	loaded     bool
	cells      []cell
	merged     []Area
	hiddenRows []int32
}

type cell struct {
	Place
	value
	meaning meaning
	// formula is nil for a constant.
	formula *formula
}

// Sample returns a sheet's first rows, with formulas as they were saved.
func (b *Book) Sample(name string, rows int) (Sheet, error) {
	s := &sheet{part: b.sheet(name).part}
	if err := b.scan(s, rows); err != nil {
		return Sheet{}, err
	}
	return b.show(s), nil
}

// Read returns a whole sheet, with every formula checked.
func (b *Book) Read(name string) (Sheet, error) {
	s := b.sheet(name)
	if err := b.load(s); err != nil {
		return Sheet{}, err
	}
	for i := range s.cells {
		_ = b.settle(s, &s.cells[i]) // the formula keeps its fault
	}
	return b.show(s), nil
}

func (b *Book) show(s *sheet) Sheet {
	shown := Sheet{Cells: make([]Cell, len(s.cells)), Merged: s.merged, Hidden: s.hiddenRows}
	for i, c := range s.cells {
		shown.Cells[i] = b.showCell(c)
	}
	return shown
}

func (b *Book) showCell(c cell) Cell {
	shown := Cell{Place: c.Place}
	shown.Text, shown.Fraction = b.format(c.value, c.meaning)
	f := c.formula
	if f == nil {
		return shown
	}
	shown.Computed = f.computed
	shown.Doubtful = f.doubtful
	shown.Fault = f.fault
	if f.fault != nil {
		shown.Text = "=" + f.text
	}
	return shown
}

// load scans a whole sheet, once. An error leaves it as it was.
func (b *Book) load(s *sheet) error {
	if s.loaded {
		return nil
	}
	fresh := sheet{name: s.name, part: s.part, hidden: s.hidden, loaded: true}
	if err := b.scan(&fresh, excelize.TotalRows); err != nil {
		return err
	}
	*s = fresh
	b.steps += stepsPerCell * len(s.cells)
	return nil
}

func (s *sheet) index(p Place) (int, bool) {
	return slices.BinarySearchFunc(s.cells, p, func(c cell, p Place) int { return c.Compare(p) })
}

// valueAt is blank where the sheet has no cell.
func (s *sheet) valueAt(p Place) value {
	if i, found := s.index(p); found {
		return s.cells[i].value
	}
	return value{}
}

// within yields the cells of an area, and counts the steps.
func (b *Book) within(s *sheet, a Area) iter.Seq[*cell] {
	return func(yield func(*cell) bool) {
		first, _ := s.index(a.First)
		for i := first; i < len(s.cells); i++ {
			c := &s.cells[i]
			if c.Compare(a.Last) > 0 {
				return
			}
			b.steps--
			inside := a.First.Column <= c.Column && c.Column <= a.Last.Column
			if inside && !yield(c) {
				return
			}
		}
	}
}
