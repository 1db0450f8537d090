package jobtable

import (
	"fmt"
	"iter"
	"regexp"
	"slices"
	"strings"

	"github.com/schedbench/schedbench/internal/input/grid"
	"github.com/schedbench/schedbench/internal/instance/schema"
)

// matrixSheet is a table of setup times: square with labels, or rows of from, to and time.
type matrixSheet struct {
	// name is that of its file or sheet.
	name string
	grid *grid.Grid
	// header is a row. from is the column of the rows' labels.
	header, from int
	// to and time are columns of a list, and -1 in a square.
	to, time int
	// flipped says that a square's rows are the "to".
	flipped bool
}

func (m *matrixSheet) isList() bool { return m.time >= 0 }

// cell is a place in a grid, or noCell.
type cell struct{ row, column int32 }

var noCell = cell{row: -1}

func (c cell) exists() bool { return c != noCell }

func (m *matrixSheet) cellName(c cell) string { return m.grid.CellName(int(c.row), int(c.column)) }

var (
	fromHeader = regexp.MustCompile(`^(from|von|de|desde|previous|prev|before|predecessor)(family|job|group|product|id)?$`)
	toHeader   = regexp.MustCompile(`^(to|nach|para|a|à|hasta|vers|next|after|successor)(family|job|group|product|id)?$`)
	// A sheet's name or title can say that its matrix holds setups, or something else.
	setupSheet = regexp.MustCompile(`(?i)set-?up|change-?over|r(ü|ue)st|prepara|r[eé]glage`)
	notTimes   = regexp.MustCompile(`(?i)cost|kosten|custo|co[uû]t|price|\p{Sc}|distance|preced|compatib|correl`)
	// isStart recognises the label of the empty machine.
	isStart = regexp.MustCompile(`^(start|initial|init|first|none|idle|empty|inicio|início|inicial|anfang|début|-1?|)$`).MatchString
)

// matrixIn returns the matrix that a file or sheet of that name must hold.
func matrixIn(g *grid.Grid, name string) (*matrixSheet, error) {
	m := findMatrix(g)
	if m == nil {
		return nil, fmt.Errorf("%s is neither a square with the same labels above it and on its left, nor rows under the headers from, to and time", name)
	}
	m.name = name
	return m, m.checkWidth()
}

// findMatrix returns nil unless the grid has the shape of a setup matrix.
func findMatrix(g *grid.Grid) *matrixSheet {
	const titleRows = 20
	for r := range min(len(g.Rows), titleRows) {
		if m := listAt(g, r); m != nil {
			return m
		}
		if m := squareAt(g, r); m != nil {
			return m
		}
	}
	return nil
}

// listAt returns the list of changes that a row heads, or nil.
func listAt(g *grid.Grid, r int) *matrixSheet {
	row := g.Rows[r]
	find := func(pattern *regexp.Regexp) int {
		return slices.IndexFunc(row, func(text string) bool { return len(text) < longestHeader && pattern.MatchString(fold(text)) })
	}
	m := &matrixSheet{grid: g, header: r, from: find(fromHeader), to: find(toHeader)}
	if m.from < 0 || m.to < 0 {
		return nil
	}
	var rest []int
	for index, text := range row {
		if text != "" && index != m.from && index != m.to {
			rest = append(rest, index)
		}
	}
	// A third column is the time, whatever it is called.
	if len(rest) > 1 {
		rest = slices.DeleteFunc(rest, func(index int) bool { return !namesTime(row[index]) })
	}
	// In a square, "a" is a label and not Spanish for "to".
	if len(rest) != 1 || m.isSquare() {
		return nil
	}
	m.time = rest[0]
	return m
}

func namesTime(header string) bool {
	var unmapped Options
	f := unmapped.heading(header).field
	return f == schema.Setup || f == schema.Processing
}

// squareAt returns the square whose columns a row labels, or nil.
func squareAt(g *grid.Grid, r int) *matrixSheet {
	first := slices.IndexFunc(g.Rows[r], isFilled)
	// The corner may be empty.
	for _, from := range []int{first, first - 1} {
		m := &matrixSheet{grid: g, header: r, from: from, to: -1, time: -1}
		if from >= 0 && m.isSquare() {
			corner := wordsOf(g.At(r, from))
			m.flipped = len(corner) > 0 && toHeader.MatchString(corner[0])
			return m
		}
	}
	return nil
}

// isSquare reports whether most labels of the rows are also labels of columns.
func (m *matrixSheet) isSquare() bool {
	across := map[string]bool{}
	for _, label := range filled(m.grid.Rows[m.header][m.from+1:]) {
		across[label] = true
	}
	width := len(across)
	var rows, shared int
	for r := m.header + 1; r < len(m.grid.Rows); r++ {
		label := m.grid.At(r, m.from)
		if label == "" {
			continue
		}
		rows++
		if across[label] {
			shared++
			delete(across, label)
		}
	}
	all := shared > 0 && shared == rows && shared == width
	most := shared > 1 && 2*shared > rows
	return all || most
}

// timeHeader returns the header that may name the unit of the times.
func (m *matrixSheet) timeHeader() string {
	if m.isList() {
		return m.grid.At(m.header, m.time)
	}
	// A title above the square may say it too.
	var words []string
	for _, row := range m.grid.Rows[:m.header] {
		words = append(words, filled(row)...)
	}
	return strings.Join(append(words, m.grid.At(m.header, m.from)), " ")
}

// change is an entry of the matrix.
type change struct {
	from, to string
	cell
}

// changes yields the entries row by row, empty ones included.
func (m *matrixSheet) changes() iter.Seq[change] {
	if m.isList() {
		return m.listChanges
	}
	return m.squareChanges
}

func (m *matrixSheet) listChanges(yield func(change) bool) {
	for r := m.header + 1; r < len(m.grid.Rows); r++ {
		from := nameIn(m.grid.At(r, m.from))
		to := nameIn(m.grid.At(r, m.to))
		if to == "" {
			continue
		}
		if !yield(change{from, to, cell{int32(r), int32(m.time)}}) {
			return
		}
	}
}

func (m *matrixSheet) squareChanges(yield func(change) bool) {
	var labels []string
	for _, text := range m.grid.Rows[m.header] {
		labels = append(labels, nameIn(text))
	}
	for r := m.header + 1; r < len(m.grid.Rows); r++ {
		from := nameIn(m.grid.At(r, m.from))
		if from == "" {
			continue
		}
		for index := m.from + 1; index < len(labels); index++ {
			if labels[index] == "" {
				continue
			}
			c := change{from, labels[index], cell{int32(r), int32(index)}}
			if m.flipped {
				c.from, c.to = c.to, c.from
			}
			if !yield(c) {
				return
			}
		}
	}
}

// checkWidth catches a separator within a cell, which shifts the cells after it.
func (m *matrixSheet) checkWidth() error {
	if m.grid.Separator == 0 {
		return nil
	}
	width := len(m.grid.Rows[m.header])
	for r := m.header + 1; r < len(m.grid.Rows); r++ {
		if row := m.grid.Rows[r]; overflows(row, width) {
			return fmt.Errorf("%s: %s has %d cells, but the header has %d", m.name, m.grid.RowName(r), len(row), width)
		}
	}
	return nil
}
