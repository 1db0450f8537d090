package workbook

import (
	"math"
	"slices"
	"time"
)

var (
	// folds take any number of numbers and ranges.
	folds = map[string]func(x, y float64) float64{
		"SUM":     func(x, y float64) float64 { return x + y },
		"PRODUCT": func(x, y float64) float64 { return x * y },
		"MIN":     math.Min,
		"MAX":     math.Max,
	}
	roundings = map[string]func(float64) float64{
		"ROUND":     math.Round,
		"ROUNDDOWN": math.Trunc,
		"ROUNDUP":   func(x float64) float64 { return math.Copysign(math.Ceil(math.Abs(x)), x) },
	}
)

// call reads a function's arguments and computes it. It knows only the functions
// that need no rules of conversion, matching or locale.
func (e *evaluation) call(name string) value {
	fold, isFold := folds[name]
	args := e.arguments(isFold)
	switch {
	case isFold:
		return reduce(fold, args)
	case name == "IF" && len(args) == 3:
		return choose(args[0], args[1], args[2])
	case name == "ISBLANK" && len(args) == 1 && args[0].kind != unknown:
		return truth(args[0].kind == blank)
	}
	x := make([]float64, len(args))
	for i, v := range args {
		x[i] = v.asNumber()
	}
	if slices.ContainsFunc(x, math.IsNaN) {
		return value{kind: unknown}
	}
	return e.book.calculate(name, x)
}

// reduce gives 0 for no numbers, as spreadsheets do even for PRODUCT.
func reduce(fold func(x, y float64) float64, args []value) value {
	if len(args) == 0 {
		return numeric(0)
	}
	if slices.ContainsFunc(args, func(v value) bool { return v.kind != number }) {
		return value{kind: unknown}
	}
	result := args[0].number
	for _, v := range args[1:] {
		result = fold(result, v.number)
	}
	return numeric(result)
}

func choose(condition, then, otherwise value) value {
	x := condition.asNumber()
	switch {
	case math.IsNaN(x):
		return value{kind: unknown}
	case x != 0:
		return then
	}
	return otherwise
}

// calculate computes a function of a fixed number of numbers.
func (b *Book) calculate(name string, x []float64) value {
	switch {
	case name == "ABS" && len(x) == 1:
		return numeric(math.Abs(x[0]))
	case name == "INT" && len(x) == 1:
		return floor(x[0])
	case roundings[name] != nil && len(x) == 2:
		return round(roundings[name], x[0], x[1])
	case name == "DATE" && len(x) == 3:
		return b.day(x[0], x[1], x[2])
	case name == "TIME" && len(x) == 3:
		return timeOfDay(x[0], x[1], x[2])
	}
	return value{kind: unknown}
}

// floor leaves a number to a spreadsheet that only binary noise keeps below a whole one.
func floor(x float64) value {
	if math.Floor(x) != math.Floor(significant(x)) {
		return value{kind: unknown}
	}
	return numeric(math.Floor(x))
}

func round(toWhole func(float64) float64, x, decimals float64) value {
	if !isWhole(decimals, -9, 9) {
		return value{kind: unknown}
	}
	scale := math.Pow(10, decimals)
	whole := toWhole(significant(x * scale))
	return numeric(significant(whole / scale))
}

func (b *Book) day(year, month, day float64) value {
	if !isWhole(year, 1905, 9000) || !isWhole(month, 1, 1000) || !isWhole(day, 0, 10000) {
		return value{kind: unknown}
	}
	midnight := time.Date(int(year), time.Month(month), int(day), 0, 0, 0, 0, time.UTC)
	return numeric(b.serial(midnight))
}

func timeOfDay(hour, minute, second float64) value {
	if !isWhole(hour, 0, 23) || !isWhole(minute, 0, 59) || !isWhole(second, 0, 59) {
		return value{kind: unknown}
	}
	return numeric((3600*hour + 60*minute + second) / secondsADay)
}

func isWhole(x, least, most float64) bool { return x == math.Trunc(x) && least <= x && x <= most }

// serial returns the number that stands for a day.
func (b *Book) serial(day time.Time) float64 {
	epoch := time.Date(1899, 12, 30, 0, 0, 0, 0, time.UTC)
	if b.date1904 {
		epoch = time.Date(1904, 1, 1, 0, 0, 0, 0, time.UTC)
	}
	return float64((day.Unix() - epoch.Unix()) / secondsADay)
}
