package jobtable

import (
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
	if r < 0 {
		return t.errorf("this is not a job table: found no header. A job table needs a row that names its columns, such as id, p, d, w. " +
			"Without one, list them in order, as in --columns p,w,d, or name another format with --format")
	}
	return t.errorf("found no header that is known, but %s looks like one: %s. Say which of these are the processing time and the due date "+
		"with --column p=HEADER --column d=HEADER, and likewise id, w, r, family or setup", t.grid.RowName(r), quoted(filled(t.grid.Rows[r])))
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
