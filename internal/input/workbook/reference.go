package workbook

import (
	"regexp"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"
)

// reference is an area of a sheet.
type reference struct {
	sheet *sheet
	Area
}

// resolve reads a reference such as Jobs!$B$2:B9, or a name for one, in a formula
// of sheet s that was copied by shift. Tables and other files are not followed.
func (b *Book) resolve(s *sheet, text string, shift Place) (reference, bool) {
	if named, ok := b.names[strings.ToUpper(text)]; ok {
		if !isPinned(named) {
			return reference{}, false
		}
		text = named
	}
	if at := strings.LastIndexByte(text, '!'); at >= 0 {
		s = b.sheet(strings.Trim(text[:at], "'"))
		if s == nil {
			return reference{}, false
		}
		if err := b.load(s); err != nil {
			return reference{}, false
		}
		text = text[at+1:]
	}
	area, ok := parseArea(text, shift)
	return reference{s, area}, ok
}

// isPinned reports whether each corner has both its $. Otherwise a name moves with the cell that uses it.
func isPinned(text string) bool {
	corners := 1 + strings.Count(text, ":")
	return strings.Count(text, "$") == 2*corners
}

var corner = regexp.MustCompile(`^(?:(\$?)([A-Za-z]{1,3}))?(?:(\$?)([1-9]\d{0,6}))?$`)

// parseArea reads B2, B2:C9, B:C or 2:9, and moves by shift what no $ pins.
func parseArea(text string, shift Place) (Area, bool) {
	from, to, isRange := strings.Cut(text, ":")
	if !isRange {
		// One cell needs both a row and a column, so its edge is off the sheet.
		p, ok := parseCorner(text, Place{-1, -1}, shift)
		return Area{p, p}, ok
	}
	p, fromOK := parseCorner(from, Place{}, shift)
	q, toOK := parseCorner(to, Place{excelize.TotalRows - 1, excelize.MaxColumns - 1}, shift)
	first := Place{min(p.Row, q.Row), min(p.Column, q.Column)}
	last := Place{max(p.Row, q.Row), max(p.Column, q.Column)}
	return Area{first, last}, fromOK && toOK
}

// parseCorner takes from edge the row or column that the text leaves out. It
// refuses a corner above or left of the sheet.
func parseCorner(text string, edge, shift Place) (Place, bool) {
	match := corner.FindStringSubmatch(text)
	if match == nil || text == "" {
		return Place{}, false
	}
	columnPin, letters, rowPin, digits := match[1], match[2], match[3], match[4]
	p := edge
	if letters != "" {
		column, err := excelize.ColumnNameToNumber(letters)
		if err != nil {
			return Place{}, false
		}
		p.Column = moved(column, columnPin, shift.Column)
	}
	if digits != "" {
		row, _ := strconv.Atoi(digits) // the pattern has matched them
		p.Row = moved(row, rowPin, shift.Row)
	}
	return p, p.Row >= 0 && p.Column >= 0
}

// moved turns a row or column that counts from 1 into one of a Place.
func moved(number int, pin string, shift int32) int32 {
	if pin != "" {
		shift = 0
	}
	return int32(number-1) + shift
}

// address names a cell as a formula would.
func (s *sheet) address(p Place) string {
	name, _ := excelize.CoordinatesToCellName(int(p.Column)+1, int(p.Row)+1) // the scanner has checked it
	return s.name + "!" + name
}
