package jobtable

import (
	"errors"
	"fmt"
	"slices"

	"github.com/schedbench/schedbench/internal/instance"
	"github.com/schedbench/schedbench/internal/instance/schema"
	"github.com/schedbench/schedbench/internal/table"
	"github.com/schedbench/schedbench/problems"
)

// cells returns job j's row, with the values of its family and of the whole instance.
func cells(p *schema.Problem, in problems.Instance, fields []field, j int) []table.Cell {
	row := make([]table.Cell, len(fields))
	put := func(values []schema.Value, index int) {
		for _, v := range values {
			x := v.Get(in, index)
			at := slices.Index(fields, v.Field)
			if x != schema.None && at >= 0 {
				row[at] = table.Int(x)
			}
		}
	}
	row[0] = table.Text(in.JobID(j))
	put(p.Jobs.Values, j)
	put(p.Whole, 0)
	if p.HasFamilies(in) {
		put(p.Families.Values, p.FamilyOf(in, j))
		row[slices.Index(fields, schema.Family)] = table.Text(p.FamilyID(in, j))
	}
	return row
}

// needsColumn is false for a field that the instance lacks, and for a limit that it never sets.
func needsColumn(p *schema.Problem, in problems.Instance, f field) bool {
	v := schema.Find(p.Values(), f)
	switch {
	case v == nil:
		return f == schema.ID
	case f == schema.Family:
		return p.HasFamilies(in)
	case v.Later:
		return false
	case v.NoneLater:
		return true
	case v.Default != schema.None:
		return true
	}
	for i := range p.Families.Len(in) {
		if v.Get(in, i) != schema.None {
			return true
		}
	}
	return false
}

// Table returns the instance as a job table. Columns name a problem that the
// others cannot tell, and the sheet or file of the matrix.
func Table(item instance.Item, matrixName string) table.Table {
	p, in := item.Problem(), item.Instance
	fields := slices.DeleteFunc(slices.Clone(schema.Fields), func(f field) bool { return !needsColumn(p, in, f) })
	t := table.Table{Name: "Jobs", Header: keysOf(fields)}
	var settings []table.Cell
	if p.Paper == "" {
		t.Header = append(t.Header, problemKey)
		settings = append(settings, table.Text(p.Name))
	}
	if p.MatrixOf(in) != nil {
		t.Header = append(t.Header, schema.MatrixKey)
		settings = append(settings, table.Text(matrixName))
	}
	for j := range in.Len() {
		t.Add(append(cells(p, in, fields, j), settings...)...)
	}
	return t
}

func labelsOf(item instance.Item) []string {
	p, in := item.Problem(), item.Instance
	labels := make([]string, len(p.MatrixOf(in)))
	for i := range labels {
		if p.HasFamilies(in) {
			labels[i] = *p.Families.ID(in, i)
		} else {
			labels[i] = in.JobID(i)
		}
	}
	return labels
}

// Matrix returns the instance's setup matrix as a square with labels.
func Matrix(item instance.Item) (table.Table, error) {
	labels := labelsOf(item)
	if len(labels) > maxMatrixSide {
		return table.Table{}, fmt.Errorf("its setup matrix has more than %d rows", maxMatrixSide)
	}
	t := table.Table{Name: "Setups", Header: append([]string{"from/to"}, labels...)}
	for i, entries := range item.Problem().MatrixOf(item.Instance) {
		row := append(make([]table.Cell, 0, len(entries)+1), table.Text(labels[i]))
		for _, x := range entries {
			row = append(row, table.Int(x))
		}
		t.Add(row...)
	}
	return t, nil
}

// SameJobs says how the table of again would differ from that of item, if at all.
func SameJobs(item, again instance.Item) error {
	p, a, b := item.Problem(), item.Instance, again.Instance
	if a.Kind() != b.Kind() || a.Len() != b.Len() {
		return fmt.Errorf("it would be %d jobs of %s", b.Len(), b.Kind())
	}
	for j := range a.Len() {
		if !slices.Equal(cells(p, a, schema.Fields, j), cells(p, b, schema.Fields, j)) {
			return fmt.Errorf("job %q or its family would change", a.JobID(j))
		}
	}
	was, labels := labelsOf(item), labelsOf(again)
	if (len(was) == 0) != (len(labels) == 0) {
		return errors.New("its setup matrix would be lost")
	}
	place := make([]int, len(labels))
	for i, label := range labels {
		place[i] = slices.Index(was, label)
	}
	for i, row := range p.MatrixOf(b) {
		for j, x := range row {
			if x != p.MatrixOf(a)[place[i]][place[j]] {
				return fmt.Errorf("the setup from %q to %q would change", labels[i], labels[j])
			}
		}
	}
	return nil
}
