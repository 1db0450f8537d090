package jobtable

import (
	"slices"
	"time"

	"github.com/schedbench/schedbench/internal/input/grid"
	"github.com/schedbench/schedbench/internal/input/workbook"
	"github.com/schedbench/schedbench/internal/instance"
	"github.com/schedbench/schedbench/internal/instance/schema"
)

// jobTable is a job table on its way from cells to an instance.
type jobTable struct {
	name string
	grid *grid.Grid
	opts Options
	// book is the workbook that the grid is a sheet of, or nil.
	book *workbook.Book
	// sheets lists those of the book that are read.
	sheets []string
	// isRecords says that the grid is a JSON list, and matrixOnly that it lists the labels of a matrix.
	isRecords, matrixOnly bool
	// ownMatrices were taken out of the grid, and lookups joined to it. unjoined is the grid before that, or nil.
	ownMatrices []*matrixSheet
	lookups     []*lookup
	unjoined    *grid.Grid
	// besides lists the files that the table itself names.
	besides []string
	// otherNames lists what --ignore can name beside the table's headers and the sheets.
	otherNames []string

	// header and jobs are rows of the grid. With --columns the header may be -1.
	header int
	jobs   []int
	// allJobs has those of all machines.
	allJobs []int
	// names holds the header's cells, or the keys of --columns.
	names []string
	// count is the number of jobs that a table without a header begins with, or "".
	count string
	// columns has the fields that the table or an option gives, most in the order of tableFields.
	columns []*column
	// ignored lists the grid's columns that are not read.
	ignored []int
	// settings lists the grid's columns that stand in for an option, or are keys.
	settings []int
	// machineColumns may each name the jobs' machines, by which machines groups them.
	machineColumns []*column
	machines       *grouping
	links          []link
	calendar       calendar

	// dated says that there are calendar dates.
	dated bool
	// clocks says that there are times as h:mm:ss.
	clocks bool
	// hasSetups says that some setup is not 0.
	hasSetups bool
	// namesProblem says that a column stands in for --problem.
	namesProblem bool
	// whole says that a quantity does not split the jobs into items.
	whole bool
	// unit is that of all times, or 0 if the table does not say.
	unit time.Duration

	problem *schema.Problem
	// item gathers what is known beside the instance.
	item  instance.Item
	notes []string
}

// read takes the steps in order. Each may rely on all before it.
func (t *jobTable) read() ([]instance.Item, error) {
	steps := []func() error{
		// Where the table is.
		t.splitOffMatrices, // matrix.go, with matrixblocks.go
		t.locateHeader,     // find.go, with bare.go
		t.joinProducts,     // products.go
		t.assignColumns,    // assign.go
		t.findJobs,         // rows.go
		t.readSettings,     // settings.go
		t.addSwitches,      // downtime.go

		// Which jobs are read.
		t.findMachines,  // machines.go
		t.readLinks,     // links.go
		t.keepMachine,   // machines.go
		t.checkProducts, // products.go

		// Which columns are read, and whether the others can be left out.
		t.dropIdle,           // unread.go
		t.attachMatrices,     // matrix.go, with matrixsheet.go and matrixentries.go
		t.checkIgnored,       // assign.go
		t.refuseUnread,       // unread.go, with suspects.go
		t.refuseUnreadSheets, // sheets.go
		t.refuseFaults,       // formulas.go
		t.refuseLooseValues,  // unread.go
		t.findSetups,         // fit.go
		t.settleQuantity,     // quantity.go, with rates.go
		t.requireDue,         // problem.go
		t.dropUnused,         // fit.go
		t.checkRemarks,       // honour.go
		t.noteZeros,          // formulas.go

		// What the cells say, in the user's units.
		t.readNumbers,    // numbers.go
		t.doubtOrder,     // bare.go
		t.applyQuantity,  // quantity.go
		t.refuseWorkDays, // downtime.go
		t.unifyUnits,     // units.go
		t.divideByRates,  // quantity.go
		t.readDates,      // dates.go, with downtime.go and shifts.go

		// Which problem it is.
		t.chooseProblem, // problem.go
		t.convertRates,  // units.go
		t.raiseOverdue,  // overdue.go
	}
	for _, step := range steps {
		if err := step(); err != nil {
			return nil, err
		}
	}
	return t.buildMachines()
}

// buildMachines makes each machine's instance, in integers.
func (t *jobTable) buildMachines() ([]instance.Item, error) {
	first := t.columnNotes()
	last := slices.Concat(t.pointers(), t.sheetNotes())
	var items []instance.Item
	for machine, name := range t.machines.ids {
		part := t.ofMachine(machine)
		if err := part.buildWithoutNoise(); err != nil { // build.go, with scale.go and families.go
			return nil, err
		}
		part.item.Name = name
		part.item.Machine = name
		part.item.Notes = slices.Concat(first, part.notes, last)
		items = append(items, part.item)
	}
	return items, nil
}

// asked returns the problem that the user named, or nil.
func (t *jobTable) asked() *schema.Problem { return instance.Describe(t.opts.Problem) }

// isJob reports whether a row of the grid is a job, on whichever machine.
func (t *jobTable) isJob(row int) bool {
	_, found := slices.BinarySearch(t.allJobs, row)
	return found
}

// column returns nil for a field that is not given.
func (t *jobTable) column(f field) *column {
	if i := slices.IndexFunc(t.columns, func(c *column) bool { return c.field == f }); i >= 0 {
		return t.columns[i]
	}
	return nil
}

func (t *jobTable) has(f field) bool { return t.column(f) != nil }

func (t *jobTable) drop(c *column) {
	t.columns = slices.DeleteFunc(t.columns, func(other *column) bool { return other == c })
}

// all reports whether every job's cell passes the test.
func (t *jobTable) all(index int, test func(text string) bool) bool {
	return !slices.ContainsFunc(t.jobs, func(r int) bool { return !test(t.grid.At(r, index)) })
}
