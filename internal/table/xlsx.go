package table

import (
	"bytes"
	"errors"
	"fmt"
	"image/png"
	"io"
	"strings"
	"unicode/utf16"

	"github.com/xuri/excelize/v2"
)

// Sheet is one sheet of a workbook, with either tables or pictures, one under
// another. A lone table has its header frozen, and filters if it is long.
type Sheet struct {
	// Name is changed as far as needed to be legal and unique.
	Name     string
	Tables   []Table
	Pictures []Picture
}

// Picture is a PNG image and its description.
type Picture struct {
	Title string
	PNG   []byte
}

// Sheet returns a sheet of this table alone. Without a title and notes, its
// header is the first row.
func (t Table) Sheet() Sheet { return Sheet{Name: t.Name, Tables: []Table{t}} }

// WriteXLSX writes a workbook that opens on the first sheet. Numbers are number
// cells, except those of more than 15 digits, which a spreadsheet would round.
// A table too long for a sheet goes on in the next.
func WriteXLSX(w io.Writer, sheets ...Sheet) error {
	return writeXLSX(w, sheets, excelize.TotalRows)
}

func writeXLSX(w io.Writer, sheets []Sheet, maxRows int) (err error) {
	b := &workbook{file: excelize.NewFile(), maxRows: maxRows, names: map[string]bool{}, styles: map[style]int{}}
	defer func() { err = errors.Join(err, b.file.Close()) }()
	for _, s := range sheets {
		add := b.addTables
		if len(s.Pictures) > 0 {
			add = b.addPictures
		}
		if err := add(s); err != nil {
			return fmt.Errorf("sheet %s: %w", s.Name, err)
		}
	}
	return b.file.Write(w)
}

type workbook struct {
	file    *excelize.File
	maxRows int
	// names holds the sheets' names in lower case, as spreadsheets compare them.
	names  map[string]bool
	styles map[style]int
}

// newSheet adds a sheet that prints one page wide, and returns its name.
func (b *workbook) newSheet(wanted string) (string, error) {
	name := b.freeName(wanted)
	var err error
	if len(b.names) == 0 {
		err = b.file.SetSheetName(b.file.GetSheetName(0), name)
	} else {
		_, err = b.file.NewSheet(name)
	}
	b.names[strings.ToLower(name)] = true
	return name, errors.Join(err,
		b.file.SetSheetProps(name, &excelize.SheetPropsOptions{FitToPage: new(true)}),
		b.file.SetPageLayout(name, &excelize.PageLayoutOptions{Orientation: new("landscape"), FitToHeight: new(0)}))
}

func (b *workbook) freeName(wanted string) string {
	base := []rune(strings.TrimSpace(strings.Map(func(r rune) rune {
		if strings.ContainsRune(`:\/?*[]'`, r) {
			return ' '
		}
		return r
	}, oneLine(wanted))))
	if len(base) == 0 {
		base = []rune("Sheet")
	}
	for number, suffix := 2, ""; ; number++ {
		for len(utf16.Encode(base))+len(suffix) > excelize.MaxSheetNameLength {
			base = base[:len(base)-1]
		}
		// Excel keeps the name History for itself.
		if name := string(base) + suffix; !b.names[strings.ToLower(name)] && !strings.EqualFold(name, "history") {
			return name
		}
		suffix = fmt.Sprintf(" %d", number)
	}
}

func (b *workbook) addPictures(s Sheet) error {
	const shownWidth, rowHeight = 900.0, 20 // pixels
	name, err := b.newSheet(s.Name)
	if err != nil {
		return err
	}
	err = errors.Join(
		b.file.SetSheetView(name, 0, &excelize.ViewOptions{ShowGridLines: new(false)}),
		b.file.SetSheetProps(name, &excelize.SheetPropsOptions{DefaultRowHeight: new(rowHeight * 0.75), CustomHeight: new(true)}))
	if err != nil {
		return err
	}
	row := 1
	for _, p := range s.Pictures {
		size, err := png.DecodeConfig(bytes.NewReader(p.PNG))
		if err != nil {
			return fmt.Errorf("%s: %w", p.Title, err)
		}
		scale := min(shownWidth/float64(size.Width), 1)
		err = b.file.AddPictureFromBytes(name, fmt.Sprintf("A%d", row), &excelize.Picture{
			Extension: ".png", File: p.PNG,
			Format: &excelize.GraphicOptions{AltText: p.Title, ScaleX: scale, ScaleY: scale, LockAspectRatio: true, Positioning: "oneCell"},
		})
		if err != nil {
			return err
		}
		row += int(float64(size.Height)*scale)/rowHeight + 2
	}
	return nil
}
