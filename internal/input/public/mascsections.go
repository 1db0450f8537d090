package public

import (
	"slices"
	"strings"

	"github.com/schedbench/schedbench/internal/decimal"
	"github.com/schedbench/schedbench/internal/message"
)

const mascMagic = "ILOG_CSV_FORMAT"

// mascColumns lists the sections and columns that the reader knows. Any other
// could hold a constraint, so it is refused.
var mascColumns = map[string]string{
	"MODEL":            "NAME START_MIN",
	"RESOURCE":         "RESOURCE_ID SETUP_MATRIX_ID INITIAL_SETUP_STATE CAPACITY START_MIN",
	"SETUP_MATRIX":     "SETUP_MATRIX_ID FROM_STATE TO_STATE SETUP_TIME SETUP_COST",
	"ACTIVITY":         "ACTIVITY_ID SETUP_STATE PERFORMED_STATUS",
	"DUE_DATE":         "ACTIVITY_ID DUE_TIME TYPE EARLINESS_VARIABLE_COST TARDINESS_VARIABLE_COST",
	"MODE":             "ACTIVITY_ID MODE_ID RESOURCE_ID REQUIRED_CAPACITY MODE_COST PROCESSING_TIME START_MIN START_MAX END_MIN END_MAX UNPERFORMED_COST UNPERFORMED_SETUP_TIME UNPERFORMED_SETUP_COST",
	"CRITERION_WEIGHT": "CRITERION WEIGHT",
}

// mascRow is a row of a section. Reading a cell puts any fault on the row's line.
type mascRow struct {
	r            *lineReader
	line         int
	section      string
	names, cells []string
}

// readMascSections returns the rows of each section.
func readMascSections(r *lineReader) map[string][]mascRow {
	r.label(mascMagic, 1)
	names, rows := map[string][]string{}, map[string][]mascRow{}
	for words := r.next(); words != nil; words = r.next() {
		section, role, _ := strings.Cut(words[0], "|")
		cells := words[1:]
		switch {
		case role == "NAMES":
			names[section] = cells
		case role != "" || section == "ILOG_DATA_SCHEMA":
		case mascColumns[section] == "" || section == "CRITERION_WEIGHT":
			r.fail("the section %s is not part of the one-machine problem", message.Clip(section))
		case names[section] == nil:
			r.fail("a row of %s comes before the line %[1]s|NAMES", section)
		case len(cells) != len(names[section]):
			r.fail("this row of %s has %d values for %d columns", section, len(cells), len(names[section]))
		default:
			if rows[section] == nil {
				checkMascColumns(r, section, names[section])
			}
			rows[section] = append(rows[section], mascRow{r, r.line, section, names[section], cells})
		}
	}
	return rows
}

func checkMascColumns(r *lineReader, section string, names []string) {
	for _, name := range names {
		if !slices.Contains(strings.Fields(mascColumns[section]), name) {
			r.fail("the column %s of %s is not part of the one-machine problem", message.Clip(name), section)
		}
	}
}

func (row mascRow) fail(format string, args ...any) {
	row.r.line = row.line
	row.r.fail(format, args...)
}

func (row mascRow) has(column string) bool { return slices.Contains(row.names, column) }

func (row mascRow) text(column string) string {
	row.r.line = row.line
	if !row.has(column) {
		row.fail("%s has no column %s", row.section, column)
		return "0"
	}
	return row.cells[slices.Index(row.names, column)]
}

func (row mascRow) number(column string) int64 { return row.r.number(row.text(column)) }

func (row mascRow) fraction(column string) decimal.Number { return row.r.fraction(row.text(column)) }

// require refuses any other value in the column, if the section has it.
func (row mascRow) require(column, value string) {
	if row.has(column) && row.text(column) != value {
		row.fail("%s is %s, but only %s can be read", column, message.Clip(row.text(column)), message.Clip(value))
	}
}
