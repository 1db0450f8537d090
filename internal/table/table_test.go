package table

import (
	"bytes"
	"image"
	"image/png"
	"io"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"
)

func TestCellString(t *testing.T) {
	for want, c := range map[string]Cell{
		"":                      Fixed(math.NaN(), 2),
		"inf":                   Fixed(math.Inf(1), 2),
		"0.00":                  Fixed(-0.001, 2),
		"10.0":                  Significant(9.996, 3),
		"0.000123":              Significant(0.00012345, 3),
		"1.23e-07":              Significant(1.2345e-7, 3),
		"123457":                Significant(123456.7, 3),
		"0":                     Significant(0, 3),
		"-0.005":                Decimal(-5, 3),
		"9007199254740993":      Int(int64(1<<53 + 1)),
		"-92233720368547758.08": Decimal(math.MinInt64, 2),
	} {
		if got := c.String(); got != want {
			t.Errorf("%+v shows as %q, want %q", c, got, want)
		}
	}
}

var awkwardNames = []string{"=1+1", "<b>", "50%_a", "[x]", "*y", `a|b\c`, "two\nlines\x1b", "ε≤日本 ąé", "_x0041_", "007", "-a--b", "@{$#&^~}"}

func awkward() Table {
	t := Table{Name: "a/b", Title: "<i>&_", Header: []string{"=name", "a long value %"}, Notes: []string{"<u>#1"}}
	for i, name := range awkwardNames {
		t.Add(Text(name), Fixed(float64(i)-1.25, 1).With(Tone(i%4)))
	}
	t.Add(Text("short row"))
	return t
}

