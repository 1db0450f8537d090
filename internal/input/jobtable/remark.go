package jobtable

import (
	"regexp"
	"slices"
	"strings"
	"time"

	"golang.org/x/text/unicode/norm"

	"github.com/schedbench/schedbench/internal/instance"
)

// basis is what a column's numbers are counted by.
type basis uint8

const (
	unsaid   basis = iota
	total          // for the whole job
	perItem        // for one of its items
	perBatch       // for each batch, setup or delivery
	perTime        // for each unit of time
	perOther       // such as per pallet or per 100
)

// remark is what a header says beside the name of its field.
type remark struct {
	basis basis
	// each marks a value for one item, also where it is for each unit of time as well.
	each bool
	// per is the unit of a perTime, or 0 for that of the table's times.
	per time.Duration
	// lot is the number of items in "per 100", or 0.
	lot int64
	// unit is one that stands before "per", as in "min/item".
	unit time.Duration
	// divides marks a per that may only give a time's unit, as in "time/min".
	divides bool
	// clock is the unit of the last part of a time such as 1:30, or 0.
	clock time.Duration
	// alters marks words that change what the numbers mean, such as "in thousands".
	alters bool
	// withSetup marks a time that is said to include the setup.
	withSetup bool
	// unknown says that brackets hold words which are not understood.
	unknown bool
}

var (
	isPer      = wordSet("per por pro par je each every")
	isItem     = wordSet("item unit piece pc part ea unidad unidade unidades un pieza peca stuck stk unite")
	isJob      = wordSet("job order task tarea trabajo pedido tarefa ordem auftrag tache commande")
	isBatch    = wordSet("batch lot sublot setup changeover change family group delivery trip shipment lote los")
	isTotal    = wordSet("total totale overall all entire gesamt insgesamt whole flat fixed once")
	isLateness = wordSet("late lateness tardy tardiness early earliness delay overdue of atraso retraso retard verspatung verzug de")
	isPlain    = wordSet("in en em eur euro usd gbp chf dollar i j f p d w r e u s q f t pj dj wj rj pi di wi ri time date integer optional from after now today start")
	adverbs    = map[string]time.Duration{"hourly": time.Hour, "daily": instance.Day, "weekly": instance.Week}

	hoursMinutes   = regexp.MustCompile(`\b(\[?h+\]?|hours?|hrs?|std) ?: ?(m+|min(ute)?s?)\b`)
	minutesSeconds = regexp.MustCompile(`\b(m+|min(ute)?s?) ?: ?(s+|sec(ond)?s?)\b`)
	altering       = regexp.MustCompile(`%|percent|thousand|hundred|million|tenth|[(\[][^)\]]*(\b[x×*] ?\d|×|\b10+s?\b|\b0[.,]\d|'000|\b000s)|cumul|running total|\brank|\b1 ?(=|is) ?(high|most|top|urgent|best)`)
	// foreignUnit is a unit that its numbers must be converted from, or a time from which they count.
	foreignUnit   = regexp.MustCompile(`\bh+[.,]?mm\b|[(\[]\W*(kgs?|g|lbs?|tons?|tonnes?|[kt] ?(\p{Sc}|eur|usd))\W*[)\]]|\b(after|from|since|before) (the )?(release|arrival|ready|due|deadline|order|receipt)`)
	includesSetup = regexp.MustCompile(`\b(in[ck]l\w*\.?|with) +(set-?up|changeover|rust)`)
)

// readRemark reads a whole header, since a remark need not stand in brackets.
func readRemark(text string) remark {
	text = withoutAccents(norm.NFKC.String(text))
	lower := strings.ToLower(text)
	r := remark{
		clock:     clockIn(lower),
		alters:    altering.MatchString(lower) || foreignUnit.MatchString(lower),
		withSetup: includesSetup.MatchString(lower),
	}
	r.readBasis(text)
	if r.basis == unsaid && r.clock == 0 {
		_, inBrackets := splitHeader(text)
		r.unknown = slices.ContainsFunc(inBrackets, isUnknownWord)
	}
	return r
}

func isUnknownWord(word string) bool { return unitNamed(word) == 0 && !isPlain(word) }

// clockIn returns the unit of the last part of a pattern such as h:mm, or 0.
func clockIn(lower string) time.Duration {
	switch {
	case hoursMinutes.MatchString(lower):
		return time.Minute
	case minutesSeconds.MatchString(lower):
		return time.Second
	}
	return 0
}

// readBasis finds what the numbers are counted by. Of several, as in "per item
// and day", the last in the order of the constants counts.
func (r *remark) readBasis(text string) {
	slash := strings.Contains(text, "/")
	words := wordsOf(strings.ReplaceAll(text, "/", " per "))
	for i, word := range words {
		isFirst := i == 0
		isLast := i == len(words)-1
		was := r.basis
		switch {
		case adverbs[word] > 0:
			r.basis = perTime
			r.per = adverbs[word]
		case isTotal(word) && was == unsaid:
			r.basis = total
		case word == "rate" && !isFirst && was == unsaid:
			r.basis = perTime
		case word == "each" && isLast:
			r.basis = perItem
		case isItem(word) && isFirst && !isLast: // as in "unit time"
			r.basis = perItem
		case isPer(word) && !isFirst && !isLast:
			r.readPer(words[i-1], words[i+1:], slash)
		}
		r.each = r.each || r.basis == perItem
		r.basis = max(r.basis, was)
	}
}

var (
	isTimeWord = oneOf("time tempo tiempo")
	isPeriod   = oneOf("period zeiteinheit")
)

// readPer reads the words around "per" or a slash.
func (r *remark) readPer(before string, after []string, slash bool) {
	after = slices.DeleteFunc(slices.Clone(after), isLateness)
	if len(after) == 0 {
		return
	}
	// A single letter other than h may be a symbol, as d is.
	if len(before) > 1 || unitNamed(before) == time.Hour {
		r.unit = unitNamed(before)
	}
	word := after[0]
	switch {
	case slices.ContainsFunc(after, isTimeWord), isPeriod(word):
		r.basis = perTime
	case unitNamed(word) > 0:
		r.basis = perTime
		r.per = unitNamed(word)
		r.divides = slash && !isItem(before) && r.unit == 0
	case isItem(word), measures[word] != "":
		r.basis = perItem
	case startsWithDigit(word) && (len(after) == 1 || isItem(after[1])):
		r.basis = perOther
		r.lot = int64(atoi(word))
	case isJob(word):
		r.basis = total
	case isBatch(word):
		r.basis = perBatch
	case !slash, startsWithDigit(word), unevenUnit.MatchString(strings.Join(after, " ")):
		// Any other slash may just part two names, as in "setup/changeover".
		r.basis = perOther
	}
}
