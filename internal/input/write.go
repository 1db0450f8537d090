package input

import (
	"bytes"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/schedbench/schedbench/internal/input/instjson"
	"github.com/schedbench/schedbench/internal/input/jobtable"
	"github.com/schedbench/schedbench/internal/instance"
	"github.com/schedbench/schedbench/internal/message"
	"github.com/schedbench/schedbench/internal/table"
	"github.com/schedbench/schedbench/internal/textfile"
)

// WriteFormats returns the formats that Write takes. Each is its own extension.
func WriteFormats() []string { return message.Names(append([]format{formatJSON}, tableFormats...)) }

// matrixInfix stands before the extension of the matrix that goes with a table in text.
const matrixInfix = ".setups"

// IsMatrixFile reports whether WriteFile would give that name to a setup matrix.
func IsMatrixFile(path string) bool {
	return strings.HasSuffix(strings.TrimSuffix(path, filepath.Ext(path)), matrixInfix)
}

// Write writes the item's instance in the integers that it holds. A table has no
// place for a name, an optimum, the order of the families or a family without
// jobs. Write refuses, before writing anything, one that would lose more.
func Write(w io.Writer, item instance.Item, formatName string) error {
	return write(w, item, formatName, "")
}

// WriteFile is Write to a file, and leaves none half written. The setup matrix of
// a table in text goes into a second file beside it, which the table names.
func WriteFile(path string, item instance.Item, formatName string) error {
	extension := filepath.Ext(path)
	matrixPath := strings.TrimSuffix(path, extension) + matrixInfix + extension
	return saveWhole(path, func(w io.Writer) error { return write(w, item, formatName, matrixPath) })
}

func saveWhole(path string, write func(io.Writer) error) error {
	if err := textfile.Save(path, write); err != nil {
		_ = os.Remove(path)
		return fmt.Errorf("%s: %w", path, err)
	}
	return nil
}

func write(w io.Writer, item instance.Item, formatName, matrixPath string) error {
	f := format(formatName)
	if !slices.Contains(WriteFormats(), formatName) {
		return message.Unknown("format", formatName, WriteFormats())
	}
	if f == formatJSON {
		return instjson.Write(w, item)
	}
	jobs, matrix, err := renderWhole(item, f, matrixPath)
	if err != nil {
		return fmt.Errorf("as %s the instance would not read back, so write it as json: %w", formatName, err)
	}
	if matrix != nil {
		if err := saveWhole(matrixPath, func(w io.Writer) error { _, err := w.Write(matrix); return err }); err != nil {
			return err
		}
	}
	_, err = w.Write(jobs)
	return err
}

// renderWhole is renderTables, but fails unless the tables read back as the same instance.
func renderWhole(item instance.Item, f format, matrixPath string) (jobs, matrix []byte, err error) {
	if keys := beyondTables(item); len(keys) > 0 {
		return nil, nil, fmt.Errorf("a table has no place for its %s", strings.Join(keys, " and "))
	}
	jobs, matrix, err = renderTables(item, f, matrixPath)
	if err != nil {
		return nil, nil, err
	}
	var opts Options
	opts.table.Beside = func(name string) (textfile.File, error) { return textfile.File{Name: name, Text: matrix}, nil }
	again, err := Read("the table", jobs, opts)
	if err != nil {
		return nil, nil, err
	}
	return jobs, matrix, jobtable.SameJobs(item, again[0])
}

// beyondTables lists what the instance has, but a job table is not written with.
func beyondTables(item instance.Item) []string {
	p := item.Problem()
	lost := p.ExtrasIn(item.Instance)
	for _, v := range p.Jobs.Values {
		for j := 0; v.Overrides && j < item.Instance.Len(); j++ {
			if v.IsNew(v.Get(item.Instance, j)) {
				lost = append(lost, "jobs' own "+v.Key)
				break
			}
		}
	}
	return lost
}

// renderTables returns the content of the table's file, and of the matrix's if it needs its own.
func renderTables(item instance.Item, f format, matrixPath string) (jobs, matrix []byte, err error) {
	if item.Problem().MatrixOf(item.Instance) == nil {
		jobs, err = render(f, jobtable.Table(item, ""))
		return jobs, nil, err
	}
	square, err := jobtable.Matrix(item)
	switch {
	case err != nil:
	case f == formatXLSX:
		jobs, err = render(f, jobtable.Table(item, square.Name), square)
	case matrixPath == "":
		err = errors.New("its setup matrix needs a second file")
	default:
		if matrix, err = render(f, square); err == nil {
			jobs, err = render(f, jobtable.Table(item, filepath.Base(matrixPath)))
		}
	}
	return jobs, matrix, err
}

// render takes several tables only for a workbook.
func render(f format, tables ...table.Table) ([]byte, error) {
	var out bytes.Buffer
	if f == formatXLSX {
		var sheets []table.Sheet
		for _, t := range tables {
			sheets = append(sheets, t.Sheet())
		}
		err := table.WriteXLSX(&out, sheets...)
		return out.Bytes(), err
	}
	if err := tables[0].WriteCSV(&out); err != nil || f == formatCSV {
		return out.Bytes(), err
	}
	rows, err := csv.NewReader(&out).ReadAll()
	if err != nil {
		return nil, err
	}
	tabs := csv.NewWriter(&out)
	tabs.Comma = '\t'
	err = tabs.WriteAll(rows)
	return out.Bytes(), err
}
