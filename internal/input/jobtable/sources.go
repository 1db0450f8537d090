package jobtable

import (
	"bytes"
	"fmt"
	"slices"

	"github.com/schedbench/schedbench/internal/input/grid"
	"github.com/schedbench/schedbench/internal/input/workbook"
)

// source is a sheet or a text file that is read beside the job table.
type source struct {
	// name is for messages. sheet is "" in text.
	name, sheet string
	grid        *grid.Grid
}

// sheetName returns the sheet of the job table, or "".
func (t *jobTable) sheetName() string {
	if t.book == nil {
		return ""
	}
	return t.sheets[0]
}

// otherSheets lists the workbook's visible sheets that are neither read so far nor given to --ignore.
func (t *jobTable) otherSheets() []string {
	if t.book == nil {
		return nil
	}
	return slices.DeleteFunc(t.book.Sheets(), func(sheet string) bool {
		return slices.Contains(t.sheets, sheet) || !t.book.Visible(sheet) || t.isIgnored(sheet) && !t.hasHeader(sheet)
	})
}

// openSheet reads another sheet of the table's workbook.
func (t *jobTable) openSheet(sheet string) (source, error) {
	t.sheets = append(t.sheets, sheet)
	s := source{name: fmt.Sprintf("sheet %q", sheet), sheet: sheet}
	g, err := grid.ReadSheet(t.book, sheet)
	if err != nil {
		return s, fmt.Errorf("%s: %w", s.name, err)
	}
	s.grid = g
	return s, nil
}

// openSources reads the sheet of that name, or else the file: text under the separator that
// scores best, or the sheets of a workbook that score at all.
func (t *jobTable) openSources(name string, score func(*grid.Grid) int) ([]source, error) {
	if t.book != nil && sheetNamed(t.book, name) != "" {
		s, err := t.openSheet(sheetNamed(t.book, name))
		return []source{s}, err
	}
	open := t.opts.Open
	if slices.Contains(t.besides, name) {
		open = t.opts.Beside
	}
	file, err := open(name)
	if err != nil {
		return nil, err
	}
	if !bytes.HasPrefix(file.Text, []byte(workbook.Magic)) {
		g, err := splitText(file.Text, Separators, score)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", name, err)
		}
		return []source{{name: name, grid: g}}, nil
	}
	book, err := workbook.Open(file.Text)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	var sources []source
	for _, sheet := range book.Sheets() {
		sample, err := grid.SampleSheet(book, sheet)
		if err != nil || !book.Visible(sheet) || score(sample) == 0 {
			continue
		}
		s := source{name: fmt.Sprintf("%s, sheet %q", name, sheet), sheet: sheet}
		s.grid, err = grid.ReadSheet(book, sheet)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", s.name, err)
		}
		sources = append(sources, s)
	}
	return sources, nil
}
