package jobtable

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/schedbench/schedbench/internal/input/grid"
	"github.com/schedbench/schedbench/internal/input/workbook"
	"github.com/schedbench/schedbench/internal/instance"
	"github.com/schedbench/schedbench/internal/message"
	"github.com/schedbench/schedbench/internal/textfile"
)

// ReadXLSX reads a workbook's sheet of jobs.
func ReadXLSX(src textfile.File, opts Options) ([]instance.Item, error) {
	book, err := workbook.Open(src.Text)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", src.Name, err)
	}
	sheet, err := chooseSheet(book, opts)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", src.Name, err)
	}
	t := &jobTable{name: fmt.Sprintf("%s, sheet %q", src.Name, sheet), book: book, sheets: []string{sheet}, opts: opts}
	t.grid, err = grid.ReadSheet(book, sheet)
	if err != nil {
		return nil, t.errorf("%w", err)
	}
	if t.grid.Hidden > 0 {
		t.note("hidden rows are read too; the sheet has %d", t.grid.Hidden)
	}
	if t.grid.Computed > 0 {
		t.note("formulas that no spreadsheet had computed were computed here: %d", t.grid.Computed)
	}
	return t.read()
}

// suspectSheets match the names of sheets that look like part of the problem.
var suspectSheets = []struct {
	pattern *regexp.Regexp
	// advice says how it could be read, and isRead whether the table has the like already.
	advice string
	isRead func(t *jobTable) bool
}{
	{setupSheet, "if it holds changeovers, give it the form of a matrix and name it with --setup-matrix",
		func(t *jobTable) bool { return t.opts.SetupMatrix != "" || t.has(matrixField) }},
	{regexp.MustCompile(`(?i)shifts?$|calendar|holiday|downtime|maintenance|schichten|feiertage|turnos|feriados`), "give working hours with --shifts and other downtime with --closed",
		func(t *jobTable) bool { return t.hasDowntime() }},
	{regexp.MustCompile(`(?i)preced|predecess|dependenc`), `give precedences in a column "after"`,
		func(t *jobTable) bool { return t.links != nil }},
}

// refuseUnreadSheets stops at a sheet that looks like part of the problem, as refuseUnread does at a column.
func (t *jobTable) refuseUnreadSheets() error {
	for _, sheet := range t.otherSheets() {
		for _, suspect := range suspectSheets {
			if !suspect.pattern.MatchString(sheet) || suspect.isRead(t) {
				continue
			}
			sample, err := grid.SampleSheet(t.book, sheet)
			if err != nil || len(sample.Rows) < 2 || findHeader(sample, t.opts).hasDue {
				continue
			}
			// A workbook's own settings go by this name too.
			if fold(sheet) == "setup" {
				t.item.Warnings = append(t.item.Warnings, fmt.Sprintf("the sheet %q is not read; %s", sheet, suspect.advice))
				continue
			}
			return t.errorf("the sheet %q looks like part of the problem, but cannot be read; %s, or add --ignore %[1]q", sheet, suspect.advice)
		}
	}
	return nil
}

// sheetNotes names the sheets that were not read.
func (t *jobTable) sheetNotes() []string {
	if t.book == nil || t.opts.Sheet != "" {
		return nil
	}
	others := slices.DeleteFunc(t.book.Sheets(), func(s string) bool { return slices.Contains(t.sheets, s) })
	if len(others) == 0 {
		return nil
	}
	return []string{fmt.Sprintf("read the sheet %q; ignored sheets: %s", t.sheets[0], quoted(others))}
}

// sheetNamed returns the sheet of that name or number, or "".
func sheetNamed(book *workbook.Book, name string) string {
	sheets := book.Sheets()
	if i := slices.IndexFunc(sheets, func(s string) bool { return strings.EqualFold(strings.TrimSpace(s), name) }); i >= 0 {
		return sheets[i]
	}
	if n, err := strconv.Atoi(name); err == nil && 1 <= n && n <= len(sheets) {
		return sheets[n-1]
	}
	return ""
}

// sheetGuess rates a sheet as the one with the jobs.
type sheetGuess struct {
	name string
	headerGuess
	// onlyMatrix says that it has changeovers and nothing else, and unknown that it has a table of unknown headers.
	onlyMatrix, unknown bool
}

