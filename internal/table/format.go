package table

import (
	"math"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/width"
)

// String returns the cell as people read it.
func (c Cell) String() string {
	switch c.Format {
	case FormatEmpty, FormatText:
		return c.Text
	case FormatInt:
		return strconv.FormatInt(c.Int, 10)
	case FormatDecimal:
		return decimalString(c.Int, int(c.Digits))
	}
	switch {
	case math.IsNaN(c.Float):
		return ""
	case math.IsInf(c.Float, 1):
		return "inf"
	case math.IsInf(c.Float, -1):
		return "-inf"
	}
	if places, ok := c.places(); ok {
		text := strconv.FormatFloat(c.Float, 'f', places, 64)
		if strings.Trim(text, "-0.") == "" {
			return strings.TrimPrefix(text, "-")
		}
		return text
	}
	return strconv.FormatFloat(c.Float, 'e', max(int(c.Digits), 1)-1, 64)
}

func (c Cell) isFloat() bool { return c.Format == FormatFixed || c.Format == FormatSignificant }

func (c Cell) isFinite() bool { return !math.IsNaN(c.Float) && !math.IsInf(c.Float, 0) }

// places returns the decimals of a finite float, or false if it needs an exponent.
func (c Cell) places() (int, bool) {
	size := math.Abs(c.Float)
	switch {
	case size >= 1e15:
		return 0, false
	case c.Format == FormatFixed:
		return int(c.Digits), true
	case size == 0:
		return 0, true
	}
	// The exponent is taken after rounding, so that 9.996 gives 10.0 and not 10.00.
	digits := max(int(c.Digits), 1)
	_, text, _ := strings.Cut(strconv.FormatFloat(size, 'e', digits-1, 64), "e")
	exponent, _ := strconv.Atoi(text)
	return max(digits-1-exponent, 0), exponent >= -5
}

func decimalString(scaled int64, places int) string {
	digits, negative := strings.CutPrefix(strconv.FormatInt(scaled, 10), "-")
	if places > 0 {
		digits = strings.Repeat("0", max(places+1-len(digits), 0)) + digits
		digits = digits[:len(digits)-places] + "." + digits[len(digits)-places:]
	}
	if negative {
		return "-" + digits
	}
	return digits
}

// oneLine turns control characters into spaces, so that a name can neither
// break a row nor steer a terminal.
func oneLine(s string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return ' '
		}
		return r
	}, s)
}

// textWidth is the number of terminal columns that s takes.
func textWidth(s string) int {
	columns := 0
	for _, r := range s {
		switch kind := width.LookupRune(r).Kind(); {
		case unicode.Is(unicode.Mn, r):
		case kind == width.EastAsianWide, kind == width.EastAsianFullwidth:
			columns += 2
		default:
			columns++
		}
	}
	return columns
}

// wrap breaks s at spaces into lines of at most limit columns. A longer word
// gets a line of its own.
func wrap(s string, limit int) []string {
	var lines []string
	for word := range strings.FieldsSeq(oneLine(s)) {
		if last := len(lines) - 1; last >= 0 && textWidth(lines[last])+1+textWidth(word) <= limit {
			lines[last] += " " + word
		} else {
			lines = append(lines, word)
		}
	}
	return lines
}

// widths returns the least width of each column: that of its widest cell or of
// the longest word of its header.
func (t Table) widths() []int {
	widths := make([]int, t.columns())
	for i, name := range t.Header {
		for _, word := range wrap(name, 0) {
			widths[i] = max(widths[i], textWidth(word))
		}
	}
	for _, row := range t.Rows {
		for i, c := range row {
			widths[i] = max(widths[i], textWidth(c.String()))
		}
	}
	return widths
}
