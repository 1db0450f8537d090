package jobtable

import (
	"slices"

	"github.com/schedbench/schedbench/internal/instance/schema"
	"github.com/schedbench/schedbench/internal/message"
)

// assignColumns gives each field its surest column, or its option.
func (t *jobTable) assignColumns() error {
	if t.book == nil && t.ownMatrices == nil && t.opts.SetupMatrix+t.opts.SetupCostMatrix+t.opts.Products == "" {
		if err := t.checkIgnored(); err != nil {
			return err
		}
	}
	found := t.candidates()
	for _, f := range tableFields {
		if err := t.assign(f, found[f]); err != nil {
			return err
		}
	}
	if !t.has(schema.Processing) {
		return t.missingTimeError()
	}
	return nil
}

func (t *jobTable) assign(f field, candidates []*column) error {
	_, given := t.opts.values[f]
	typed, mapped := t.opts.columns[f]
	ambiguous := len(candidates) > 1 && f != schema.ID
	switch {
	case mapped && len(candidates) == 0:
		return t.unmappedError(f, typed)
	case given && len(candidates) > 0:
		return t.errorf("both %s and the column %s give the %s; leave out the flag, or add --ignore %[2]s", t.opts.flag(f), t.title(candidates[0].index), f.Words)
	case given:
		t.columns = append(t.columns, &column{heading: heading{field: f}, index: fromOption})
	case f == machineField:
		// findMachines tells which of them parts the jobs.
		t.machineColumns = candidates
	case ambiguous:
		a, b := candidates[0].index, candidates[1].index
		return t.errorf("%s (%s) and %s (%s) could each be the %s; choose with --column %s=HEADER, or rename one",
			t.grid.ColumnName(a), t.title(a), t.grid.ColumnName(b), t.title(b), f.Words, f.Key)
	case len(candidates) == 1:
		t.columns = append(t.columns, candidates[0])
	case len(candidates) > 1:
		// Of "Order" and "Job", the one that tells the jobs apart is the id.
		distinct := slices.IndexFunc(candidates, func(c *column) bool { return t.isDistinctColumn(c.index) })
		t.columns = append(t.columns, candidates[max(distinct, 0)])
	}
	return nil
}

// candidates returns each field's surest columns. Translations count in a table
// whose times or due dates need one: mapping both with --column settles what is read.
func (t *jobTable) candidates() map[field][]*column {
	found := map[field][]*column{}
	var all []*column
	for index := range t.names {
		if c := t.candidate(index); c != nil {
			all = append(all, c)
		}
	}
	hardenDeadlines(all)
	for _, c := range all {
		others := found[c.field]
		switch {
		case len(others) == 0, c.rank > others[0].rank:
			found[c.field] = []*column{c}
		case c.rank == others[0].rank:
			found[c.field] = append(others, c)
		}
	}
	// A total needs no computing.
	if slices.ContainsFunc(found[schema.Processing], (*column).isForWholeJob) {
		found[schema.Processing] = slices.DeleteFunc(found[schema.Processing], (*column).needsQuantity)
	}
	isSpare := func(f field) bool { return len(found[f]) > 0 && found[f][0].rank == rankSpare }
	if isSpare(schema.Processing) || isSpare(schema.Due) {
		return found
	}
	needsQuantity := t.opts.timeForm != nil || slices.ContainsFunc(found[schema.Processing], (*column).needsQuantity)
	for f, columns := range found {
		if f != schema.Items || !needsQuantity {
			found[f] = slices.DeleteFunc(columns, (*column).isMereGuess)
		}
	}
	return found
}

// hardenDeadlines makes "deadline" the hard one where another column is the due date.
func hardenDeadlines(columns []*column) {
	isSoft := func(c *column) bool { return c.field == schema.Due && !c.hardens }
	if !slices.ContainsFunc(columns, isSoft) {
		return
	}
	for _, c := range columns {
		if c.hardens {
			c.field = schema.Deadline
		}
	}
}

