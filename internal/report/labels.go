package report

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/schedbench/schedbench/internal/analysis"
	"github.com/schedbench/schedbench/internal/table"
	"github.com/schedbench/schedbench/results"
)

// labels names groups by as little as tells them apart.
type labels struct {
	testbeds []*analysis.Testbed
	// own holds each testbed's size and the keys that vary in it, and keys their union.
	own  map[*analysis.Testbed][]string
	keys []string
	// jobs is set if some group's number of jobs is not simply its parameter n.
	jobs bool
}

func newLabels(d *analysis.Dataset) labels {
	l := labels{testbeds: d.Testbeds, own: map[*analysis.Testbed][]string{}}
	for _, t := range d.Testbeds {
		for _, key := range t.Keys {
			if key == t.Size || slices.ContainsFunc(t.Groups, func(g *analysis.Group) bool { return g.Params[key] != t.Groups[0].Params[key] }) {
				l.own[t] = append(l.own[t], key)
			}
		}
		l.keys = distinct(append(l.keys, l.own[t]...))
		l.jobs = l.jobs || slices.ContainsFunc(t.Groups, func(g *analysis.Group) bool { return jobsCell(g).String() != g.Params[analysis.JobsKey] })
	}
	return l
}

func (l labels) testbed(t *analysis.Testbed) string {
	if slices.ContainsFunc(l.testbeds, func(other *analysis.Testbed) bool { return other != t && other.Name == t.Name }) {
		return t.Name + " " + string(t.Problem)
	}
	return t.Name
}

// text names a group, a series or a pool in a title.
func (l labels) text(t *analysis.Testbed, params results.Params) string {
	parts := []string{l.testbed(t)}
	for _, key := range l.own[t] {
		if value, ok := params[key]; ok {
			parts = append(parts, key+"="+value)
		}
	}
	return strings.Join(parts, " ")
}

// labelledTable is a table whose rows start with the columns that name their group.
type labelledTable struct {
	table.Table
	labels labels
	rows   []labelledRow
}

type labelledRow struct {
	testbed *analysis.Testbed
	params  results.Params
	jobs    table.Cell
	cells   []table.Cell
}

func (r *Report) newTable(name, title string, header ...string) *labelledTable {
	return &labelledTable{Table: table.Table{Name: name, Title: title, Header: header}, labels: r.labels}
}

func (t *labelledTable) addGroup(g *analysis.Group, cells ...table.Cell) {
	t.rows = append(t.rows, labelledRow{g.Testbed, g.Params, jobsCell(g), cells})
}

func (t *labelledTable) addPart(testbed *analysis.Testbed, params results.Params, cells ...table.Cell) {
	t.rows = append(t.rows, labelledRow{testbed: testbed, params: params, cells: cells})
}

// finish puts in front those naming columns that some row needs.
func (t *labelledTable) finish(notes ...string) table.Table {
	var header []string
	rows := make([][]table.Cell, len(t.rows))
	column := func(name string, cell func(labelledRow) table.Cell) {
		if slices.ContainsFunc(t.rows, func(row labelledRow) bool { return cell(row).Format != table.FormatEmpty }) {
			header = append(header, name)
			for i, row := range t.rows {
				rows[i] = append(rows[i], cell(row))
			}
		}
	}
	if len(t.labels.testbeds) > 1 {
		column("testbed", func(row labelledRow) table.Cell { return table.Text(t.labels.testbed(row.testbed)) })
	}
	for _, key := range t.labels.keys {
		column(key, func(row labelledRow) table.Cell {
			if !slices.Contains(t.labels.own[row.testbed], key) {
				return table.Cell{}
			}
			return paramCell(row.params[key])
		})
	}
	if t.labels.jobs {
		column("jobs", func(row labelledRow) table.Cell { return row.jobs })
	}
	for i, row := range t.rows {
		rows[i] = append(rows[i], row.cells...)
	}
	t.Header, t.Rows, t.Notes = append(header, t.Header...), rows, notes
	return t.Table
}

func jobsCell(g *analysis.Group) table.Cell {
	if g.LeastJobs == g.MostJobs {
		return countCell(g.MostJobs)
	}
	return table.Text(fmt.Sprintf("%d to %d", g.LeastJobs, g.MostJobs))
}

// paramCell makes a number of a value that is one.
func paramCell(value string) table.Cell {
	if value == "" {
		return table.Cell{}
	}
	whole, fraction, _ := strings.Cut(value, ".")
	if scaled, err := strconv.ParseInt(whole+fraction, 10, 64); err == nil {
		if c := table.Decimal(scaled, uint8(len(fraction))); c.String() == value {
			return c
		}
	}
	return table.Text(value)
}
