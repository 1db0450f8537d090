package jobtable

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/schedbench/schedbench/internal/instance/schema"
)

// A bare table has no header: --columns gives its keys.

// supplyHeader takes the header from --columns.
func (t *jobTable) supplyHeader() error {
	if t.opts.columns != nil {
		return t.errorf("--columns is for a table without a header, and --column for one with a header; give only one of them")
	}
	firstJob := t.skipPreamble()
	if t.liesSideways() {
		return t.turnBare()
	}
	// In a workbook the table need not begin in column A.
	margin := 0
	if t.grid.Separator == 0 && firstJob != nil {
		margin = slices.IndexFunc(firstJob, isFilled)
	}
	t.names = append(make([]string, margin), t.opts.order...)
	return nil
}

// skipPreamble passes the rows of words and the count that may stand above the
// jobs, and makes the last of them the header. It returns the row after them, or nil.
func (t *jobTable) skipPreamble() []string {
	t.header = -1
	for r, row := range t.grid.Rows {
		cells := filled(row)
		switch {
		case len(cells) == 0:
			continue
		case cells[0][0] == '#', onlyWords(cells):
			t.note("%s is not read, since --columns names the columns", t.grid.RowName(r))
		case len(cells) == 1 && len(t.opts.order) > 1 && t.count == "":
			t.count = cells[0]
		default:
			return row
		}
		t.header = r
	}
	return nil
}

// liesSideways reports whether a table without a header has a row for each key of
// --columns. Unless a count of the jobs bears that out, the rows must be too long
// to be those of a table with a column that --columns forgot.
func (t *jobTable) liesSideways() bool {
	keys := len(t.opts.order)
	rows, length := sidewaysShape(t.grid.Rows[t.header+1:])
	if rows != keys || length == keys {
		return false
	}
	return t.count == strconv.Itoa(length) || t.count == "" && length > keys+1
}

// sidewaysShape counts the rows that have cells, if all have the same number.
func sidewaysShape(all [][]string) (rows, length int) {
	for _, row := range all {
		cells := len(filled(row))
		if cells == 0 {
			continue
		}
		if rows > 0 && cells != length {
			return 0, 0
		}
		rows++
		length = cells
	}
	return rows, length
}

func (t *jobTable) turnBare() error {
	keys := t.opts.order
	body := t.grid.Copy()
	for r, row := range body.Rows {
		key := ""
		if r <= t.header {
			body.Rows[r] = nil
		} else if slices.ContainsFunc(row, isFilled) {
			key, keys = keys[0], keys[1:]
		}
		t.names = append(t.names, key)
	}
	t.header = -1
	return t.turn(body)
}

// doubtOrder warns of --columns under which the due dates are not the largest numbers. They
// are on the scale of the total work, so they are in all but odd tables.
func (t *jobTable) doubtOrder() error {
	due := t.column(schema.Due)
	if !t.opts.HasColumns() || due == nil || !due.inTable() || due.dated {
		return nil
	}
	largest := func(c *column) (most float64) {
		for _, v := range c.values {
			most = max(most, v.number.Float())
		}
		return most
	}
	rival := due
	for _, c := range []*column{t.column(schema.Weight), t.column(schema.Processing)} {
		if c != nil && c.inTable() && largest(c) > largest(rival) {
			rival = c
		}
	}
	if rival == due {
		return nil
	}
	var given, swapped []string
	other := map[string]string{due.field.Key: rival.field.Key, rival.field.Key: due.field.Key}
	for _, key := range t.opts.order {
		given = append(given, cmp.Or(key, "-"))
		swapped = append(swapped, cmp.Or(other[key], key, "-"))
	}
	t.item.Warnings = append(t.item.Warnings, fmt.Sprintf("in the order %s the %s reach %g but the due dates only %g; if the order is %s, give --columns %[5]s",
		strings.Join(given, ","), plural(rival.field), largest(rival), largest(due), strings.Join(swapped, ",")))
	return nil
}
