package jobtable

import (
	"cmp"
	"fmt"
	"iter"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/schedbench/schedbench/internal/input/grid"
	"github.com/schedbench/schedbench/internal/instance/schema"
)

// matrixSheet is a table of changeovers: a square, or a list of from, to and a value.
type matrixSheet struct {
	// name is that of its file or sheet.
	name string
	// sheet is the bare name of the sheet, or "".
	sheet string
	grid  *grid.Grid
	// header is a row, or -1.
	header int
	// title is what stands above the values, and may name their unit.
	title string

	// list is nil in a square.
	list *listColumns
	// rows and columns are those of a square.
	rows, columns []line
	// flipped says that a square's rows are the "to".
	flipped bool
	// bare says that the square has no labels, so that its lines are only numbered.
	bare bool
}

// listColumns are those of a list. machine may be -1.
type listColumns struct{ from, to, value, machine int }

// line is a row or a column of a square.
type line struct {
	label string
	index int
}

func (m *matrixSheet) isList() bool { return m.list != nil }

// cell is a place in a grid, or noCell.
type cell struct{ row, column int32 }

var noCell = cell{row: -1}

func (c cell) exists() bool { return c != noCell }

func (m *matrixSheet) cellName(c cell) string { return m.grid.CellName(int(c.row), int(c.column)) }

// titleRows is how many rows may stand above a matrix.
const titleRows = 20

var (
	isFrom = oneOf("from von de desde do previous prev before predecessor preceding current old last origin source outgoing anterior origen origem precedent vorganger vorher")
	isTo   = oneOf("to nach zu auf para a hasta vers next after successor succeeding following new destination target incoming siguiente seguinte proximo destino suivant nachfolger nachher")
	// A sheet's name or title can say that its matrix holds setups, costs, or something else.
	setupSheet = regexp.MustCompile(`(?i)set[- ]?up|change[- ]?over|r(ü|ue)st|prepara|r[eé]glage|cambio|troca|changement`)
	saysCost   = regexp.MustCompile(`(?i)cost|kosten|custo|co[uû]t|price|\p{Sc}|\b(eur|usd|gbp|chf)\b`)
	saysTime   = regexp.MustCompile(`(?i)time|zeit|tiempo|tempo|temps|duration|dauer`)
	saysOther  = regexp.MustCompile(`(?i)distance|preced|compatib|correl`)
	// isStart and isEnd recognise the labels of the empty machine, before the first job and after the last.
	isStart = regexp.MustCompile(`(?i)^(start|initial|init|first|none|idle|empty|inicio|início|inicial|anfang|début|-1?|)$`).MatchString
	isEnd   = regexp.MustCompile(`(?i)^(end|final|finish|last|stop|closing|ende|fin|fim|start|idle|empty|none)$`).MatchString
)

// holds returns the field that the title, or else the name of the sheet, says that the values are. It is nil for distances and the like.
func (m *matrixSheet) holds(sheet string) field {
	switch {
	case saysOther.MatchString(sheet + " " + m.title):
		return nil
	case saysCost.MatchString(m.title):
		return costMatrixField
	case saysTime.MatchString(sheet + " " + m.title), readHeading(m.title).unit > 0:
		return matrixField
	case saysCost.MatchString(sheet):
		return costMatrixField
	}
	return matrixField
}

// findMatrices returns what a grid holds that has headers or labels: a square, or one or two columns of a list.
func findMatrices(g *grid.Grid) []*matrixSheet {
	for r := range min(len(g.Rows), titleRows) {
		square := squareAt(g, r)
		// In a square, "a" is a label and not Spanish for "to".
		if square != nil {
			return []*matrixSheet{square}
		}
		if lists := listsAt(g, r); lists != nil {
			return lists
		}
	}
	return nil
}

// headsWith reports whether a header begins or ends with a word of one side, as "From colour" and "SKU to" do.
func headsWith(text string, isSide, isOtherSide func(string) bool) bool {
	if len(text) > longestHeader {
		return false
	}
	name, _ := splitHeader(withoutAccents(text))
	switch {
	case len(name) == 0, saysTime.MatchString(text), saysCost.MatchString(text), isOtherSide(name[0]):
		return false
	case len(name) == 1:
		return isSide(joinedSide.ReplaceAllString(name[0], ""))
	}
	// The A of "Product A" is no preposition.
	return isSide(name[0]) || isSide(name[len(name)-1]) && name[len(name)-1] != "a"
}

// joinedSide matches the end of a header such as "fromjob".
var joinedSide = regexp.MustCompile(`(family|job|group|product|sku|item|colou?r|id)$`)

