package jobtable

import (
	"cmp"
	"regexp"
	"strings"
	"time"

	"github.com/schedbench/schedbench/internal/instance"
	"github.com/schedbench/schedbench/internal/instance/schema"
	"github.com/schedbench/schedbench/internal/message"
)

var compactDate = regexp.MustCompile(`^((?:19|20)\d\d)(0[1-9]|1[0-2])(0[1-9]|[12]\d|3[01])$`)

// datedFields may be given as calendar dates.
var datedFields = []field{schema.Due, schema.Release, schema.Deadline}

// findDates marks the columns of calendar dates.
func (t *jobTable) findDates() {
	for _, f := range datedFields {
		c := t.column(f)
		if c == nil {
			continue
		}
		if t.holdsCompactDates(c) {
			t.expandDates(c)
		}
		c.dated = t.firstDate(c) >= 0
		t.dated = t.dated || c.dated
	}
}

// holdsCompactDates recognises a column of dates such as 20260302. Under a
// symbol such as d they are numbers, unless --start is given.
func (t *jobTable) holdsCompactDates(c *column) bool {
	underSymbol := len(fold(t.headerOf(c.index))) < len("due")
	if !c.inTable() || underSymbol && t.opts.Start == "" {
		return false
	}
	return t.all(c.index, func(text string) bool { return text == "" || compactDate.MatchString(text) })
}

// expandDates puts dashes in compact dates, which would pass for numbers.
func (t *jobTable) expandDates(c *column) {
	for job, row := range t.jobs {
		if text := t.text(c, job); text != "" {
			t.grid.Rows[row][c.index] = compactDate.ReplaceAllString(text, "$1-$2-$3")
		}
	}
}

// firstDate returns the first job whose cell is a calendar date, or -1.
func (t *jobTable) firstDate(c *column) int {
	for job := range t.size(c) {
		if isDate(t.text(c, job)) {
			return job
		}
	}
	return -1
}

// readDates turns calendar dates into times after --start.
func (t *jobTable) readDates() error {
	if !t.dated && t.opts.Start == "" {
		return nil
	}
	dated, err := t.datedColumns()
	if err != nil {
		return err
	}
	if err := t.requireCalendar(dated); err != nil {
		return err
	}
	order, err := t.dateOrder(dated)
	if err != nil {
		return err
	}
	start, err := readDate(t.opts.Start, order, time.UTC)
	if err != nil {
		return t.errorf("--start: %q %w", message.Clip(t.opts.Start), err)
	}
	t.item.Calendar = &instance.Calendar{Start: start.Time, Unit: t.unit}
	for _, c := range dated {
		if err := t.readDatesOf(c, order, start); err != nil {
			return err
		}
	}
	t.note("times count %s, on the clock", t.item.Calendar)
	if !t.hasDowntime() {
		t.note("the machine runs day and night; --shifts and --closed give its working hours")
	}
	return t.readCalendar(start, dateOrder(t.opts.DateOrder))
}

// datedColumns returns the columns of calendar dates. Beside --start, bare
// numbers may be a workbook's dates that have lost their format.
func (t *jobTable) datedColumns() ([]*column, error) {
	var dated []*column
	for _, f := range datedFields {
		c := t.column(f)
		switch {
		case c == nil:
			continue
		case c.dated:
			dated = append(dated, c)
		case t.opts.Start != "" && !t.mayCountFromStart(c):
			return nil, t.cellError(c, 0, "--start is given, but %q is no calendar date; in a spreadsheet, format the column as dates", message.Clip(t.text(c, 0)))
		}
	}
	return dated, nil
}

// mayCountFromStart reports whether a column's numbers are plainly times after --start.
func (t *jobTable) mayCountFromStart(c *column) bool {
	for job := range t.size(c) {
		text := t.text(c, job)
		r, _ := readCell(text, 0)
		// A workbook counts days from 1900, and 14:30 may be a time of day.
		days := r.either(false).Float()
		if c.unit == 0 && r.unit == 0 && 30_000 < days && days < 80_000 || strings.Contains(text, ":") && c.clock == 0 {
			return false
		}
	}
	return true
}

