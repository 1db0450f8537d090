package instfile

import (
	"fmt"
	"io"
	"os"

	"github.com/schedbench/schedbench/internal/textfile"
)

// The readers refuse anything larger.
const (
	MaxJobs     = 10_000_000
	MaxFileSize = 1 << 30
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

// source is a file that is being read.
type source struct {
	name string
	// text is decoded, except in a workbook.
	text []byte
	// onDisk says that name is a path, which may have an optima.csv beside it.
	onDisk bool
}

func tooMany(what string, count int) error {
	return fmt.Errorf("%d %s are more than the limit of %d", count, what, MaxJobs)
}

// Load returns the content of a file, unless it is larger than MaxFileSize.
func Load(path string) ([]byte, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = f.Close() }()
	info, err := f.Stat()
	switch {
	case err != nil:
		return nil, err
	case info.IsDir():
		return nil, fmt.Errorf("%s is a folder, not a file", path)
	case info.Size() > MaxFileSize:
		return nil, tooLarge(path)
	}
	return LoadStream(path, f)
}

// LoadStream is Load for standard input and the like.
func LoadStream(name string, r io.Reader) ([]byte, error) {
	data, err := io.ReadAll(io.LimitReader(r, MaxFileSize+1))
	if len(data) > MaxFileSize {
		return nil, tooLarge(name)
	}
	return data, err
}

func tooLarge(name string) error {
	return fmt.Errorf("%s: it is larger than the limit of %d GiB", name, MaxFileSize>>30)
}

// ReadFile returns the instances of a file in any format: at least one, each
// validated. Errors name the file and the place in it.
func ReadFile(path string, opts Options) ([]Item, error) {
	data, err := Load(path)
	if err != nil {
		return nil, err
	}
	return read(source{name: path, text: data, onDisk: true}, opts)
}

// Read is ReadFile for a file's content. It looks for no optima.csv.
func Read(name string, data []byte, opts Options) ([]Item, error) {
	return read(source{name: name, text: data}, opts)
}

func read(src source, opts Options) ([]Item, error) {
	var err error
	if src.text, err = textfile.Decode(src.text); err != nil {
		return nil, fmt.Errorf("%s: %w", src.name, err)
	}
	if err := opts.checkApplies(formatJSON); err != nil {
		return nil, fmt.Errorf("%s: %w", src.name, err)
	}
	return readJSON(src, opts)
}
