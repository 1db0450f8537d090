package instfile

import (
	"fmt"

	"github.com/schedbench/schedbench/internal/textfile"
	"github.com/schedbench/schedbench/problems"
)

// scale says by which power of ten each field becomes an integer.
type scale struct {
	time, cost int
	// weight is less than cost where a weight is multiplied by a time.
	weight int
	// finest names the cell with the most decimals, if any has some.
	finest string
}

func (s scale) of(f field) int {
	switch {
	case f == fieldWeight:
		return s.weight
	case f.isTime():
		return s.time
	case f.isCost():
		return s.cost
	}
	return 0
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
	most, rounded, cut := 0, 0, false
	for _, c := range t.columns {
		if c == nil {
			continue
		}
		for job := range c.values {
			v := &c.values[job]
			if !c.field.isTime() && !c.field.isCost() && v.number.Decimals() > 0 {
				return s, t.cellError(c, job, "%q is not a whole number", textfile.Clip(t.text(c, job)))
			}
			if limit := t.opts.round; limit != nil && v.number.Decimals() > *limit {
				v.number, v.inexact = v.number.Round(*limit), false
				rounded++
			}
			// Work ends on multiples of the scale, so cutting a due date to it
			// makes no job late. Only a cost by the minute would change.
			if v.inexact && t.kind == problems.KindBiasedTardiness {
				return s, t.cellError(c, job, "%q is no exact decimal number of %s after the start; give the times in a smaller unit, or round with --round N",
					t.text(c, job), unitNames[t.unit])
			}
			if cut = cut || v.inexact; v.inexact {
				continue
			}
			decimals := v.number.Decimals()
			switch {
			case c.field.isTime():
				s.time = max(s.time, decimals)
			case c.field == fieldWeight:
				s.weight = max(s.weight, decimals)
			default:
				s.cost = max(s.cost, decimals)
			}
			if decimals > most {
				most, s.finest = decimals, t.place(c, job)
			}
		}
	}
	perTime := 0
	if t.kind == problems.KindBiasedTardiness {
		perTime = s.time
	}
	s.cost = max(s.cost, s.weight+perTime)
	s.weight = s.cost - perTime
	if max(s.time, s.cost) > maxDecimals {
		return s, t.errorf("the numbers have too many decimals for 64-bit integers%s", s.advice())
	}
	if rounded > 0 {
		t.note("numbers rounded to %d decimals: %d", *t.opts.round, rounded)
	}
	if cut {
		t.note("due dates are shown rounded down to %d decimals, which makes no job late", s.time)
	}
	if most > 0 {
		t.note("the solver works on times × 10^%d and costs × 10^%d, which are exact integers", s.time, s.cost)
	}
	return s, nil
}

// integer returns a job's number on the scale. A default needs no cell.
func (t *jobTable) integer(s scale, f field, job int) (int64, error) {
	c := t.columns[f]
	if c == nil {
		x := tableDefault(f)
		for range s.of(f) {
			x *= 10
		}
		return x, nil
	}
	x, fits := c.at(job).number.Truncate(s.of(f))
	if !fits || x > problems.MaxValue {
		return 0, t.cellError(c, job, "%q is too large: past %d, sums could overflow int64%s", textfile.Clip(t.text(c, job)), problems.MaxValue, s.advice())
	}
	return x, nil
}

// tableDefault is the value of a field that has no column.
func tableDefault(f field) int64 {
	if f == fieldItems {
		return 1
	}
	return defaults[f]
}
