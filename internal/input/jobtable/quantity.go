package jobtable

import (
	"cmp"
	"regexp"
	"slices"

	"github.com/schedbench/schedbench/internal/decimal"
	"github.com/schedbench/schedbench/internal/instance/schema"
)

// A quantity does one of three things. In late-items it splits a job into items.
// Otherwise the job is kept whole: the quantity turns what is given for one item,
// or as a rate, into the job's own value, or it is not needed.

var (
	// wholeTime matches the names that can only be the time of a whole job.
	wholeTime = regexp.MustCompile(`duration|duracion|duracao|dauer|duree|^(work|est|estimated|planned|required|job|order)?(hours|minutes|days)$`)
	// surelyCounts matches the unknown headers that most likely are a quantity.
	surelyCounts = regexp.MustCompile(`^(order|batch)?(volume|demand|count|anzahl|cases|boxes|pallets|bottles|pages|sheets|kg|tons|tonnes|met(re|er)s|lit(re|er)s)$`)
	// mayCount matches the others that may be one.
	mayCount = regexp.MustCompile(`volum|demand|amount|count|size|numberof|anzahl|ordered|required|batch|cases|boxes|pallets|bottles|kg|tons|tonnes|met(re|er)s|lit(re|er)s|pages|sheets`)
)

// needsQuantity reports whether the column says nothing of a job without its quantity.
func (c *column) needsQuantity() bool { return c.each || c.inverse || c.lot > 0 }

func (c *column) isForWholeJob() bool { return !c.needsQuantity() }

// settleQuantity says which of the three it is, or asks.
func (t *jobTable) settleQuantity() error {
	p := t.column(schema.Processing)
	if err := t.settleTimeForm(p); err != nil {
		return err
	}
	if !t.has(schema.Items) && p.needsQuantity() {
		t.adoptQuantity(p)
	}
	items := t.column(schema.Items)
	switch {
	case items == nil && p.needsQuantity():
		return t.withoutQuantity(p)
	case items == nil && p.isMapped() && p.basis == unsaid && readHeading(t.headerOf(p.index)).field != schema.Processing:
		return t.doubtUnknownTime(p)
	case items == nil:
		return nil
	case !t.keepsJobsWhole(p, items):
		return t.refuseTotals(items)
	}
	t.whole = true
	if items.isMapped() && p.basis == unsaid && !p.inverse && !t.opts.HasColumns() {
		// The user would not name a quantity that changes nothing.
		p.each = !t.namesWholeTime(p)
	}
	if slices.ContainsFunc(t.columns, (*column).needsQuantity) {
		return t.checkMeasures(p, items)
	}
	if !t.allOnes(items) && p.basis != total && !t.namesWholeTime(p) {
		return t.quantityError(p, items)
	}
	t.note("each job is kept whole: %s is its whole time, so %s is not needed", t.timeName(p), t.title(items.index))
	t.drop(items)
	return nil
}

// adoptQuantity takes the one column that counts what the rate does, as "Weight (kg)" beside "kg/h".
func (t *jobTable) adoptQuantity(p *column) {
	measure := timeMeasure(t.headerOf(p.index), p.inverse)
	candidates := slices.Clone(t.ignored)
	weight := t.column(schema.Weight)
	if weight != nil && weight.alters && !weight.isMapped() {
		candidates = append(candidates, weight.index)
	}
	candidates = slices.DeleteFunc(candidates, func(index int) bool {
		header := t.headerOf(index)
		before, _ := aroundPer(header)
		return before != "" || measureAmong(wordsOf(header)) != measure || !t.mayMatter(index) || !t.all(index, isNumber)
	})
	if measure == "" || len(candidates) != 1 {
		return
	}
	index := candidates[0]
	if weight != nil && weight.index == index {
		t.drop(weight)
	}
	t.ignored = slices.DeleteFunc(t.ignored, func(other int) bool { return other == index })
	t.columns = append(t.columns, &column{heading: heading{field: schema.Items, rank: rankSpare}, index: index})
}

// doubtUnknownTime asks about a column that may be a quantity, where the header of the times does not say what they are for.
func (t *jobTable) doubtUnknownTime(p *column) error {
	for _, index := range t.unreadNumberColumns() {
		if surelyCounts.MatchString(fold(t.headerOf(index))) && !t.namesWholeTime(p) {
			return t.errorf("%s may be a quantity; if so give --column items=%[1]s with --column item_time=%[2]s or --column rate=%[2]s, and else add --ignore %[1]s", t.title(index), t.title(p.index))
		}
	}
	return nil
}

func (t *jobTable) namesWholeTime(p *column) bool {
	name, _ := splitHeader(t.headerOf(p.index))
	return wholeTime.MatchString(plain(name))
}

// timeName names the column or the flag of the times.
func (t *jobTable) timeName(p *column) string {
	if p.inTable() {
		return t.title(p.index)
	}
	return t.source(p)
}

func (t *jobTable) quantityError(p, items *column) error {
	cure := "give it as --item-time"
	if p.inTable() {
		cure = "add --column item_time=" + t.title(p.index)
	}
	if t.opts.HasColumns() {
		cure = "list it as item_time"
	} else if p.isMapped() {
		cure = "map it with --column item_time=" + t.title(p.index) + " instead"
	}
	return t.errorf("beside the quantity %s, %s may be the time of one item or of the whole job; for one item %s, and for the whole job add --ignore %[1]s",
		t.title(items.index), t.timeName(p), cure)
}

