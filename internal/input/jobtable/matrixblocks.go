package jobtable

import (
	"slices"
	"strconv"

	"github.com/schedbench/schedbench/internal/input/grid"
	"github.com/schedbench/schedbench/internal/instance/schema"
)

// A block is a square that shares its grid with other things. It is known by a run
// of labels in a row that a column to its left repeats, in order, just below.

// carveBlocks returns the blocks of a grid, and the grid without them.
func carveBlocks(g *grid.Grid) (blocks []*matrixSheet, rest *grid.Grid) {
	rest = g
	for r := range min(len(g.Rows), headerRows) {
		for side := range min(len(g.Rows[r]), headerColumns) {
			m := blockAt(rest, r, side)
			if m == nil {
				continue
			}
			rest = rest.Copy()
			m.eraseFrom(rest, side)
			blocks = append(blocks, m)
		}
	}
	return blocks, rest
}

// blockAt returns the block that has its labels in that row and that column, or nil.
func blockAt(g *grid.Grid, r, side int) *matrixSheet {
	top := r + 1
	hasStartRow := func(row int) bool { return g.At(row, side) != "" && isStart(g.At(row, side)) }
	if hasStartRow(top) && !slices.Contains(g.Rows[r][side+1:], g.At(top, side)) {
		top++
	}
	label := g.At(top, side)
	left := side + 1 + slices.Index(g.Rows[r][side+1:], label)
	if label == "" || left == side {
		return nil
	}
	m := &matrixSheet{grid: g, header: r}
	n := 0
	for ; g.At(r, left+n) != "" && g.At(r, left+n) == g.At(top+n, side); n++ {
		label := nameIn(g.At(r, left+n))
		m.rows = append(m.rows, line{label, top + n})
		m.columns = append(m.columns, line{label, left + n})
	}
	bothGoOn := g.At(r, left+n) != "" && g.At(top+n, side) != "" && !hasStartRow(top+n) && !isTotalLabel(g.At(top+n, side))
	// Numbers can agree by chance.
	byChance := startsWithDigit(label) && (n < 3 || startsWithDigit(g.At(r, side)))
	if n < 2 || bothGoOn || byChance || len(m.labels()) < n-1 || !m.hasIdleDiagonal() {
		return nil
	}
	for i, row := range m.rows {
		if !isSquareRow(g, row.index, left, n, i) {
			return nil
		}
	}
	if top > r+1 {
		m.rows = append(m.rows, line{g.At(r+1, side), r + 1})
	}
	m.addOddLines(side, top, left, n)
	return m
}

// addOddLines adds the rows and columns that go on after the first n: those of the
// empty machine, and any whose counterpart is missing, which must not pass unseen.
func (m *matrixSheet) addOddLines(side, top, left, n int) {
	g := m.grid
	goesOn := func(label, entry string) bool { return label != "" && !isTotalLabel(label) && startsWithDigit(entry) }
	for row := top + n; goesOn(g.At(row, side), g.At(row, left)); row++ {
		m.rows = append(m.rows, line{nameIn(g.At(row, side)), row})
	}
	for index := left + n; goesOn(g.At(m.header, index), g.At(top, index)); index++ {
		label := nameIn(g.At(m.header, index))
		isOfJobs := left > side+1 || namesJobValue(label)
		if isOfJobs && !isEnd(label) {
			return
		}
		m.columns = append(m.columns, line{label, index})
	}
}

// namesJobValue tells a header from a label, such as D.
func namesJobValue(text string) bool {
	isCapital := len(text) == 1 && 'A' <= text[0] && text[0] <= 'Z'
	return !isCapital && (readHeading(text).rank > rankNone || suspectNamed(text) != nil)
}

// eraseFrom takes a block out of a grid, with its title. The labels on its side
// stay if they are a column of a table that the block is part of.
func (m *matrixSheet) eraseFrom(g *grid.Grid, side int) {
	first := m.columns[0].index
	last := m.columns[len(m.columns)-1].index
	standsAlone := first == side+1 && g.At(m.header, side-1) == "" && g.At(m.header, last+1) == ""
	if standsAlone {
		first = side
		var above []string
		for r := m.header - 1; r >= max(m.header-2, 0) && above == nil; r-- {
			row := g.Rows[r]
			if cells := filled(row[min(first, len(row)):min(last+1, len(row))]); len(cells) == 1 && onlyWords(cells) {
				above = cells
				g.Blank(r, first, last)
			}
		}
		m.readCorner(above, g.At(m.header, side))
	}
	g.Blank(m.header, first, last)
	for _, row := range m.rows {
		g.Blank(row.index, first, last)
		if isStart(row.label) {
			g.Blank(row.index, side, side)
		}
	}
}

