package table

import (
	"bufio"
	"fmt"
	"io"
	"strings"
)

var markdownEscaper = strings.NewReplacer(
	`\`, `\\`, "`", "\\`", "*", `\*`, "_", `\_`, "[", `\[`, "]", `\]`, "|", `\|`,
	"~", `\~`, "$", `\$`, "#", `\#`, "<", "&lt;", ">", "&gt;", "&", "&amp;")

func markdown(s string) string { return markdownEscaper.Replace(oneLine(s)) }

// WriteMarkdown writes a heading, a pipe table and the notes, each followed by
// an empty line. Cells of the tone Bad are bold.
func (t Table) WriteMarkdown(w io.Writer) error {
	out := bufio.NewWriter(w)
	t.Header = t.fullHeader()
	if t.Title != "" {
		fmt.Fprintf(out, "### %s\n\n", markdown(t.Title))
	}
	if len(t.Header) > 0 {
		line := func(field func(column int) string) {
			for i := range t.Header {
				fmt.Fprintf(out, "| %s ", field(i))
			}
			fmt.Fprintln(out, "|")
		}
		line(func(i int) string { return markdown(t.Header[i]) })
		numeric := t.numeric()
		line(func(i int) string {
			if numeric[i] {
				return "--:"
			}
			return "---"
		})
		for _, row := range t.Rows {
			line(func(i int) string {
				text := strings.TrimSpace(markdown(at(row, i).String()))
				if at(row, i).Tone == Bad && text != "" {
					return "**" + text + "**"
				}
				return text
			})
		}
		fmt.Fprintln(out)
	}
	for _, note := range t.Notes {
		fmt.Fprintf(out, "%s\n\n", markdown(note))
	}
	return out.Flush()
}
