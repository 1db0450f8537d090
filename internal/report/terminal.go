package report

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/schedbench/schedbench/internal/message"
	"github.com/schedbench/schedbench/internal/table"
)

// terminalRows is the most rows of one table that a terminal gets.
const terminalRows = 60

// WriteText writes the findings and the main table, and names the other tables.
func (r *Report) WriteText(w io.Writer) error {
	shown := r.main[:min(len(r.main), 1)]
	if err := r.writeText(w, shown); err != nil {
		return err
	}
	hidden := len(r.main) + len(r.details) - len(shown)
	if hidden == 0 {
		return nil
	}
	rest := "With --all-tables, schedbench report prints " + message.Count(hidden, "more table")
	var names []string
	for _, t := range r.main[len(shown):] {
		names = append(names, t.Name)
	}
	if len(names) > 0 {
		rest += ", starting with " + strings.Join(names, ", ")
	}
	return table.Table{Notes: []string{rest + "."}}.WriteText(w)
}

// WriteAllText writes the findings and every table of results.
func (r *Report) WriteAllText(w io.Writer) error {
	return r.writeText(w, slices.Concat(r.main, r.details))
}

func (r *Report) writeText(w io.Writer, tables []table.Table) error {
	var findings table.Table
	for _, verdict := range r.verdicts {
		findings.Notes = append(findings.Notes, verdict.Text)
	}
	if err := findings.WriteText(w); err != nil {
		return err
	}
	fmt.Fprintln(w)
	for _, t := range tables {
		if err := shorten(t.WithoutRepeats(), terminalRows).WriteText(w); err != nil {
			return err
		}
		fmt.Fprintln(w)
	}
	return nil
}

// leadWithAnswer moves to the front the main table that comes closest to the run's question.
func (r *Report) leadWithAnswer() {
	for _, name := range []string{"overtaking", "certified", "largest-sizes", "gap-overview"} {
		if i := slices.IndexFunc(r.main, func(t table.Table) bool { return t.Name == name }); i >= 0 {
			answer := r.main[i]
			r.main = slices.Insert(slices.Delete(r.main, i, i+1), 0, answer)
			return
		}
	}
}
