package jobtable

import (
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
	items, err := t.read()
	if err != nil {
		return nil, err
	}
	t.noteOtherSheets(&items[0])
	return items, nil
}

// noteOtherSheets names the sheets that were not read, and warns of one that may hold setups.
func (t *jobTable) noteOtherSheets(item *instance.Item) {
	others := slices.DeleteFunc(t.book.Sheets(), func(s string) bool { return slices.Contains(t.sheets, s) })
	if len(others) > 0 && t.opts.Sheet == "" {
		item.Notes = append(item.Notes, fmt.Sprintf("read the sheet %q; ignored sheets: %s", t.sheets[0], quoted(others)))
	}
	if t.opts.SetupMatrix != "" || t.has(matrixField) {
		return
	}
	if i := slices.IndexFunc(others, setupSheet.MatchString); i >= 0 && t.book.Visible(others[i]) {
		item.Warnings = append(item.Warnings, fmt.Sprintf("the sheet %q is not read; if it is a setup matrix, add --setup-matrix %[1]q, and else --setup-matrix %s", others[i], NoMatrix))
	}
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
	// A sheet with only spare headers counts if none has clear ones.
	var tables, spare []string
	likeliest := sheets[0]
	mostFields := -1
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
		if header.fields > mostFields {
			likeliest = sheet
			mostFields = header.fields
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