func draw(t *testing.T, write func(io.Writer) error) string {
	t.Helper()
	var out strings.Builder
	if err := write(&out); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func TestNamesStayText(t *testing.T) {
	a := awkward()
	for format, c := range map[string]struct {
		write func(io.Writer) error
		want  []string
	}{
		"text":     {a.WriteText, []string{"\n=1+1                  -1.2\n", "\nε≤日本 ąé              5.8\n", "two lines "}},
		"csv":      {a.WriteCSV, []string{"'=name,a long value %\n'=1+1,-1.25\n<b>,-0.25\n", "'-a--b", "'@{", "short row,\n"}},
		"markdown": {a.WriteMarkdown, []string{`| a\|b\\c |`, "| &lt;b&gt; |", "| --- | --: |", "**1.8**", "| short row |  |"}},
		"html":     {a.WriteHTML, []string{"<td>&lt;b&gt;</td>", "<h3>&lt;i&gt;&amp;_</h3>", "&lt;u&gt;", `<td class="num bad">1.8</td>`}},
		"latex":    {a.WriteLaTeX, []string{`50\%\_a &`, "{[}x{]} &", "$<$b$>$ & $-$0.2", "{[}U+65E5{]}"}},
	} {
		got := draw(t, c.write)
		for _, want := range c.want {
			if !strings.Contains(got, want) {
				t.Errorf("%s lacks %q:\n%s", format, want, got)
			}
		}
	}
}

func TestAnyShapeIsDrawn(t *testing.T) {
	rows := [][]Cell{{Text("a")}, {Text("b"), Int(1), Text("last")}}
	for _, shape := range []Table{{Rows: rows}, {Header: []string{"x"}, Rows: rows}} {
		for _, write := range []func(io.Writer) error{shape.WriteText, shape.WriteCSV, shape.WriteMarkdown, shape.WriteHTML, shape.WriteLaTeX} {
			if got := draw(t, write); !strings.Contains(got, "last") {
				t.Errorf("a cell is lost:\n%s", got)
			}
		}
		if got := must(reopen(t, 100, shape.Sheet()).GetRows("Sheet")); !slices.Equal(got[len(got)-1], []string{"b", "1", "last"}) {
			t.Errorf("the sheet holds %q", got)
		}
	}
}

func TestCSVHeadersAreUnique(t *testing.T) {
	table := Table{Header: []string{"mean", "paper", "max", "paper"}}
	if got := draw(t, table.WriteCSV); got != "mean,paper,max,paper 2\n" {
		t.Error(got)
	}
	table.CSVHeader = []string{"mean", "mean paper", "max", "max paper"}
	if got := draw(t, table.WriteCSV); got != "mean,mean paper,max,max paper\n" {
		t.Error(got)
	}
}

func TestWideHeadersFold(t *testing.T) {
	wide := Table{Header: slices.Repeat([]string{"shifted mean time"}, 10), Rows: [][]Cell{slices.Repeat([]Cell{Int(1)}, 10)}}
	for line := range strings.Lines(draw(t, wide.WriteText)) {
		if len(line) > lineWidth+1 {
			t.Errorf("too wide: %s", line)
		}
	}
}

func TestLaTeXCompiles(t *testing.T) {
	if _, err := exec.LookPath("pdflatex"); err != nil {
		t.Skip("needs pdflatex")
	}
	long := awkward()
	for first := rune(' '); first < 0x200; first += 8 {
		long.Add(Text(string([]rune{first, first + 1, first + 2, first + 3, first + 4, first + 5, first + 6, first + 7})))
	}
	for symbol := range latexSymbols {
		long.Add(Text(string(symbol) + "x"))
	}
	dir := t.TempDir()
	document := `\documentclass{article}\usepackage{booktabs}\begin{document}` + "\n" + draw(t, long.WriteLaTeX) + `\end{document}`
	if err := os.WriteFile(filepath.Join(dir, "t.tex"), []byte(document), 0o666); err != nil {
		t.Fatal(err)
	}
	cmd := exec.Command("pdflatex", "-halt-on-error", "-interaction=nonstopmode", "t.tex")
	cmd.Dir = dir
	if out, err := cmd.CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
}

func must[T any](x T, err error) T {
	if err != nil {
		panic(err)
	}
	return x
}

func reopen(t *testing.T, maxRows int, sheets ...Sheet) *excelize.File {
	t.Helper()
	return must(excelize.OpenReader(strings.NewReader(draw(t, func(w io.Writer) error { return writeXLSX(w, sheets, maxRows) }))))
}

func TestWorkbookCells(t *testing.T) {
	numbers := Table{Name: "n", Header: []string{"x"}, Rows: [][]Cell{{Fixed(1.23456, 2)}, {Decimal(1050, 2)}, {Int(int64(1<<53 + 1))}, {Fixed(math.NaN(), 1)}}}
	book := reopen(t, 100, awkward().Sheet(), numbers.Sheet())
	for i, want := range awkwardNames {
		cell := must(excelize.CoordinatesToCellName(1, i+3))
		want = strings.ReplaceAll(want, "\x1b", "\ufffd")
		if got := must(book.GetCellValue("a b", cell)); got != want || must(book.GetCellFormula("a b", cell)) != "" {
			t.Errorf("%s holds %q, want the text %q", cell, got, want)
		}
	}
	for cell, want := range map[string]struct {
		raw, shown string
		kind       excelize.CellType
	}{
		"A2": {"1.23456", "1.23", excelize.CellTypeUnset}, // a number has no type attribute
		"A3": {"10.5", "10.50", excelize.CellTypeUnset},
		"A4": {"9007199254740993", "9007199254740993", excelize.CellTypeInlineString},
		"A5": {"", "", excelize.CellTypeUnset},
	} {
		raw := must(book.GetCellValue("n", cell, excelize.Options{RawCellValue: true}))
		if shown, kind := must(book.GetCellValue("n", cell)), must(book.GetCellType("n", cell)); raw != want.raw || shown != want.shown || kind != want.kind {
			t.Errorf("%s holds %q of type %d, shown as %q; want %+v", cell, raw, kind, shown, want)
		}
	}
	for sheet, frozen := range map[string]int{"a b": 2, "n": 1} {
		if panes := must(book.GetPanes(sheet)); !panes.Freeze || panes.YSplit != frozen {
			t.Errorf("sheet %s has the panes %+v", sheet, panes)
		}
	}
}

func TestWorkbookLosesNoSheetAndNoRow(t *testing.T) {
	long := Table{Name: "Runs", Header: []string{"i"}, More: func(yield func([]Cell) bool) {
		for i := range 7 {
			if !yield([]Cell{Int(i + 1)}) {
				return
			}
		}
	}}
	var picture bytes.Buffer
	if err := png.Encode(&picture, image.NewGray(image.Rect(0, 0, 4, 4))); err != nil {
		t.Fatal(err)
	}
	name := strings.Repeat("x", 40)
	book := reopen(t, 5, long.Sheet(), Sheet{Name: "runs"}, Sheet{Name: name}, Sheet{Name: name}, Sheet{Name: "History"},
		Sheet{Name: "?", Pictures: []Picture{{"one", picture.Bytes()}, {"two", picture.Bytes()}}})
	if got, want := book.GetSheetList(), []string{"Runs", "Runs 2", "runs 3", name[:31], name[:29] + " 2", "History 2", "Sheet"}; !slices.Equal(got, want) {
		t.Errorf("the sheets are %q, want %q", got, want)
	}
	if got := slices.Concat(slices.Concat(must(book.GetRows("Runs")), must(book.GetRows("Runs 2")))...); strings.Join(got, "") != "i1234i567" {
		t.Errorf("the rows are %q", got)
	}
	if cells := must(book.GetPictureCells("Sheet")); len(cells) != 2 {
		t.Errorf("the pictures are at %q", cells)
	}
}
