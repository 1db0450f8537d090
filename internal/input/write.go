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
	"github.com/schedbench/schedbench/internal/instance/schema"
	"github.com/schedbench/schedbench/internal/message"
	"github.com/schedbench/schedbench/internal/table"
	"github.com/schedbench/schedbench/internal/textfile"
)

// WriteFormats returns the formats that Write takes. Each is its own extension.
func WriteFormats() []string {
	return message.Names([]format{formatJSON, formatCSV, formatTSV, formatXLSX})
}

// matrixInfix stands before the extension of a matrix that goes with a table in text.
const matrixInfix = ".setups"

// matrixPath returns the file for a matrix, of one of jobtable's names, beside the table's.
func matrixPath(path, matrix string) string {
	extension := filepath.Ext(path)
	stem := strings.TrimSuffix(path, extension)
	if matrix == jobtable.CostSheet {
		stem += ".costs"
	}
	return stem + matrixInfix + extension
}

// IsMatrixFile reports whether WriteFile would give that name to a setup matrix.
func IsMatrixFile(path string) bool {
	return strings.HasSuffix(strings.TrimSuffix(path, filepath.Ext(path)), matrixInfix)
}

// Write writes the item's instance in the integers that it holds. A table has no
// place for a name, an optimum, the order of the families, a family without
// jobs or a setup that all its jobs replace. Write refuses, before writing anything, one that would lose more.
func Write(w io.Writer, item instance.Item, formatName string) error {
	return write(w, item, formatName, "")
}

// WriteFile is Write to a file, and leaves none half written. Each matrix of
// a table in text goes into a file beside it, which the table names.
func WriteFile(path string, item instance.Item, formatName string) error {
	return saveWhole(path, func(w io.Writer) error { return write(w, item, formatName, path) })
}

func saveWhole(path string, write func(io.Writer) error) error {
	if err := textfile.Save(path, write); err != nil {
		_ = os.Remove(path)
		return fmt.Errorf("%s: %w", path, err)
	}
	return nil
}

func write(w io.Writer, item instance.Item, formatName, path string) error {
	f := format(formatName)
	if !slices.Contains(WriteFormats(), formatName) {
		return message.Unknown("format", formatName, WriteFormats())
	}
	if f == formatJSON {
		return instjson.Write(w, item)
	}
	jobs, matrices, err := renderWhole(item, f, path)
	if err != nil {
		return fmt.Errorf("as %s the instance would not read back, so write it as json: %w", formatName, err)
	}
	for name, matrix := range matrices {
		if err := saveWhole(filepath.Join(filepath.Dir(path), name), func(w io.Writer) error { _, err := w.Write(matrix); return err }); err != nil {
			return err
		}
	}
	_, err = w.Write(jobs)
	return err
}

// renderWhole is renderTables, but fails unless the tables read back as the same instance.
func renderWhole(item instance.Item, f format, path string) (jobs []byte, matrices map[string][]byte, err error) {
	if keys := beyondTables(item); len(keys) > 0 {
		return nil, nil, fmt.Errorf("a table has no place for its %s", strings.Join(keys, " and "))
	}
	jobs, matrices, err = renderTables(item, f, path)
	if err != nil {
		return nil, nil, err
	}
	var opts Options
	opts.table.Beside = func(name string) (textfile.File, error) { return textfile.File{Name: name, Text: matrices[name]}, nil }
	again, err := Read("the table", jobs, opts)
	if err != nil {
		return nil, nil, err
	}
	return jobs, matrices, jobtable.SameJobs(item, again[0])
}

// beyondTables lists what the instance has, but a table gets only from flags.
func beyondTables(item instance.Item) []string {
	isCarried := func(key string) bool { return key == schema.After.Key || key == schema.SetupCostMatrix.Key }
	return slices.DeleteFunc(item.Problem().ExtrasIn(item.Instance), isCarried)
}

// renderTables returns the content of the table's file, and by name that of each matrix that needs its own.
func renderTables(item instance.Item, f format, path string) (jobs []byte, matrices map[string][]byte, err error) {
	squares, err := jobtable.Matrices(item)
	if err != nil {
		return nil, nil, err
	}
	if f == formatXLSX {
		sheetOf := func(matrix string) string { return matrix }
		jobs, err = render(f, slices.Concat([]table.Table{jobtable.Table(item, sheetOf)}, squares)...)
		return jobs, nil, err
	}
	if squares != nil && path == "" {
		return nil, nil, errors.New("its setup matrix needs a second file")
	}
	fileOf := func(matrix string) string { return filepath.Base(matrixPath(path, matrix)) }
	matrices = map[string][]byte{}
	for _, square := range squares {
		matrices[fileOf(square.Name)], err = render(f, square)
		if err != nil {
			return nil, nil, err
		}
	}
	jobs, err = render(f, jobtable.Table(item, fileOf))
	return jobs, matrices, err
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
