package jobtable

import (
	"bytes"
	"fmt"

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
	return t.read()
}

// split finds the separator under which the header names most fields.
func split(text []byte, opts Options, separators []rune) (*grid.Grid, error) {
	if opts.HasColumns() {
		return splitBare(text, len(opts.order), separators)
	}
	fields := func(g *grid.Grid) int { return findHeader(g, opts).fields }
	g, err := grid.ReadCSV(text, separators, fields)
	if err != nil || fields(g) > 0 {
		return g, err
	}
	// The error will show the row that looks like a header.
	return grid.ReadCSV(text, separators, func(g *grid.Grid) int {
		_, width := likelyHeader(g)
		return width
	})
}

// splitBare finds the separator that gives rows of that width.
func splitBare(text []byte, width int, separators []rune) (*grid.Grid, error) {
	fitting := func(g *grid.Grid) (rows int) {
		for _, row := range g.Rows {
			if hasWidth(row, width) {
				rows++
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
