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
		t.settleLateFee(c)
		if t.isIdle(c) {
			t.drop(c)
		}
	}
	return nil
}

// settleLateFee makes a "late fee" the weight, charged once, unless there is a weight beside it or the problem has both.
func (t *jobTable) settleLateFee(c *column) {
	asked := t.asked()
	hasBoth := t.has(schema.Weight) || asked != nil && t.uses(asked, schema.LateCost)
	if c.field == schema.LateCost && c.rank == rankSpare && !hasBoth {
		c.field = schema.Weight
		c.rank = rankWeak
		c.basis = max(c.basis, total)
	}
}

func (t *jobTable) isIdle(c *column) bool {
	asked := t.asked()
	// wanted is the column's place in the problem that was asked for.
	var wanted *schema.Value
	if asked != nil {
		wanted = schema.Find(asked.Values(), c.field)
	}
	switch {
	case !c.inTable():
		return false
	case c.field == schema.Deadline, c.field == schema.RejectCost:
		return t.all(c.index, isBlank)
	case c.field == schema.Release, c.field == schema.Holding, c.field == schema.ClosingSetup, c.field == schema.ClosingCost:
		return wanted == nil && t.all(c.index, isNothing)
	case c.field == schema.Earliness:
		doubtful := c.rank == rankWeak && (t.opts.columns != nil || !t.all(c.index, startsWithDigit))
		return wanted == nil && (doubtful || t.all(c.index, isNothing))
	case c.isProfit():
		// A profit is lost with a late job, but not by the item, by the hour or where none may be late.
		byItem := t.has(schema.Items) && !c.each && t.mayBeSplit()
		byTime := wanted != nil && wanted.Unit == schema.Rate
		neverLost := asked == nil && !t.pricesLateJobs()
		return byItem || byTime || neverLost
	}
	return false
}

// refuseUnread lists the columns that are not read, and keeps the rule that a column
// which looks like part of the problem is used or refused: a solver would break what
// it sets, and still call its schedule optimal. leaveOut keeps it for the columns
// that are known, but that the problem lacks.
func (t *jobTable) refuseUnread() error {
	t.ignored = t.unreadColumns()
	for _, index := range t.ignored {
		if !t.mayMatter(index) {
			continue
		}
		s := t.suspectOf(index)
		if s == nil {
			continue
		}
		for _, r := range t.jobs {
			if s.isSetBy(t.grid.At(r, index)) {
				return t.suspectError(s, r, index)
			}
		}
	}
	return nil
}

// suspectOf returns what an unread column may set, or nil if it can be left out.
func (t *jobTable) suspectOf(index int) *suspect {
	h := t.headingOf(index)
	if t.holdsDueClocks(h, index) {
		return &suspect{what: "the due dates' times of day apart from their days"}
	}
	s := suspectNamed(t.headerOf(index))
	if h.field != nil && (s == nil || s.field == h.field || h.rank > rankSpare) {
		if t.needsNo(h, index) {
			return nil
		}
		s = &suspect{what: plural(h.field), field: h.field, numeric: h.field.Unit != schema.Name && h.field != schema.Release}
	}
	if s == nil || t.isSettledByProblem(s.field) {
		return nil
	}
	// Priorities say nothing beside weights, nor a machine's type beside its name.
	first := t.grid.At(t.jobs[0], index)
	if s.varies && (t.has(s.field) || t.all(index, func(text string) bool { return text == first })) {
		return nil
	}
	return s
}

// holdsDueClocks recognises the second of two columns such as "Due date" and "Due time".
func (t *jobTable) holdsDueClocks(h heading, index int) bool {
	due := t.column(schema.Due)
	if due == nil || h.field != schema.Due && (fold(t.headerOf(index)) != "time" || index != due.index+1) {
		return false
	}
	return t.firstDate(due) >= 0 && t.all(index, func(text string) bool { return text == "" || clockTime.MatchString(text) })
}

