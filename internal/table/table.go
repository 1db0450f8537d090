// Package table is the one model of a table, and its renderers. A table is
// computed once; each renderer only draws it.
package table

import (
	"iter"
	"slices"
)

// Table is a titled grid with one header row.
type Table struct {
	// Name is short and names the sheet or the file.
	Name  string
	Title string
	// Notes say what the figures cover and how they were computed.
	Notes  []string
	Header []string
	// CSVHeader, unless nil, replaces a Header whose names rely on their
	// neighbours, such as "paper". Programs find a column by its name alone.
	CSVHeader []string
	// Rows may differ in length from Header and from each other.
	Rows [][]Cell
	// More, unless nil, yields rows after Rows that are too many to hold. Only
	// CSV and xlsx draw them. They add no column, and may share one slice.
	More iter.Seq[[]Cell]
	// MoreCount is how many rows More yields.
	MoreCount int
}

// Stream sets the table's rows, of which it holds only the first few.
func (t *Table) Stream(rows iter.Seq[[]Cell], count, held int) {
	for row := range between(rows, 0, held) {
		t.Add(slices.Clone(row)...)
	}
	t.More, t.MoreCount = between(rows, len(t.Rows), count), count-len(t.Rows)
}

// Len counts the rows, held or not.
func (t Table) Len() int { return len(t.Rows) + t.MoreCount }

// First returns the table with at most so many rows.
func (t Table) First(rows int) Table {
	t.Rows = t.Rows[:min(rows, len(t.Rows))]
	if t.MoreCount = min(t.MoreCount, rows-len(t.Rows)); t.More != nil {
		t.More = between(t.More, 0, t.MoreCount)
	}
	return t
}

func between(rows iter.Seq[[]Cell], from, to int) iter.Seq[[]Cell] {
	return func(yield func([]Cell) bool) {
		if from >= to {
			return
		}
		i := 0
		for row := range rows {
			if i++; i > from && !yield(row) || i == to {
				return
			}
		}
	}
}

// Add appends a row.
func (t *Table) Add(row ...Cell) { t.Rows = append(t.Rows, row) }

// AllRows yields the rows, held or not.
func (t Table) AllRows(yield func([]Cell) bool) {
	for _, row := range t.Rows {
		if !yield(row) {
			return
		}
	}
	if t.More != nil {
		t.More(yield)
	}
}

func (t Table) columns() int {
	columns := len(t.Header)
	for _, row := range t.Rows {
		columns = max(columns, len(row))
	}
	return columns
}

// fullHeader has a name, if only an empty one, for every column.
func (t Table) fullHeader() []string {
	header := make([]string, t.columns())
	copy(header, t.Header)
	return header
}

// numeric reports for each column whether it holds a number, and so aligns right.
func (t Table) numeric() []bool {
	numeric := make([]bool, t.columns())
	for _, row := range t.Rows {
		for i, c := range row {
			numeric[i] = numeric[i] || c.Format > FormatText
		}
	}
	return numeric
}

// at returns the row's cell in column i, or an empty one past its end.
func at(row []Cell, i int) Cell {
	if i < len(row) {
		return row[i]
	}
	return Cell{}
}

// Format is how a cell is shown.
type Format uint8

// The formats. The zero Cell is empty.
const (
	FormatEmpty       Format = iota
	FormatText               // always text, whatever it looks like
	FormatInt                // an exact integer
	FormatFixed              // Digits decimals
	FormatSignificant        // Digits significant digits
	FormatDecimal            // Int scaled down by 10^Digits, exactly
)

// Tone marks a cell that a reader should notice.
type Tone uint8

// The tones.
const (
	Plain Tone = iota
	Good
	Warn
	Bad
)

// Cell is one value with its format.
type Cell struct {
	Format Format
	Tone   Tone
	Digits uint8
	Text   string
	Int    int64
	Float  float64
}

// Text returns a cell that stays text in every output.
func Text(s string) Cell { return Cell{Format: FormatText, Text: s} }

// Int returns an integer cell.
func Int[T int | int64](x T) Cell { return Cell{Format: FormatInt, Int: int64(x)} }

// Fixed returns a number shown with the given decimals. NaN shows as empty.
func Fixed(x float64, decimals uint8) Cell {
	return Cell{Format: FormatFixed, Float: x, Digits: decimals}
}

// Significant returns a number shown with the given significant digits.
func Significant(x float64, digits uint8) Cell {
	return Cell{Format: FormatSignificant, Float: x, Digits: digits}
}

// Decimal returns the exact number scaled/10^decimals.
func Decimal(scaled int64, decimals uint8) Cell {
	return Cell{Format: FormatDecimal, Int: scaled, Digits: decimals}
}

// With returns the cell in another tone.
func (c Cell) With(tone Tone) Cell {
	c.Tone = tone
	return c
}
