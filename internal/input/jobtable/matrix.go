package jobtable

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/schedbench/schedbench/internal/input/grid"
	"github.com/schedbench/schedbench/internal/input/workbook"
	"github.com/schedbench/schedbench/internal/instance"
	"github.com/schedbench/schedbench/internal/instance/schema"
	"github.com/schedbench/schedbench/internal/message"
	"github.com/schedbench/schedbench/internal/textfile"
	"github.com/schedbench/schedbench/problems"
)

// NoMatrix is the Options.SetupMatrix that leaves a workbook's matrix unread.
const NoMatrix = "none"

// maxMatrixSide is less than JSON's limit, since a cell takes ten times the memory of its number.
const maxMatrixSide = 3000

// matrixField is the matrix as a column of all its entries, row by row, so that
// they get the units, the decimal mark and the scale of the other times.
var matrixField = &schema.Field{Key: schema.MatrixKey, Words: "setup matrix", Unit: schema.Time}

func isSetupTime(f field) bool { return f == schema.Setup || f == schema.Processing }

// readSettings takes the problem and the matrix from columns of those names, as gen writes them.
func (t *jobTable) readSettings() error {
	for index, header := range t.names {
		name, text := fold(header), t.grid.At(t.jobs[0], index)
		if name != "problem" && name != fold(schema.MatrixKey) || text == "" || t.isIgnored(header) ||
			!t.all(index, func(other string) bool { return other == text || other == "" }) {
			continue
		}
		if p := instance.Describe(problems.Kind(text)); name == "problem" && p != nil && p.Paper == "" {
			t.opts.Problem = cmp.Or(t.opts.Problem, problems.Kind(text))
		} else if name == "problem" {
			continue
		} else if t.opts.SetupMatrix == "" {
			t.opts.SetupMatrix, t.opts.Open = nameIn(text), t.opts.Beside
		}
		t.settings = append(t.settings, index)
	}
	return nil
}

// matrixLabels returns the families in the order in which they first appear, or
// else the jobs, and each job's place among them.
func (t *jobTable) matrixLabels() (labels []string, index map[string]int, of []int) {
	index, of = map[string]int{}, make([]int, len(t.jobs))
	for job := range t.jobs {
		label := cmp.Or(t.label(schema.ID, job), strconv.Itoa(job+1))
		if t.has(schema.Family) {
			label = t.label(schema.Family, job)
		}
		if _, ok := index[label]; !ok {
			index[label], labels = len(labels), append(labels, label)
		}
		of[job] = index[label]
	}
	return labels, index, of
}

// attachMatrix adds the setup matrix, if there is one, to the columns.
func (t *jobTable) attachMatrix() error {
	name, asked := t.opts.SetupMatrix, instance.Describe(t.opts.Problem)
	if name == NoMatrix || name == "" && t.book == nil {
		return nil
	}
	if asked != nil && asked.Matrix == nil {
		if name != "" {
			return t.errorf("%s has no setup matrix; choose another problem, or give --setup-matrix %s", asked.Name, NoMatrix)
		}
		return nil
	}
	labels, index, of := t.matrixLabels()
	var err error
	if name == "" {
		if name, err = t.sheetWithMatrix(t.book, index); name == "" {
			return err
		}
	}
	if n := len(labels); n > maxMatrixSide {
		return t.errorf("a setup matrix of %d × %[1]d is above the limit of %d × %[2]d for tables; group the jobs into families, or use JSON", n, maxMatrixSide)
	}
	m, err := t.openMatrix(name, index)
	if err == nil {
		err = m.checkWidth()
	}
	if err != nil {
		return t.errorf("setup matrix: %w", err)
	}
	return t.placeEntries(m, labels, index, of)
}

// sheetWithMatrix returns the visible sheet that has a matrix of these labels, or "".
func (t *jobTable) sheetWithMatrix(book *workbook.Book, index map[string]int) (string, error) {
	var found []string
	for _, sheet := range book.Sheets() {
		if book == t.book && slices.Contains(t.sheets, sheet) || !book.Visible(sheet) {
			continue
		}
		sample, err := grid.SampleSheet(book, sheet)
		if err != nil {
			continue // such as a chart's sheet, beside the one that was asked for
		}
		m := findMatrix(sample)
		if m == nil || notTimes.MatchString(sheet+" "+m.timeHeader()) {
			continue
		}
		known := setupSheet.MatchString(sheet)
		for c := range m.changes() {
			if _, ok := index[c.to]; ok || known {
				found = append(found, sheet)
				break
			}
		}
	}
	if len(found) > 1 {
		return "", t.errorf("the sheets %s each hold a setup matrix; choose one with --setup-matrix", quoted(found))
	}
	return strings.Join(found, ""), nil
}

