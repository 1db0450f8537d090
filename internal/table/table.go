// Package table is the one model of a table, and its renderers. A table is
// computed once; each renderer only draws it.
package table

// Table is a titled grid with one header row.
type Table struct {
	// Name is short and names the sheet or the file.
	Name  string
	Title string
	// Notes say what the figures cover and how they were computed.
	Notes  []string
	Header []string
	Rows   [][]Cell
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

// Fixed returns a number shown with the given decimals.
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
