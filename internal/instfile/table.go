package instfile

import (
	"fmt"
	"slices"
	"time"

	"github.com/schedbench/schedbench/internal/decimal"
	"github.com/schedbench/schedbench/internal/grid"
	"github.com/schedbench/schedbench/internal/textfile"
	"github.com/schedbench/schedbench/problems"
)

// jobTable is a job table on its way from cells to an instance.
type jobTable struct {
	name string
	grid *grid.Grid
	opts Options
	// header and jobs are rows of the grid.
	header int
	jobs   []int
	// columns has nil for a field that neither the table nor an option gives.
	columns [fieldCount]*column
	// ignored lists the grid's columns that are not read.
	ignored []int

	// dated and clocks say that there are calendar due dates, and times as h:mm:ss.
	dated, clocks bool
	// unit is that of all times, or 0 if the table does not say.
	unit time.Duration

	kind     problems.Kind
	calendar *Calendar
	notes    []string
}

// column holds one field of all jobs.
type column struct {
	heading
	// index is the column in the grid, or fromOption.
	index int
	// values has an entry for each job, or a single one if from an option.
	values []value
}

const fromOption = -1

// value is a number in the user's units.
type value struct {
	number decimal.Number
	// unit is that of a time, or 0 if the table does not say.
	unit  time.Duration
	empty bool
	// inexact marks a date whose distance from the start has endless decimals.
	inexact bool
}

func (c *column) at(job int) value { return c.values[min(job, len(c.values)-1)] }

func readTable(name string, g *grid.Grid, opts Options, notes []string) ([]Item, error) {
	t := &jobTable{name: name, grid: g, opts: opts, notes: notes}
	for _, step := range []func() error{
		t.locateHeader, t.assignColumns, t.findJobs, t.refuseForeign, t.refuseLooseValues,
		t.dropUnused, t.readNumbers, t.unifyUnits, t.readDates, t.chooseProblem,
	} {
		if err := step(); err != nil {
			return nil, err
		}
	}
	item, err := t.build()
	if err != nil {
		return nil, err
	}
	item.Notes = slices.Concat(t.columnNotes(), t.notes)
	return []Item{item}, nil
}

func (t *jobTable) note(format string, args ...any) {
	t.notes = append(t.notes, fmt.Sprintf(format, args...))
}

func (t *jobTable) has(f field) bool { return t.columns[f] != nil }

// text returns a job's cell, or the option that stands in for it.
func (t *jobTable) text(c *column, job int) string {
	if c.index == fromOption {
		return t.opts.values[c.field]
	}
	return t.grid.At(t.jobs[job], c.index)
}

// title names a column of the grid by its header.
func (t *jobTable) title(index int) string {
	if header := t.grid.At(t.header, index); header != "" {
		return fmt.Sprintf("%q", textfile.Clip(header))
	}
	return t.grid.ColumnName(index) + " (no header)"
}

// place says where a job's value comes from.
func (t *jobTable) place(c *column, job int) string {
	if c.index == fromOption {
		return valueFlags[c.field]
	}
	return fmt.Sprintf("%s (%s)", t.grid.CellName(t.jobs[job], c.index), t.title(c.index))
}

func (t *jobTable) errorf(format string, args ...any) error {
	return fmt.Errorf("%s: %w", t.name, fmt.Errorf(format, args...))
}

func (t *jobTable) cellError(c *column, job int, format string, args ...any) error {
	return t.errorf("%s: %w", t.place(c, job), fmt.Errorf(format, args...))
}

// fieldNames words the fields for messages.
var fieldNames = [fieldCount]string{
	"id", "family", "number of items", "processing time", "setup time", "due date", "weight", "fixed penalty",
	"limit on tardy jobs", "setup cost", "delivery cost", "delivery time",
}

var valueFlags = map[field]string{
	fieldSetup: "--setup", fieldDue: "--due", fieldSetupCost: "--setup-cost", fieldDeliveryCost: "--delivery-cost", fieldDeliveryTime: "--delivery-time",
}

// howToGive says how to supply a field that is missing.
func howToGive(f field) string {
	how := fmt.Sprintf("name a column %s, or map one with --column %[1]s=HEADER", f)
	if flag, ok := valueFlags[f]; ok {
		how += ", or give " + flag
	}
	return how
}
