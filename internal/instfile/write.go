package instfile

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"io"
	"slices"

	"github.com/schedbench/schedbench/internal/suggest"
	"github.com/schedbench/schedbench/internal/table"
)

// WriteFormats returns the formats that Write takes. Each is its own extension.
func WriteFormats() []string { return names(append([]format{formatJSON}, tableFormats...)) }

// Write writes the item's instance in the integers that it holds. A table has no
// place for a name, an optimum, the order of the families or a family without
// jobs. Write refuses, before writing anything, one that would lose more.
func Write(w io.Writer, item Item, formatName string) error {
	if !slices.Contains(WriteFormats(), formatName) {
		return suggest.Unknown("format", formatName, WriteFormats())
	}
	if format(formatName) == formatJSON {
		return WriteJSON(w, item)
	}
	f := flatten(item.Instance)
	var out bytes.Buffer
	if err := renderTable(&out, f.table(), format(formatName)); err != nil {
		return err
	}
	again, err := Read("the table", out.Bytes(), Options{})
	if err == nil {
		err = f.sameJobs(flatten(again[0].Instance))
	}
	if err != nil {
		return fmt.Errorf("as %s the instance would not read back, so write it as json: %w", formatName, err)
	}
	_, err = out.WriteTo(w)
	return err
}

func renderTable(w *bytes.Buffer, t table.Table, f format) error {
	if f == formatXLSX {
		return table.WriteXLSX(w, t.Sheet())
	}
	if f == formatCSV {
		return t.WriteCSV(w)
	}
	var commas bytes.Buffer
	if err := t.WriteCSV(&commas); err != nil {
		return err
	}
	rows, err := csv.NewReader(&commas).ReadAll()
	if err != nil {
		return err
	}
	tabs := csv.NewWriter(w)
	tabs.Comma = '\t'
	return tabs.WriteAll(rows)
}

// row returns a job with the values of its family and of the whole instance.
func (f *flat) row(j int) (job record, family string) {
	job, layout := f.job(j), schemas[f.kind]
	for _, field := range layout.whole {
		job.numbers[field] = f.whole.numbers[field]
	}
	if layout.family == nil {
		return job, ""
	}
	of := f.families[job.numbers[fieldFamily]]
	for _, field := range layout.family {
		job.numbers[field] = of.numbers[field]
	}
	job.numbers[fieldFamily] = 0
	return job, of.id
}

func (f *flat) table() table.Table {
	layout := schemas[f.kind]
	fields := slices.Compact(slices.Sorted(slices.Values(slices.Concat(layout.job, layout.family, layout.whole))))
	if !slices.ContainsFunc(f.families, func(r record) bool { return r.numbers[fieldMaxTardy] != noLimit }) {
		fields = slices.DeleteFunc(fields, func(x field) bool { return x == fieldMaxTardy })
	}
	t := table.Table{Name: "Jobs", Header: keysOf(fields)}
	for j := range f.jobs {
		job, family := f.row(j)
		cells := make([]table.Cell, len(fields))
		for i, field := range fields {
			switch x := job.numbers[field]; {
			case field == fieldID:
				cells[i] = table.Text(job.id)
			case field == fieldFamily:
				cells[i] = table.Text(family)
			case x != noLimit:
				cells[i] = table.Int(x)
			}
		}
		t.Add(cells...)
	}
	return t
}

func (f *flat) sameJobs(other *flat) error {
	if f.kind != other.kind || f.jobs != other.jobs {
		return fmt.Errorf("it would be %d jobs of %s", other.jobs, other.kind)
	}
	for j := range f.jobs {
		job, family := f.row(j)
		if otherJob, otherFamily := other.row(j); job != otherJob || family != otherFamily {
			return fmt.Errorf("job %q or its family would change", job.id)
		}
	}
	return nil
}
