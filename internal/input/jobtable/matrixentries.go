package jobtable

import (
	"maps"
	"slices"
	"strings"

	"github.com/schedbench/schedbench/internal/instance/schema"
	"github.com/schedbench/schedbench/internal/message"
	"github.com/schedbench/schedbench/problems"
)

// matrixKind has what differs between the times and the costs.
type matrixKind struct {
	// one and several word its entries.
	one, several string
	// first and closing are the fields of a change from and to the empty machine.
	first, closing field
}

var matrixKinds = map[field]matrixKind{
	matrixField:     {"time", "setup times", schema.Setup, schema.ClosingSetup},
	costMatrixField: {"cost", "changeover costs", schema.SetupCost, schema.ClosingCost},
}

// entries says where a matrix has each value that one machine's jobs need.
type entries struct {
	machine string
	jobs    []int
	// labels groups those jobs.
	labels *grouping
	// changes has a row for each label. first and closing have an entry for each.
	changes, first, closing []cell
}

func (e *entries) side() int { return len(e.labels.ids) }

// entryReader places the entries of one matrix.
type entryReader struct {
	*jobTable
	matrixKind
	matrix *matrixSheet
	// strangers holds the matrix's labels that no job has.
	strangers map[string]bool
	// closes says that the problem may count the change after the last job.
	closes bool
}

// addEntries makes a column of the changes, machine after machine, and one each of the first and the closing setups.
func (t *jobTable) addEntries(f field, m *matrixSheet) error {
	r := entryReader{jobTable: t, matrixKind: matrixKinds[f], matrix: m, strangers: map[string]bool{}}
	r.closes = t.matrixOnly || f == costMatrixField || t.asksForMakespan()
	all, err := r.placeAll()
	if err != nil {
		return err
	}
	var cells []cell
	starts := []int{0}
	for _, e := range all {
		if err := r.requireChanges(e); err != nil {
			return err
		}
		cells = append(cells, e.changes...)
		starts = append(starts, len(cells))
	}
	t.addMatrixColumn(m, f, cells).starts = starts
	switch {
	case m.isList() && m.header >= 0:
		t.note("%s come from %s, where a change goes from %q to %q", r.several, m.name, m.grid.At(m.header, m.list.from), m.grid.At(m.header, m.list.to))
	case m.isList():
		t.note("%s come from %s, where a change goes from the first column to the second", r.several, m.name)
	case m.flipped:
		t.note("%s come from %s, where a change goes from a column to a row", r.several, m.name)
	default:
		t.note("%s come from %s, where a change goes from a row to a column", r.several, m.name)
	}
	if len(r.strangers) > 0 {
		t.note("labels of %s that no job has: %s", m.name, r.listStrangers())
	}
	if err := r.addEdge(r.first, "first", all, func(e *entries) []cell { return e.first }); err != nil {
		return err
	}
	if f == matrixField && !t.has(schema.Setup) {
		t.note(`the first job has no setup; a setup column, or a row "start" in the matrix, gives it one`)
	}
	return r.addEdge(r.closing, "closing", all, func(e *entries) []cell { return e.closing })
}

func (r *entryReader) listStrangers() string { return quoted(slices.Sorted(maps.Keys(r.strangers))) }

// placeAll returns each machine's entries.
func (r *entryReader) placeAll() (all []*entries, err error) {
	size := 0
	for machine, jobs := range r.machines.members {
		part := *r.jobTable
		part.jobs = pick(r.jobs, jobs)
		e := &entries{machine: machineKey(r.machines.ids[machine]), jobs: jobs, labels: part.groupBy(part.matrixLabel)}
		n := e.side()
		size += n * n
		if size > maxMatrixSide*maxMatrixSide {
			return nil, r.errorf("a setup matrix of %d × %[1]d is above the limit of %d × %[2]d for tables; group the jobs into families, or use JSON", n, maxMatrixSide)
		}
		e.changes = slices.Repeat([]cell{noCell}, n*n)
		e.first = slices.Repeat([]cell{noCell}, n)
		e.closing = slices.Repeat([]cell{noCell}, n)
		all = append(all, e)
	}
	known := r.groupBy(r.matrixLabel).index
	for c := range r.matrix.changes() {
		if _, ok := known[c.from]; !ok && !isStart(c.from) {
			r.strangers[c.from] = true
		}
		if _, ok := known[c.to]; !ok && (!r.closes || !isEnd(c.to)) {
			r.strangers[c.to] = true
		}
		for _, e := range all {
			if c.machine != "" && e.machine != "" && machineKey(c.machine) != e.machine {
				continue
			}
			if err := r.place(e, c); err != nil {
				return nil, err
			}
		}
	}
	return all, nil
}

// entryOf returns where a change belongs, or nil if the machine has no use for it.
func (r *entryReader) entryOf(e *entries, c change) *cell {
	from, hasFrom := e.labels.index[c.from]
	to, hasTo := e.labels.index[c.to]
	switch {
	case hasFrom && hasTo:
		return &e.changes[from*e.side()+to]
	case hasTo && !r.strangers[c.from] && isStart(c.from):
		return &e.first[to]
	case hasFrom && r.closes && isEnd(c.to):
		return &e.closing[from]
	}
	return nil
}

