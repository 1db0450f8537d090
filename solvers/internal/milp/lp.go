package milp

import (
	"bufio"
	"context"
	"fmt"
	"io"
	"strconv"
)

// termsPerLine keeps lines under the 255 characters that the strictest readers take.
const termsPerLine = 6

func (m *model) write(ctx context.Context, to io.Writer) error {
	w := bufio.NewWriterSize(to, 1<<16)
	for _, line := range m.legend {
		fmt.Fprintln(w, `\`, line)
	}
	fmt.Fprint(w, "Minimize\n cost:")
	m.writeTerms(w, m.objective())
	fmt.Fprint(w, "\nSubject To\n")
	for _, r := range m.rows {
		if err := ctx.Err(); err != nil {
			return err
		}
		fmt.Fprintf(w, " %s:", r.name)
		m.writeTerms(w, r.terms)
		fmt.Fprintf(w, " %s %d\n", r.sense, r.side)
	}
	fmt.Fprintln(w, "Bounds")
	for _, c := range m.columns {
		fmt.Fprintf(w, " 0 <= %s <= %d\n", c.name, c.upper)
	}
	fmt.Fprintln(w, "Generals")
	for _, c := range m.columns {
		if c.integer {
			fmt.Fprintf(w, " %s\n", c.name)
		}
	}
	fmt.Fprintln(w, "End")
	return w.Flush()
}

// objective also lists the variables that are in no row, to declare them.
func (m *model) objective() []term {
	used := make([]bool, len(m.columns))
	for _, r := range m.rows {
		for _, t := range r.terms {
			used[t.variable] = true
		}
	}
	var terms []term
	for v, c := range m.columns {
		if c.cost != 0 || !used[v] {
			terms = append(terms, term{c.cost, variable(v)})
		}
	}
	return terms
}

func (m *model) writeTerms(w *bufio.Writer, terms []term) {
	if len(terms) == 0 {
		terms = []term{{0, one}}
	}
	for i, t := range terms {
		text := w.AvailableBuffer()
		if i > 0 && i%termsPerLine == 0 {
			text = append(text, "\n  "...)
		}
		sign, size := " + ", t.coefficient
		if size < 0 {
			sign, size = " - ", -size
		}
		text = append(text, sign...)
		if size != 1 {
			text = strconv.AppendInt(text, size, 10)
			text = append(text, ' ')
		}
		_, _ = w.Write(append(text, m.columns[t.variable].name...)) // Flush reports the error.
	}
}