// openMatrix reads the sheet of that name, or else the file.
func (t *jobTable) openMatrix(name string, index map[string]int) (*matrixSheet, error) {
	var g *grid.Grid
	var err error
	if t.book != nil && sheetNamed(t.book, name) != "" {
		sheet := sheetNamed(t.book, name)
		name, t.sheets = fmt.Sprintf("sheet %q", sheet), append(t.sheets, sheet)
		g, err = grid.ReadSheet(t.book, sheet)
	} else {
		var src textfile.File
		if src, err = t.opts.Open(name); err != nil {
			return nil, err
		}
		g, err = t.splitMatrix(src.Text, index)
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	m := findMatrix(g)
	if m == nil {
		return nil, fmt.Errorf("%s is neither a square with the same labels above it and on its left, nor rows under the headers from, to and time", name)
	}
	m.name = name
	return m, nil
}

func (t *jobTable) splitMatrix(data []byte, index map[string]int) (*grid.Grid, error) {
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
	sheet, err := t.sheetWithMatrix(book, index)
	if err != nil {
		return nil, errors.New("several of its sheets hold one; save the right one by itself")
	}
	return grid.ReadSheet(book, cmp.Or(sheet, book.Sheets()[0]))
}

// placeEntries finds the cell of each change, and of each first setup.
func (t *jobTable) placeEntries(m *matrixSheet, labels []string, index map[string]int, of []int) error {
	n := len(labels)
	// The last row holds the first setups.
	cells := slices.Repeat([]cell{{row: -1}}, (n+1)*n)
	unknown := map[string]bool{}
	for c := range m.changes() {
		from, hasFrom := index[c.from]
		to, hasTo := index[c.to]
		if !hasFrom && isStart(strings.ToLower(c.from)) {
			from, hasFrom = n, true
		}
		row, column := int(c.row), int(c.column)
		switch at, text := &cells[from*n+to], m.grid.At(row, column); {
		case !hasFrom:
			unknown[c.from] = true
		case !hasTo:
			unknown[c.to] = true
		case m.grid.Marks(row, column).Fault != nil:
			return t.errorf("%s: %s: %w", m.name, m.grid.CellName(row, column), m.grid.Marks(row, column).Fault)
		case at.row >= 0:
			return t.errorf("%s: %s: the change from %q to %q is also in %s", m.name, m.grid.CellName(row, column), c.from, c.to, m.grid.CellName(int(at.row), int(at.column)))
		case from == to && t.has(schema.Family) && startsWithDigit(text) && !isNothing(strings.ReplaceAll(text, ":", "")):
			return t.errorf("%s: %s: there is no setup within the family %q, so this must be 0 or empty", m.name, m.grid.CellName(row, column), c.to)
		case text != "" && (from != to || startsWithDigit(text)):
			*at = c.cell
		}
	}
	strangers := quoted(slices.Sorted(maps.Keys(unknown)))
	for i, at := range cells[:n*n] {
		// A family's own setup stands in for a change that is left out of a list.
		if at.row < 0 && i/n != i%n && (m.time < 0 || !t.has(schema.Setup) || len(unknown) > 0) {
			if len(unknown) > 0 {
				strangers = "; its labels " + strangers + " are not in the table"
			}
			return t.errorf("%s has no time for the change from %q to %q%s", m.name, message.Clip(labels[i/n]), message.Clip(labels[i%n]), strangers)
		}
	}
	h := readHeading(m.timeHeader())
	add := func(f field, cells []cell) {
		t.columns = append(t.columns, &column{heading: heading{field: f, unit: h.unit, remark: remark{clock: h.clock}}, index: fromMatrix, matrix: m, cells: cells})
	}
	add(matrixField, cells[:n*n])
	switch {
	case m.time >= 0:
		t.note("setup times come from %s", m.name)
	case m.flipped:
		t.note("setup times come from %s, where a change goes from a column to a row", m.name)
	default:
		t.note("setup times come from %s, where a change goes from a row to a column", m.name)
	}
	if len(unknown) > 0 {
		t.note("labels of the setup matrix that no job has: %s", strangers)
	}
	first := cells[n*n:]
	given, missing := slices.ContainsFunc(first, func(at cell) bool { return at.row >= 0 }), slices.Index(first, cell{row: -1})
	switch {
	case given && t.has(schema.Setup):
		return t.errorf("both %s and %s give the first setups; leave out one", m.name, t.source(t.column(schema.Setup)))
	case given && missing >= 0:
		return t.errorf("%s has no first setup for %q", m.name, message.Clip(labels[missing]))
	case given:
		byJob := make([]cell, len(of))
		for job, i := range of {
			byJob[job] = first[i]
		}
		add(schema.Setup, byJob)
	case !t.has(schema.Setup):
		t.note(`the first job has no setup; a setup column, or a row "start" in the matrix, gives it one`)
	}
	return nil
}

// fillMatrix sets the instance's matrix, once it has its families and jobs.
func (t *jobTable) fillMatrix(s scale, in problems.Instance) error {
	c, p := t.column(matrixField), t.problem
	if c == nil {
		return nil
	}
	owners := p.Jobs
	if p.HasFamilies(in) {
		owners = p.Families
	}
	n, own := owners.Len(in), schema.Find(owners.Values, schema.Setup)
	if n*n != len(c.cells) {
		return nil // two jobs share an id, which validation reports
	}
	entries := make([]int64, n*n)
	for i, at := range c.cells {
		var err error
		if at.row < 0 && i/n != i%n {
			entries[i] = own.Get(in, i%n)
		} else if entries[i], err = t.integer(s, schema.Value{Field: matrixField, Unit: schema.Time}, i); err != nil {
			return err
		}
	}
	*p.Matrix(in) = slices.Collect(slices.Chunk(entries, n))
	return nil
}
