package jobtable

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/schedbench/schedbench/internal/instance/schema"
	"github.com/schedbench/schedbench/internal/message"
)

func (t *jobTable) note(format string, args ...any) {
	t.notes = append(t.notes, fmt.Sprintf(format, args...))
}

func (t *jobTable) errorf(format string, args ...any) error {
	return fmt.Errorf("%s: %w", t.name, fmt.Errorf(format, args...))
}

func (t *jobTable) cellError(c *column, job int, format string, args ...any) error {
	return t.errorf("%s: %w", t.place(c, job), fmt.Errorf(format, args...))
}

// valueError quotes a job's cell, and goes on with what is wrong with it.
func (t *jobTable) valueError(c *column, job int, format string, args ...any) error {
	return t.cellError(c, job, "%q %w", message.Clip(t.text(c, job)), fmt.Errorf(format, args...))
}

// rowOf says where a job is in the file.
func (t *jobTable) rowOf(job int) string { return t.grid.RowName(t.jobs[job]) }

// title names a column of the grid by its header.
func (t *jobTable) title(index int) string {
	if header := t.headerOf(index); header != "" {
		return fmt.Sprintf("%q", message.Clip(header))
	}
	return t.grid.ColumnName(index) + " (no header)"
}

// source says where a column comes from.
func (t *jobTable) source(c *column) string {
	switch c.index {
	case fromOption:
		return t.opts.flag(c.field)
	case fromMatrix:
		return c.matrix.name
	}
	return "column " + t.title(c.index)
}

// place says where a job's value comes from.
func (t *jobTable) place(c *column, job int) string {
	g, row, index := t.locate(c, job)
	switch c.index {
	case fromOption:
		return t.opts.flag(c.field)
	case fromMatrix:
		if row < 0 {
			return c.matrix.name
		}
		return c.matrix.name + ": " + g.CellName(row, index)
	}
	return fmt.Sprintf("%s (%s)", g.CellName(row, index), t.title(index))
}

// howToGive says how to supply a field that is missing.
func howToGive(f field) string {
	how := fmt.Sprintf("name a column %s, or map one with --column %[1]s=HEADER", f.Key)
	if f.Option != "" {
		how += ", or give " + flag(f)
	}
	return how
}

// plural words what a field's column sets.
func plural(f field) string {
	if f.Unit == schema.Count || strings.HasSuffix(f.Words, "s") {
		return f.Words
	}
	return f.Words + "s"
}

// quoted lists users' texts for a message.
func quoted(texts []string) string {
	out := make([]string, len(texts))
	for i, text := range texts {
		out[i] = strconv.Quote(message.Clip(text))
	}
	return listed(out)
}

// listed joins the first of many parts of a message.
func listed(parts []string) string {
	const most = 30
	if len(parts) > most {
		return fmt.Sprintf("%s and %d more", strings.Join(parts[:most], ", "), len(parts)-most)
	}
	return strings.Join(parts, ", ")
}
