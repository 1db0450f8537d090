package jobtable

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/schedbench/schedbench/internal/instance"
	"github.com/schedbench/schedbench/internal/instance/schema"
	"github.com/schedbench/schedbench/internal/message"
)

// findJobs tells the rows of jobs from empty rows, comments, a row of units,
// totals and footnotes. A row in doubt counts as a job, so that it gets an error.
func (t *jobTable) findJobs() error {
	footer := t.footerStart()
	var skipped []string
	for r, row := range t.grid.Rows {
		label := firstLabel(row)
		if label == "" || r == t.header {
			continue
		}
		above := r < t.header
		isComment := label[0] == '#' && !t.hasNumber(r)
		switch {
		case above && rateHeader(row, t.opts).isTable() && t.hasJobsBelow(r):
			return t.secondTableError(t.header)
		case !above && len(t.jobs) == 0 && t.holdsUnits(r):
			t.takeUnits(r)
		case above, r > footer, isComment, t.isTotal(r, label):
			skipped = append(skipped, fmt.Sprintf("%s (%q)", t.grid.RowName(r), message.Clip(label)))
		case len(t.jobs) > 0 && t.startsTable(r):
			return t.secondTableError(r)
		default:
			if err := t.checkWidth(r); err != nil {
				return err
			}
			t.jobs = append(t.jobs, r)
		}
	}
	if len(skipped) > 0 {
		t.note("not read as jobs: %s", listed(skipped))
	}
	t.allJobs = t.jobs
	return t.checkCount()
}

// firstLabel returns a row's first cell with a letter or a digit, or "" for an empty row or a rule.
func firstLabel(row []string) string {
	for _, text := range row {
		if strings.ContainsFunc(text, isLetterOrDigit) {
			return text
		}
	}
	return ""
}

// footerStart returns the first empty row after the last number. Footnotes may follow it.
func (t *jobTable) footerStart() int {
	rows := t.grid.Rows
	last := len(rows) - 1
	for last > t.header && !t.hasNumber(last) {
		last--
	}
	r := last + 1
	for r < len(rows) && firstLabel(rows[r]) != "" {
		r++
	}
	return r
}

// checkCount holds the number of jobs against the limits, and against the count that the file gives.
func (t *jobTable) checkCount() error {
	n := len(t.jobs)
	switch {
	case n == 0 && t.opts.HasColumns():
		return t.errorf("there are no jobs")
	case n == 0:
		return t.errorf("there are no jobs after the header in %s", t.grid.RowName(t.header))
	case t.count != "" && t.count != strconv.Itoa(n):
		return t.errorf("%s gives the number of jobs as %s, but there are %d", t.grid.RowName(t.header), message.Clip(t.count), n)
	case n > instance.MaxJobs:
		return t.errorf("%w", instance.TooMany("jobs", n))
	}
	mayHaveCount := t.opts.HasColumns() && t.count == "" && !t.has(schema.ID)
	firstCell := filled(t.grid.Rows[t.jobs[0]])[0]
	if mayHaveCount && firstCell == strconv.Itoa(n-1) {
		t.note("%s is read as a job, although it begins with the number of rows below it", t.rowOf(0))
	}
	return nil
}

// startsTable reports whether a row below jobs is the title or the header of another table.
func (t *jobTable) startsTable(r int) bool {
	rows := t.grid.Rows
	countReached := t.count == strconv.Itoa(len(t.jobs))
	if countReached && len(filled(rows[r])) == 1 {
		return true
	}
	p := t.column(schema.Processing)
	if t.hasNumber(r) && (!p.inTable() || startsWithDigit(t.grid.At(r, p.index))) {
		return false
	}
	const titleRows = 2
	afterGap := t.jobs[len(t.jobs)-1] < r-1
	for next := r; next <= r+titleRows && next < len(rows); next++ {
		cells := filled(rows[next])
		if len(cells) <= 1 {
			continue
		}
		isHeader := onlyWords(cells) && (afterGap || rateHeader(cells, t.opts).isTable())
		return isHeader && t.hasJobsBelow(next)
	}
	return false
}

