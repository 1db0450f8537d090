package input

import (
	"bytes"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/schedbench/schedbench/internal/input/instjson"
	"github.com/schedbench/schedbench/internal/input/jobtable"
	"github.com/schedbench/schedbench/internal/input/public"
	"github.com/schedbench/schedbench/internal/input/workbook"
	"github.com/schedbench/schedbench/internal/instance"
	"github.com/schedbench/schedbench/internal/textfile"
)

type format = textfile.Format

const (
	formatJSON format = "json"
	formatCSV  format = "csv"
	formatTSV  format = "tsv"
	formatXLSX format = "xlsx"
	// formatRecords is a job table as a JSON list of objects.
	formatRecords format = "records"
)

var (
	tableFormats = []format{formatCSV, formatTSV, formatXLSX, formatRecords}
	formats      = slices.Concat([]format{formatJSON}, tableFormats, public.Formats)
)

func readAs(f format, src textfile.File, opts Options) ([]instance.Item, error) {
	switch f {
	case formatJSON:
		return instjson.Read(src, opts.problem)
	case formatCSV:
		return jobtable.ReadText(src, opts.table, jobtable.Separators...)
	case formatTSV:
		return jobtable.ReadText(src, opts.table, '\t')
	case formatXLSX:
		return jobtable.ReadXLSX(src, opts.table)
	case formatRecords:
		return jobtable.ReadRecords(src, opts.table)
	}
	return public.Readers[f](src, opts.public)
}

// identify finds the format, by content rather than by name, and decodes text.
func identify(src *textfile.File, opts Options) (f format, notes []string, err error) {
	begins := func(magic string) bool { return bytes.HasPrefix(src.Text, []byte(magic)) }
	switch {
	case opts.format == formatXLSX, opts.format == "" && begins(workbook.Magic):
		return formatXLSX, nil, nil
	case begins("\xD0\xCF\x11\xE0"):
		return "", nil, errors.New("this is an Excel 97-2003 workbook or one with a password; save it as xlsx without a password, or as CSV")
	case begins("\x1F\x8B"):
		return "", nil, errors.New("it is compressed; unpack it with gunzip first")
	}
	text, guessed, err := textfile.DecodeAs(src.Text, opts.encoding)
	if err != nil {
		return "", nil, err
	}
	if len(bytes.TrimSpace(text)) == 0 {
		return "", nil, errors.New("it is empty")
	}
	if guessed {
		line, _ := textfile.Position(src.Text, textfile.FirstInvalid(src.Text))
		notes = []string{fmt.Sprintf("text that is not UTF-8, as in line %d, was read as Windows-1252; if names look wrong, give --encoding", line)}
	}
	src.Text = text
	if opts.format != "" {
		return opts.format, notes, nil
	}
	return textFormat(*src, opts), notes, nil
}

func textFormat(src textfile.File, opts Options) format {
	if opts.table.HasColumns() {
		return formatCSV
	}
	extension := strings.ToLower(filepath.Ext(src.Name))
	first := bytes.TrimSpace(src.Text)[0]
	if first == '{' || extension == ".json" || first == '[' && extension != ".csv" && extension != ".tsv" {
		if jobtable.HoldsRecords(src) {
			return formatRecords
		}
		return formatJSON
	}
	if jobtable.IsBareMatrix(src.Text) {
		return formatCSV
	}
	if f := public.Detect(src, opts.public); f != "" {
		return f
	}
	return formatCSV
}
