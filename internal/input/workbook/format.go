package workbook

import (
	"encoding/xml"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/xuri/excelize/v2"
)

const secondsADay = 24 * 60 * 60

// meaning is what a number format makes of a number.
type meaning uint8

const (
	plain meaning = iota
	date
	span
)

var (
	// The built-in formats of ECMA-376, part 1, 18.8.30, East Asian ones included.
	builtInDates = []int{14, 15, 16, 17, 22, 27, 28, 29, 30, 31, 36, 50, 51, 52, 53, 54, 57, 58}
	builtInSpans = []int{18, 19, 20, 21, 32, 33, 34, 35, 45, 46, 47, 55, 56}
	// literals are the parts of a format that say nothing of the number. [h],
	// [mm] and the like do.
	literals = regexp.MustCompile(`"[^"]*"|[\\_*].|\[[^\]hms][^\]]*\]|\[magenta\]|general|am/pm`)
)

func (b *Book) readStyles(part string) error {
	// A workbook without styles has plain numbers.
	if b.parts[part] == nil {
		return nil
	}
	type format struct {
		ID   int    `xml:"numFmtId,attr"`
		Code string `xml:"formatCode,attr"`
	}
	var styles struct {
		Custom []format `xml:"numFmts>numFmt"`
		Cells  []format `xml:"cellXfs>xf"`
	}
	err := b.decode(part, func(d *xml.Decoder) error { return d.Decode(&styles) })
	codes := map[int]string{}
	for _, f := range styles.Custom {
		codes[f.ID] = literals.ReplaceAllString(strings.ToLower(f.Code), "")
	}
	for _, f := range styles.Cells {
		code, custom := codes[f.ID]
		if custom {
			b.meanings = append(b.meanings, customMeaning(code))
		} else {
			b.meanings = append(b.meanings, builtInMeaning(f.ID))
		}
	}
	return err
}

// customMeaning takes a format's code in lower case and without its literals.
func customMeaning(code string) meaning {
	switch {
	case strings.ContainsAny(code, "yd"), strings.Contains(code, "mmm"):
		return date
	case strings.ContainsAny(code, "hms"):
		return span
	}
	return plain
}

func builtInMeaning(id int) meaning {
	switch {
	case slices.Contains(builtInDates, id):
		return date
	case slices.Contains(builtInSpans, id):
		return span
	}
	return plain
}

// meaningOf takes a cell's style. A cell that names none has the first.
func (b *Book) meaningOf(style string) meaning {
	i, _ := strconv.Atoi(style)
	if i < 0 || i >= len(b.meanings) {
		return plain
	}
	return b.meanings[i]
}

// format gives a value rather than its looks, and says whether it has decimals.
func (b *Book) format(v value, m meaning) (shown string, fraction bool) {
	const lastDay = 2958465 // 9999-12-31
	switch {
	case v.kind != number:
		return v.text, false
	case m != plain && (v.number < 0 || v.number > lastDay):
		return "###", false // as Excel shows it
	case m == date:
		return b.formatDate(v.number), false
	case m == span:
		return formatSpan(v.number), false
	case v.text != "" && !strings.ContainsAny(v.text, ".eE"):
		// The file's digits may be more than a float64 holds.
		return v.text, false
	}
	x := significant(v.number)
	return strconv.FormatFloat(x, 'f', -1, 64), x != math.Trunc(x)
}

func (b *Book) formatDate(serial float64) string {
	t, _ := excelize.ExcelDateToTime(serial, b.date1904) // it fails only below 0
	return strings.TrimSuffix(t.Round(time.Second).Format(time.DateTime), " 00:00:00")
}

func formatSpan(days float64) string {
	milliseconds := int64(math.Round(days * secondsADay * 1000))
	seconds := milliseconds / 1000
	shown := fmt.Sprintf("%d:%02d:%02d", seconds/3600, seconds/60%60, seconds%60)
	if milliseconds%1000 != 0 {
		shown += fmt.Sprintf(".%03d", milliseconds%1000)
	}
	return shown
}

// significant keeps the 15 digits that a spreadsheet shows; the rest is binary noise.
func significant(x float64) float64 {
	x, _ = strconv.ParseFloat(strconv.FormatFloat(x, 'g', 15, 64), 64)
	return x + 0 // without the sign of a zero
}
