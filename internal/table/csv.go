package table

import (
	"encoding/csv"
	"io"
	"strconv"
	"strings"
)

// WriteCSV writes the header and the rows, with numbers unrounded. Text that a
// spreadsheet would run as a formula gets an apostrophe in front.
func (t Table) WriteCSV(w io.Writer) error {
	out := csv.NewWriter(w)
	fields := t.csvHeader()
	if err := out.Write(fields); err != nil {
		return err
	}
	for row := range t.AllRows {
		for i := range fields {
			switch c := at(row, i); {
			case c.Format == FormatText:
				fields[i] = defuse(c.Text)
			case c.isFloat() && c.isFinite():
				fields[i] = strconv.FormatFloat(c.Float, 'g', -1, 64)
			default:
				fields[i] = c.String()
			}
		}
		if err := out.Write(fields); err != nil {
			return err
		}
	}
	out.Flush()
	return out.Error()
}

// csvHeader numbers a name from its second use on.
func (t Table) csvHeader() []string {
	header, uses := t.fullHeader(), map[string]int{}
	copy(header, t.CSVHeader)
	for i, name := range header {
		if uses[name]++; uses[name] > 1 && name != "" {
			name += " " + strconv.Itoa(uses[name])
		}
		header[i] = defuse(name)
	}
	return header
}

func defuse(s string) string {
	if start := strings.TrimLeft(s, " \t\r\n"); len(start) > 1 && strings.ContainsRune("=+-@", rune(start[0])) {
		return "'" + s
	}
	return s
}
