package jobtable

import (
	"bytes"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/schedbench/schedbench/internal/input/grid"
	"github.com/schedbench/schedbench/internal/input/workbook"
	"github.com/schedbench/schedbench/internal/instance"
	"github.com/schedbench/schedbench/internal/message"
	"github.com/schedbench/schedbench/internal/textfile"
)

// Separators are those that a table in text may have, the likeliest first.
var Separators = []rune{',', ';', '\t', '|', ' '}

// ReadText reads a table whose cells are parted by one of the separators.
func ReadText(src textfile.File, opts Options, separators ...rune) ([]instance.Item, error) {
	if lines := bytes.Count(src.Text, []byte("\n")); lines > instance.MaxJobs+headerRows {
		return nil, fmt.Errorf("%s: %w", src.Name, instance.TooMany("rows", lines))
	}
	g, err := split(src.Text, opts, separators)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", src.Name, err)
	}
	return (&jobTable{name: src.Name, grid: g, opts: opts}).read()
}

func split(text []byte, opts Options, separators []rune) (*grid.Grid, error) {
	if opts.HasColumns() {
		return splitBare(text, len(opts.order), separators)
	}
	g, err := grid.ReadCSV(text, separators, func(g *grid.Grid) int { return findHeader(g, opts).fields })
	if err != nil || findHeader(g, opts).fields > 0 {
		return g, err
	}
	// The error will show the row that looks like a header.
	return grid.ReadCSV(text, separators, func(g *grid.Grid) int { _, width := likelyHeader(g); return width })
}

// splitBare finds the separator that gives rows of that width.
func splitBare(text []byte, width int, separators []rune) (*grid.Grid, error) {
	fitting := func(g *grid.Grid) (rows int) {
		for _, row := range g.Rows {
			if len(row) >= width && strings.Join(row[width:], "") == "" {
				rows++
			}
		}
		return rows
	}
	// Programs that align numbers mix tabs and spaces.
	if len(separators) > 1 && len(bytes.Trim(text, "0123456789.-+eE \t\n")) == 0 {
		return grid.ReadCSV(bytes.ReplaceAll(text, []byte("\t"), []byte(" ")), []rune{' '}, fitting)
	}
	return grid.ReadCSV(text, separators, fitting)
}

// ReadXLSX reads a workbook's sheet of jobs.
func ReadXLSX(src textfile.File, opts Options) ([]instance.Item, error) {
	book, err := workbook.Open(src.Text)
	var sheet string
	if err == nil {
		sheet, err = chooseSheet(book, opts)
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", src.Name, err)
	}
	t := &jobTable{name: fmt.Sprintf("%s, sheet %q", src.Name, sheet), book: book, sheets: []string{sheet}, opts: opts}
	if t.grid, err = grid.ReadSheet(book, sheet); err != nil {
		return nil, t.errorf("%w", err)
	}
	if t.grid.Hidden > 0 {
		t.note("hidden rows are read too; the sheet has %d", t.grid.Hidden)
	}
	if t.grid.Computed > 0 {
		t.note("formulas that no spreadsheet had computed were computed here: %d", t.grid.Computed)
	}
	items, err := t.read()
	if err != nil {
		return nil, err
	}
	others := slices.DeleteFunc(book.Sheets(), func(s string) bool { return slices.Contains(t.sheets, s) })
	if len(others) > 0 && opts.Sheet == "" {
		items[0].Notes = append(items[0].Notes, fmt.Sprintf("read the sheet %q; ignored sheets: %s", sheet, quoted(others)))
	}
	if i := slices.IndexFunc(others, setupSheet.MatchString); i >= 0 && t.opts.SetupMatrix == "" && !t.has(matrixField) && book.Visible(others[i]) {
		items[0].Warnings = append(items[0].Warnings, fmt.Sprintf("the sheet %q is not read; if it is a setup matrix, add --setup-matrix %[1]q, and else --setup-matrix %s", others[i], NoMatrix))
	}
	return items, nil
}

// sheetNamed returns "" if there is no such sheet.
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

// chooseSheet returns the sheet that was asked for, or the one visible sheet with
// a job table, or else the likeliest, whose error will say what it lacks.
func chooseSheet(book *workbook.Book, opts Options) (string, error) {
	sheets := book.Sheets()
	if opts.Sheet != "" {
		if sheet := sheetNamed(book, opts.Sheet); sheet != "" {
			return sheet, nil
		}
		return "", message.Unknown("sheet", opts.Sheet, sheets)
	}
	var tables, spare []string
	likeliest, most := sheets[0], -1
	for _, sheet := range sheets {
		if !book.Visible(sheet) {
			continue
		}
		sample, err := grid.SampleSheet(book, sheet)
		if err != nil {
			return "", fmt.Errorf("sheet %q: %w", sheet, err)
		}
		if len(sample.Rows) == 0 || findMatrix(sample) != nil {
			continue
		}
		header := findHeader(sample, opts)
		if header.isTable() && header.spare {
			spare = append(spare, sheet)
		} else if header.isTable() || opts.HasColumns() {
			tables = append(tables, sheet)
		}
		if header.fields > most {
			likeliest, most = sheet, header.fields
		}
	}
	if tables == nil {
		tables = spare
	}
	switch len(tables) {
	case 0:
		return likeliest, nil
	case 1:
		return tables[0], nil
	}
	return "", fmt.Errorf("the sheets %s each hold a job table; choose one with --sheet", quoted(tables))
}

func (t *jobTable) locateHeader() error {
	if t.opts.HasColumns() {
		return t.supplyHeader()
	}
	guess := findHeader(t.grid, t.opts)
	if guess.fields == 0 {
		if r, _ := likelyHeader(t.grid); r >= 0 {
			return t.errorf("found no header that is known, but %s looks like one: %s. Say which of these are the processing time and the due date "+
				"with --column p=HEADER --column d=HEADER, and likewise id, w, r, family or setup", t.grid.RowName(r), quoted(filled(t.grid.Rows[r])))
		}
		return t.errorf("found no header: a job table needs a row that names its columns, such as id, p, d, w. " +
			"Without one, list them in order, as in --columns p,w,d, or name another format with --format")
	}
	if guess.sideways {
		turned, err := t.grid.Turn()
		if err != nil {
			return t.errorf("%w", err)
		}
		t.grid = turned
		t.note("the table is turned sideways: each job is a column")
	}
	t.header, t.names = guess.row, t.grid.Rows[guess.row]
	return nil
}

// supplyHeader takes the header from --columns. Above the jobs there may be rows of words, and then their count.
func (t *jobTable) supplyHeader() error {
	if t.opts.columns != nil {
		return t.errorf("--columns is for a table without a header, and --column for one with a header; give only one of them")
	}
	t.header = -1
	left := 0
	for r, row := range t.grid.Rows {
		cells := filled(row)
		if len(cells) == 0 || cells[0][0] == '#' || !slices.ContainsFunc(cells, startsWithDigit) {
			if len(cells) > 0 {
				t.header = r
				t.note("%s is not read, since --columns names the columns", t.grid.RowName(r))
			}
			continue
		}
		if len(cells) == 1 && len(t.opts.order) > 1 && t.count == "" {
			t.header, t.count = r, cells[0]
			continue
		}
		if t.grid.Separator == 0 {
			left = slices.Index(row, cells[0])
		}
		break
	}
	t.names = append(make([]string, left), t.opts.order...)
	return nil
}
