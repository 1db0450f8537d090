package jobtable

import (
	"cmp"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/schedbench/schedbench/internal/instance/schema"
)

// rank says how sure it is that a header names a field. Of several columns for
// one field, the surest is read.
type rank uint8

const (
	rankNone   rank = iota
	rankSpare       // a translation or a loose match, read only where assignColumns needs it
	rankWeak        // a word with other meanings too, such as "time"
	rankStrong      // a word of the field, such as "processing time"
	rankLoose       // given by --column, without the header's brackets
	rankMapped      // given by --column
)

// heading is what a header says about its column.
type heading struct {
	field field
	rank  rank
	unit  time.Duration
	// symbol says that the unit may be the field's symbol instead, as in "Due (d)".
	symbol bool
	// hardens marks a due date's header that means a hard deadline beside another due date.
	hardens bool
	// inverse marks a processing time that is given as a rate: so many items for each unit of time.
	inverse bool
	// translated marks a header in another language than English.
	translated bool
	remark
}

// translations holds the fields by their headers in other languages.
var translations = func() map[string]field {
	all := map[string]field{}
	for _, f := range tableFields {
		for word := range strings.FieldsSeq(f.Translated) {
			all[word] = f
		}
	}
	return all
}()

// headings holds the English headers.
var headings = func() map[string]heading {
	all := map[string]heading{}
	for _, f := range tableFields {
		for word := range strings.FieldsSeq(f.Weak) {
			all[word] = heading{field: f, rank: rankWeak}
		}
		for word := range strings.FieldsSeq(f.Strong) {
			all[word] = heading{field: f, rank: rankStrong}
		}
	}
	return all
}()

// heading reads a header in the light of --column.
func (o *Options) heading(text string) heading {
	if len(text) > longestHeader {
		return heading{}
	}
	var h heading
	if !startsWithDigit(text) {
		h = readHeading(text)
	} else if o.columns != nil {
		h.remark = readRemark(text)
	}
	if h.hardens && (o.maps(schema.Due) || o.gives(schema.Due)) {
		h.field = schema.Deadline
	}
	if o.maps(h.field) {
		h.rank = rankNone
	}
	for _, f := range tableFields {
		typed, mapped := o.columns[f]
		if !mapped {
			continue
		}
		match := matchHeader(text, typed)
		if match > h.rank {
			h = heading{field: f, rank: match, unit: h.unit, symbol: h.symbol, inverse: h.inverse && f == schema.Processing, remark: h.remark}
		}
	}
	return h
}

// isMapped reports whether the user named the column, which settles any doubt about its header.
func (h heading) isMapped() bool { return h.rank >= rankLoose }

// matchHeader rates a header against one that the user typed.
func matchHeader(text, typed string) rank {
	if fold(text) == fold(typed) {
		return rankMapped
	}
	name, _ := splitHeader(text)
	if strings.Join(name, "") == fold(typed) {
		return rankLoose
	}
	return rankNone
}

// readHeading recognises a header, or returns one of rankNone.
func readHeading(text string) heading {
	if text == "#" {
		return heading{field: schema.ID, rank: rankWeak}
	}
	if assignment.MatchString(text) {
		return heading{}
	}
	name, inBrackets := splitHeader(text)
	says := readRemark(text)
	h := lookUp(name)
	name, lastUnit := cutUnit(name, h.rank > rankNone)
	if h.rank == rankNone && lastUnit > 0 {
		h = lookUp(name)
	}
	if h.rank == rankNone {
		h = lookUpSpare(name, says, lastUnit > 0 || says.unit > 0)
	}
	h.remark = says
	h.hardens = h.field == schema.Due && deadlineWord.MatchString(plain(name))
	h.readTimeForm(text, name)
	h.unit = cmp.Or(says.unit, lastUnit, unitAmong(inBrackets))
	h.symbol = isSymbolOf(h.field, inBrackets)
	return h
}

var (
	// assignment matches a line such as P=(4,2,6), which heads nothing.
	assignment   = regexp.MustCompile(`^\w+ ?= ?([(\[{] ?)*(\d|$)`)
	deadlineWord = regexp.MustCompile(`^(job|task|order)?deadline|limite|frist`)

	isIndex       = oneOf("i j f")
	isPreposition = oneOf("in en em")
)

// cutUnit takes the unit off a name such as "duration in hours". In a name that
// is known as it stands, a single letter is the field's symbol and no unit.
func cutUnit(name []string, known bool) (rest []string, unit time.Duration) {
	n := len(name)
	if n == 0 {
		return name, 0
	}
	last := name[n-1]
	isSymbol := known && len(last) == 1
	unit = unitNamed(last)
	if unit == 0 || isSymbol {
		return name, 0
	}
	if n > 2 && isPreposition(name[n-2]) {
		return name[:n-2], unit
	}
	return name[:n-1], unit
}

// unitAmong returns the first unit among the words in brackets, or 0. With an index, as in (d_j), they are a symbol.
func unitAmong(words []string) time.Duration {
	if len(words) == 2 && isIndex(words[1]) {
		return 0
	}
	for _, word := range words {
		if unit := unitNamed(word); unit > 0 {
			return unit
		}
	}
	return 0
}

// isSymbolOf reports whether the words are one letter that stands for the field.
func isSymbolOf(f field, words []string) bool {
	isLetter := len(words) == 1 && len(words[0]) == 1
	return f != nil && isLetter && headings[words[0]].field == f
}

