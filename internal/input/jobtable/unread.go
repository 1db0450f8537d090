package jobtable

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/schedbench/schedbench/internal/instance/schema"
	"github.com/schedbench/schedbench/internal/message"
)

// dropIdle leaves out the columns that must have no say in which problem it is:
// zeros that change nothing, and guesses that the other columns do not bear out.
func (t *jobTable) dropIdle() error {
	for _, c := range slices.Clone(t.columns) {
		if c.isProfit() {
			// A profit is that of the whole job, unless its header says more.
			c.basis = max(c.basis, total)
		}
		if t.isIdle(c) {
			t.drop(c)
		}
	}
	return nil
}

func (t *jobTable) isIdle(c *column) bool {
	asked := t.asked()
	// wanted is the column's place in the problem that was asked for.
	var wanted *schema.Value
	if asked != nil {
		wanted = schema.Find(asked.Values(), c.field)
	}
	switch {
	case c.field == schema.Release:
		return wanted == nil && t.all(c.index, isNothing)
	case c.field == schema.Earliness:
		doubtful := c.rank == rankWeak && (t.opts.columns != nil || !t.all(c.index, startsWithDigit))
		return wanted == nil && (doubtful || t.all(c.index, isNothing))
	case c.isProfit():
		// A profit is lost with a late job, but not by the item, by the hour or where none may be late.
		byItem := t.has(schema.Items) && !c.each
		byTime := wanted != nil && wanted.Unit == schema.Rate
		neverLost := asked == nil && !t.pricesLateJobs()
		return byItem || byTime || neverLost
	}
	return false
}

// refuseForeign lists the columns that are not read, and stops at one that
// states a constraint which a solver would silently break. foreign.go lists those.
func (t *jobTable) refuseForeign() error {
	t.ignored = t.unreadColumns()
	for _, index := range t.ignored {
		f := t.headingOf(index).foreign
		if f == nil || t.isIgnored(t.headerOf(index)) {
			continue
		}
		first := t.grid.At(t.jobs[0], index)
		for _, r := range t.jobs {
			if f.isSetBy(t.grid.At(r, index), first) {
				return t.foreignError(f, r, index)
			}
		}
	}
	return nil
}

func (t *jobTable) foreignError(f *foreign, row, index int) error {
	cell := t.grid.CellName(row, index)
	if f.field == nil {
		return t.errorf("%s: the column %s sets %s, which none of the problems has; to solve without them, add --ignore %[2]s", cell, t.title(index), f.what)
	}
	return t.errorf("%s: the column %s seems to set %s; read them with --column %s=%[2]s, or add --ignore %[2]s", cell, t.title(index), f.what, f.field.Key)
}

// unreadColumns returns the grid's columns that have a header or a job's value, but are not read.
func (t *jobTable) unreadColumns() []int {
	unread := map[int]bool{}
	scan := func(row []string) {
		for index, text := range row {
			if text != "" && !t.isRead(index) {
				unread[index] = true
			}
		}
	}
	scan(t.names)
	for _, r := range t.jobs {
		scan(t.grid.Rows[r])
	}
	return slices.Sorted(maps.Keys(unread))
}

func (t *jobTable) isRead(index int) bool {
	isField := slices.ContainsFunc(t.columns, func(c *column) bool { return c.index == index })
	return isField || slices.Contains(t.settings, index)
}

// refuseLooseValues stops at a value such as "Setup time, 5" outside the table,
// unless a column or an option gives that field.
func (t *jobTable) refuseLooseValues() error {
	for r, row := range t.grid.Rows {
		if t.isJob(r) || r == t.header {
			continue
		}
		for index, text := range row {
			label, number, _ := strings.Cut(strings.Replace(text, "=", ":", 1), ":")
			number = cmp.Or(strings.TrimSpace(number), t.grid.At(r, index+1))
			if !startsWithDigit(number) {
				continue
			}
			h := t.opts.heading(label)
			if h.rank > rankWeak && h.field.Option != "" && !t.has(h.field) {
				return t.errorf("%s: %q stands outside the table, where it is not read; give it with %s",
					t.grid.CellName(r, index), message.Clip(label+" "+number), flag(h.field))
			}
		}
	}
	return nil
}

// columnNotes says which header was read as what, and which were not read.
func (t *jobTable) columnNotes() (notes []string) {
	var read, ignored []string
	for _, c := range t.columns {
		if c.inTable() && !strings.EqualFold(t.headerOf(c.index), c.field.Key) {
			read = append(read, fmt.Sprintf("%s = %s", c.field.Key, t.title(c.index)))
		}
	}
	if len(read) > 0 {
		notes = append(notes, "columns: "+listed(read))
	}
	for _, index := range slices.Sorted(slices.Values(t.ignored)) {
		ignored = append(ignored, t.title(index))
	}
	if len(ignored) > 0 {
		notes = append(notes, "ignored columns: "+listed(ignored))
	}
	return notes
}

// mayMatter reports whether an unread column has a header and values, and was not given to --ignore.
func (t *jobTable) mayMatter(index int) bool {
	header := t.headerOf(index)
	return header != "" && !t.isIgnored(header) && !t.all(index, isNothing)
}

// unreadNumbers returns the titles of the unread columns of numbers that may hold anything.
func (t *jobTable) unreadNumbers() (titles []string) {
	for _, index := range t.ignored {
		h := t.headingOf(index)
		mayBeAnything := h.rank == rankNone || h.field == schema.Items
		if mayBeAnything && t.mayMatter(index) && t.all(index, isNumber) {
			titles = append(titles, t.title(index))
		}
	}
	return titles
}

// pointers names the ignored columns that may hold a value which the table lacks.
func (t *jobTable) pointers() (notes []string) {
	for _, index := range t.ignored {
		h := t.headingOf(index)
		fillsGap := h.rank > rankNone && h.field != schema.ID && !t.has(h.field)
		if fillsGap && t.mayMatter(index) {
			notes = append(notes, fmt.Sprintf("the column %s is not read; if it holds the %s, add --column %s=%[1]s", t.title(index), h.field.Words, h.field.Key))
		}
	}
	if t.has(schema.Weight) || !t.uses(t.problem, schema.Weight) {
		return notes
	}
	if numeric := t.unreadNumbers(); len(numeric) > 0 {
		const most = 5
		choices := strings.Join(numeric[:min(len(numeric), most)], " or ")
		notes = append(notes, fmt.Sprintf("all jobs weigh the same; if %s says what each is worth, add --column w=%s", choices, numeric[0]))
	}
	return notes
}
