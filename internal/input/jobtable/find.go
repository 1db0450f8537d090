package jobtable

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/schedbench/schedbench/internal/input/grid"
	"github.com/schedbench/schedbench/internal/instance/schema"
)

// The header is looked for in this many rows and, sideways, columns.
const (
	headerRows    = 200
	headerColumns = 30
	// longestHeader, in bytes, keeps prose from being taken apart.
	longestHeader = 200
)

// headerGuess rates a row as the header.
type headerGuess struct {
	row      int
	sideways bool
	// fields counts the different fields that the row's cells name.
	fields int
	// cells counts those that are not empty.
	cells int
	// hasTime says that one of the fields is the processing time.
	hasTime bool
	// spare says that no clear header names the processing time.
	spare bool
	// hasDue, hasItems and hasID say that there is a date, a quantity, and a clear header for the id.
	hasDue, hasItems, hasID bool
}

func (t *jobTable) locateHeader() error {
	if t.opts.HasColumns() {
		return t.supplyHeader()
	}
	if t.isRecords || t.matrixOnly {
		t.names = t.grid.Rows[0]
		return nil
	}
	guess := findHeader(t.grid, t.opts)
	if guess.fields == 0 {
		return t.noHeaderError()
	}
	if guess.sideways {
		if err := t.turn(t.grid); err != nil {
			return err
		}
	}
	t.header = guess.row
	t.names = t.grid.Rows[guess.row]
	return nil
}

func (t *jobTable) noHeaderError() error {
	r, _ := likelyHeader(t.grid)
	if slices.ContainsFunc(t.grid.Corner(headerRows, 1).Rows, isAssignment) {
		return t.errorf("this is not a job table, but lines of KEY=VALUE; write a row for each job, under a header such as id, p, d, w")
	}
	if r < 0 {
		return t.errorf("this is not a job table: found no header. A job table needs a row that names its columns, such as id, p, d, w. " +
			"Without one, list them in order, as in --columns p,w,d, or name another format with --format")
	}
	return t.errorf("found no header that is known, but %s looks like one: %s. Say which of these are the processing time and the due date "+
		"with --column p=HEADER --column d=HEADER, and likewise id, w, r, family or setup", t.grid.RowName(r), quoted(filled(t.grid.Rows[r])))
}

func isAssignment(row []string) bool { return len(row) > 0 && assignment.MatchString(row[0]) }

// supplyHeader takes the header from --columns.
func (t *jobTable) supplyHeader() error {
	if t.opts.columns != nil {
		return t.errorf("--columns is for a table without a header, and --column for one with a header; give only one of them")
	}
	firstJob := t.skipPreamble()
	if t.liesSideways() {
		return t.turnBare()
	}
	// In a workbook the table need not begin in column A.
	margin := 0
	if t.grid.Separator == 0 && firstJob != nil {
		margin = slices.IndexFunc(firstJob, isFilled)
	}
	t.names = append(make([]string, margin), t.opts.order...)
	return nil
}

// liesSideways reports whether a table without a header has a row for each key of
// --columns. Unless a count of the jobs bears that out, the rows must be too long
// to be those of a table with a column that --columns forgot.
func (t *jobTable) liesSideways() bool {
	keys := len(t.opts.order)
	rows, length := sidewaysShape(t.grid.Rows[t.header+1:])
	if rows != keys || length == keys {
		return false
	}
	return t.count == strconv.Itoa(length) || t.count == "" && length > keys+1
}

// sidewaysShape counts the rows that have cells, if all have the same number.
func sidewaysShape(all [][]string) (rows, length int) {
	for _, row := range all {
		cells := len(filled(row))
		if cells == 0 {
			continue
		}
		if rows > 0 && cells != length {
			return 0, 0
		}
		rows++
		length = cells
	}
	return rows, length
}

func (t *jobTable) turnBare() error {
	keys := t.opts.order
	body := t.grid.Copy()
	for r, row := range body.Rows {
		key := ""
		if r <= t.header {
			body.Rows[r] = nil
		} else if slices.ContainsFunc(row, isFilled) {
			key, keys = keys[0], keys[1:]
		}
		t.names = append(t.names, key)
	}
	t.header = -1
	return t.turn(body)
}

func (t *jobTable) turn(g *grid.Grid) error {
	turned, err := g.Turn()
	if err != nil {
		return t.errorf("%w", err)
	}
	t.grid = turned
	t.note("the table is turned sideways: each job is a column")
	return nil
}

// skipPreamble passes the rows of words and the count that may stand above the
// jobs, and makes the last of them the header. It returns the row after them, or nil.
func (t *jobTable) skipPreamble() []string {
	t.header = -1
	for r, row := range t.grid.Rows {
		cells := filled(row)
		switch {
		case len(cells) == 0:
			continue
		case cells[0][0] == '#', onlyWords(cells):
			t.note("%s is not read, since --columns names the columns", t.grid.RowName(r))
		case len(cells) == 1 && len(t.opts.order) > 1 && t.count == "":
			t.count = cells[0]
		default:
			return row
		}
		t.header = r
	}
	return nil
}