// requireCalendar asks for what it takes to turn a date into a time.
func (t *jobTable) requireCalendar(dated []*column) error {
	var missing []string
	if t.opts.Start == "" {
		missing = append(missing, "when the machine starts with --start, such as --start 2026-03-02T08:00")
	}
	if t.unit == 0 {
		missing = append(missing, "the unit of the processing times with --time-unit, such as --time-unit hours")
	}
	if len(missing) == 0 {
		return nil
	}
	if len(dated) == 0 {
		return t.errorf("--start also needs %s", missing[0])
	}
	c := dated[0]
	job := t.firstDate(c)
	return t.cellError(c, job, "%q is a calendar date; give %s", t.text(c, job), strings.Join(missing, ", and "))
}

func (t *jobTable) readDatesOf(c *column, order dateOrder, start moment) error {
	wholeDays := false
	for job := range c.values {
		text := t.text(c, job)
		if text == "" {
			c.values[job].empty = true
			continue
		}
		date, err := readDate(text, order, start.Location())
		switch {
		case err != nil:
			return t.valueError(c, job, "%w", err)
		case date.hasZone && !start.hasZone:
			return t.cellError(c, job, "%q has a time zone, so --start needs one too, such as 2026-03-02T08:00+01:00", text)
		}
		wholeDays = wholeDays || !date.hasClock
		seconds := date.Unix() - start.Unix()
		if c.field == schema.Release {
			seconds = max(seconds, 0)
		}
		if c.field == schema.Deadline && seconds < 0 {
			return t.valueError(c, job, "is before the start, so this deadline cannot be met; move it, or add --ignore %s", t.title(c.index))
		}
		c.values[job] = t.inUnits(seconds)
	}
	if wholeDays {
		t.note("a %s without a time of day means 00:00, the beginning of that day", c.field.Words)
	}
	return nil
}

// dateOrder returns the order of day and month that the option gives or that a
// date such as 25/03/2026 shows. Without either, no date may depend on it.
func (t *jobTable) dateOrder(dated []*column) (dateOrder, error) {
	if t.opts.DateOrder != "" {
		return dateOrder(t.opts.DateOrder), nil
	}
	var firstDoubt error
	for _, c := range dated {
		for job := range c.values {
			date := readBothWays(t.text(c, job))
			if date.shows != "" {
				t.noteOrder(date, t.place(c, job))
				return date.shows, nil
			}
			if date.ambiguous && firstDoubt == nil {
				firstDoubt = t.orderError(date, t.place(c, job))
			}
		}
	}
	// --start cannot settle the table, whose order it need not have.
	if firstDoubt != nil {
		return "", firstDoubt
	}
	start := readBothWays(t.opts.Start)
	if start.ambiguous {
		return "", t.orderError(start, "--start")
	}
	if start.shows != "" {
		t.noteOrder(start, "--start")
	}
	return cmp.Or(start.shows, dayFirst), nil
}

// bothWays is a text read with the day first and with the month first.
type bothWays struct {
	text     string
	dmy, mdy moment
	// shows is the order in which alone it is a date, or "".
	shows dateOrder
	// ambiguous says that it is two different dates.
	ambiguous bool
}

func readBothWays(text string) bothWays {
	dmy, dmyErr := readDate(text, dayFirst, time.UTC)
	mdy, mdyErr := readDate(text, monthFirst, time.UTC)
	date := bothWays{text: text, dmy: dmy, mdy: mdy}
	switch {
	case dmyErr == nil && mdyErr == nil:
		date.ambiguous = !dmy.Equal(mdy.Time)
	case dmyErr == nil:
		date.shows = dayFirst
	case mdyErr == nil:
		date.shows = monthFirst
	}
	return date
}

func (t *jobTable) noteOrder(date bothWays, place string) {
	t.note("dates are in the order %s, as %q in %s shows", date.shows, date.text, place)
}

func (t *jobTable) orderError(date bothWays, place string) error {
	return t.errorf("%s: %q could be %s or %s; say which with --date-order dmy or --date-order mdy",
		place, date.text, date.dmy.Format("2 January"), date.mdy.Format("2 January"))
}
