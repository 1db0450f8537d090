package workbook

import (
	"math"
	"strconv"
	"strings"
)

type kind uint8

const (
	blank kind = iota
	number
	text
	boolean
	// unknown is an error, or a result on which spreadsheets might differ.
	unknown
)

// value is a cell's content. A number from the file also has its digits as text.
type value struct {
	kind   kind
	number float64
	text   string
}

func isFinite(x float64) bool { return !math.IsNaN(x) && !math.IsInf(x, 0) }

func numeric(x float64) value {
	if !isFinite(x) {
		return value{kind: unknown}
	}
	return value{kind: number, number: x}
}

func truth(holds bool) value {
	if holds {
		return value{boolean, 1, "TRUE"}
	}
	return value{boolean, 0, "FALSE"}
}

// asNumber is NaN for text, which spreadsheets convert by their own rules and locale.
func (v value) asNumber() float64 {
	if v.kind == text || v.kind == unknown {
		return math.NaN()
	}
	return v.number
}

// apply computes an infix operator.
func apply(operator string, a, b value) value {
	x, y := a.asNumber(), b.asNumber()
	switch operator {
	case "+":
		return add(x, y)
	case "-":
		return add(x, -y)
	case "*":
		return numeric(x * y)
	case "/":
		return numeric(x / y)
	case "^":
		return power(x, y)
	case "&":
		return join(a, b)
	}
	return compare(operator, a, b)
}

func add(x, y float64) value {
	// Spreadsheets make 0 of a difference that is only rounding noise.
	if math.Abs(x+y) < 1e-15*math.Abs(x) {
		return numeric(0)
	}
	return numeric(x + y)
}

// power leaves a base of 0 and the roots of negative numbers to a spreadsheet.
func power(x, y float64) value {
	positiveBase := x > 0 && !math.IsNaN(y)
	repeatedProduct := x != 0 && y > 0 && y == math.Trunc(y)
	if positiveBase || repeatedProduct {
		return numeric(math.Pow(x, y))
	}
	return value{kind: unknown}
}

// join takes only whole numbers, since the decimal mark is the user's.
func join(parts ...value) value {
	joined := value{kind: text}
	for _, v := range parts {
		isInteger := v.kind == number && v.number == math.Trunc(v.number)
		isText := v.kind == text || v.kind == blank
		switch {
		case isInteger && math.Abs(v.number) < 1e11:
			joined.text += strconv.FormatInt(int64(v.number), 10)
		case isText && len(v.text) < maxFormula:
			joined.text += v.text
		default:
			return value{kind: unknown}
		}
	}
	return joined
}

// compare takes an empty cell for both 0 and "".
func compare(operator string, a, b value) value {
	oneBoolean := (a.kind == boolean) != (b.kind == boolean)
	switch {
	case a.kind == unknown, b.kind == unknown, oneBoolean:
		return value{kind: unknown}
	case a.kind == text, b.kind == text:
		return compareTexts(operator, a, b)
	}
	return compareNumbers(operator, a.number, b.number)
}

// compareTexts leaves the order of texts and their case to a spreadsheet.
func compareTexts(operator string, a, b value) value {
	asksOrder := operator != "=" && operator != "<>"
	same := a.kind != number && b.kind != number && a.text == b.text
	alike := a.text != "" && strings.EqualFold(a.text, b.text)
	if asksOrder || alike && !same {
		return value{kind: unknown}
	}
	return truth(same == (operator == "="))
}

// compareNumbers leaves nearly equal numbers to a spreadsheet.
func compareNumbers(operator string, x, y float64) value {
	switch {
	case x == y:
		return truth(strings.Contains(operator, "="))
	case math.Abs(x-y) < 1e-13*math.Abs(x):
		return value{kind: unknown}
	case x < y:
		return truth(strings.Contains(operator, "<"))
	}
	return truth(strings.Contains(operator, ">"))
}
