package instfile

import (
	"bytes"
	"errors"
	"path/filepath"
	"slices"
	"strings"

	"github.com/schedbench/schedbench/internal/decimal"
	"github.com/schedbench/schedbench/internal/textfile"
)

type format string

const (
	formatJSON        format = "json"
	formatCSV         format = "csv"
	formatTSV         format = "tsv"
	formatXLSX        format = "xlsx"
	formatPisinger    format = "pisinger"
	formatPisingerCSV format = "pisinger-csv"
	formatJooken      format = "jooken"
	formatWt          format = "wt"
	formatSch         format = "sch"
)

var (
	formats      = []format{formatJSON, formatCSV, formatTSV, formatXLSX, formatPisinger, formatPisingerCSV, formatJooken, formatWt, formatSch}
	tableFormats = []format{formatCSV, formatTSV, formatXLSX}
)

var readers = map[format]func(source, Options) ([]Item, error){
	formatJSON:        readJSON,
	formatCSV:         readCSV,
	formatTSV:         readCSV,
	formatXLSX:        readXLSX,
	formatPisinger:    readPisinger,
	formatPisingerCSV: readPisingerCSV,
	formatJooken:      readJooken,
	formatWt:          readWt,
	formatSch:         readSch,
}

// identify finds the format, by content rather than by name, and decodes text.
func (src *source) identify(opts Options) (f format, notes []string, err error) {
	begins := func(magic string) bool { return bytes.HasPrefix(src.text, []byte(magic)) }
	switch {
	case opts.format == formatXLSX, opts.format == "" && begins("PK\x03\x04"):
		return formatXLSX, nil, nil
	case begins("\xD0\xCF\x11\xE0"):
		return "", nil, errors.New("this is an Excel 97-2003 workbook or one with a password; save it as xlsx without a password, or as CSV")
	case begins("\x1F\x8B"):
		return "", nil, errors.New("it is compressed; unpack it with gunzip first")
	}
	text, guessed, err := textfile.DecodeAs(src.text, opts.encoding)
	if err != nil {
		return "", nil, err
	}
	if len(bytes.TrimSpace(text)) == 0 {
		return "", nil, errors.New("it is empty")
	}
	if guessed {
		notes = []string{"the file is not UTF-8, so it was read as Windows-1252; if names look wrong, give --encoding"}
	}
	src.text = text
	if opts.format != "" {
		return opts.format, notes, nil
	}
	return src.textFormat(opts), notes, nil
}

func (src *source) textFormat(opts Options) format {
	extension := strings.ToLower(filepath.Ext(src.name))
	first := bytes.TrimSpace(src.text)[0]
	if first == '{' || extension == ".json" || first == '[' && extension != ".csv" && extension != ".tsv" {
		return formatJSON
	}
	var head [3][]string
	lines := newLineReader(*src)
	for i := range head {
		head[i] = lines.next()
	}
	isCount := func(words []string, key string) bool {
		return len(words) == 2 && words[0] == key && allNumbers(words[1:])
	}
	if isCount(head[1], "n") && isCount(head[2], "c") {
		return formatPisingerCSV
	}
	// Numbers with commas or under a table's name are a table without a header.
	if !allNumbers(slices.Concat(head[:]...)) || bytes.ContainsRune(src.text, ',') || extension == ".tsv" {
		return formatCSV
	}
	const wtLine = 10 // OR-Library wraps at 20 numbers
	switch shape := [2]int{len(head[0]), len(head[1])}; {
	case opts.jobs > 0, shape[0] >= wtLine, wtName.MatchString(filepath.Base(src.name)):
		return formatWt
	case shape == [2]int{2, 2}:
		return formatPisinger
	case shape == [2]int{1, 3}:
		return formatJooken
	case shape == [2]int{1, 1}:
		return formatSch
	}
	return formatCSV
}

func allNumbers(words []string) bool {
	return !slices.ContainsFunc(words, func(word string) bool {
		_, ok := decimal.Parse(word)
		return !ok
	})
}
