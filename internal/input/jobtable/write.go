package jobtable

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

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
		if own := p.Override(schema.Setup); own != nil {
			put([]schema.Value{*own}, j)
		}
		row[slices.Index(fields, schema.Family)] = table.Text(p.FamilyID(in, j))
	}
	if at := slices.Index(fields, schema.After); at >= 0 && p.Links != nil {
		row[at] = table.Text(strings.Join(predecessors(p, in, j), "; "))
	}
	return row
}

// predecessors returns the ids of the jobs that job j is after, each once.
func predecessors(p *schema.Problem, in problems.Instance, j int) (ids []string) {
	for _, earlier := range slices.Compact(slices.Sorted(slices.Values(p.Links[0].Get(in, j)))) {
		ids = append(ids, in.JobID(earlier))
	}
	return ids
}

// writtenFields lists what a table can be written with.
var writtenFields = slices.Concat(schema.Fields, []field{schema.After})

// writtenHeaders has the headers of the fields whose keys mean something else in a table.
var writtenHeaders = map[field]string{schema.Deadline: "hard_deadline", schema.Holding: "holding_cost"}

// needsColumn is false for a field that the instance lacks, and for a limit or a later field that it never sets.
func needsColumn(p *schema.Problem, in problems.Instance, f field) bool {
	v := schema.Find(p.Values(), f)
	switch {
	case f == schema.After:
		return p.Links != nil && p.Links[0].Used(in)
	case v == nil:
		return f == schema.ID
	case f == schema.Family:
		return p.HasFamilies(in)
	case v.NoneLater, !v.Later && v.Default != schema.None:
		return true
	}
	for _, list := range []*schema.List{p.Jobs, p.Families} {
		own := schema.Find(list.Values, f)
		for i := 0; own != nil && i < list.Len(in); i++ {
			if own.Get(in, i) != own.Default {
				return true
			}
		}
	}
	return false
}

// Table returns the instance as a job table. Columns name a problem that the
// others cannot tell, and the sheet or file of each of Matrices, which nameOf gives for its own name.
func Table(item instance.Item, nameOf func(matrix string) string) table.Table {
	p, in := item.Problem(), item.Instance
	fields := slices.DeleteFunc(slices.Clone(writtenFields), func(f field) bool { return !needsColumn(p, in, f) })
	t := table.Table{Name: "Jobs"}
	for _, f := range fields {
		t.Header = append(t.Header, cmp.Or(writtenHeaders[f], f.Key))
	}
	var settings []table.Cell
	if p.Paper == "" {
		t.Header = append(t.Header, problemKey)
		settings = append(settings, table.Text(p.Name))
	}
	for _, matrix := range matricesOf(item) {
		t.Header = append(t.Header, matrix.Key)
		settings = append(settings, table.Text(nameOf(matrixName(matrix))))
	}
	for j := range in.Len() {
		t.Add(append(cells(p, in, fields, j), settings...)...)
	}
	return t
}

// matricesOf returns those that the instance has.
func matricesOf(item instance.Item) []schema.Matrix {
	return slices.DeleteFunc(slices.Clone(item.Problem().Matrices()), func(m schema.Matrix) bool { return *m.Rows(item.Instance) == nil })
}

// CostSheet is the name of the matrix of changeover costs.
const CostSheet = "Costs"

func matrixName(m schema.Matrix) string {
	if m.Field == schema.SetupCostMatrix {
		return CostSheet
	}
	return "Setups"
}

func labelsOf(item instance.Item, m schema.Matrix) []string {
	p, in := item.Problem(), item.Instance
	labels := make([]string, len(*m.Rows(in)))
	for i := range labels {
		if p.HasFamilies(in) {
			labels[i] = *p.Families.ID(in, i)
		} else {
			labels[i] = in.JobID(i)
		}
	}
	return labels
}

// Matrices returns the instance's changeover times and costs, as squares with labels.
func Matrices(item instance.Item) (squares []table.Table, err error) {
	for _, m := range matricesOf(item) {
		labels := labelsOf(item, m)
		if len(labels) > maxMatrixSide {
			return nil, fmt.Errorf("its %s has more than %d rows", m.Words, maxMatrixSide)
		}
		t := table.Table{Name: matrixName(m), Header: append([]string{"from/to"}, labels...)}
		for i, entries := range *m.Rows(item.Instance) {
			row := append(make([]table.Cell, 0, len(entries)+1), table.Text(labels[i]))
			for _, x := range entries {
				row = append(row, table.Int(x))
			}
			t.Add(row...)
		}
		squares = append(squares, t)
	}
	return squares, nil
}

// SameJobs says how the tables of again would differ from those of item, if at all.
func SameJobs(item, again instance.Item) error {
	p, a, b := item.Problem(), item.Instance, again.Instance
	if a.Kind() != b.Kind() || a.Len() != b.Len() {
		return fmt.Errorf("it would be %d jobs of %s", b.Len(), b.Kind())
	}
	for j := range a.Len() {
		sameLinks := p.Links == nil || slices.Equal(predecessors(p, a, j), predecessors(p, b, j))
		if !sameLinks || !slices.Equal(cells(p, a, schema.Fields, j), cells(p, b, schema.Fields, j)) {
			return fmt.Errorf("job %q or its family would change", a.JobID(j))
		}
	}
	for _, m := range p.Matrices() {
		if err := sameMatrix(item, again, m); err != nil {
			return err
		}
	}
	return nil
}

func sameMatrix(item, again instance.Item, m schema.Matrix) error {
	was, labels := labelsOf(item, m), labelsOf(again, m)
	if (len(was) == 0) != (len(labels) == 0) {
		return fmt.Errorf("its %s would be lost", m.Words)
	}
	place := make([]int, len(labels))
	for i, label := range labels {
		place[i] = slices.Index(was, label)
	}
	for i, row := range *m.Rows(again.Instance) {
		for j, x := range row {
			if x != (*m.Rows(item.Instance))[place[i]][place[j]] {
				return fmt.Errorf("the change from %q to %q in its %s would differ", labels[i], labels[j], m.Words)
			}
		}
	}
	return nil
}