// listsAt returns the lists of changes that a row heads: one for the times, one for the costs, or both.
func listsAt(g *grid.Grid, r int) (lists []*matrixSheet) {
	row := g.Rows[r]
	from := slices.IndexFunc(row, func(text string) bool { return headsWith(text, isFrom, isTo) })
	to := slices.IndexFunc(row, func(text string) bool { return headsWith(text, isTo, isFrom) })
	if from < 0 || to < 0 {
		return nil
	}
	machine := -1
	var rest []int
	for index, text := range row {
		switch f := readHeading(text).field; {
		case text == "", index == from, index == to:
		case f == machineField:
			machine = index
		case f == schema.Due:
			// These are jobs.
			return nil
		default:
			rest = append(rest, index)
		}
	}
	// A third column is the time, whatever it is called.
	if len(rest) > 1 {
		rest = slices.DeleteFunc(rest, func(index int) bool { return !namesTime(row[index]) && !saysCost.MatchString(row[index]) })
	}
	for _, value := range rest {
		lists = append(lists, &matrixSheet{grid: g, header: r, title: row[value], list: &listColumns{from, to, value, machine}})
	}
	return lists
}

func namesTime(header string) bool {
	h := readHeading(header)
	return h.field == schema.Setup || h.field == schema.Processing || h.unit > 0 || saysTime.MatchString(header)
}

// unheadedList returns three columns, of two labels and a number, as a list, or nil. Their headers may be anything, or missing.
func unheadedList(g *grid.Grid) *matrixSheet {
	first := slices.IndexFunc(g.Rows, func(row []string) bool { return len(filled(row)) == 3 })
	if first < 0 || first >= titleRows {
		return nil
	}
	from := slices.IndexFunc(g.Rows[first], isFilled)
	m := &matrixSheet{grid: g, header: first - 1, list: &listColumns{from, from + 1, from + 2, -1}}
	if !startsWithDigit(g.At(first, from+2)) {
		m.header = first
		m.title = g.At(first, from+2)
	}
	if !m.listsBothWays() {
		return nil
	}
	return m
}

// listsBothWays reports whether most labels that a list changes to are also labels that it changes from.
func (m *matrixSheet) listsBothWays() bool {
	from := map[string]bool{}
	for c := range m.changes() {
		from[c.from] = true
	}
	labels := m.labels()
	shared := slices.DeleteFunc(slices.Clone(labels), func(label string) bool { return !from[label] })
	return len(shared) > 1 && 2*len(shared) > len(labels)
}

// squareAt returns the square whose columns a row labels, or nil.
func squareAt(g *grid.Grid, r int) *matrixSheet {
	first := slices.IndexFunc(g.Rows[r], isFilled)
	if first < 0 || r+1 == len(g.Rows) {
		return nil
	}
	// Text may leave the corner out, which shifts the labels to the left.
	if g.Separator != 0 && first == 0 && len(g.Rows[r+1]) == len(g.Rows[r])+1 && g.At(r, 0) == g.At(r+1, 0) {
		return labelledSquare(g, r, 0, 1)
	}
	// The corner may be empty.
	return cmp.Or(labelledSquare(g, r, first, 0), labelledSquare(g, r, first-1, 0))
}

// labelledSquare returns the square with that corner, if most labels of its rows are also labels of columns.
func labelledSquare(g *grid.Grid, r, corner, shift int) *matrixSheet {
	if corner < 0 {
		return nil
	}
	m := &matrixSheet{grid: g, header: r}
	across := map[string]bool{}
	for index := corner + 1 - shift; index < len(g.Rows[r]); index++ {
		if label := labelIn(g.At(r, index)); label != "" {
			m.columns = append(m.columns, line{label, index + shift})
			across[label] = true
		}
	}
	width := len(across)
	shared := 0
	for row := r + 1; row < len(g.Rows); row++ {
		// A long table is given up early.
		if len(m.rows) > 2*width {
			return nil
		}
		label := labelIn(g.At(row, corner))
		if label == "" {
			continue
		}
		m.rows = append(m.rows, line{label, row})
		if across[label] {
			shared++
			delete(across, label)
		}
	}
	all := shared > 0 && shared == len(m.rows) && shared == width
	most := shared > 1 && 2*shared > len(m.rows)
	if !all && !most {
		return nil
	}
	var words []string
	for _, row := range g.Rows[:r] {
		words = append(words, filled(row)...)
	}
	m.readCorner(words, g.At(r, corner-shift))
	return m
}

// labelIn reads "From red" and "To red" as red.
func labelIn(text string) string {
	side, label, _ := strings.Cut(text, " ")
	if label != "" && (strings.EqualFold(side, "from") || strings.EqualFold(side, "to")) {
		return nameIn(label)
	}
	return nameIn(text)
}

// readCorner takes the title from the words above a square and from its corner.
func (m *matrixSheet) readCorner(above []string, corner string) {
	m.title = strings.Join(append(above, corner), " ")
	words := wordsOf(withoutAccents(corner))
	m.flipped = len(words) > 0 && isTo(words[0])
}

