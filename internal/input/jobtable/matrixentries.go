package jobtable

import (
	"maps"
	"slices"
	"strings"

	"github.com/schedbench/schedbench/internal/instance/schema"
	"github.com/schedbench/schedbench/internal/message"
	"github.com/schedbench/schedbench/problems"
)

// entries says where a matrix has each setup time that the jobs need.
type entries struct {
	labels *grouping
	// cells has a row for each label, and a last one for the first setups.
	cells []cell
	// strangers holds the matrix's labels that no job has.
	strangers map[string]bool
}

func (e *entries) side() int { return len(e.labels.ids) }

func (e *entries) changes() []cell { return e.cells[:e.side()*e.side()] }

func (e *entries) firstSetups() []cell { return e.cells[e.side()*e.side():] }

func (e *entries) listStrangers() string { return quoted(slices.Sorted(maps.Keys(e.strangers))) }

// addEntries makes a column of the changes, and one of the first setups.
func (t *jobTable) addEntries(m *matrixSheet, labels *grouping) error {
	n := len(labels.ids)
	e := &entries{labels: labels, cells: slices.Repeat([]cell{noCell}, (n+1)*n), strangers: map[string]bool{}}
	for c := range m.changes() {
		if err := t.placeChange(m, e, c); err != nil {
			return err
		}
	}
	if err := t.requireChanges(m, e); err != nil {
		return err
	}
	t.addMatrixColumn(m, matrixField, e.changes())
	switch {
	case m.isList():
		t.note("setup times come from %s", m.name)
	case m.flipped:
		t.note("setup times come from %s, where a change goes from a column to a row", m.name)
	default:
		t.note("setup times come from %s, where a change goes from a row to a column", m.name)
	}
	if len(e.strangers) > 0 {
		t.note("labels of the setup matrix that no job has: %s", e.listStrangers())
	}
	return t.addFirstSetups(m, e)
}

func (t *jobTable) placeChange(m *matrixSheet, e *entries, c change) error {
	from, hasFrom := e.labels.index[c.from]
	if !hasFrom {
		if !isStart(strings.ToLower(c.from)) {
			e.strangers[c.from] = true
			return nil
		}
		from = e.side()
	}
	to, hasTo := e.labels.index[c.to]
	if !hasTo {
		e.strangers[c.to] = true
		return nil
	}
	if fault := m.grid.Marks(int(c.row), int(c.column)).Fault; fault != nil {
		return t.errorf("%s: %s: %w", m.name, m.cellName(c.cell), fault)
	}
	entry := &e.cells[from*e.side()+to]
	if entry.exists() {
		return t.errorf("%s: %s: the change from %q to %q is also in %s", m.name, m.cellName(c.cell), c.from, c.to, m.cellName(*entry))
	}
	text := m.grid.At(int(c.row), int(c.column))
	diagonal := from == to
	// People cross the diagonal out, as with x or n/a.
	if text == "" || diagonal && !startsWithDigit(text) {
		return nil
	}
	if diagonal && t.has(schema.Family) && !isNothing(strings.ReplaceAll(text, ":", "")) {
		return t.errorf("%s: %s: there is no setup within the family %q, so this must be 0 or empty", m.name, m.cellName(c.cell), c.to)
	}
	*entry = c.cell
	return nil
}

// requireChanges stops at a change that has no time.
func (t *jobTable) requireChanges(m *matrixSheet, e *entries) error {
	// A family's own setup stands in for a change that a list leaves out, unless a label may be mistyped.
	if m.isList() && t.has(schema.Setup) && len(e.strangers) == 0 {
		return nil
	}
	for i, entry := range e.changes() {
		from, to := i/e.side(), i%e.side()
		if entry.exists() || from == to {
			continue
		}
		var hint string
		if len(e.strangers) > 0 {
			hint = "; its labels " + e.listStrangers() + " are not in the table"
		}
		return t.errorf("%s has no time for the change from %q to %q%s", m.name, message.Clip(e.labels.ids[from]), message.Clip(e.labels.ids[to]), hint)
	}
	return nil
}

func (t *jobTable) addFirstSetups(m *matrixSheet, e *entries) error {
	first := e.firstSetups()
	if !slices.ContainsFunc(first, cell.exists) {
		if !t.has(schema.Setup) {
			t.note(`the first job has no setup; a setup column, or a row "start" in the matrix, gives it one`)
		}
		return nil
	}
	if t.has(schema.Setup) {
		return t.errorf("both %s and %s give the first setups; leave out one", m.name, t.source(t.column(schema.Setup)))
	}
	if missing := slices.Index(first, noCell); missing >= 0 {
		return t.errorf("%s has no first setup for %q", m.name, message.Clip(e.labels.ids[missing]))
	}
	byJob := make([]cell, len(t.jobs))
	for job, label := range e.labels.of {
		byJob[job] = first[label]
	}
	t.addMatrixColumn(m, schema.Setup, byJob)
	return nil
}

// addMatrixColumn takes only the unit from what stands above the times.
func (t *jobTable) addMatrixColumn(m *matrixSheet, f field, cells []cell) {
	says := readHeading(m.timeHeader())
	h := heading{field: f, unit: says.unit, remark: remark{clock: says.clock}}
	t.columns = append(t.columns, &column{heading: h, index: fromMatrix, matrix: m, cells: cells})
}

// fillMatrix sets the instance's matrix, once it has its families and jobs.
func (t *jobTable) fillMatrix(s scale, in problems.Instance) error {
	c := t.column(matrixField)
	if c == nil {
		return nil
	}
	p := t.problem
	owners := p.Jobs
	if p.HasFamilies(in) {
		owners = p.Families
	}
	n := owners.Len(in)
	if n*n != len(c.cells) {
		return nil // two jobs share an id, which validation reports
	}
	ownSetup := schema.Find(owners.Values, schema.Setup)
	times := make([]int64, n*n)
	for i, entry := range c.cells {
		from, to := i/n, i%n
		if !entry.exists() && from != to {
			times[i] = ownSetup.Get(in, to)
			continue
		}
		x, err := t.integer(s, schema.Value{Field: matrixField, Unit: schema.Time}, i)
		if err != nil {
			return err
		}
		times[i] = x
	}
	*p.Matrix(in) = slices.Collect(slices.Chunk(times, n))
	return nil
}
