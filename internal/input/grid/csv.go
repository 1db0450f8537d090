package grid

import (
	"bytes"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"
)

// separatorLine is how a file tells Excel its separator.
var separatorLine = regexp.MustCompile(`^"?(?i:sep)=([,;|\t])"?[ ,;]*\n`)

// sampleLines is how much of a file is tried with each separator.
const sampleLines = 1000

// ReadCSV splits text with line feeds at the separator under which score rates
// its first lines highest. A run of spaces is one separator, and only if
// none before it scores: any header in words can be split at its spaces.
func ReadCSV(text []byte, separators []rune, score func(*Grid) int) (*Grid, error) {
	if match := separatorLine.FindSubmatch(text); match != nil {
		separators = []rune{rune(match[1][0])}
		// The line stays, empty, so that rows keep their numbers.
		text = text[len(match[0])-1:]
	}
	lines := bytes.Count(text, []byte("\n"))
	sample := text
	if lines > sampleLines {
		sample = firstLines(text, sampleLines)
	}
	best := separators[0]
	bestScore := -1
	for _, separator := range separators {
		if !bytes.ContainsRune(sample, separator) || separator == ' ' && bestScore > 0 {
			continue
		}
		if separator != ' ' && lines+bytes.Count(text, []byte{byte(separator)}) > MaxCells {
			return nil, errTooLarge
		}
		// The sample may end within quotes; the rows before that are enough.
		g, _ := split(sample, separator)
		if s := score(g); s > bestScore {
			best = separator
			bestScore = s
		}
	}
	return split(text, best)
}

// firstLines takes a text that has at least n line feeds.
func firstLines(text []byte, n int) []byte {
	end := 0
	for range n {
		end += bytes.IndexByte(text[end:], '\n') + 1
	}
	return text[:end]
}

// split allows a stray quote, as in 12" pipe, if no cell then spans lines: a
// quote that is never closed would swallow the rows after it.
func split(text []byte, separator rune) (*Grid, error) {
	g, err := splitQuoted(text, separator, false)
	fault, ok := errors.AsType[*csv.ParseError](err)
	if !ok {
		return g, err
	}
	lazy, err := splitQuoted(text, separator, true)
	if err == nil {
		return lazy, nil
	}
	if len(lazy.Rows) > len(g.Rows) {
		g = lazy
	}
	return g, fmt.Errorf("line %d: a quote (\") is not closed, or stands within a cell without being doubled", fault.StartLine)
}

var errSpansLines = errors.New("a cell spans lines")

func spansLines(cell string) bool { return strings.Contains(cell, "\n") }

func newReader(text []byte, separator rune, lazy bool) *csv.Reader {
	if lazy {
		// Spaces after a closing quote would be a fault to encoding/csv.
		padded := regexp.MustCompile(`" +(\n|$|` + regexp.QuoteMeta(string(separator)) + `)`)
		text = padded.ReplaceAll(text, []byte(`"$1`))
	}
	reader := csv.NewReader(bytes.NewReader(text))
	reader.Comma = separator
	reader.FieldsPerRecord = -1
	reader.LazyQuotes = lazy
	// This would also skip the tab that ends an empty cell.
	reader.TrimLeadingSpace = separator != '\t'
	return reader
}

// splitQuoted returns the rows before the fault, if there is one.
func splitQuoted(text []byte, separator rune, lazy bool) (*Grid, error) {
	reader := newReader(text, separator, lazy)
	g := &Grid{Separator: separator}
	cells := 0
	nextLine := 1
	for {
		row, err := reader.Read()
		if errors.Is(err, io.EOF) {
			return g, nil
		}
		if err != nil {
			return g, err
		}
		if lazy && slices.ContainsFunc(row, spansLines) {
			return g, errSpansLines
		}
		cells += len(row)
		if cells > MaxCells {
			return g, errTooLarge
		}
		// The reader skips empty lines, which count as rows.
		firstLine, _ := reader.FieldPos(0)
		g.Rows = append(g.Rows, make([][]string, firstLine-nextLine)...)
		last := len(row) - 1
		lastCellLine, _ := reader.FieldPos(last)
		nextLine = lastCellLine + strings.Count(row[last], "\n") + 1
		for i := range row {
			row[i] = trim(row[i])
		}
		g.Rows = append(g.Rows, row)
	}
}