// hasJobsBelow reports whether numbers stand below the row's words: two, or below the header one.
func (t *jobTable) hasJobsBelow(r int) bool {
	if r+1 == len(t.grid.Rows) {
		return false
	}
	numbers := 0
	for index, text := range t.grid.Rows[r] {
		isWord := text != "" && !startsWithDigit(text)
		if isWord && startsWithDigit(t.grid.At(r+1, index)) {
			numbers++
		}
	}
	if r > t.header {
		return numbers > 0
	}
	return numbers > 1
}

func (t *jobTable) secondTableError(r int) error {
	return t.errorf("a second table starts at %s; keep one table in each file or sheet", t.grid.RowName(r))
}

// hasNumber reports whether the row has a digit where a job has its numbers.
// Text in the first column does not count unless it begins with one.
func (t *jobTable) hasNumber(r int) bool {
	if !slices.ContainsFunc(t.columns, func(c *column) bool { return c.inTable() && c.isNumeric() }) {
		// Flags give all the numbers, so any row may be a job.
		return firstLabel(t.grid.Rows[r]) != ""
	}
	return slices.ContainsFunc(t.columns, func(c *column) bool {
		if !c.inTable() || !c.isNumeric() {
			return false
		}
		text := t.grid.At(r, c.index)
		return startsWithDigit(strings.TrimLeft(text, "+-.,")) || c.index > 0 && strings.ContainsFunc(text, unicode.IsDigit)
	})
}

// holdsUnits recognises a row such as "(min), h:mm, EUR per day" by its processing time.
func (t *jobTable) holdsUnits(r int) bool {
	if t.hasNumber(r) {
		return false
	}
	text := t.grid.At(r, t.column(schema.Processing).index)
	h := t.opts.heading(withRemark("p", text))
	return h.unit > 0 || h.clock > 0 || h.basis != unsaid || text == "-"
}

// takeUnits reads a row's cells as remarks to the headers.
func (t *jobTable) takeUnits(r int) {
	for _, c := range t.columns {
		if !c.inTable() || !c.isNumeric() {
			continue
		}
		text := t.grid.At(r, c.index)
		c.unit = cmp.Or(c.unit, t.opts.heading(withRemark("p", text)).unit)
		c.remark = t.opts.heading(withRemark(t.headerOf(c.index), text)).remark
		c.inverse = c.field == schema.Processing && t.opts.heading(withRemark(t.headerOf(c.index), text)).inverse
	}
	t.note("%s holds units", t.grid.RowName(r))
}

func withRemark(header, text string) string { return header + " (" + strings.Trim(text, "()[]") + ")" }

// checkWidth catches a separator within a cell, which shifts the cells after it.
func (t *jobTable) checkWidth(r int) error {
	// The columns that were looked up do not count.
	own := cmp.Or(t.unjoined, t.grid)
	row := own.Rows[r]
	names := t.names
	if !t.opts.HasColumns() {
		names = own.Rows[t.header]
	}
	switch {
	case t.grid.Separator == 0, t.grid.Sideways:
		return nil
	case t.opts.HasColumns() && !hasWidth(row, len(t.opts.order)):
		return t.errorf("%s has %s, but --columns lists %d; list a column that is not to be read as -. A table with a line for each key needs the number of jobs on a line above",
			t.grid.RowName(r), message.Count(len(filled(row)), "cell"), len(t.opts.order))
	case t.opts.HasColumns(), len(row) == len(names):
		return nil
	}
	named := len(names)
	for names[named-1] == "" {
		named--
	}
	// Between spaces an empty cell cannot be seen, so a short row is shifted too.
	short := len(row) < named && t.grid.Separator == ' '
	if short || overflows(row, named) {
		return t.errorf("%s has %d cells, but the header has %d; put quotes around a cell that contains %q", t.grid.RowName(r), len(row), len(names), t.grid.Separator)
	}
	return nil
}
