package table

import (
	"bufio"
	"fmt"
	"html"
	"io"
	"strings"
)

var htmlTones = [...]string{Good: "good", Warn: "warn", Bad: "bad"}

// WriteHTML writes the title, the table and the notes as part of a page, whose
// style sheet may use the classes scroll, num, good, warn, bad and note.
func (t Table) WriteHTML(w io.Writer) error {
	out := bufio.NewWriter(w)
	t.Header = t.fullHeader()
	if t.Title != "" {
		fmt.Fprintf(out, "<h3>%s</h3>\n", html.EscapeString(t.Title))
	}
	numeric := t.numeric()
	element := func(tag string, column int, c Cell) {
		class := htmlTones[c.Tone]
		if numeric[column] {
			class = strings.TrimSpace("num " + class)
		}
		if class != "" {
			class = ` class="` + class + `"`
		}
		fmt.Fprintf(out, "<%s%s>%s</%[1]s>", tag, class, html.EscapeString(c.String()))
	}
	if len(t.Header) > 0 {
		fmt.Fprint(out, `<div class="scroll"><table>`+"\n<thead><tr>")
		for i, name := range t.Header {
			element("th", i, Text(name))
		}
		fmt.Fprintln(out, "</tr></thead>\n<tbody>")
		for _, row := range t.Rows {
			fmt.Fprint(out, "<tr>")
			for i := range t.Header {
				element("td", i, at(row, i))
			}
			fmt.Fprintln(out, "</tr>")
		}
		fmt.Fprintln(out, "</tbody></table></div>")
	}
	for _, note := range t.Notes {
		fmt.Fprintf(out, "<p class=\"note\">%s</p>\n", html.EscapeString(note))
	}
	return out.Flush()
}
