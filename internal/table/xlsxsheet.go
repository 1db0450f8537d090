package table

import (
	"errors"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"
)

// Widths are in characters, and the height of a line in points.
const (
	leastColumnWidth = 9
	mostColumnWidth  = 110
	lineHeight       = 15
)

// screenRows is the most rows that need no filters.
const screenRows = 20

// sheetWriter streams rows into a sheet. It keeps the first error.
type sheetWriter struct {
	book   *workbook
	stream *excelize.StreamWriter
	widths []int
	row    int
	values []any
	cells  []excelize.Cell
	err    error
}

func (b *workbook) addTables(s Sheet) error {
	w := &sheetWriter{book: b, widths: columnWidths(s.Tables)}
	w.open(s)
	for i, t := range s.Tables {
		if i > 0 {
			w.row++
		}
		w.writeHead(t)
		header, filtered := w.row, len(s.Tables) == 1 && len(t.Header) > 0 && t.Len() > screenRows
		for row := range t.AllRows {
			if w.err == nil && w.row >= b.maxRows {
				if filtered {
					w.addFilters(header)
				}
				w.err = errors.Join(w.err, w.stream.Flush())
				w.open(s)
				w.writeHead(t)
			}
			if w.writeRow(row); w.err != nil {
				return w.err
			}
		}
		if filtered {
			w.addFilters(header)
			w.row++ // without a gap, a spreadsheet would sort the notes with the rows
		}
		w.writeNotes(t.Notes)
	}
	if w.err != nil {
		return w.err
	}
	return w.stream.Flush()
}

func columnWidths(tables []Table) []int {
	var widths []int
	for _, t := range tables {
		for i, width := range t.widths() {
			if i == len(widths) {
				widths = append(widths, leastColumnWidth)
			}
			widths[i] = max(widths[i], min(width, mostColumnWidth))
		}
	}
	return widths
}

// open starts a sheet.
func (w *sheetWriter) open(s Sheet) {
	if w.err != nil {
		return
	}
	var name string
	if name, w.err = w.book.newSheet(s.Name); w.err != nil {
		return
	}
	if w.stream, w.err = w.book.file.NewStreamWriter(name); w.err != nil {
		return
	}
	w.row = 0
	for i, width := range w.widths {
		w.err = errors.Join(w.err, w.stream.SetColWidth(i+1, i+1, float64(width)*1.05+3))
	}
	if len(s.Tables) == 1 && len(s.Tables[0].Header) > 0 {
		frozen := 1
		if s.Tables[0].Title != "" {
			frozen++
		}
		panes := &excelize.Panes{Freeze: true, YSplit: frozen, TopLeftCell: "A" + strconv.Itoa(frozen+1), ActivePane: "bottomLeft"}
		w.err = errors.Join(w.err, w.stream.SetPanes(panes))
	}
}

func (w *sheetWriter) writeHead(t Table) {
	if t.Title != "" {
		w.put([]any{excelize.Cell{Value: t.Title, StyleID: w.style(style{role: roleTitle})}}, 1)
	}
	if len(t.Header) == 0 {
		return
	}
	t.Header = t.fullHeader()
	values, lines := make([]any, len(t.Header)), 1
	for i, numeric := range t.numeric() {
		values[i] = excelize.Cell{Value: t.Header[i], StyleID: w.style(style{role: roleHeader, right: numeric})}
		lines = max(lines, len(wrap(t.Header[i], w.widths[i])))
	}
	w.put(values, lines)
}

// addFilters covers the rows from the header to the last one written.
func (w *sheetWriter) addFilters(header int) {
	if w.err != nil {
		return
	}
	corner, err := excelize.CoordinatesToCellName(len(w.widths), w.row)
	w.err = errors.Join(err, w.book.file.AutoFilter(w.stream.Sheet, "A"+strconv.Itoa(header)+":"+corner, nil))
}

func (w *sheetWriter) writeRow(row []Cell) {
	if len(w.cells) < len(row) {
		w.cells, w.values = make([]excelize.Cell, len(row)), make([]any, len(row))
	}
	lines := 1
	for i, c := range row {
		value, look := sheetValue(c)
		if w.values[i] = nil; value == nil {
			continue
		}
		if breaks := strings.Count(c.Text, "\n"); breaks > 0 || len(c.Text) > mostColumnWidth {
			look.role, lines = roleLongText, max(lines, breaks+len(wrap(c.Text, w.widths[i])))
		}
		w.cells[i] = excelize.Cell{Value: value, StyleID: w.style(look)}
		w.values[i] = &w.cells[i]
	}
	w.put(w.values[:len(row)], lines)
}

// writeNotes folds the notes by hand, since text that flows over empty cells
// never wraps.
func (w *sheetWriter) writeNotes(notes []string) {
	for _, note := range notes {
		for _, line := range wrap(note, mostColumnWidth) {
			if w.row < w.book.maxRows {
				w.put([]any{excelize.Cell{Value: line, StyleID: w.style(style{role: roleNote})}}, 1)
			}
		}
	}
}

func (w *sheetWriter) put(values []any, lines int) {
	if w.err != nil {
		return
	}
	w.row++
	var opts excelize.RowOpts
	if lines > 1 {
		opts.Height = min(float64(lines*lineHeight), excelize.MaxRowHeight)
	}
	w.err = w.stream.SetRow("A"+strconv.Itoa(w.row), values, opts)
}

func (w *sheetWriter) style(look style) int {
	id, ok := w.book.styles[look]
	if !ok && w.err == nil {
		id, w.err = w.book.file.NewStyle(look.excelize())
		w.book.styles[look] = id
	}
	return id
}
