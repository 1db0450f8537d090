package jobtable

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/schedbench/schedbench/internal/instance/schema"
	"github.com/schedbench/schedbench/problems"
)

// scale says by which power of ten each field becomes an integer.
type scale struct {
	time, cost int
	// rate is less than cost by the decimals of the time that it is multiplied by.
	rate int
	// finest names the cell with the most decimals, if any has some.
	finest string
	// decimals is their number.
	decimals int
	// cut counts the times that are rounded down to the scale, and firstCut names the first.
	cut      int
	firstCut string
	// dueCut says that due dates are, where that changes no cost, and breaksCut that downtime is shortened.
	dueCut, breaksCut bool
}

// of returns the scale of a kind of value, or nil for one that has none.
func (s *scale) of(unit schema.Unit) *int {
	switch unit {
	case schema.Time:
		return &s.time
	case schema.Cost:
		return &s.cost
	case schema.Rate:
		return &s.rate
	}
	return nil
}

// advice is added to an error about size.
func (s scale) advice() string {
	if s.finest == "" {
		return ""
	}
	return fmt.Sprintf(". To keep the decimals of %s, times are multiplied by 10^%d and costs by 10^%d; --round N rounds all to N decimals instead", s.finest, s.time, s.cost)
}

// chooseScale applies --round and finds the least exact scale.
func (t *jobTable) chooseScale() (scale, error) {
	var s scale
	rounded := 0
	for _, c := range t.columns {
		// A count has no scale, and is not rounded.
		power := s.of(t.unitOf(c))
		for job := range c.values {
			v := &c.values[job]
			if power == nil && v.number.Decimals() > 0 {
				return s, t.valueError(c, job, "is not a whole number")
			}
			if t.round(v) {
				rounded++
			}
			if v.inexact {
				if err := t.allowInexact(&s, c, job); err != nil {
					return s, err
				}
				continue
			}
			decimals := v.number.Decimals()
			if power != nil {
				*power = max(*power, decimals)
			}
			if decimals > s.decimals {
				s.decimals = decimals
				s.finest = t.place(c, job)
			}
		}
	}
	for _, edge := range t.calendarEdges() {
		s.time = max(s.time, min(edge.number.Decimals(), t.fineDecimals()))
		s.breaksCut = s.breaksCut || edge.number.Decimals() > t.fineDecimals()
	}
	s.alignCosts(t.problem)
	if max(s.time, s.cost) > MaxDecimals {
		return s, t.errorf("the numbers have too many decimals for 64-bit integers%s", s.advice())
	}
	t.noteScale(s, rounded)
	return s, nil
}

// unitOf returns what a column measures in the problem, where a weight may be a cost or a rate.
func (t *jobTable) unitOf(c *column) schema.Unit {
	if v := schema.Find(t.problem.Values(), c.field); v != nil {
		return v.Unit
	}
	return c.field.Unit
}

// round applies --round, and reports whether that changed the value.
func (t *jobTable) round(v *value) bool {
	limit := t.opts.Round
	if limit == nil || v.number.Decimals() <= *limit {
		return false
	}
	v.number = v.number.Round(*limit)
	v.inexact = false
	return true
}

// allowInexact lets a time be rounded down to the scale, which keeps on time every job
// that is. Work ends on multiples of the scale, so a due date needs no more decimals
// unless lateness costs by the minute.
func (t *jobTable) allowInexact(s *scale, c *column, job int) error {
	switch {
	case c.field.Unit != schema.Time:
		return t.cellError(c, job, "%q is no exact decimal number once it is converted to the %s of the times; round with --round N, such as 6, or give both in one unit",
			t.text(c, job), t.unitName())
	case c.field == schema.Due && !t.problem.ChargesTime:
		s.dueCut = true
		return nil
	case s.cut == 0:
		s.firstCut = t.place(c, job)
	}
	s.cut++
	s.time = max(s.time, t.fineDecimals())
	return nil
}

// fineDecimals is how many decimals of the table's unit it takes to tell seconds apart.
func (t *jobTable) fineDecimals() int {
	if t.unit == 0 {
		return 4
	}
	decimals := 0
	for step := t.unit; step > time.Second; step /= 10 {
		decimals++
	}
	return max(decimals, 1)
}

// isNoise reports whether a number has as many digits as a script's floating point leaves.
func isNoise(v value) bool {
	const decimals, digits = 8, 12
	return !v.inexact && v.number.Decimals() > decimals && len(strings.Trim(v.number.String(), "-0.")) > digits
}

// buildWithoutNoise is build, and tries again with fewer decimals if a script's would overflow.
func (t *jobTable) buildWithoutNoise() error {
	notes := len(t.notes)
	err := t.build()
	hasNoise := func(c *column) bool { return slices.ContainsFunc(c.values, isNoise) }
	if err == nil || t.opts.Round != nil || !slices.ContainsFunc(t.columns, hasNoise) {
		return err
	}
	for _, decimals := range []int{6, 3} {
		t.notes = t.notes[:notes]
		t.note("numbers with more decimals than 64-bit integers can hold are rounded down to %d; --round N chooses otherwise", decimals)
		for _, c := range t.columns {
			for i, v := range c.values {
				if !v.inexact {
					// 0.29999999999999993 is 0.3 first.
					c.values[i].number, _ = v.number.Round(11).Over(1, decimals)
				}
			}
		}
		err = t.build()
		if err == nil {
			break
		}
	}
	return err
}

// alignCosts puts a rate times a time on the same scale as a cost, so that the two can be added.
func (s *scale) alignCosts(p *schema.Problem) {
	ofTime := 0
	if p.ChargesTime {
		ofTime = s.time
	}
	s.cost = max(s.cost, s.rate+ofTime)
	s.rate = s.cost - ofTime
}

func (t *jobTable) noteScale(s scale, rounded int) {
	if rounded > 0 {
		t.note("numbers rounded to %d decimals: %d", *t.opts.Round, rounded)
	}
	if s.cut > 0 {
		t.note("times whose decimals never end, as from %s, are rounded down to %d decimals: %d; --round N rounds to fewer", s.firstCut, s.time, s.cut)
	}
	if s.breaksCut {
		t.note("downtime is shortened to %d decimals", s.time)
	}
	if s.dueCut {
		t.item.DueMoved = true
		t.note("due dates are shown rounded down to %d decimals, which makes no job late", s.time)
	}
	if s.decimals > 0 {
		t.note("the solver works on times × 10^%d and costs × 10^%d, which are exact integers", s.time, s.cost)
	}
}

// integer returns a job's number on the scale. A default needs no cell.
func (t *jobTable) integer(s scale, v schema.Value, job int) (int64, error) {
	c := t.column(v.Field)
	power := 0
	if p := s.of(v.Unit); p != nil {
		power = *p
	}
	if c == nil && v.Default == schema.None {
		return schema.None, nil
	}
	if c == nil {
		x := v.Default
		for range power {
			x *= 10
		}
		return x, nil
	}
	n := c.at(job).number
	if n.Negative() {
		// Over rounds down, where Truncate would round towards 0.
		n, _ = n.Over(1, power)
	}
	x, fits := n.Truncate(power)
	if !fits || max(x, -x) > problems.MaxValue {
		return 0, t.valueError(c, job, "is too large: past %d, sums could overflow int64%s", problems.MaxValue, s.advice())
	}
	return x, nil
}