// sheetParts is a grid as the jobs and the changeovers that it holds.
type sheetParts struct {
	// jobs is nil if there are only changeovers.
	jobs     *grid.Grid
	matrices []*matrixSheet
}

// partSheet tells a job table, with or without blocks, from a grid of changeovers alone.
func partSheet(g *grid.Grid, opts Options) sheetParts {
	blocks, rest := carveBlocks(g)
	if blocks != nil {
		if blocks[0].explains(rest, opts) {
			return sheetParts{matrices: blocks}
		}
		return sheetParts{rest, blocks}
	}
	header := findHeader(g, opts)
	found := findMatrices(g)
	if found != nil && found[0].isWhole(header) {
		return sheetParts{matrices: found}
	}
	m := bareSquare(g)
	if header.fields == 0 && m != nil && len(m.rows) > 2 && m.hasIdleDiagonal() {
		return sheetParts{matrices: []*matrixSheet{m}}
	}
	return sheetParts{jobs: g}
}

// isWhole reports whether a matrix accounts for its grid, whose best header of jobs is given.
func (m *matrixSheet) isWhole(header headerGuess) bool {
	if m.isList() {
		return !header.hasID && m.listsBothWays()
	}
	isRow := func(column line) bool {
		return isEnd(column.label) || slices.ContainsFunc(m.rows, func(row line) bool { return row.label == column.label })
	}
	return !slices.ContainsFunc(m.columns, func(column line) bool { return !isRow(column) }) && (!header.isTable() || len(m.rows) > 2)
}

// explains reports whether the rest of a block's grid has no jobs: it is empty, or
// only works out the changeovers of one order, as the sheets made for a spreadsheet's solver do.
func (m *matrixSheet) explains(rest *grid.Grid, opts Options) bool {
	header := findHeader(rest, opts)
	r, _ := likelyHeader(rest)
	if header.fields > 0 && !header.sideways {
		r = header.row
	}
	if r < 0 {
		return !header.isTable()
	}
	order := m.orderBelow(rest, r)
	if order == nil {
		return !rest.HasBelow(r, startsWithDigit)
	}
	for index, text := range rest.Rows[r] {
		var cells []string
		for i := range order {
			cells = append(cells, rest.At(r+1+i, index))
		}
		h := opts.heading(text)
		isLabel := h.field == schema.ID || onlyWords(cells) && h.rank == rankNone || slices.Equal(cells, order)
		isPlace := h.rank == rankNone && isPermutation(cells)
		isWorkedOut := (h.rank < rankStrong || h.field == schema.Setup) && m.givesAlong(order, cells)
		if !isLabel && !isPlace && !isWorkedOut && !opts.ignores(text) {
			return false
		}
	}
	return true
}

// orderBelow returns the first column below a header that lists the block's labels, or nil.
func (m *matrixSheet) orderBelow(g *grid.Grid, header int) []string {
	labels := slices.Sorted(slices.Values(m.labels()))
	for index := range g.Rows[header] {
		var order []string
		for i := range labels {
			order = append(order, g.At(header+1+i, index))
		}
		if slices.Equal(slices.Sorted(slices.Values(order)), labels) {
			return order
		}
	}
	return nil
}

func isPermutation(cells []string) bool {
	for i := range cells {
		if !slices.Contains(cells, strconv.Itoa(i+1)) {
			return false
		}
	}
	return true
}

// givesAlong reports whether the cells are the changeovers of the order, each beside the job after it or the job before.
func (m *matrixSheet) givesAlong(order, cells []string) bool {
	next := map[string]string{}
	for i, label := range order[1:] {
		next[order[i]] = label
	}
	along := make([]string, len(order)-1)
	for c := range m.changes() {
		if next[c.from] == c.to {
			along[slices.Index(order, c.from)] = m.grid.At(int(c.row), int(c.column))
		}
	}
	return len(order) > 2 && (slices.Equal(along, cells[1:]) || slices.Equal(along, cells[:len(along)]))
}
