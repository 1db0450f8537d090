package workbook

import (
	"archive/zip"
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
)

// Magic is how an xlsx file begins.
const Magic = "PK\x03\x04"

// Book is an xlsx file in memory.
type Book struct {
	parts  map[string]*zip.File
	sheets []*sheet
	// strings is the shared string table, and meanings has an entry for each style.
	strings  []string
	meanings []meaning
	// names holds the formulas of the names that all sheets share.
	names    map[string]string
	date1904 bool
	// uncomputed says that a script wrote the file, or that it asks for its formulas to be computed.
	uncomputed bool
	// asShown says that formulas work on numbers as their formats round them.
	asShown bool
	audit
}

// Open reads what the sheets have in common.
func Open(data []byte) (*Book, error) {
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return nil, fmt.Errorf("it cannot be read as an xlsx workbook: %w", err)
	}
	b := &Book{parts: map[string]*zip.File{}, names: map[string]string{}, audit: newAudit()}
	for _, f := range archive.File {
		b.parts[partName("", f.Name)] = f
	}
	rootLinks, err := b.linksOf("")
	main := rootLinks.ofType("officeDocument")
	if err != nil || !strings.HasSuffix(main, ".xml") {
		return nil, errNoWorkbook
	}
	b.uncomputed = b.isByScript(rootLinks.ofType("extended-properties"))
	links, err := b.linksOf(main)
	if err != nil {
		return nil, err
	}
	if err := b.readMain(main, links); err != nil {
		return nil, err
	}
	if len(b.sheets) == 0 {
		return nil, errNoWorkbook
	}
	if err := b.readStyles(links.ofType("styles")); err != nil {
		return nil, err
	}
	return b, b.readStrings(links.ofType("sharedStrings"))
}

var errNoWorkbook = errors.New("it is a zip archive but no xlsx workbook; save an ods, xlsb or Numbers file as xlsx or CSV")

// Sheets returns the names of the sheets, hidden ones included.
func (b *Book) Sheets() (names []string) {
	for _, s := range b.sheets {
		names = append(names, s.name)
	}
	return names
}

// Visible reports whether the user can see the sheet.
func (b *Book) Visible(name string) bool { return !b.sheet(name).hidden }

// sheet returns nil for an unknown name.
func (b *Book) sheet(name string) *sheet {
	if i := slices.IndexFunc(b.sheets, func(s *sheet) bool { return strings.EqualFold(s.name, name) }); i >= 0 {
		return b.sheets[i]
	}
	return nil
}

// calculation is what a workbook says of how its formulas were computed.
type calculation struct {
	OnLoad        string `xml:"fullCalcOnLoad,attr"`
	Mode          string `xml:"calcMode,attr"`
	OnSave        string `xml:"calcOnSave,attr"`
	Completed     string `xml:"calcCompleted,attr"`
	FullPrecision string `xml:"fullPrecision,attr"`
}

// isPending reports whether the file was saved before its formulas were computed.
func (c calculation) isPending() bool {
	onlyOnRequest := c.Mode == "manual" && isFalse(c.OnSave)
	return isTrue(c.OnLoad) || isFalse(c.Completed) || onlyOnRequest
}

// readMain reads the list of sheets, the names and the settings.
func (b *Book) readMain(part string, links links) error {
	var main struct {
		Properties struct {
			Date1904 string `xml:"date1904,attr"`
		} `xml:"workbookPr"`
		Sheets []struct {
			Name  string `xml:"name,attr"`
			State string `xml:"state,attr"`
			Link  string `xml:"id,attr"`
		} `xml:"sheets>sheet"`
		Names []struct {
			Name    string `xml:"name,attr"`
			Sheet   string `xml:"localSheetId,attr"`
			Formula string `xml:",chardata"`
		} `xml:"definedNames>definedName"`
		Calc calculation `xml:"calcPr"`
	}
	if err := b.decode(part, func(d *xml.Decoder) error { return d.Decode(&main) }); err != nil {
		return err
	}
	b.date1904 = isTrue(main.Properties.Date1904)
	b.asShown = isFalse(main.Calc.FullPrecision)
	b.uncomputed = b.uncomputed || main.Calc.isPending()
	for _, s := range main.Sheets {
		i := slices.IndexFunc(links, func(l link) bool { return l.ID == s.Link })
		if i < 0 {
			continue // a module of macros
		}
		hidden := s.State == "hidden" || s.State == "veryHidden"
		b.sheets = append(b.sheets, &sheet{name: unescape(s.Name), part: links[i].Target, hidden: hidden})
	}
	for _, n := range main.Names {
		// A name whose meaning depends on the sheet is left unknown.
		key := strings.ToUpper(n.Name)
		_, twice := b.names[key]
		if twice || n.Sheet != "" {
			n.Formula = ""
		}
		b.names[key] = n.Formula
	}
	return nil
}

var spreadsheets = regexp.MustCompile(`(?i)\bexcel\b|office|wps|kingsoft|gnumeric|numbers|planmaker|\bsheets?\b`)

// isByScript reports whether the file names its writer, and that is no spreadsheet.
func (b *Book) isByScript(part string) bool {
	var properties struct{ Application string }
	_ = b.decode(part, func(d *xml.Decoder) error { return d.Decode(&properties) }) // the part is optional
	return properties.Application != "" && !spreadsheets.MatchString(properties.Application)
}

func (b *Book) readStrings(part string) error {
	if b.parts[part] == nil {
		return nil
	}
	return b.decode(part, func(d *xml.Decoder) error {
		return eachElement(d, func(e xml.StartElement) error {
			if e.Name.Local != "si" {
				return nil
			}
			text, err := textOf(d)
			b.strings = append(b.strings, unescape(text))
			return err
		})
	})
}
