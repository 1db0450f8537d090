package jobtable

import (
	"slices"

	"github.com/schedbench/schedbench/internal/instance/schema"
	"github.com/schedbench/schedbench/internal/message"
)

// assignColumns gives each field its surest column, or its option.
func (t *jobTable) assignColumns() error {
	for _, typed := range t.opts.Ignore {
		if !t.hasHeader(typed) {
			return t.errorf("--ignore: %w", message.Unknown("header", typed, t.headers()))
		}
	}
	found := t.candidates()
	for _, f := range schema.Fields {
		if err := t.assign(f, found[f]); err != nil {
			return err
		}
	}
	if !t.has(schema.Processing) {
		return t.missingError(schema.Processing, "")
	}
	return nil
}

func (t *jobTable) assign(f field, candidates []*column) error {
	_, given := t.opts.values[f]
	typed, mapped := t.opts.columns[f]
	// refuseForeign has better advice for a second column that is foreign.
	ambiguous := len(candidates) > 1 && f != schema.ID && candidates[1].foreign == nil
	switch {
	case mapped && len(candidates) == 0:
		return t.unmappedError(f, typed)
	case given && len(candidates) > 0:
		return t.errorf("both %s and the column %s give the %s; leave out the flag, or add --ignore %[2]s", flag(f), t.title(candidates[0].index), f.Words)
	case given:
		t.columns = append(t.columns, &column{heading: heading{field: f}, index: fromOption})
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
	for index := range t.names {
		c := t.candidate(index)
		if c == nil {
			continue
		}
		others := found[c.field]
		switch {
		case len(others) == 0, c.rank > others[0].rank:
			found[c.field] = []*column{c}
		case c.rank == others[0].rank:
			found[c.field] = append(others, c)
		}
	}
	isSpare := func(f field) bool { return len(found[f]) > 0 && found[f][0].rank == rankSpare }
	if isSpare(schema.Processing) || isSpare(schema.Due) {
		return found
	}
	for f, columns := range found {
		found[f] = slices.DeleteFunc(columns, (*column).isMereGuess)
	}
	return found
}

// candidate returns a column of the grid as the field that its header names, or nil.
func (t *jobTable) candidate(index int) *column {
	header := t.names[index]
	h := t.opts.heading(header)
	if h.rank == rankNone || t.isIgnored(header) {
		return nil
	}
	if t.opts.HasColumns() {
		h = heading{field: fieldNamed(header), rank: rankMapped, foreign: h.foreign}
	}
	required := h.field == schema.Processing || h.field == schema.Due
	if !required && t.isEmptyColumn(index) {
		return nil
	}
	if _, given := t.opts.values[h.field]; given && h.rank == rankSpare {
		return nil
	}
	return &column{heading: h, index: index}
}

// isMereGuess reports whether the column is left unread in a table of clear headers.
func (c *column) isMereGuess() bool {
	switch {
	case c.rank != rankSpare, c.foreign != nil:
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

// isIgnored reports whether --ignore names the header.
func (t *jobTable) isIgnored(header string) bool {
	if len(header) > longestHeader {
		return false
	}
	return slices.ContainsFunc(t.opts.Ignore, func(typed string) bool { return matchHeader(header, typed) > rankNone })
}

func (t *jobTable) unmappedError(f field, typed string) error {
	if t.hasHeader(typed) {
		return t.errorf("--column %s=%s: that column is empty, ignored, or mapped to another key too", f.Key, typed)
	}
	return t.errorf("--column %s: %w", f.Key, message.Unknown("header", typed, t.headers()))
}

func (t *jobTable) missingError(f field, more string) error {
	if t.opts.HasColumns() {
		return t.errorf("--columns lists no %s, the %s%s", f.Key, f.Words, more)
	}
	return t.errorf("found no %s among the headers in %s (%s); %s%s", f.Words, t.grid.RowName(t.header), quoted(t.headers()), howToGive(f), more)
}

func (t *jobTable) isEmptyColumn(index int) bool {
	return !slices.ContainsFunc(t.grid.Rows[t.header+1:], func(row []string) bool { return index < len(row) && row[index] != "" })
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