// ofOrders says how much the header looks like that of orders, and not of products.
func (s sheetGuess) ofOrders() (score int) {
	for i, sign := range []bool{s.hasItems, s.hasID, s.hasDue} {
		if sign {
			score += 1 << i
		}
	}
	return score
}

// chooseSheet returns the sheet that was asked for, or the one visible sheet with
// the jobs, or else the likeliest, whose error will say what it lacks.
func chooseSheet(book *workbook.Book, opts Options) (string, error) {
	if opts.Sheet != "" {
		if sheet := sheetNamed(book, opts.Sheet); sheet != "" {
			return sheet, nil
		}
		return "", message.Unknown("sheet", opts.Sheet, book.Sheets())
	}
	guesses, err := guessSheets(book, opts)
	if err != nil {
		return "", err
	}
	switch tables := jobSheets(guesses, opts); len(tables) {
	case 0:
		return likeliestSheet(guesses, book), nil
	case 1:
		return tables[0].name, nil
	default:
		var names []string
		for _, s := range tables {
			names = append(names, s.name)
		}
		return "", fmt.Errorf("the sheets %s each hold a job table; choose one with --sheet", quoted(names))
	}
}

func guessSheets(book *workbook.Book, opts Options) (guesses []sheetGuess, err error) {
	for _, sheet := range book.Sheets() {
		isNamed := slices.ContainsFunc([]string{opts.Products, opts.SetupMatrix, opts.SetupCostMatrix}, func(name string) bool { return sheetNamed(book, name) == sheet })
		if !book.Visible(sheet) || isNamed {
			continue
		}
		sample, err := grid.SampleSheet(book, sheet)
		if err != nil {
			return nil, fmt.Errorf("sheet %q: %w", sheet, err)
		}
		if len(sample.Rows) == 0 {
			continue
		}
		guess := sheetGuess{name: sheet, onlyMatrix: true}
		if jobs := partSheet(sample, opts).jobs; jobs != nil {
			row, _ := likelyHeader(jobs)
			guess = sheetGuess{name: sheet, headerGuess: findHeader(jobs, opts), unknown: row >= 0}
		}
		guesses = append(guesses, guess)
	}
	return guesses, nil
}

// jobSheets returns the sheets that may be the one with the jobs.
func jobSheets(guesses []sheetGuess, opts Options) []sheetGuess {
	keep := func(list []sheetGuess, test func(sheetGuess) bool) []sheetGuess {
		return slices.DeleteFunc(slices.Clone(list), func(s sheetGuess) bool { return !test(s) })
	}
	if opts.HasColumns() {
		return keep(guesses, func(s sheetGuess) bool { return !s.onlyMatrix })
	}
	tables := keep(guesses, sheetGuess.isTable)
	// Times without ids or dates, beside a sheet with dates, are those of products.
	if slices.ContainsFunc(tables, func(s sheetGuess) bool { return s.hasDue }) {
		tables = keep(tables, func(s sheetGuess) bool { return s.hasDue || s.hasID })
	}
	// A sheet with only spare headers counts if none has clear ones.
	sure := keep(tables, func(s sheetGuess) bool { return !s.spare })
	if len(sure) > 0 {
		tables = sure
	}
	// Orders whose times are on another sheet.
	best := 0
	for _, s := range tables {
		best = max(best, s.ofOrders())
	}
	isOrders := func(s sheetGuess) bool { return !s.hasTime && (s.hasDue || s.hasItems) && s.ofOrders() > best }
	orders := keep(guesses, isOrders)
	if len(orders) == 0 || slices.ContainsFunc(tables, func(s sheetGuess) bool { return s.hasDue }) {
		return tables
	}
	best = slices.MaxFunc(orders, func(a, b sheetGuess) int { return a.ofOrders() - b.ofOrders() }).ofOrders()
	return keep(orders, func(s sheetGuess) bool { return s.ofOrders() == best })
}

// likeliestSheet takes changeovers for the only input if no sheet has anything like a table.
func likeliestSheet(guesses []sheetGuess, book *workbook.Book) string {
	if len(guesses) == 0 {
		return book.Sheets()[0]
	}
	score := func(s sheetGuess) int {
		switch {
		case s.unknown, s.fields > 1:
			return 2 + s.fields
		case s.onlyMatrix:
			return 1
		}
		return 0
	}
	return slices.MaxFunc(guesses, func(a, b sheetGuess) int { return score(a) - score(b) }).name
}