// findHeader returns the row, or sideways the column, that names most fields.
func findHeader(g *grid.Grid, opts Options) headerGuess {
	across := bestHeader(g.Corner(headerRows, headerRows*headerColumns), opts)
	turned, _ := g.Corner(headerRows, headerColumns).Turn() // a corner is within the limit
	down := bestHeader(turned, opts)
	down.sideways = true
	sideways := down.beats(across)
	if across.isTable() && down.isTable() {
		// Jobs named p or d look like headers; among real ones few cells are unknown.
		sideways = down.fields*across.cells > across.fields*down.cells
	}
	if sideways {
		return down
	}
	return across
}

// isTable reports whether the row can head a job table.
func (h headerGuess) isTable() bool { return h.hasTime && h.fields > 1 }

func (h headerGuess) beats(other headerGuess) bool {
	switch {
	case h.isTable() && other.isTable() && h.spare != other.spare:
		return other.spare
	case h.hasTime != other.hasTime && min(h.fields, other.fields) > 1:
		return h.hasTime
	case h.fields != other.fields:
		return h.fields > other.fields
	}
	return h.hasTime && !other.hasTime
}

func bestHeader(g *grid.Grid, opts Options) (best headerGuess) {
	for r, row := range g.Rows {
		guess := rateHeader(row, opts)
		if guess.beats(best) {
			best = guess
			best.row = r
		}
	}
	return best
}

func rateHeader(row []string, opts Options) (guess headerGuess) {
	named := map[field]rank{}
	isJobName := jobLetters(row, opts)
	numbers := 0
	for _, text := range row {
		if text == "" {
			continue
		}
		guess.cells++
		if startsWithDigit(text) {
			numbers++
		}
		h := opts.heading(text)
		// A list of machines and their hours is no job table.
		if h.rank > rankNone && h.field != machineField && !isJobName(text) {
			named[h.field] = max(named[h.field], h.rank)
		}
	}
	// This is the row of a job whose name looks like a header.
	if len(named) < 2 && 2*numbers > guess.cells {
		return headerGuess{}
	}
	guess.fields = len(named)
	guess.hasTime = named[schema.Processing] > rankNone
	guess.spare = named[schema.Processing] == rankSpare
	guess.hasDue = named[schema.Due] > rankNone || named[schema.Deadline] > rankNone
	guess.hasItems = named[schema.Items] > rankNone
	guess.hasID = named[schema.ID] > rankNone && named[schema.ID] != rankWeak
	return guess
}

// jobLetters returns a test for the names of jobs A, B, C … in a row, among which D and P are no headers.
func jobLetters(row []string, opts Options) func(string) bool {
	alphabet := 0
	for _, text := range row {
		if len(text) == 1 && strings.Contains("abcABC", text) {
			alphabet++
		}
	}
	return func(text string) bool { return alphabet >= 3 && opts.columns == nil && len(text) == 1 }
}

// likelyHeader returns the widest row of words that has numbers below it, or -1.
func likelyHeader(g *grid.Grid) (best, width int) {
	best = -1
	for r := range min(len(g.Rows)-1, headerRows) {
		cells := filled(g.Rows[r])
		wider := len(cells) > max(width, 1)
		if wider && onlyWords(cells) && !onlyWords(g.Rows[r+1]) {
			best = r
			width = len(cells)
		}
	}
	return best, width
}

// doubtOrder warns of --columns under which the due dates are not the largest numbers. They
// are on the scale of the total work, so they are in all but odd tables.
func (t *jobTable) doubtOrder() error {
	due := t.column(schema.Due)
	if !t.opts.HasColumns() || due == nil || !due.inTable() || due.dated {
		return nil
	}
	largest := func(c *column) (most float64) {
		for _, v := range c.values {
			most = max(most, v.number.Float())
		}
		return most
	}
	rival := due
	for _, c := range []*column{t.column(schema.Weight), t.column(schema.Processing)} {
		if c != nil && c.inTable() && largest(c) > largest(rival) {
			rival = c
		}
	}
	if rival == due {
		return nil
	}
	var given, swapped []string
	other := map[string]string{due.field.Key: rival.field.Key, rival.field.Key: due.field.Key}
	for _, key := range t.opts.order {
		given = append(given, cmp.Or(key, "-"))
		swapped = append(swapped, cmp.Or(other[key], key, "-"))
	}
	t.item.Warnings = append(t.item.Warnings, fmt.Sprintf("in the order %s the %s reach %g but the due dates only %g; if the order is %s, give --columns %[5]s",
		strings.Join(given, ","), plural(rival.field), largest(rival), largest(due), strings.Join(swapped, ",")))
	return nil
}