// bareSquare returns a square of numbers, or nil. Its size may stand above it, and
// labels either above it or on its left.
func bareSquare(g *grid.Grid) *matrixSheet {
	m := &matrixSheet{grid: g, header: -1, bare: true}
	for r, row := range g.Rows {
		cells := filled(row)
		switch {
		case len(cells) == 0:
		case m.rows == nil && (len(cells) == 1 || onlyWords(cells)):
			m.header = r
			m.title = strings.TrimSpace(m.title + " " + strings.Join(cells, " "))
		case len(m.rows) > len(row):
			return nil
		default:
			m.rows = append(m.rows, line{strconv.Itoa(len(m.rows) + 1), r})
		}
	}
	n := len(m.rows)
	if n < 2 {
		return nil
	}
	// The diagonal may be empty, so the rows give the first and the last column between them.
	left := slices.IndexFunc(g.Rows[m.rows[1].index], isFilled)
	labelsLeft := !slices.ContainsFunc(m.rows, func(row line) bool { return isNumber(g.At(row.index, left)) })
	labelsAbove := !labelsLeft && m.header >= 0 && len(filled(g.Rows[m.header])) == n
	first := left
	if labelsLeft {
		first++
	}
	for i, row := range m.rows {
		if !isSquareRow(g, row.index, first, n, i) || overflows(g.Rows[row.index], first+n) {
			return nil
		}
		if labelsLeft {
			m.rows[i].label = nameIn(g.At(row.index, left))
			if above := m.labelAbove(first + i); above != "" && fold(above) != fold(m.rows[i].label) {
				return nil
			}
		} else if labelsAbove {
			m.rows[i].label = nameIn(filled(g.Rows[m.header])[i])
			m.title = ""
		}
		m.columns = append(m.columns, line{m.rows[i].label, first + i})
	}
	m.bare = !labelsLeft && !labelsAbove
	return m
}

// labelAbove returns a column's cell in a header that is more than a title, or "".
func (m *matrixSheet) labelAbove(index int) string {
	if m.header < 0 || len(filled(m.grid.Rows[m.header])) < 2 {
		return ""
	}
	return m.grid.At(m.header, index)
}

// isSquareRow reports whether a row has n numbers from a column on, but for its diagonal.
func isSquareRow(g *grid.Grid, r, first, n, diagonal int) bool {
	for i := range n {
		if text := g.At(r, first+i); i != diagonal && !hasDigit(text) {
			return false
		}
	}
	return true
}

// hasIdleDiagonal reports whether no change from a label to itself takes time, or all take one huge time.
func (m *matrixSheet) hasIdleDiagonal() bool {
	for c := range m.changes() {
		text := m.grid.At(int(c.row), int(c.column))
		isHuge := strings.HasPrefix(text, "999") || strings.HasPrefix(text, "10000")
		if c.from == c.to && startsWithDigit(text) && !isNothing(strings.ReplaceAll(text, ":", "")) && !isHuge {
			return false
		}
	}
	return true
}

// change is an entry of the matrix. machine is "" where it holds for all.
type change struct {
	from, to, machine string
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
		from := nameIn(m.grid.At(r, m.list.from))
		to := nameIn(m.grid.At(r, m.list.to))
		if to == "" {
			continue
		}
		if !yield(change{from, to, m.grid.At(r, m.list.machine), cell{int32(r), int32(m.list.value)}}) {
			return
		}
	}
}

func (m *matrixSheet) squareChanges(yield func(change) bool) {
	for _, row := range m.rows {
		for _, column := range m.columns {
			c := change{from: row.label, to: column.label, cell: cell{int32(row.index), int32(column.index)}}
			if m.flipped {
				c.from, c.to = c.to, c.from
			}
			if !yield(c) {
				return
			}
		}
	}
}

// labels returns each label once, in the order in which they first appear.
func (m *matrixSheet) labels() (labels []string) {
	seen := map[string]bool{}
	add := func(label string) {
		if !seen[label] && !isStart(label) && !isEnd(label) {
			seen[label] = true
			labels = append(labels, label)
		}
	}
	if m.isList() {
		for c := range m.changes() {
			add(c.from)
			add(c.to)
		}
	}
	for _, l := range slices.Concat(m.rows, m.columns) {
		add(l.label)
	}
	return labels
}

// checkWidth catches a separator within a cell, which shifts the cells after it.
func (m *matrixSheet) checkWidth() error {
	if m.grid.Separator == 0 || m.bare {
		return nil
	}
	width := 0
	if m.header >= 0 {
		width = len(m.grid.Rows[m.header])
	}
	if m.isList() {
		width = max(width, m.list.value+1)
	} else {
		width = max(width, m.columns[len(m.columns)-1].index+1)
	}
	for r := m.header + 1; r < len(m.grid.Rows); r++ {
		if row := m.grid.Rows[r]; overflows(row, width) {
			return fmt.Errorf("%s: %s has %d cells, but the header has %d", m.name, m.grid.RowName(r), len(row), width)
		}
	}
	return nil
}

// unitHeading reads the title, or else the name of the sheet, for the unit of the times.
func (m *matrixSheet) unitHeading() heading {
	says := readHeading(m.title)
	// A single letter may be a label.
	for _, word := range slices.Concat(wordsOf(m.title), wordsOf(m.sheet)) {
		if says.unit == 0 && len(word) > 1 && word != "week" && word != "day" {
			says.unit = unitNamed(word)
		}
	}
	return says
}
