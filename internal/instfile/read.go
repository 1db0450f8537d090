package instfile

import (
	"fmt"
	"io"
	"os"
	"slices"
	"strconv"

	"github.com/schedbench/schedbench/internal/suggest"
)

// The readers refuse anything larger.
const (
	MaxJobs     = 10_000_000
	MaxFileSize = 1 << 30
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
	f, notes, err := src.identify(opts)
	if err == nil {
		err = opts.checkApplies(f)
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", src.name, err)
	}
	items, err := readers[f](src, opts)
	if err != nil && opts.format == "" && f != formatJSON && !slices.Contains(tableFormats, f) {
		return nil, fmt.Errorf("%w (the file was taken for the format %s; a job table needs a header)", err, f)
	}
	if err != nil {
		return nil, err
	}
	for i := range items {
		items[i].Notes = slices.Concat(notes, items[i].Notes)
	}
	variants := 1
	if f == formatSch {
		variants = len(opts.shares())
	}
	if items, err = choose(items, variants, opts.instance); err != nil {
		return nil, fmt.Errorf("%s: %w", src.name, err)
	}
	return items, nil
}

// choose keeps the wanted items, or all if none is wanted. A number counts the
// file's instances, each of which gave that many variants.
func choose(items []Item, variants int, wanted []string) ([]Item, error) {
	if len(wanted) == 0 {
		return items, nil
	}
	known := make([]string, len(items))
	for i, item := range items {
		known[i] = item.Name
	}
	keep := make([]bool, len(items))
	for _, word := range wanted {
		number, err := strconv.Atoi(word)
		switch named := slices.Index(known, word); {
		case named >= 0:
			keep[named] = true
		case err != nil:
			return nil, suggest.Unknown("instance", word, slices.DeleteFunc(known, func(name string) bool { return name == "" }))
		case number < 1 || number > len(items)/variants:
			return nil, fmt.Errorf("there is no instance %d; the file's are numbered 1 to %d", number, len(items)/variants)
		default:
			for v := range variants {
				keep[(number-1)*variants+v] = true
			}
		}
	}
	var chosen []Item
	for i, item := range items {
		if keep[i] {
			chosen = append(chosen, item)
		}
	}
	return chosen, nil
}