// candidate returns a column of the grid as the field that its header names, or nil.
func (t *jobTable) candidate(index int) *column {
	header := t.names[index]
	h := t.opts.heading(header)
	if t.opts.HasColumns() && header != "" {
		h = heading{field: fieldNamed(header), rank: rankMapped}
	}
	if h.rank == rankNone || t.isIgnored(header) {
		return nil
	}
	required := h.field == schema.Processing || h.field == schema.Due
	if !required && t.isEmptyColumn(index) {
		return nil
	}
	if t.opts.gives(h.field) && h.rank == rankSpare {
		return nil
	}
	// Under "Units" there may be "pcs".
	if h.field == schema.Items && h.rank == rankSpare && !t.anyBelow(index, startsWithDigit) {
		return nil
	}
	return &column{heading: h, index: index}
}

// unmistakable lists the fields whose translations and loose names have no other meaning.
var unmistakable = []field{
	schema.Release, schema.Earliness, schema.Deadline, schema.After, beforeField, machineField,
	schema.LateCost, schema.Holding, schema.RejectCost, schema.SetupCost, schema.ClosingSetup, schema.ClosingCost,
}

// isMereGuess reports whether the column is left unread in a table of clear headers.
func (c *column) isMereGuess() bool {
	switch {
	case c.rank != rankSpare, slices.Contains(unmistakable, c.field):
		return false
	case c.field != schema.Weight:
		return true
	case c.translated:
		return c.basis != perTime
	}
	return c.basis == total
}

func (t *jobTable) headers() []string { return filled(t.names) }

// hasHeader reports whether the table has a header that the user typed.
func (t *jobTable) hasHeader(typed string) bool {
	return slices.ContainsFunc(t.headers(), func(header string) bool { return matchHeader(header, typed) > rankNone })
}

// checkIgnored refuses an --ignore that names nothing. It waits for the other sheets and files, whose names and headers count.
func (t *jobTable) checkIgnored() error {
	known := slices.Concat(t.headers(), t.otherNames)
	if t.book != nil {
		known = append(known, t.book.Sheets()...)
	}
	for _, typed := range t.opts.Ignore {
		if !slices.ContainsFunc(known, func(name string) bool { return matchHeader(name, typed) > rankNone }) {
			return t.errorf("--ignore: %w", message.Unknown("header", typed, known))
		}
	}
	return nil
}

// isIgnored reports whether --ignore names the header.
func (t *jobTable) isIgnored(header string) bool { return t.opts.ignores(header) }

func (o *Options) ignores(header string) bool {
	if len(header) > longestHeader {
		return false
	}
	return slices.ContainsFunc(o.Ignore, func(typed string) bool { return matchHeader(header, typed) > rankNone })
}

func (t *jobTable) unmappedError(f field, typed string) error {
	if t.hasHeader(typed) {
		return t.errorf("--column %s=%s: that column is empty, ignored, or mapped to another key too", f.Key, typed)
	}
	return t.errorf("--column %s: %w", f.Key, message.Unknown("header", typed, t.headers()))
}

func (t *jobTable) missingTimeError() error {
	more := " if all jobs take the same time"
	if t.book != nil && len(t.book.Sheets()) > 1 {
		more += ". If another sheet has the times by product, name it with --products and map its column; if it has the jobs, name it with --sheet"
	} else if slices.ContainsFunc(t.names, func(header string) bool { return t.opts.heading(header).field == schema.Items }) {
		more += ". With a quantity, --rate, --item-time or --products FILE gives the time"
	}
	if t.opts.HasColumns() {
		more = "; give --processing-time if all jobs take the same"
	}
	return t.missingError(schema.Processing, more)
}

func (t *jobTable) missingError(f field, more string) error {
	if t.opts.HasColumns() {
		return t.errorf("--columns lists no %s, the %s%s", f.Key, f.Words, more)
	}
	return t.errorf("found no %s among the headers in %s (%s); %s%s", f.Words, t.grid.RowName(t.header), quoted(t.headers()), howToGive(f), more)
}

func (t *jobTable) isEmptyColumn(index int) bool { return !t.anyBelow(index, isFilled) }

// anyBelow reports whether some cell below a column's header passes the test.
func (t *jobTable) anyBelow(index int, test func(text string) bool) bool {
	return slices.ContainsFunc(t.grid.Rows[t.header+1:], func(row []string) bool { return index < len(row) && test(row[index]) })
}

func (t *jobTable) isDistinctColumn(index int) bool {
	seen := map[string]bool{}
	for r := t.header + 1; r < len(t.grid.Rows); r++ {
		text := t.grid.At(r, index)
		if seen[text] {
			return false
		}
		seen[text] = text != ""
	}
	return true
}
