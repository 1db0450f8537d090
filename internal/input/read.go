// Package input reads and writes instances in any format. It finds out which one
// a file has, and leaves the rest to the packages below it.
package input

import (
	"fmt"
	"path/filepath"
	"slices"
	"strconv"

	"github.com/schedbench/schedbench/internal/input/public"
	"github.com/schedbench/schedbench/internal/instance"
	"github.com/schedbench/schedbench/internal/message"
	"github.com/schedbench/schedbench/internal/textfile"
)

// ReadFile returns the instances of a file in any format: at least one, each
// validated. Errors name the file and the place in it.
func ReadFile(path string, opts Options) ([]instance.Item, error) {
	data, err := textfile.Load(path)
	if err != nil {
		return nil, err
	}
	return read(textfile.File{Name: path, Text: data, OnDisk: true}, opts)
}

// Read is ReadFile for a file's content. It looks for no optima.csv.
func Read(name string, data []byte, opts Options) ([]instance.Item, error) {
	return read(textfile.File{Name: name, Text: data}, opts)
}

func read(src textfile.File, opts Options) ([]instance.Item, error) {
	f, notes, err := identify(&src, opts)
	if err == nil {
		err = opts.checkApplies(f)
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", src.Name, err)
	}
	opts.table.Open = func(name string) (textfile.File, error) { return loadBeside(opts.Dir, name, opts) }
	if opts.table.Beside == nil {
		opts.table.Beside = func(name string) (textfile.File, error) {
			if !src.OnDisk || name != filepath.Base(name) {
				return textfile.File{}, fmt.Errorf("the table names %q, which is no file beside it; give its path with --setup-matrix", message.Clip(name))
			}
			return loadBeside(filepath.Dir(src.Name), name, opts)
		}
	}
	items, err := readAs(f, src, opts)
	if err != nil && opts.format == "" && public.MayBeTable(f, err) {
		return nil, fmt.Errorf("%w (the file was taken for the format %s; a job table needs a header, or its columns in order, as in --columns p,w,d)", err, f)
	}
	if err != nil {
		return nil, err
	}
	for i := range items {
		items[i].Notes = slices.Concat(notes, items[i].Notes)
	}
	variants := 1
	if f == public.Sch {
		variants = len(opts.public.Shares())
	}
	if items, err = choose(items, variants, opts.instance); err != nil {
		return nil, fmt.Errorf("%s: %w", src.Name, err)
	}
	for i := range items {
		public.AddReference(&items[i])
	}
	return items, nil
}

// loadBeside returns a workbook as it is, and text decoded.
func loadBeside(dir, path string, opts Options) (src textfile.File, err error) {
	if src.Name = path; !filepath.IsAbs(path) {
		src.Name = filepath.Join(dir, path)
	}
	if src.Text, err = textfile.Load(src.Name); err != nil {
		return src, err
	}
	if _, _, err = identify(&src, Options{encoding: opts.encoding}); err != nil {
		err = fmt.Errorf("%s: %w", src.Name, err)
	}
	return src, err
}

// choose keeps the wanted items, or all if none is wanted. A number counts the
// file's instances, each of which gave that many variants.
func choose(items []instance.Item, variants int, wanted []string) ([]instance.Item, error) {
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
			return nil, message.Unknown("instance", word, slices.DeleteFunc(known, func(name string) bool { return name == "" }))
		case number < 1 || number > len(items)/variants:
			return nil, fmt.Errorf("there is no instance %d; the file's are numbered 1 to %d", number, len(items)/variants)
		default:
			for v := range variants {
				keep[(number-1)*variants+v] = true
			}
		}
	}
	var chosen []instance.Item
	for i, item := range items {
		if keep[i] {
			chosen = append(chosen, item)
		}
	}
	return chosen, nil
}
