package jobtable

import (
	"errors"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/schedbench/schedbench/internal/instance"
)

// dateOrder is the order of day and month in a date such as 01/02/2026.
type dateOrder string

const (
	dayFirst   dateOrder = "dmy"
	monthFirst dateOrder = "mdy"
)

const monthName = `(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*`

var (
	// datePattern splits a cell into its date, time of day, half of the day and zone.
	datePattern = regexp.MustCompile(`^(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? )?` +
		`(\d{4}[-/.]\d\d?[-/.]\d\d?|\d\d?[-/.]\d\d?[-/.](?:\d\d){1,2}|\d\d?\.?[- ]` + monthName + `\.?,?[- ](?:\d\d){1,2}|` + monthName + `\.? \d\d?,? \d{4})` +
		`(?:(?:t|,? +)(\d\d?):(\d\d)(?::(\d\d)(?:\.0+)?)? ?([ap]m)?)? ?(z|utc|[+-]\d\d(?::?\d\d)?)?$`)
	dateParts = regexp.MustCompile(`\d+|[a-z]+`)

	errNotDate = errors.New("is not a date such as 2026-03-02 or 2026-03-02 14:30")
	errNoDay   = errors.New("is no day and time of the calendar")
)

func isDate(text string) bool {
	// The pattern is slow, and most cells are numbers.
	if len(text) < len("1/1/26") || !strings.ContainsAny(text, "-/. ") {
		return false
	}
	return datePattern.MatchString(strings.ToLower(text))
}

// moment is a date as a cell gives it.
type moment struct {
	time.Time
	hasClock, hasZone bool
}

// readDate reads a date in zone, unless it names its own.
func readDate(text string, order dateOrder, zone *time.Location) (moment, error) {
	match := datePattern.FindStringSubmatch(strings.ToLower(text))
	if match == nil {
		return moment{}, errNotDate
	}
	day, hour, minute, second, half, offset := match[1], match[2], match[3], match[4], match[5], match[6]
	if offset != "" {
		zone = readZone(offset)
	}
	midnight, isDay := readDay(day, order, zone)
	clock, isClock := readTimeOfDay(hour, minute, second, half)
	if !isDay || !isClock {
		return moment{}, errNoDay
	}
	return moment{Time: midnight.Add(clock), hasClock: hour != "", hasZone: offset != ""}, nil
}

// readDay returns the beginning of a day, and whether the calendar has it.
func readDay(text string, order dateOrder, zone *time.Location) (time.Time, bool) {
	parts := dateParts.FindAllString(text, 3)
	var y, m, d string
	switch {
	case !startsWithDigit(parts[0]): // March 14, 2026
		m, d, y = parts[0], parts[1], parts[2]
	case len(parts[0]) == 4: // 2026-03-14
		y, m, d = parts[0], parts[1], parts[2]
	case startsWithDigit(parts[1]) && order == monthFirst: // 3/14/2026
		m, d, y = parts[0], parts[1], parts[2]
	default: // 14.03.2026, 14 Mar 2026
		d, m, y = parts[0], parts[1], parts[2]
	}
	year := atoi(y)
	if len(y) == 2 {
		year += 2000
	}
	month := readMonth(m)
	day := atoi(d)
	// time.Date carries a day or month that is too large into the next.
	midnight := time.Date(year, month, day, 0, 0, 0, 0, zone)
	return midnight, midnight.Month() == month && midnight.Day() == day
}

func readMonth(text string) time.Month {
	if startsWithDigit(text) {
		return time.Month(atoi(text))
	}
	return time.Month(strings.Index("janfebmaraprmayjunjulaugsepoctnovdec", text[:3])/3 + 1)
}

// readTimeOfDay returns the time since midnight, up to 24:00. half is am, pm or "".
func readTimeOfDay(hour, minute, second, half string) (time.Duration, bool) {
	const halfDay = instance.Day / 2
	clock := time.Duration(inSeconds(hour, minute, second)) * time.Second
	switch {
	case atoi(minute) > 59, atoi(second) > 59:
		return 0, false
	case half == "am":
		return clock % halfDay, atoi(hour) <= 12
	case half == "pm":
		return clock%halfDay + halfDay, atoi(hour) <= 12
	}
	return clock, clock <= instance.Day
}

// readZone reads z, utc, or an offset such as +01, +0100 or +01:00.
func readZone(offset string) *time.Location {
	if offset == "z" || offset == "utc" {
		return time.UTC
	}
	hours := offset[1:3]
	minutes := strings.TrimPrefix(offset[3:], ":")
	east := int(inSeconds(hours, minutes, ""))
	if offset[0] == '-' {
		east = -east
	}
	return time.FixedZone("", east)
}

// atoi reads digits that a pattern has matched, and gives 0 for none.
func atoi(digits string) int {
	n, _ := strconv.Atoi(digits)
	return n
}