func (r *entryReader) place(e *entries, c change) error {
	m := r.matrix
	entry := r.entryOf(e, c)
	if entry == nil {
		return nil
	}
	if fault := m.grid.Marks(int(c.row), int(c.column)).Fault; fault != nil {
		return r.errorf("%s: %s: %w", m.name, m.cellName(c.cell), fault)
	}
	if entry.exists() {
		return r.errorf("%s: %s: the change from %q to %q is also in %s", m.name, m.cellName(c.cell), c.from, c.to, m.cellName(*entry))
	}
	text := m.grid.At(int(c.row), int(c.column))
	diagonal := c.from == c.to
	// People cross the diagonal out, as with x or n/a.
	if text == "" || diagonal && !startsWithDigit(text) {
		return nil
	}
	if diagonal && r.has(schema.Family) && !isZero(text) {
		return r.errorf("%s: %s: there is no setup within the family %q, so this must be 0 or empty", m.name, m.cellName(c.cell), c.to)
	}
	*entry = c.cell
	return nil
}

// isZero also knows 0:00 and "0 min".
func isZero(text string) bool { return !strings.ContainsAny(text, "123456789") }

// requireChanges stops at a change that has no value.
func (r *entryReader) requireChanges(e *entries) error {
	// A family's own setup stands in for a change that a list leaves out, unless a label may be mistyped.
	if r.matrix.isList() && r.has(r.first) && len(r.strangers) == 0 {
		return nil
	}
	for i, entry := range e.changes {
		from, to := i/e.side(), i%e.side()
		if entry.exists() || from == to {
			continue
		}
		var hint string
		if len(r.strangers) > 0 {
			hint = "; its labels " + r.listStrangers() + " are not in the table"
		} else if r.matrix.isList() {
			hint = "; add it, or give " + flag(r.first) + " for all that are left out"
		}
		return r.errorf("%s has no %s for the change from %q to %q%s", r.matrix.name, r.one, message.Clip(e.labels.ids[from]), message.Clip(e.labels.ids[to]), hint)
	}
	return nil
}

// addEdge makes a column of the changes from or to the empty machine, if the matrix has any.
func (r *entryReader) addEdge(f field, which string, all []*entries, of func(*entries) []cell) error {
	if !slices.ContainsFunc(all, func(e *entries) bool { return slices.ContainsFunc(of(e), cell.exists) }) {
		return nil
	}
	if r.has(f) {
		return r.errorf("both %s and %s give the %s setups; leave out one", r.matrix.name, r.source(r.column(f)), which)
	}
	byJob := make([]cell, len(r.jobs))
	for _, e := range all {
		if missing := slices.Index(of(e), noCell); missing >= 0 {
			return r.errorf("%s has no %s setup for %q", r.matrix.name, which, message.Clip(e.labels.ids[missing]))
		}
		for i, job := range e.jobs {
			byJob[job] = of(e)[e.labels.of[i]]
		}
	}
	r.addMatrixColumn(r.matrix, f, byJob)
	return nil
}

// addMatrixColumn takes only the unit from what stands above the values.
func (t *jobTable) addMatrixColumn(m *matrixSheet, f field, cells []cell) *column {
	c := &column{heading: heading{field: f}, index: fromMatrix, matrix: m, cells: cells}
	if f.Unit == schema.Time {
		says := m.unitHeading()
		c.unit = says.unit
		c.clock = says.clock
	}
	t.columns = append(t.columns, c)
	return c
}

// fillMatrices sets the instance's matrices, once it has its families and jobs.
func (t *jobTable) fillMatrices(s scale, in problems.Instance) error {
	for _, matrix := range t.problem.Matrices() {
		f := matrixField
		if matrix.Field == schema.SetupCostMatrix {
			f = costMatrixField
		}
		if !t.has(f) {
			continue
		}
		rows, err := t.matrixRows(s, in, f)
		if err != nil {
			return err
		}
		*matrix.Rows(in) = rows
	}
	return nil
}

func (t *jobTable) matrixRows(s scale, in problems.Instance, f field) ([][]int64, error) {
	c := t.column(f)
	owners := t.problem.Jobs
	if t.problem.HasFamilies(in) {
		owners = t.problem.Families
	}
	n := owners.Len(in)
	if n*n != len(c.cells) {
		return nil, nil // two jobs share an id, which validation reports
	}
	own := schema.Find(owners.Values, matrixKinds[f].first)
	values := make([]int64, n*n)
	for i, entry := range c.cells {
		from, to := i/n, i%n
		if !entry.exists() && from != to {
			values[i] = own.Get(in, to)
			continue
		}
		x, err := t.integer(s, schema.Value{Field: f, Unit: f.Unit}, i)
		if err != nil {
			return nil, err
		}
		values[i] = x
	}
	return slices.Collect(slices.Chunk(values, n)), nil
}
