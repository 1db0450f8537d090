package jobtable

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/schedbench/schedbench/internal/instance/schema"
	"github.com/schedbench/schedbench/internal/message"
)

// Shifts and downtime are counted in seconds.
const (
	secondsPerDay  = 24 * 60 * 60
	secondsPerWeek = 7 * secondsPerDay
)

// period holds the times t with Start ≤ t < End.
type period = schema.Interval

var (
	shiftHours = regexp.MustCompile(`(\d\d?)(?:[:.h](\d\d)?)? ?([ap]m)?-(\d\d?)(?:[:.h](\d\d)?)? ?([ap]m)?`)
	rangeMark  = regexp.MustCompile(` ?(?:[-–—]|\.\.| to | bis ) ?`)
	// dayNames has, from Monday on, how each day begins in English, German, Spanish, Portuguese and French.
	dayNames = [7]*regexp.Regexp{
		regexp.MustCompile(`^(mo$|mon|lun|seg)`), regexp.MustCompile(`^(tu$|tue|di$|dien|mar|ter)`),
		regexp.MustCompile(`^(we$|wed|mi$|mit|mie|qua|mer)`), regexp.MustCompile(`^(th$|thu|do$|don|jue|qui|jeu)`),
		regexp.MustCompile(`^(fr$|fri|fre|vie|sex|ven)`), regexp.MustCompile(`^(sa$|sat|sam|sab)`), regexp.MustCompile(`^(su$|sun|so$|sonn|dom|dim)`),
	}
	dayGroups = map[string]string{"daily": "mon-sun", "weekdays": "mon-fri", "weekend": "sat-sun", "weekends": "sat-sun"}
)

// CheckShifts says what is wrong with a value of --shifts, if anything.
func CheckShifts(text string) error {
	_, err := readShifts(text)
	return err
}

// readShifts returns the periods of work in a text such as "Mon-Fri 06:00-12:00, 13:00-22:00; Sat 6-14",
// from Monday 00:00 on. One that ends no later than it begins ends on the next day.
func readShifts(text string) (periods []period, err error) {
	notShifts := fmt.Errorf("%q is not days and hours such as \"Mon-Fri 06:00-22:00\"", message.Clip(text))
	rest := rangeMark.ReplaceAllString(withoutAccents(strings.ToLower(text)), "-")
	days := []int64{0, 1, 2, 3, 4, 5, 6}
	for {
		hours := period{End: secondsPerDay}
		at := shiftHours.FindStringSubmatchIndex(rest)
		names := rest
		if at != nil {
			match := shiftHours.FindStringSubmatch(rest)
			start, startOK := readTimeOfDay(match[1], match[2], "", match[3])
			end, endOK := readTimeOfDay(match[4], match[5], "", match[6])
			// In "1-5pm" and "9-5" the half of the day is a guess.
			halfOpen := (match[3] == "") != (match[6] == "") || end < start && end.Hours() < 12 && start.Hours() <= 12 && len(match[4]) == 1 && match[6] == ""
			if !startOK || !endOK || halfOpen {
				return nil, notShifts
			}
			hours = period{Start: int64(start.Seconds()), End: int64(end.Seconds())}
			if hours.End <= hours.Start {
				hours.End += secondsPerDay
			}
			names = rest[:at[0]]
			rest = rest[at[1]:]
		}
		names = strings.Trim(names, " ,;:&+")
		if at == nil && periods != nil && names == "" {
			return periods, nil
		}
		if names != "" {
			days = readDays(names)
		}
		// Days after the last hours may be meant for them.
		if days == nil || at == nil && (periods != nil || names == "") {
			return nil, notShifts
		}
		for _, day := range days {
			periods = append(periods, period{Start: day*secondsPerDay + hours.Start, End: day*secondsPerDay + hours.End})
		}
		if at == nil {
			return periods, nil
		}
	}
}

// readDays returns the days in a list such as "mon,wed-fri", with Monday as 0, or nil.
func readDays(list string) (days []int64) {
	for part := range strings.FieldsFuncSeq(list, func(r rune) bool { return strings.ContainsRune(" ,/&+", r) }) {
		from, to, isRange := strings.Cut(cmp.Or(dayGroups[part], part), "-")
		first := dayNamed(from)
		last := first
		if isRange {
			last = dayNamed(to)
		}
		if first < 0 || last < 0 {
			return nil
		}
		for i := range (last-first+7)%7 + 1 {
			days = append(days, int64((first+i)%7))
		}
	}
	return days
}

func dayNamed(name string) int {
	if hasDigit(name) || strings.Contains(name, "-") {
		return -1
	}
	return slices.IndexFunc(dayNames[:], func(pattern *regexp.Regexp) bool { return pattern.MatchString(name) })
}

// weeklyBreaks returns the periods of a week that no shift covers.
func weeklyBreaks(shifts []period) (breaks []period) {
	var work []period
	for _, shift := range shifts {
		// Sunday's night shift reaches into Monday.
		work = append(work, shift, period{Start: shift.Start - secondsPerWeek, End: shift.End - secondsPerWeek})
	}
	var free int64
	for _, shift := range append(merge(work), period{Start: secondsPerWeek}) {
		if end := min(shift.Start, secondsPerWeek); end > free {
			breaks = append(breaks, period{Start: free, End: end})
		}
		free = max(free, shift.End)
	}
	return breaks
}

// merge sorts periods, cuts off what lies before 0, and joins those that touch.
func merge(periods []period) (merged []period) {
	slices.SortFunc(periods, func(a, b period) int { return cmp.Compare(a.Start, b.Start) })
	for _, p := range periods {
		p.Start = max(p.Start, 0)
		last := len(merged) - 1
		switch {
		case p.End <= p.Start:
		case last >= 0 && p.Start <= merged[last].End:
			merged[last].End = max(merged[last].End, p.End)
		default:
			merged = append(merged, p)
		}
	}
	return merged
}
