package jobtable

import (
	"cmp"
	"maps"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/schedbench/schedbench/internal/instance"
	"github.com/schedbench/schedbench/internal/instance/schema"
)

var unitWords = map[string]time.Duration{
	"ms": time.Millisecond, "millisecond": time.Millisecond, "s": time.Second, "sec": time.Second, "second": time.Second,
	"m": time.Minute, "min": time.Minute, "minute": time.Minute, "h": time.Hour, "hr": time.Hour, "hour": time.Hour,
	"d": instance.Day, "day": instance.Day, "wk": instance.Week, "week": instance.Week,
}

// translatedUnits are those of Spanish, Portuguese, German and French, without accents.
var translatedUnits = map[string]time.Duration{
	"segundo": time.Second, "sekunde": time.Second, "sekunden": time.Second, "seconde": time.Second,
	"minuto": time.Minute, "minuten": time.Minute,
	"hora": time.Hour, "std": time.Hour, "stunde": time.Hour, "stunden": time.Hour, "heure": time.Hour,
	"dia": instance.Day, "tag": instance.Day, "tage": instance.Day, "tagen": instance.Day, "jour": instance.Day,
	"semana": instance.Week, "woche": instance.Week, "wochen": instance.Week, "semaine": instance.Week,
}

// unitNamed returns 0 for a word that is no unit of time.
func unitNamed(word string) time.Duration {
	if unit, ok := unitWords[word]; ok {
		return unit
	}
	word = strings.TrimSuffix(word, "s")
	return cmp.Or(unitWords[word], translatedUnits[withoutAccents(word)])
}

// unevenUnit matches the units that have no fixed length, such as months and working days.
var unevenUnit = regexp.MustCompile(`(?i)month|year|shift|(work|business)\w* ?days?|\b(mes|meses|mois|monate?n?|turnos?|schicht(en)?)\b|arbeitstag|werktag|[uú]teis|h[aá]biles|laborables|ouvr[eéa]`)

func (t *jobTable) hasUnevenUnit(c *column) bool { return unevenUnit.MatchString(t.headerOf(c.index)) }

// unifyUnits converts all times to the smallest unit among them. A time without
// a unit has its column's, else that of --time-unit, else the table's only one.
func (t *jobTable) unifyUnits() error {
	p := t.column(schema.Processing)
	if t.dated && t.hasUnevenUnit(p) {
		return t.errorf("the column %s cannot be set against calendar dates, since its unit has no fixed length", t.title(p.index))
	}
	times := slices.DeleteFunc(slices.Clone(t.columns), func(c *column) bool { return c.field.Unit != schema.Time || c.dated })
	units := t.assignUnits(times)
	if len(units) == 0 {
		return nil
	}
	t.unit = units[0]
	mixed := len(units) > 1
	if mixed || t.clocks {
		if err := t.requireUnits(times); err != nil {
			return err
		}
	}
	for _, c := range times {
		if (mixed || c.unit == 0) && t.hasUnevenUnit(c) {
			return t.errorf("the column %s cannot be converted to %s, since its unit has no fixed length", t.title(c.index), t.unitName())
		}
	}
	if !mixed {
		t.note("times are in %s", t.unitName())
		return nil
	}
	for _, c := range times {
		for job, v := range c.values {
			factor := max(v.unit/t.unit, 1) // a 0 needs no unit
			c.values[job].number = v.number.Times(int64(factor))
		}
	}
	if slices.Max(units) >= instance.Day {
		t.note("times in several units are converted to %s, at 24 hours a day and 7 days a week", t.unitName())
	} else {
		t.note("times in several units are converted to %s", t.unitName())
	}
	return nil
}

func (t *jobTable) unitName() string { return instance.UnitNames[t.unit] }

// assignUnits gives each time the unit that is said for it, and returns those in use, the smallest first.
func (t *jobTable) assignUnits(times []*column) []time.Duration {
	assumed := unitNamed(t.opts.TimeUnit)
	used := map[time.Duration]bool{}
	for _, c := range times {
		// "Due (d)" means days only where the processing times have a unit too.
		if c.symbol && t.column(schema.Processing).unit == 0 {
			c.unit = 0
		}
		for job := range c.values {
			v := &c.values[job]
			v.unit = cmp.Or(v.unit, c.unit, assumed)
			if v.unit > 0 {
				used[v.unit] = true
			}
		}
	}
	return slices.Sorted(maps.Keys(used))
}

// requireUnits stops at a time that has no unit and is not 0.
func (t *jobTable) requireUnits(times []*column) error {
	for _, c := range times {
		for job, v := range c.values {
			if v.unit == 0 && !v.isZero() {
				return t.cellError(c, job, "this time has no unit, and the others leave it open; give --time-unit")
			}
		}
	}
	return nil
}

// hasRate reports whether the weight is a cost for each unit of time.
func (t *jobTable) hasRate() bool {
	return t.has(schema.Weight) && t.column(schema.Weight).basis == perTime
}

// convertRates makes each cost per time one for the unit of the times.
func (t *jobTable) convertRates() error {
	// Where the times have no unit, the first rate suggests one.
	unit := t.unit
	for _, c := range t.columns {
		v := schema.Find(t.problem.Values(), c.field)
		if v == nil || v.Unit != schema.Rate {
			continue
		}
		switch {
		case c.per == 0 && t.unit > 0:
			t.note("%s is charged for each of the %s", t.title(c.index), t.unitName())
		case c.per == 0, c.per == unit:
			// There is nothing to convert.
		case t.hasUnevenUnit(t.column(schema.Processing)):
			return t.errorf("the column %s cannot be converted, since the unit of the times has no fixed length", t.title(c.index))
		case unit == 0:
			unit = c.per
			t.note("times are taken to be in %s, as %s suggests; --time-unit changes that", instance.UnitNames[unit], t.title(c.index))
		case t.unit == 0:
			return t.errorf("the costs are given for different units of time; say which the times have with --time-unit")
		default:
			t.convertRate(c)
		}
	}
	return nil
}

func (t *jobTable) convertRate(c *column) {
	for job := range c.values {
		v := &c.values[job]
		converted, exact := v.number.Times(t.unit.Milliseconds()).Over(c.per.Milliseconds(), MaxDecimals)
		v.number = converted
		v.inexact = !exact
	}
	t.note("%s is converted to a cost for each of the %s, at 24 hours a day", t.title(c.index), t.unitName())
}
