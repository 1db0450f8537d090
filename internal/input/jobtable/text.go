package jobtable

import (
	"bytes"
	"fmt"
	"regexp"
	"slices"

	"github.com/schedbench/schedbench/internal/input/grid"
	"github.com/schedbench/schedbench/internal/instance"
	"github.com/schedbench/schedbench/internal/textfile"
)

// Separators are those that a table in text may have, the likeliest first.
var Separators = []rune{',', ';', '\t', '|', ' '}

// ReadText reads a table whose cells are parted by one of the separators.
func ReadText(src textfile.File, opts Options, separators ...rune) ([]instance.Item, error) {
	lines := bytes.Count(src.Text, []byte("\n"))
	if lines > instance.MaxJobs+headerRows {
		return nil, fmt.Errorf("%s: %w", src.Name, instance.TooMany("rows", lines))
	}
	g, err := split(src.Text, opts, separators)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", src.Name, err)
	}
	t := &jobTable{name: src.Name, grid: g, opts: opts}
	items, err := t.read()
	if err != nil && assignments.Match(src.Text[:min(len(src.Text), 1<<16)]) {
		return nil, t.errorf("this is not a job table, but lines of KEY=VALUE; write a row for each job, under a header such as id, p, d, w")
	}
	return items, err
}

// assignments matches a text that begins with a line such as N=3, after any comments, and has another.
var assignments = regexp.MustCompile(`^(\s*[#%/].*\n)*\s*(param )?\w+ *:?=.*\n(.*\n)*\s*(param )?\w+ *:?=`)

// split finds the separator under which the header names most fields.
func split(text []byte, opts Options, separators []rune) (*grid.Grid, error) {
	if opts.HasColumns() {
		return splitBare(text, len(opts.order), separators)
	}
	return splitText(text, separators, func(g *grid.Grid) int {
		return findHeader(g, opts).fields + len(partSheet(g, opts).matrices)
	})
}

// splitText splits at the separator that scores best, or else at that with the
// widest row of words, which an error can show. Any header in words can be split at
// its spaces, so they count only if no other separator makes a table of the text.
func splitText(text []byte, separators []rune, score func(*grid.Grid) int) (*grid.Grid, error) {
	width := func(g *grid.Grid) int {
		_, n := likelyHeader(g)
		return n
	}
	hasOther := false
	best := 0
	g, err := grid.ReadCSV(text, separators, func(g *grid.Grid) int {
		if g.Separator == ' ' && hasOther {
			return 0
		}
		hasOther = hasOther || isRegular(g)
		s := score(g)
		best = max(best, s)
		return s
	})
	if err != nil || best > 0 {
		return g, err
	}
	if hasOther {
		separators = slices.DeleteFunc(slices.Clone(separators), func(r rune) bool { return r == ' ' })
	}
	return grid.ReadCSV(text, separators, width)
}

// isRegular reports whether a row of several cells that begin with letters has as many cells below it, some with numbers.
func isRegular(g *grid.Grid) bool {
	for r := range min(len(g.Rows)-1, headerRows) {
		cells := filled(g.Rows[r])
		below := g.Rows[r+1]
		if len(cells) > 1 && onlyWords(cells) && len(below) == len(g.Rows[r]) && slices.ContainsFunc(below, hasDigit) {
			return true
		}
	}
	return false
}

// IsBareMatrix reports whether a text is a square of numbers with no time on its diagonal.
func IsBareMatrix(text []byte) bool {
	line, _, _ := bytes.Cut(bytes.TrimSpace(text), []byte("\n"))
	words := bytes.Fields(line)
	if len(words) < 3 || string(words[0]) != "0" || bytes.Count(bytes.TrimSpace(text), []byte("\n")) != len(words)-1 {
		return false
	}
	g, err := grid.ReadCSV(bytes.ReplaceAll(text, []byte("\t"), []byte(" ")), []rune{' '}, func(*grid.Grid) int { return 1 })
	if err != nil {
		return false
	}
	m := bareSquare(g)
	return m != nil && m.hasIdleDiagonal()
}

// splitBare finds the separator that gives rows of that width.
func splitBare(text []byte, width int, separators []rune) (*grid.Grid, error) {
	fitting := func(g *grid.Grid) (rows int) {
		for _, row := range g.Rows {
			if hasWidth(row, width) {
				rows++
			}
		}
		// Sideways there are as many rows as keys, below the count if there is one.
		for skipped := range min(len(g.Rows), 2) {
			if n, length := sidewaysShape(g.Rows[skipped:]); n == width && length > 1 {
				return max(rows, 1)
			}
		}
		return rows
	}
	// Programs that align numbers mix tabs and spaces.
	onlyNumbers := len(bytes.Trim(text, "0123456789.-+eE \t\n")) == 0
	if onlyNumbers && len(separators) > 1 {
		text = bytes.ReplaceAll(text, []byte("\t"), []byte(" "))
		separators = []rune{' '}
	}
	return grid.ReadCSV(text, separators, fitting)
}
