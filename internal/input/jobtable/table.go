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
	// header and jobs are rows of the grid. With --columns the header may be -1.
	header int
	jobs   []int
	// names holds the header's cells, or the keys of --columns.
	names []string
	// count is the number of jobs that a table without a header begins with, or "".
	count string
	// columns has the fields that the table or an option gives, in the order of schema.Fields.
	columns []*column
	// ignored lists the grid's columns that are not read.
	ignored []int
	// settings lists the grid's columns that stand in for an option.
	settings []int

	// dated says that there are calendar dates.
	dated bool
	// clocks says that there are times as h:mm:ss.
	clocks bool
	// hasSetups says that some setup is not 0.
	hasSetups bool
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
		t.locateHeader,  // find.go
		t.assignColumns, // assign.go
		t.findJobs,      // rows.go
		t.readSettings,  // settings.go

		// Which columns are read, and whether the others can be left out.
		t.dropIdle,          // unread.go
		t.refuseForeign,     // unread.go
		t.refuseFaults,      // formulas.go
		t.refuseLooseValues, // unread.go
		t.requireDue,        // problem.go
		t.dropUnused,        // fit.go
		t.checkRemarks,      // honour.go
		t.attachMatrix,      // matrix.go
		t.noteZeros,         // formulas.go

		// What the cells say, in the user's units.
		t.readNumbers,   // numbers.go
		t.applyQuantity, // quantity.go
		t.unifyUnits,    // units.go
		t.readDates,     // dates.go

		// Which problem it is, and its instance in integers.
		t.chooseProblem, // problem.go
		t.convertRates,  // units.go
		t.raiseOverdue,  // overdue.go
		t.build,         // build.go, with scale.go and families.go
	}
	for _, step := range steps {
		if err := step(); err != nil {
			return nil, err
		}
	}
	t.item.Notes = slices.Concat(t.columnNotes(), t.notes, t.pointers())
	return []instance.Item{t.item}, nil
}

// asked returns the problem that the user named, or nil.
func (t *jobTable) asked() *schema.Problem { return instance.Describe(t.opts.Problem) }

// isJob reports whether a row of the grid is a job.
func (t *jobTable) isJob(row int) bool {
	_, found := slices.BinarySearch(t.jobs, row)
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
