package jobtable

import (
	"bytes"
	"errors"
	"fmt"
	"slices"

	"github.com/schedbench/schedbench/internal/input/grid"
	"github.com/schedbench/schedbench/internal/input/workbook"
	"github.com/schedbench/schedbench/internal/instance/schema"
)

// NoMatrix is the Options.SetupMatrix that leaves a workbook's matrix unread.
const NoMatrix = "none"

// maxMatrixSide is less than JSON's limit, since a cell takes ten times the memory of its number.
const maxMatrixSide = 3000

// matrixField is the matrix as a column of all its entries, row by row, so that
// they get the units, the decimal mark and the scale of the other times.
var matrixField = &schema.Field{Key: schema.MatrixKey, Words: "setup matrix", Unit: schema.Time}

// attachMatrix adds the setup matrix, if there is one, to the columns.
func (t *jobTable) attachMatrix() error {
	name := t.opts.SetupMatrix
	asked := t.asked()
	unwanted := asked != nil && asked.Matrix == nil
	switch {
	case name == NoMatrix:
		return nil
	case name != "" && unwanted:
		return t.errorf("%s has no setup matrix; choose another problem, or give --setup-matrix %s", asked.Name, NoMatrix)
	case unwanted, name == "" && t.book == nil:
		return nil
	}
	labels := t.matrixLabels()
	if name == "" {
		sheets := t.sheetsWithMatrix(t.book, labels)
		if len(sheets) == 0 {
			return nil
		}
		if len(sheets) > 1 {
			return t.errorf("the sheets %s each hold a setup matrix; choose one with --setup-matrix", quoted(sheets))
		}
		name = sheets[0]
	}
	if n := len(labels.ids); n > maxMatrixSide {
		return t.errorf("a setup matrix of %d × %[1]d is above the limit of %d × %[2]d for tables; group the jobs into families, or use JSON", n, maxMatrixSide)
	}
	m, err := t.openMatrix(name, labels)
	if err != nil {
		return t.errorf("setup matrix: %w", err)
	}
	return t.addEntries(m, labels)
}

// matrixLabels returns the families, or else the jobs.
func (t *jobTable) matrixLabels() *grouping {
	if t.has(schema.Family) {
		return t.groupBy(t.familyName)
	}
	return t.groupBy(t.jobName)
}

// sheetsWithMatrix returns the visible sheets that have setup times for these labels.
func (t *jobTable) sheetsWithMatrix(book *workbook.Book, labels *grouping) (found []string) {
	for _, sheet := range book.Sheets() {
		taken := book == t.book && slices.Contains(t.sheets, sheet)
		if !taken && book.Visible(sheet) && holdsMatrix(book, sheet, labels) {
			found = append(found, sheet)
		}
	}
	return found
}

func holdsMatrix(book *workbook.Book, sheet string, labels *grouping) bool {
	sample, err := grid.SampleSheet(book, sheet)
	if err != nil {
		return false // such as a chart's sheet, beside the one that was asked for
	}
	m := findMatrix(sample)
	if m == nil || notTimes.MatchString(sheet+" "+m.timeHeader()) {
		return false
	}
	namedSo := setupSheet.MatchString(sheet)
	for c := range m.changes() {
		if _, known := labels.index[c.to]; known || namedSo {
			return true
		}
	}
	return false
}

// openMatrix reads the sheet of that name, or else the file.
func (t *jobTable) openMatrix(name string, labels *grouping) (*matrixSheet, error) {
	if t.book != nil && sheetNamed(t.book, name) != "" {
		return t.openMatrixSheet(sheetNamed(t.book, name))
	}
	src, err := t.opts.Open(name)
	if err != nil {
		return nil, err
	}
	g, err := t.splitMatrix(src.Text, labels)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	return matrixIn(g, name)
}

func (t *jobTable) openMatrixSheet(sheet string) (*matrixSheet, error) {
	t.sheets = append(t.sheets, sheet)
	name := fmt.Sprintf("sheet %q", sheet)
	g, err := grid.ReadSheet(t.book, sheet)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	return matrixIn(g, name)
}

// splitMatrix turns a file of its own, in text or a workbook, into a grid.
func (t *jobTable) splitMatrix(data []byte, labels *grouping) (*grid.Grid, error) {
	if !bytes.HasPrefix(data, []byte(workbook.Magic)) {
		return grid.ReadCSV(data, Separators, func(g *grid.Grid) int {
			if findMatrix(g) == nil {
				return 0
			}
			return 1
		})
	}
	book, err := workbook.Open(data)
	if err != nil {
		return nil, err
	}
	sheets := t.sheetsWithMatrix(book, labels)
	switch len(sheets) {
	case 0:
		// The error will say what the first sheet lacks.
		return grid.ReadSheet(book, book.Sheets()[0])
	case 1:
		return grid.ReadSheet(book, sheets[0])
	}
	return nil, errors.New("several of its sheets hold one; save the right one by itself")
}
