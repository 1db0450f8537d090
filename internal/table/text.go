package table

import (
	"bufio"
	"fmt"
	"io"
	"os"
	"runtime"
	"strings"

	"github.com/schedbench/schedbench/internal/message"
)

const (
	lineWidth = 120
	columnGap = "  "
	ansiBold  = "1"
)

var ansiTones = [...]string{Good: "32", Warn: "33", Bad: "1;31"}

// WriteText draws the table in aligned columns, in colour if w is a terminal.
// Headers fold where the table would pass 120 columns; cells never do.
func (t Table) WriteText(w io.Writer) error {
	colour := takesColour(w)
	paint := func(s, code string) string {
		if !colour || code == "" {
			return s
		}
		return "\x1b[" + code + "m" + s + "\x1b[0m"
	}
	out := bufio.NewWriter(w)
	for _, line := range wrap(t.Title, lineWidth) {
		fmt.Fprintln(out, paint(line, ansiBold))
	}
	widths, numeric := t.textWidths(), t.numeric()
	for _, row := range append(t.headerLines(widths), t.Rows...) {
		padded := make([]string, len(row))
		for i, c := range row {
			text := oneLine(c.String())
			pad := strings.Repeat(" ", max(widths[i]-textWidth(text), 0))
			if text = paint(text, ansiTones[c.Tone]); numeric[i] {
				padded[i] = pad + text
			} else {
				padded[i] = text + pad
			}
		}
		fmt.Fprintln(out, strings.TrimRight(strings.Join(padded, columnGap), " "))
	}
	for _, note := range t.Notes {
		fmt.Fprintln(out, strings.Join(wrap(note, lineWidth), "\n"))
	}
	return out.Flush()
}

func takesColour(w io.Writer) bool {
	// A Windows console shows escape codes as text unless it is told otherwise.
	return message.OnTerminal(w) && runtime.GOOS != "windows" && os.Getenv("NO_COLOR") == ""
}

// textWidths gives the headers the fewest lines with which the table fits.
func (t Table) textWidths() []int {
	const mostLines = 3
	for lines := 1; ; lines++ {
		widths, total := t.widths(), -len(columnGap)
		for i, name := range t.Header {
			for len(wrap(name, widths[i])) > lines {
				widths[i]++
			}
			total += widths[i] + len(columnGap)
		}
		if total <= lineWidth || lines == mostLines {
			return widths
		}
	}
}

// headerLines returns the folded header and the rule under it.
func (t Table) headerLines(widths []int) [][]Cell {
	folded, height := make([][]string, len(widths)), 0
	for i, name := range t.Header {
		folded[i] = wrap(name, widths[i])
		height = max(height, len(folded[i]))
	}
	if height == 0 {
		return nil
	}
	lines := make([][]Cell, height+1)
	for l := range lines {
		lines[l] = make([]Cell, len(widths))
	}
	for i, parts := range folded {
		for l, part := range parts {
			lines[height-len(parts)+l][i] = Text(part)
		}
		lines[height][i] = Text(strings.Repeat("-", widths[i]))
	}
	return lines
}
