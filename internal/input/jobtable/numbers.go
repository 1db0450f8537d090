package jobtable

import (
	"errors"
	"strings"

	"github.com/schedbench/schedbench/internal/instance/schema"
	"github.com/schedbench/schedbench/internal/message"
)

// doubt is a cell such as 1,234, which waits for the table's decimal mark.
type doubt struct {
	column   *column
	job      int
	readings readings
}

// markEvidence gathers what the cells show of the table's decimal mark.
type markEvidence struct {
	// points and commas say that some cell is a number only with that mark.
	points, commas bool
	doubts         []doubt
}

// readNumbers fills the columns of numbers, except for calendar dates.
func (t *jobTable) readNumbers() error {
	t.findDates()
	var seen markEvidence
	for _, c := range t.columns {
		if !c.isNumeric() {
			continue
		}
		c.values = make([]value, t.size(c))
		if c.dated {
			continue
		}
		for job := range c.values {
			if err := t.readNumber(c, job, &seen); err != nil {
				return err
			}
		}
	}
	if t.clocks {
		t.note("cells such as 1:30:00 are read as spans of time, not as times of day")
	}
	return t.settle(seen)
}

func (t *jobTable) readNumber(c *column, job int, seen *markEvidence) error {
	text := t.text(c, job)
	if text == "" {
		c.values[job].empty = true
		return nil
	}
	r, err := c.readCell(text)
	if err != nil {
		return t.valueError(c, job, "%w", err)
	}
	// A workbook stores a fraction as a number, so its point says nothing of how the user writes.
	stored := t.marks(c, job).Fraction
	switch t.markOf(c, text, r, stored) {
	case markPoint:
		r.commaOK = false
	case markComma:
		r.pointOK = false
	}
	if !r.pointOK && !r.commaOK {
		return t.valueError(c, job, "is not a number with a decimal %s", t.opts.DecimalMark)
	}
	c.values[job] = value{number: r.either(false), unit: r.unit}
	t.clocks = t.clocks || r.clock
	if r.ambiguous() {
		seen.doubts = append(seen.doubts, doubt{c, job, r})
	} else if c.index != fromOption && !stored {
		seen.points = seen.points || !r.commaOK
		seen.commas = seen.commas || !r.pointOK
	}
	return nil
}

var (
	errNegative = errors.New("is negative")
	errNoRate   = errors.New("is no rate such as 50/h")
	errNoClock  = errors.New("is no time such as 1:30, which its header announces")
)

// readCell reads a number that the column's field can have.
func (c *column) readCell(text string) (readings, error) {
	text, per := c.cutMeasure(text)
	r, err := readCell(text, c.clock)
	if err != nil {
		return r, err
	}
	if c.inverse {
		if r.unit > 0 {
			return r, errNoRate
		}
		r.unit = per
	}
	isTime := c.field.Unit == schema.Time
	number := r.either(false)
	switch {
	case r.unit > 0 && !isTime:
		return r, errNotNumber
	case isTime && c.clock > 0 && r.unit == 0 && number.Decimals() > 0:
		return r, errNoClock
	case number.Negative() && c.field != schema.Due:
		return r, errNegative
	}
	return r, nil
}

// The values of Options.DecimalMark.
const (
	markPoint = "point"
	markComma = "comma"
)

// markOf returns the decimal mark that a value must have, or "" if that is open.
func (t *jobTable) markOf(c *column, text string, r readings, stored bool) string {
	isFlag := c.index == fromOption
	switch {
	case isFlag && !r.ambiguous():
		// A flag need not follow the table's mark.
		return ""
	case stored:
		return markPoint
	case t.opts.DecimalMark != "":
		return t.opts.DecimalMark
	case isFlag && !strings.Contains(text, ","):
		return markPoint
	}
	return ""
}

// settle reads doubtful cells with the decimal mark that the other cells show.
// Without one, a point is a decimal point except where semicolons or a workbook's
// text suggest a country that puts points between thousands.
func (t *jobTable) settle(seen markEvidence) error {
	shown := seen.points != seen.commas
	noEvidence := !seen.points && !seen.commas
	pointsMayGroup := t.grid.Separator == ';' || t.grid.Separator == 0
	for i, d := range seen.doubts {
		text := message.Clip(t.text(d.column, d.job))
		hasComma := strings.Contains(text, ",")
		plainPoint := noEvidence && !hasComma && !pointsMayGroup
		settled := (shown || plainPoint) && d.column.index != fromOption
		if !settled {
			return t.valueError(d.column, d.job, "could be %s or %s; say which with --decimal point or --decimal comma", d.readings.point, d.readings.comma)
		}
		n := d.readings.either(seen.commas)
		d.column.values[d.job].number = n
		// A decimal point in a file of commas needs no note.
		expected := !seen.commas && !hasComma && t.grid.Separator == ','
		if i == 0 && !expected {
			t.note("%s: %q is read as %s, and others like it alike; --decimal changes that", t.place(d.column, d.job), text, n)
		}
	}
	return nil
}