// withoutQuantity takes each job for one item, unless a column may be counting them.
func (t *jobTable) withoutQuantity(c *column) error {
	for _, index := range t.unreadNumberColumns() {
		// Mapping the column says that its numbers stand, but for a plain sign of a quantity.
		if !c.isMapped() || c.inverse || mayCount.MatchString(fold(t.headerOf(index))) {
			return t.errorf("%s needs a quantity, but no column is known to be one; name it as in --column items=%s, or add --ignore %[2]s",
				t.source(c), t.title(index))
		}
	}
	if c.inverse || !c.inTable() {
		return t.errorf("%s needs a quantity to make a time; %s", t.source(c), howToGive(schema.Items))
	}
	if c.each {
		t.note("%s is for one item, and each job is taken to be one", t.title(c.index))
	}
	return nil
}

// keepsJobsWhole reports whether the problem, or else the other columns, rule out splitting a job into its items.
func (t *jobTable) keepsJobsWhole(p, items *column) bool {
	if asked := t.asked(); asked != nil {
		return !t.uses(asked, schema.Items)
	}
	if p.basis == total {
		return !t.allOnes(items)
	}
	hasItemTimeToo := slices.ContainsFunc(t.ignored, func(index int) bool {
		h := t.headingOf(index)
		return h.field == schema.Processing && (h.each || h.inverse) && t.mayMatter(index)
	})
	return p.inverse || p.lot > 0 || hasItemTimeToo && !p.each || !t.fitsLateItems()
}

func (t *jobTable) allOnes(items *column) bool {
	return t.all(items.index, func(text string) bool {
		n, _ := decimal.Parse(text)
		return n == decimal.FromInt(1)
	})
}

// refuseTotals stops at a value for a whole job, where each item counts by itself.
func (t *jobTable) refuseTotals(items *column) error {
	for _, c := range t.columns {
		if c.growsWithItems() && c.basis == total && !t.allOnes(items) {
			return t.errorf("the column %s is for a whole job, but with %s each item counts by itself; give it for one item, or add --ignore %[2]s to keep each job whole",
				t.title(c.index), t.title(items.index))
		}
	}
	return nil
}

// applyQuantity multiplies what is given for one item. A rate becomes the divisor
// of its quantity, and waits for the unit of the table's times.
func (t *jobTable) applyQuantity() error {
	items := t.column(schema.Items)
	if items == nil {
		return nil
	}
	for _, c := range t.columns {
		isDivided := c.inverse || c.lot > 0 && c.field == schema.Processing
		if isDivided || t.whole && c.growsWithItems() && c.each {
			if err := t.multiply(c, items); err != nil {
				return err
			}
		}
	}
	if t.whole {
		t.note("each job is kept whole, and not split by %s", t.title(items.index))
		t.drop(items)
	}
	return nil
}

func (t *jobTable) multiply(c, items *column) error {
	values := make([]value, len(t.jobs))
	for job := range values {
		quantity := items.at(job)
		v := c.at(job)
		switch {
		case quantity.empty:
			return t.cellError(items, job, "the quantity is empty")
		case c.inverse && !v.empty && v.isZero():
			return t.valueError(c, job, "is no rate at which a job would ever end")
		case !t.whole:
			quantity.number = decimal.FromInt(1)
		}
		if c.inverse {
			c.divisors = append(c.divisors, v)
			v.number = decimal.FromInt(1)
		} else if c.lot > 0 {
			c.divisors = append(c.divisors, value{number: decimal.FromInt(c.lot)})
		}
		v.number = v.number.Mul(quantity.number)
		values[job] = v
	}
	c.values = values
	quantity := t.title(items.index)
	if !t.whole {
		quantity = "1 item"
	}
	switch {
	case c.inverse:
		t.note("%s = %s ÷ %s", c.field.Words, quantity, t.timeName(c))
	case c.lot > 0:
		t.note("%s = %s × %s ÷ %d", c.field.Words, quantity, t.timeName(c), c.lot)
	default:
		t.note("%s = %s × %s", c.field.Words, quantity, t.timeName(c))
	}
	return nil
}

// divideByRates comes after the units are one, since 1/3 of an hour is an exact number of minutes.
func (t *jobTable) divideByRates() error {
	p := t.column(schema.Processing)
	for job, divisor := range p.divisors {
		if divisor.empty {
			continue
		}
		quotient, exact := p.values[job].number.Div(divisor.number, MaxDecimals)
		p.values[job].number = quotient
		p.values[job].inexact = !exact
	}
	p.divisors = nil
	return nil
}

// checkMeasures refuses a quantity that counts something else than the time or the rate does, such as tonnes beside kg/h.
func (t *jobTable) checkMeasures(p, items *column) error {
	header := t.headerOf(items.index)
	if altering.MatchString(header) {
		return t.errorf("the header %s says more about the quantity than can be honoured; convert the column and rename it", t.title(items.index))
	}
	_, inBrackets := splitHeader(header)
	counted := measureAmong(append(inBrackets, wordsOf(header)...))
	timed := timeMeasure(t.headerOf(p.index), p.inverse)
	var first string
	for job := range t.jobs {
		quantity := cmp.Or(cellMeasure(t.text(items, job)), counted, first)
		time := timed
		if p.inverse {
			time = cmp.Or(timeMeasure(t.text(p, job), true), timed)
		}
		if time == "" {
			// Times may well be for other things in each row, but nothing says so.
			time = first
		}
		if quantity != "" && time != "" && quantity != time && p.needsQuantity() {
			return t.cellError(items, job, "the quantity is in %s, but %s counts %s; convert one of them", quantity, t.timeName(p), time)
		}
		first = cmp.Or(first, quantity)
	}
	return nil
}

// mayBeSplit reports whether the jobs may yet turn out to be lots of items.
func (t *jobTable) mayBeSplit() bool {
	if asked := t.asked(); asked != nil {
		return t.uses(asked, schema.Items)
	}
	return !t.column(schema.Processing).inverse
}