// needsNo reports whether a column that names a field was rightly passed over.
func (t *jobTable) needsNo(h heading, index int) bool {
	passedOver := column{heading: h}
	switch h.field {
	case schema.ID, machineField, schema.Processing:
		return true
	case schema.Family:
		return t.has(schema.Family) || !t.has(schema.Setup)
	case schema.Items:
		p := t.column(schema.Processing)
		return !p.needsQuantity() && (t.has(schema.Items) || t.namesWholeTime(p) || p.basis == total)
	case schema.Due:
		return t.has(schema.Due)
	case schema.Earliness:
		return h.rank == rankWeak || fold(t.headerOf(index)) == "e"
	case schema.Release, schema.Deadline, schema.After, beforeField:
		// These add up, so another column does not replace them.
		return false
	}
	// A word with other meanings may stand beside a clear one, unless it is a penalty.
	isReplaced := t.opts.maps(h.field) || t.has(h.field) && h.rank == rankWeak && suspectNamed(t.headerOf(index)) == nil
	isMass := h.field == schema.Weight && h.alters
	return isReplaced || isMass || passedOver.isProfit()
}

// isSettledByProblem reports whether --problem has said that the field does not count:
// it names an objective, and the field only prices a job's lateness or earliness in others.
func (t *jobTable) isSettledByProblem(f field) bool {
	asked := t.asked()
	return asked != nil && pricesTiming(f) && !t.uses(asked, f)
}

func pricesTiming(f field) bool {
	return f == schema.Due || f == schema.Weight || f == schema.Earliness || f == schema.LateCost
}

func (t *jobTable) suspectError(s *suspect, row, index int) error {
	cell := t.grid.CellName(row, index)
	switch {
	case s.field == nil:
		return t.errorf("%s: the column %s seems to set %s, which cannot be read from a table; to solve without, add --ignore %[2]s", cell, t.title(index), s.what)
	case t.has(s.field):
		return t.errorf("%s: the column %s seems to set %s, as %s does; keep one and give the other to --ignore, as in --ignore %[2]s, or map it to another key with --column",
			cell, t.title(index), s.what, t.source(t.column(s.field)))
	case s.what == priorities:
		return t.errorf("%s: the column %s seems to set priorities; if larger numbers matter more, read them as weights with --column w=%[2]s, or else add --ignore %[2]s", cell, t.title(index))
	}
	return t.errorf("%s: the column %s seems to set %s; read them with --column %s=%[2]s, or add --ignore %[2]s", cell, t.title(index), s.what, s.field.Key)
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
			if h.rank > rankWeak && h.field.Option != "" && !t.has(h.field) && !t.isIgnored(label) {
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
	for _, index := range t.ignored {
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

// unreadNumberColumns returns the unread columns of numbers that may hold anything.
func (t *jobTable) unreadNumberColumns() (columns []int) {
	for _, index := range t.ignored {
		h := t.headingOf(index)
		mayBeAnything := h.rank == rankNone || h.field == schema.Items
		if mayBeAnything && t.mayMatter(index) && t.all(index, isNumber) {
			columns = append(columns, index)
		}
	}
	return columns
}

// pointers names the ignored columns that may hold a value which the table lacks.
func (t *jobTable) pointers() (notes []string) {
	for _, index := range t.ignored {
		h := t.headingOf(index)
		fillsGap := h.rank > rankNone && h.field != schema.ID && !t.has(h.field)
		if fillsGap && h.field != machineField && t.mayMatter(index) {
			notes = append(notes, fmt.Sprintf("the column %s is not read; if it holds the %s, add --column %s=%[1]s", t.title(index), h.field.Words, h.field.Key))
		}
	}
	if t.has(schema.Weight) || !t.uses(t.problem, schema.Weight) || t.matrixOnly {
		return notes
	}
	var numeric []string
	for _, index := range t.unreadNumberColumns() {
		numeric = append(numeric, t.title(index))
	}
	if len(numeric) > 0 {
		const most = 5
		choices := strings.Join(numeric[:min(len(numeric), most)], " or ")
		notes = append(notes, fmt.Sprintf("all jobs weigh the same; if %s says what each is worth, add --column w=%s", choices, numeric[0]))
	}
	return notes
}
