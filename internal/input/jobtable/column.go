package jobtable

import (
	"slices"
	"strconv"
	"strings"
	"time"

	"golang.org/x/text/unicode/norm"

	"github.com/schedbench/schedbench/internal/decimal"
	"github.com/schedbench/schedbench/internal/input/grid"
	"github.com/schedbench/schedbench/internal/input/workbook"
	"github.com/schedbench/schedbench/internal/instance/schema"
)

// column holds one field of all jobs.
type column struct {
	heading
	// index is the column in the grid, fromOption or fromMatrix.
	index int
	// matrix and cells say where the values stand, if fromMatrix.
	matrix *matrixSheet
	cells  []cell
	// starts has the first of each machine's cells, and then their number, if the column is a whole matrix.
	starts []int
	// dated says that it holds calendar dates.
	dated bool
	// values has an entry for each job or cell, or a single one if from an option.
	values []value
	// divisors, unless nil, has the rates by which the values are still to be divided.
	divisors []value
}

const (
	fromOption = -1
	fromMatrix = -2
)

func (c *column) inTable() bool { return c.index >= 0 }

// isNumeric is false for names, and for the calendar and the switches.
func (c *column) isNumeric() bool { return c.field.Unit != schema.Name }

// isWeight reports whether the column may be a cost for each unit of time.
func (c *column) isWeight() bool { return c.field == schema.Weight || c.field.Unit == schema.Rate }

// growsWithItems reports whether the value for a job is that for one item times their number.
func (c *column) growsWithItems() bool {
	return c.isWeight() || c.field == schema.Processing || c.field == schema.RejectCost
}

// isProfit reports whether the column is a weight only by a loose match, such as "profit".
func (c *column) isProfit() bool {
	return c.field == schema.Weight && c.rank == rankSpare && !c.translated && c.basis != perTime
}

// value is a number in the user's units.
type value struct {
	number decimal.Number
	// unit is that of a time, or 0 if the table does not say.
	unit  time.Duration
	empty bool
	// inexact marks a quotient, or a converted date or rate, whose decimals never end.
	inexact bool
}

func (v value) isEmpty() bool    { return v.empty }
func (v value) isZero() bool     { return v.number == decimal.Number{} }
func (v value) isNegative() bool { return v.number.Negative() }

// at returns a job's value. An option has one for all jobs.
func (c *column) at(job int) value { return c.values[min(job, len(c.values)-1)] }

// size is the number of a column's values.
func (t *jobTable) size(c *column) int {
	switch c.index {
	case fromOption:
		return 1
	case fromMatrix:
		return len(c.cells)
	}
	return len(t.jobs)
}

// locate returns the grid and the cell of a column's i-th value, or nil for an option.
func (t *jobTable) locate(c *column, i int) (g *grid.Grid, row, index int) {
	switch c.index {
	case fromOption:
		return nil, 0, 0
	case fromMatrix:
		return c.matrix.grid, int(c.cells[i].row), int(c.cells[i].column)
	}
	return t.grid, t.jobs[i], c.index
}

// marks returns what a workbook knows of a value's cell beside its text.
func (t *jobTable) marks(c *column, i int) workbook.Cell {
	g, row, index := t.locate(c, i)
	if g == nil {
		return workbook.Cell{}
	}
	return g.Marks(row, index)
}

// text returns a job's cell, or the option that stands in for it.
func (t *jobTable) text(c *column, job int) string {
	g, row, index := t.locate(c, job)
	if g == nil {
		return t.opts.values[c.field]
	}
	if row < 0 {
		return ""
	}
	text := g.At(row, index)
	if c.isEmptyCell(text) {
		return ""
	}
	return text
}

// isEmptyCell reports whether a dash or a word such as "n/a" stands for an empty cell.
func (c *column) isEmptyCell(text string) bool {
	switch c.field {
	case schema.ID, schema.Family, schema.Processing, schema.Items, schema.Setup, schema.After, beforeField:
		return false
	case matrixField, costMatrixField:
		// A change that is "n/a" is more likely forbidden than free.
		return isDash(text)
	}
	return isBlank(text)
}

// label returns a job's id or family, or "" if there is no such column.
func (t *jobTable) label(f field, job int) string {
	if !t.has(f) {
		return ""
	}
	return nameIn(t.text(t.column(f), job))
}

// jobName returns a job's id, or else its number in the whole table.
func (t *jobTable) jobName(job int) string {
	if id := t.label(schema.ID, job); id != "" {
		return id
	}
	position, _ := slices.BinarySearch(t.allJobs, t.jobs[job])
	return strconv.Itoa(position + 1)
}

// nameIn returns the id or family that a cell holds.
func nameIn(text string) string {
	// An apostrophe keeps text such as =A1 from being run as a formula.
	guarded := len(text) > 2 && text[0] == '\'' && strings.ContainsRune("=+-@", rune(text[1]))
	if guarded {
		text = text[1:]
	}
	return norm.NFC.String(text)
}

// headerOf returns the header of a column of the grid, or "".
func (t *jobTable) headerOf(index int) string {
	if index < 0 || index >= len(t.names) {
		return ""
	}
	return t.names[index]
}

// headingOf returns what the header of a column of the grid says.
func (t *jobTable) headingOf(index int) heading { return t.opts.heading(t.headerOf(index)) }