// lookUp recognises an English name, also with "job" in front or the field's symbol after it.
func lookUp(words []string) heading {
	name := strings.Join(words, "")
	for _, form := range formsOf(words) {
		h, known := headings[form]
		if known && name == "item" {
			// "Item" names a product, where "Items" counts them.
			return heading{field: schema.ID, rank: rankWeak}
		}
		if known {
			return h
		}
	}
	for _, prefix := range []string{"job", "task", "order"} {
		if rest, ok := strings.CutPrefix(name, prefix); ok && len(rest) > 2 {
			return lookUp([]string{rest})
		}
	}
	if machineHeader.MatchString(plain(words)) {
		return heading{field: machineField, rank: rankStrong}
	}
	return lookUpWithSymbol(words)
}

// formsOf returns a name as it stands, without a plural, and without an index as in p_j.
func formsOf(words []string) []string {
	name := strings.Join(words, "")
	forms := []string{name}
	if len(name) > 2 {
		forms = append(forms, strings.TrimSuffix(name, "s"))
	}
	indexJoined := len(name) == 2 && isIndex(name[1:]) && !isIndex(name[:1])
	indexApart := len(words) > 1 && isIndex(words[len(words)-1])
	if indexJoined || indexApart {
		forms = append(forms, name[:len(name)-1])
	}
	return forms
}

// lookUpWithSymbol recognises a name such as "processing time p_j", whose two parts must agree.
func lookUpWithSymbol(words []string) heading {
	for cut := max(len(words)-2, 1); cut < len(words); cut++ {
		symbol := strings.Join(words[cut:], "")
		if len(symbol) > 2 {
			continue
		}
		byName := lookUp([]string{strings.Join(words[:cut], "")})
		bySymbol := lookUp([]string{symbol})
		if bySymbol.rank > rankNone && bySymbol.field == byName.field {
			return byName
		}
	}
	return heading{}
}

var (
	isFiller = oneOf("de del do da du d la le l por total totale gesamt daily hourly weekly")
	isProfit = oneOf("profit profits jobprofit")
	saysLate = oneOf("late tardy overdue delay lateness tardiness")
	// lateCost is the name of a weight whose header goes on with a unit of time.
	lateCost = regexp.MustCompile(`^(late|lateness|tardy|tardiness|delay)?(cost|fee|fine|charge|penalty|)(rate)?$`)
	// isAnyCost matches the lateCosts that need not be about lateness.
	isAnyCost = oneOf("cost rate")
	// lateFee is the name of what a late job costs once.
	lateFee = regexp.MustCompile(`^(fixed|flat)?(late|lateness|tardy|delay)(delivery)?(cost|fee|fine|charge)$|^(fixed|flat)(late|lateness|tardy|delay)penalty$`)
	// promise matches the looser names of a due date.
	promise = regexp.MustCompile(`^(promised?|requested|required|need(ed)?|target|wanted|committed)(delivery)?(date|by)$|^promised$|^(ship|deliver)by$`)
	// workTime and itemCount match the looser names of a processing time and a quantity.
	workTime  = regexp.MustCompile(`^(machine|machining|production|manufacturing|operation|service|print|printing|oven|bake|baking|cutting|run|work|standard|std|estimated|est|planned|required)(time|duration)?$`)
	itemCount = regexp.MustCompile(`qty|quantit|cantidad|menge|^(numberof|noof)?(pcs|pieces|units|parts|copies|unidades|piezas|pecas|stuck|stk)(ordered|required)?$|^(batch|order)size$`)
)

// lookUpSpare recognises a translation, a profit, or a name with a remark but no brackets, as in "penalty per day".
// timed says that the name ended with a unit of time.
func lookUpSpare(name []string, says remark, timed bool) heading {
	weight := heading{field: schema.Weight, rank: rankSpare}
	if per := slices.IndexFunc(name, isPer); per > 0 {
		endsWithLate := saysLate(name[len(name)-1]) // as in "cost per day late"
		name = name[:per]
		if endsWithLate && says.basis == perTime && lateCost.MatchString(strings.Join(name, "")) {
			return weight
		}
	}
	name = slices.DeleteFunc(slices.Clone(name), isFiller)
	joined := plain(name)
	translated := cmp.Or(translations[joined], translations[strings.TrimSuffix(joined, "s")])
	if translated != nil {
		return heading{field: translated, rank: rankSpare, translated: true}
	}
	english := lookUp(name)
	if english.rank > rankNone && english.field.Unit != schema.Name {
		return heading{field: english.field, rank: rankSpare}
	}
	isLateCost := joined != "" && !isAnyCost(joined) && lateCost.MatchString(joined)
	if isProfit(joined) || isLateCost && says.basis == perTime {
		return weight
	}
	switch {
	case lateFee.MatchString(joined):
		return heading{field: schema.LateCost, rank: rankSpare}
	case workTime.MatchString(joined) && (timed || strings.HasSuffix(joined, "time") || strings.HasSuffix(joined, "duration")), cycleTime.MatchString(joined):
		return heading{field: schema.Processing, rank: rankSpare}
	case promise.MatchString(joined):
		return heading{field: schema.Due, rank: rankSpare}
	case itemCount.MatchString(joined):
		return heading{field: schema.Items, rank: rankSpare}
	}
	return heading{}
}
