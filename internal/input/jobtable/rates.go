package jobtable

import (
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/schedbench/schedbench/internal/instance/schema"
)

var (
	// cycleTime matches the names of the time for one item.
	cycleTime = regexp.MustCompile(`^(std|standard|ideal|machine)?(cycle|takt|tact)(time|duration)?$|^(ct|piecetime|(tiempo|tempo)(ciclo|unitario)|(zyklus|takt|stuck|stueck)zeit|temps(cycle|unitaire))$`)
	rateName  = regexp.MustCompile(`^(run|running|production|prod|output|line|machine|print|fill|filling|processing|process|std|standard|nominal|hourly)?` +
		`(rate|speed|throughput|velocidade?|cadencia|cadence|vitesse|debit|leistung|geschwindigkeit|ausbringung|durchsatz|[bcfmpsu]p[hm])$`)
	// notOutput matches what else is counted by the hour.
	notOutput = regexp.MustCompile(`(?i)\p{Sc}|\b(eur|usd|gbp|chf)\b|%|cost|kosten|custo|co[uû]t|price|fee|fine|penalt|charge|wage|loss|late|demand|sales|usage|consum|power|kw`)

	rateCell     = regexp.MustCompile(`^(.*\d) ?(\pL*)\.? ?(?:/|per |pro |por |par ) ?(\pL+)\.?$`)
	quantityCell = regexp.MustCompile(`^(.*\d) ?(\pL+)\.?$`)
)

// measures gives one name to each thing that a quantity may count.
var measures = func() map[string]string {
	all := map[string]string{}
	for name, words := range map[string]string{
		"pieces": "pc pcs piece pieces stk stuck pieza piezas peca pecas", "kg": "kg kgs kilo kilogram kilograms", "grams": "g gram grams",
		"tonnes": "t ton tons tonne tonnes", "pounds": "lb lbs", "litres": "l litre litres liter liters", "hectolitres": "hl", "gallons": "gal gallon gallons",
		"metres": "m metre metres meter meters", "km": "km", "mm": "mm", "feet": "ft foot feet", "pages": "page pages", "sheets": "sheet sheets",
		"cases": "case cases", "boxes": "box boxes", "bottles": "bottle bottles", "pallets": "pallet pallets",
	} {
		for word := range strings.FieldsSeq(words) {
			all[word] = name
		}
	}
	return all
}()

func measureAmong(words []string) string {
	for _, word := range words {
		if name := measures[withoutAccents(word)]; name != "" {
			return name
		}
	}
	return ""
}

// cellMeasure returns what a cell such as "500 kg" counts, or "".
func cellMeasure(text string) string {
	if match := quantityCell.FindStringSubmatch(text); match != nil {
		return measureAmong([]string{strings.ToLower(match[2])})
	}
	return ""
}

// aroundPer returns the words before and after the first "per" or slash, or nothing.
func aroundPer(text string) (before, after string) {
	words := wordsOf(strings.ReplaceAll(text, "/", " per "))
	i := slices.IndexFunc(words, isPer)
	if i < 1 || i == len(words)-1 {
		return "", ""
	}
	return strings.TrimLeft(words[i-1], "0123456789"), words[i+1]
}

// timeMeasure returns what a rate or a time for each item counts, or "".
func timeMeasure(text string, inverse bool) string {
	before, after := aroundPer(text)
	if inverse {
		return measureAmong([]string{before})
	}
	return measureAmong([]string{after})
}

// readTimeForm recognises a time for one item by its name, and a rate such as "Speed" or "Bottles per hour".
func (h *heading) readTimeForm(text string, name []string) {
	if h.basis == unsaid && cycleTime.MatchString(plain(slices.DeleteFunc(slices.Clone(name), isFiller))) {
		h.basis = perItem
		h.each = true
	}
	isOtherField := h.field != nil && h.field != schema.Processing && h.field != schema.Items
	if isOtherField || notOutput.MatchString(text) {
		return
	}
	before, after := aroundPer(text)
	// In "m/min" the m is a metre.
	ofTime := unitNamed(before) > 0 && (before != "m" || h.per == 0)
	named := rateName.MatchString(plain(name))
	perPeriod := after != "" && (h.per > 0 || unevenUnit.MatchString(after))
	switch {
	case ofTime && h.field == nil && (h.each && h.basis == perItem || h.lot > 0):
		// As in "Rate (min/unit)".
	case ofTime:
		return
	case named, perPeriod && (h.field != schema.Processing || isItem(before) || measures[before] != "" && before != "t"):
		h.inverse = true
	default:
		return
	}
	if h.field != schema.Processing {
		h.field = schema.Processing
		h.rank = rankSpare
	}
}

// settleTimeForm makes the column of the times what its header or the user says that it is.
func (t *jobTable) settleTimeForm(p *column) error {
	switch t.opts.timeForm {
	case itemTimeField:
		p.inverse = false
		p.remark = remark{basis: perItem, each: true, clock: p.clock, lot: p.lot}
	case rateField:
		p.inverse = true
	}
	if p.lot > 0 && t.has(schema.Items) && !p.inverse {
		p.remark = remark{basis: perItem, each: true, clock: p.clock, lot: p.lot, withSetup: p.withSetup}
	} else {
		p.lot = 0
	}
	if !p.inverse {
		return nil
	}
	_, cellUnit := p.cutMeasure(t.text(p, 0))
	unclear := p.per == 0 && cellUnit == 0 || p.alters
	if unclear && t.opts.timeForm != rateField {
		return t.errorf("the column %s looks like a rate, but its header does not say how many items in how long, as \"(units/h)\" does. "+
			"For items in one unit of the table's times, give --column rate=%[1]s; for the time of one item, --column item_time=%[1]s", t.title(p.index))
	}
	p.unit = p.per
	p.symbol = false
	p.remark = remark{}
	return nil
}

// cutMeasure returns the number in a quantity such as "500 kg" or a rate such as "50 pcs/h", and the rate's unit.
func (c *column) cutMeasure(text string) (number string, per time.Duration) {
	switch {
	case c.inverse:
		match := rateCell.FindStringSubmatch(text)
		if match != nil && unitNamed(strings.ToLower(match[3])) > 0 {
			return match[1], unitNamed(strings.ToLower(match[3]))
		}
	case c.field == schema.Items && !isDigits(text):
		match := quantityCell.FindStringSubmatch(text)
		if match != nil && (cellMeasure(text) != "" || isItem(strings.ToLower(match[2]))) {
			return match[1], 0
		}
	}
	return text, 0
}

func isDigits(text string) bool { return text != "" && strings.Trim(text, "0123456789") == "" }
