package table

import (
	"slices"
	"strings"
)

// WithoutRepeats moves each column that has the same text in every row to a note. It is
// for people: files that programs read keep their columns. A table that is mostly such
// columns stays whole, since they are then its message.
func (t Table) WithoutRepeats() Table {
	const leastRows = 3
	if len(t.Rows) < leastRows || t.MoreCount > 0 {
		return t
	}
	names := t.Header
	if t.CSVHeader != nil {
		names = t.CSVHeader
	}
	var kept []int
	var dropped []string
	for i := range t.columns() {
		if i < len(names) && t.repeats(i) {
			dropped = append(dropped, names[i]+": "+t.Rows[0][i].Text)
		} else {
			kept = append(kept, i)
		}
	}
	if len(dropped) == 0 || len(kept) < len(dropped) {
		return t
	}
	out := Table{Name: t.Name, Title: t.Title, Notes: slices.Concat([]string{"In every row, " + strings.Join(dropped, "; ") + "."}, t.Notes)}
	header := t.fullHeader()
	out.Rows = make([][]Cell, len(t.Rows))
	for _, i := range kept {
		out.Header = append(out.Header, header[i])
		for k, row := range t.Rows {
			out.Rows[k] = append(out.Rows[k], at(row, i))
		}
	}
	return out
}

// repeats does not hold for a warning, which must stay in sight.
func (t Table) repeats(column int) bool {
	first := at(t.Rows[0], column)
	if first.Format != FormatText || first.Text == "" || first.Tone == Warn || first.Tone == Bad {
		return false
	}
	return !slices.ContainsFunc(t.Rows, func(row []Cell) bool { return at(row, column) != first })
}
