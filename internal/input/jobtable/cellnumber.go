package jobtable

import (
	"errors"
	"math"
	"regexp"
	"strconv"
	"strings"
	"time"

	"golang.org/x/text/width"

	"github.com/schedbench/schedbench/internal/decimal"
)

// readings holds what a cell means with a decimal point and with a decimal
// comma. At least one is valid.
type readings struct {
	point, comma     decimal.Number
	pointOK, commaOK bool
	// unit is the cell's own unit of time, as in "3 h", or 0.
	unit time.Duration
	// clock marks a time written as h:mm:ss.
	clock bool
}

// ambiguous reports whether the decimal mark matters, as in 1,234.
func (r readings) ambiguous() bool { return r.pointOK && r.commaOK && r.point != r.comma }

// either returns the valid reading, or the preferred one of two.
func (r readings) either(preferComma bool) decimal.Number {
	if r.commaOK && preferComma || !r.pointOK {
		return r.comma
	}
	return r.point
}

var (
	errNotNumber = errors.New("is not a number")
	errShortTime = errors.New("could be hours and minutes or minutes and seconds; add (h:mm) or (m:ss) to its header, or write it as h:mm:ss")

	currency   = regexp.MustCompile(`^(\p{Sc}|EUR|USD|GBP|CHF) ?| ?(\p{Sc}|EUR|USD|GBP|CHF)$`)
	unitSuffix = regexp.MustCompile(`^(.*\d) ?([A-Za-z]+)\.?$`)
	clockTime  = regexp.MustCompile(`^(\d{1,9}):([0-5]\d)(?::([0-5]\d)(?:[.,](\d{1,9}))?)?$`)
	// Thousands are in threes, or as in India.
	pointNumber = regexp.MustCompile(`^[+-]?([1-9]\d{0,2}([, '’]\d{3})+|[1-9]\d?(,\d\d)+,\d{3}|\d*)(\.\d*)?([eE][+-]?\d+)?$`)
	commaNumber = regexp.MustCompile(`^[+-]?([1-9]\d{0,2}([. '’]\d{3})+|\d*)(,\d*)?([eE][+-]?\d+)?$`)
	toASCII     = strings.NewReplacer("−", "-", "\u00A0", " ", "\u202F", " ", "\u2009", " ")
	dropGroups  = strings.NewReplacer(",", "", " ", "", "'", "", "’", "")
	toPoint     = strings.NewReplacer(",", ".", ".", "", " ", "", "'", "", "’", "")
)

// readCell reads a number as people and spreadsheets write one. clock is the unit
// of the last part of a time such as 1:30, or 0 if the header does not say.
func readCell(text string, clock time.Duration) (readings, error) {
	if r, ok := readPlain(text); ok {
		return r, nil
	}
	// Not NFKC, which would turn 2² into 22.
	text = toASCII.Replace(width.Fold.String(text))
	if match := clockTime.FindStringSubmatch(text); match != nil {
		return readClock(match, clock)
	}
	if parts := spanParts(text); parts != nil {
		return readSpan(parts), nil
	}
	return readAmount(text)
}

// readPlain is the quick way for most cells. It leaves three decimals, which can also be a group of thousands.
func readPlain(text string) (readings, bool) {
	n, ok := decimal.Parse(text)
	_, decimals, hasPoint := strings.Cut(text, ".")
	if !ok || len(decimals) == 3 {
		return readings{}, false
	}
	return readings{point: n, comma: n, pointOK: true, commaOK: !hasPoint}, true
}

// readAmount reads a number that may have groups of thousands, and a currency or a unit of time.
func readAmount(text string) (readings, error) {
	var r readings
	text = currency.ReplaceAllString(text, "")
	if match := unitSuffix.FindStringSubmatch(text); match != nil {
		text = match[1]
		r.unit = unitNamed(strings.ToLower(match[2]))
		if r.unit == 0 {
			return readings{}, errNotNumber
		}
	}
	if pointNumber.MatchString(text) {
		r.point, r.pointOK = decimal.Parse(dropGroups.Replace(text))
	}
	if commaNumber.MatchString(text) {
		r.comma, r.commaOK = decimal.Parse(toPoint.Replace(text))
	}
	if !r.pointOK && !r.commaOK {
		return readings{}, errNotNumber
	}
	return r, nil
}

// readClock gives a match of clockTime in minutes, or in seconds if it needs them.
func readClock(match []string, clock time.Duration) (readings, error) {
	first, second, third, fraction := match[1], match[2], match[3], match[4]
	var seconds int64
	switch {
	case third != "":
		seconds = inSeconds(first, second, third)
	case clock == time.Minute:
		seconds = inSeconds(first, second, "")
	case clock == time.Second:
		seconds = inSeconds("", first, second)
	default:
		return readings{}, errShortTime
	}
	r := readings{pointOK: true, commaOK: true, clock: true}
	if seconds%60 == 0 && strings.Trim(fraction, "0") == "" {
		r.point = decimal.FromInt(seconds / 60)
		r.unit = time.Minute
	} else {
		r.point, _ = decimal.Parse(strconv.FormatInt(seconds, 10) + "." + fraction)
		r.unit = time.Second
	}
	r.comma = r.point
	return r, nil
}

var (
	span     = regexp.MustCompile(`^(?:p|pt)?(?:\d{1,9} ?\pL+\.?[,:]? ?(?:and |und |et |[ye] )?)+(?:\d\d)?$`)
	spanPart = regexp.MustCompile(`(\d+) ?(\pL*)`)
)

// timePart is a whole number of some unit.
type timePart struct {
	count int64
	unit  time.Duration
}

// spanParts returns the parts of a time such as "2h 15m", "2h15" or "PT2H15M", or nil for anything else.
func spanParts(text string) (parts []timePart) {
	text = strings.ToLower(text)
	if !span.MatchString(text) {
		return nil
	}
	// In ISO 8601 a T ends the days, and an M before it is a month.
	if strings.HasPrefix(text, "p") {
		days, _, _ := strings.Cut(text, "t")
		if strings.Contains(days, "m") {
			return nil
		}
		text = strings.Replace(text, "t", "", 1)
	}
	previous := time.Duration(math.MaxInt64)
	for _, match := range spanPart.FindAllStringSubmatch(text, -1) {
		unit := unitNamed(match[2])
		if match[2] == "" && previous == time.Hour {
			unit = time.Minute
		}
		if unit == 0 || unit >= previous {
			return nil
		}
		parts = append(parts, timePart{int64(atoi(match[1])), unit})
		previous = unit
	}
	return parts
}

// readSpan gives the sum of the parts in the unit of the last.
func readSpan(parts []timePart) readings {
	unit := parts[len(parts)-1].unit
	var sum int64
	for _, part := range parts {
		sum += part.count * int64(part.unit/unit)
	}
	n := decimal.FromInt(sum)
	return readings{point: n, comma: n, pointOK: true, commaOK: true, unit: unit}
}

// inSeconds adds up the parts of a span or of a time of day.
func inSeconds(hours, minutes, seconds string) int64 {
	return 3600*int64(atoi(hours)) + 60*int64(atoi(minutes)) + int64(atoi(seconds))
}

func isNumber(text string) bool {
	_, err := readCell(text, 0)
	return err == nil
}
