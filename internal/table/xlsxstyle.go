package table

import (
	"math"
	"strings"

	"github.com/xuri/excelize/v2"
)

type role uint8

const (
	roleText role = iota
	roleLongText
	roleNumber
	roleExponent
	roleTitle
	roleHeader
	roleNote
)

// style is the look of a spreadsheet cell.
type style struct {
	role   role
	tone   Tone
	right  bool
	places int
}

var toneFills = [...]string{Good: "DFF0E3", Warn: "FFF0C2", Bad: "F9D3CF"}

// sheetValue returns what a spreadsheet holds for the cell, nil if nothing.
func sheetValue(c Cell) (any, style) {
	const exactBelow = 1e15
	number := style{role: roleNumber, tone: c.Tone, places: int(c.Digits)}
	switch exact := -exactBelow < c.Int && c.Int < exactBelow; {
	case c.Format == FormatInt && exact:
		return c.Int, number
	case c.Format == FormatDecimal && exact:
		return float64(c.Int) / math.Pow10(int(c.Digits)), number
	case c.isFloat() && c.isFinite():
		var fixed bool
		if number.places, fixed = c.places(); !fixed {
			number.role, number.places = roleExponent, max(int(c.Digits)-1, 0)
		}
		return c.Float, number
	}
	text := c.String()
	if text == "" {
		return nil, style{}
	}
	return text, style{tone: c.Tone, right: c.Format != FormatText}
}

func (s style) excelize() *excelize.Style {
	const textFormat = 49 // "@", so that editing =1+1 makes no formula of it
	out := &excelize.Style{Alignment: &excelize.Alignment{Vertical: "top"}}
	if s.right {
		out.Alignment.Horizontal = "right"
	} else if s.role != roleNumber && s.role != roleExponent {
		// The indent keeps text off the number to its left.
		out.Alignment.Horizontal, out.Alignment.Indent = "left", 1
	}
	fill := toneFills[s.tone]
	switch s.role {
	case roleText:
		out.NumFmt = textFormat
	case roleLongText:
		out.Alignment.WrapText = true // Excel shows long text in the text format as ###
	case roleNumber, roleExponent:
		format := strings.TrimSuffix("0."+strings.Repeat("0", s.places), ".")
		if s.role == roleExponent {
			format += "E+00"
		}
		out.CustomNumFmt = &format
	case roleTitle:
		out.Font = &excelize.Font{Family: "Calibri", Size: 13, Bold: true}
	case roleHeader:
		out.Font, fill = &excelize.Font{Family: "Calibri", Size: 11, Bold: true}, "E4E9F0"
		out.Alignment.Vertical, out.Alignment.WrapText = "bottom", true
		out.Border = []excelize.Border{{Type: "bottom", Color: "555555", Style: 1}}
	case roleNote:
		out.Font = &excelize.Font{Family: "Calibri", Size: 10, Color: "555555"}
	}
	if fill != "" {
		out.Fill = excelize.Fill{Type: "pattern", Pattern: 1, Color: []string{fill}}
	}
	return out
}
