package workbook

import (
	"cmp"
	"encoding/xml"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"
)

// scanner reads a sheet's XML. Rows and cells without an address follow the last one.
type scanner struct {
	*Book
	*xml.Decoder
	into *sheet
	// rows is the number of rows that are wanted.
	rows int
	at   Place
	// shared holds the formulas that cells copy, by their ids.
	shared map[string]*source
	// arrays lists the areas that one formula fills.
	arrays map[Area]*source
}

// scan fills s with the cells of its first rows.
func (b *Book) scan(s *sheet, rows int) error {
	sc := scanner{Book: b, into: s, rows: rows, at: Place{-1, -1}, shared: map[string]*source{}, arrays: map[Area]*source{}}
	err := b.decode(s.part, func(d *xml.Decoder) error {
		sc.Decoder = d
		return eachElement(d, sc.visit)
	})
	slices.SortStableFunc(s.cells, func(a, b cell) int { return a.Compare(b.Place) })
	for area, src := range sc.arrays {
		for c := range b.within(s, area) {
			c.formula = &formula{source: src}
		}
	}
	return err
}

func (sc *scanner) visit(e xml.StartElement) error {
	s := sc.into
	switch e.Name.Local {
	case "row":
		return sc.startRow(e)
	case "c":
		c, err := sc.cell(e)
		if c.kind != blank || c.formula != nil {
			s.cells = append(s.cells, c)
		}
		return err
	case "mergeCell":
		if area, ok := parseArea(attribute(e, "ref"), Place{}); ok {
			s.merged = append(s.merged, area)
		}
	case "sheetCalcPr":
		s.uncomputed = isTrue(attribute(e, "fullCalcOnLoad"))
	case "extLst":
		return sc.Skip()
	}
	return nil
}

func (sc *scanner) startRow(e xml.StartElement) error {
	// The file counts rows from 1.
	next := int(sc.at.Row) + 2
	number, err := strconv.Atoi(cmp.Or(attribute(e, "r"), strconv.Itoa(next)))
	if err != nil || number < 1 || number > excelize.TotalRows {
		return fmt.Errorf("there is no row %q", attribute(e, "r"))
	}
	if number > sc.rows {
		return errEnough
	}
	sc.at = Place{Row: int32(number - 1), Column: -1}
	if isTrue(attribute(e, "hidden")) {
		sc.into.hiddenRows = append(sc.into.hiddenRows, sc.at.Row)
	}
	return nil
}

// advance moves to the cell of that address, or to the next.
func (sc *scanner) advance(address string) error {
	sc.at.Column++
	if address != "" {
		column, row, err := excelize.CellNameToCoordinates(address)
		if err != nil {
			return err
		}
		sc.at = Place{int32(row - 1), int32(column - 1)}
	}
	if sc.at.Row < 0 || sc.at.Column >= excelize.MaxColumns {
		return errors.New("a cell lies outside the sheet")
	}
	return nil
}

// cell reads an element c to its end.
func (sc *scanner) cell(e xml.StartElement) (cell, error) {
	if err := sc.advance(attribute(e, "r")); err != nil {
		return cell{}, err
	}
	c := cell{Place: sc.at, meaning: sc.meaningOf(attribute(e, "s"))}
	for {
		token, err := sc.Token()
		if err != nil {
			return c, err
		}
		switch token := token.(type) {
		case xml.EndElement:
			return c, nil
		case xml.StartElement:
			if err := sc.readChild(&c, attribute(e, "t"), token); err != nil {
				return c, err
			}
		}
	}
}

// readChild reads a cell's formula (f), value (v) or inline string (is).
func (sc *scanner) readChild(c *cell, cellType string, child xml.StartElement) error {
	content, err := textOf(sc.Decoder)
	if err != nil {
		return err
	}
	name := child.Name.Local
	switch {
	case name == "f":
		c.formula = &formula{source: sc.source(child, content)}
	case name == "is", name == "v" && c.kind == blank:
		c.value, err = sc.value(cellType, content)
	}
	return err
}

func (sc *scanner) value(cellType, content string) (value, error) {
	trimmed := strings.TrimSpace(content)
	switch {
	case cellType == "str", cellType == "inlineStr":
		return value{kind: text, text: unescape(content)}, nil
	case trimmed == "":
		return value{}, nil
	case cellType == "s":
		i, err := strconv.Atoi(trimmed)
		if err != nil || i < 0 || i >= len(sc.strings) {
			return value{}, fmt.Errorf("there is no shared string %q", trimmed)
		}
		return value{kind: text, text: sc.strings[i]}, nil
	case cellType == "b":
		return truth(isTrue(trimmed)), nil
	}
	x, err := strconv.ParseFloat(trimmed, 64)
	saysNumber := cellType == "" || cellType == "n"
	if err != nil || !saysNumber || !isFinite(x) {
		// An error such as #N/A, or a date in ISO 8601.
		return value{kind: unknown, text: trimmed}, nil
	}
	return value{kind: number, number: x, text: trimmed}, nil
}

// source returns the text of a formula, which may be that of an earlier cell.
func (sc *scanner) source(f xml.StartElement, content string) *source {
	src := &source{text: content, origin: sc.at}
	switch attribute(f, "t") {
	case "shared":
		id := attribute(f, "si")
		first := sc.shared[id]
		if first != nil && content == "" {
			return first
		}
		src.shared = true
		sc.shared[id] = src
	case "array", "dataTable":
		src.array = true
		area, ok := parseArea(attribute(f, "ref"), Place{})
		if ok && !area.isOneCell() {
			sc.arrays[area] = src
		}
	}
	return src
}
