package public

import (
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/schedbench/schedbench/internal/message"
	"github.com/schedbench/schedbench/internal/textfile"
)

// listing is what the folders around a knapsack file say about it.
type listing struct {
	name     string
	profit   int64
	warnings []string
}

// jookenFolder matches the folders of Jooken's set, each of which holds a test.in.
var jookenFolder = regexp.MustCompile(`^n_\d+_c_\d+_`)

// findListing looks the file up in the optima.csv of its folder. A file in Jooken's
// layout, problemInstances/NAME/test.in, is called NAME, and the list may be up to
// two folders higher.
func findListing(src textfile.File) (listing, error) {
	found := listing{name: src.Stem(), profit: unknownProfit}
	if !src.OnDisk {
		return found, nil
	}
	path, err := filepath.Abs(src.Name)
	if err != nil {
		return found, err
	}
	folder, names := filepath.Dir(path), []string{filepath.Base(path), src.Stem()}
	places := []string{filepath.Dir(src.Name)}
	if above := filepath.Dir(folder); names[0] == "test.in" && (jookenFolder.MatchString(filepath.Base(folder)) || filepath.Base(above) == "problemInstances") {
		found.name = filepath.Base(folder)
		places, names = append(places, above, filepath.Dir(above)), append(names, found.name)
	}
	for _, place := range places {
		list := filepath.Join(place, "optima.csv")
		profit, listed, err := listedProfit(list, names)
		switch {
		case errors.Is(err, fs.ErrNotExist):
		case err != nil || listed:
			return listing{name: found.name, profit: profit}, err
		default:
			found.warnings = append(found.warnings, list+" has no row with this instance's name, so no answer is held against a published optimum")
		}
		// Higher up, "test" could be any folder's file.
		names = []string{found.name}
	}
	return found, nil
}

// listedProfit reads a list whose rows are an instance's name and its best profit.
func listedProfit(path string, names []string) (best int64, found bool, err error) {
	data, err := textfile.Load(path)
	if err != nil {
		return 0, false, err
	}
	text, err := textfile.Decode(data)
	if err != nil {
		return 0, false, fmt.Errorf("%s: %w", path, err)
	}
	rows := csv.NewReader(strings.NewReader(string(text)))
	if header, _, _ := strings.Cut(string(text), "\n"); strings.Contains(header, ";") {
		rows.Comma = ';'
	}
	rows.FieldsPerRecord = 2
	best = unknownProfit
	for {
		row, err := rows.Read()
		if errors.Is(err, io.EOF) {
			return best, found, nil
		}
		if err != nil {
			return 0, false, fmt.Errorf("%s: each row must be a file's name and its optimum: %w", path, err)
		}
		if !slices.Contains(names, strings.TrimSpace(row[0])) {
			continue
		}
		line, _ := rows.FieldPos(0)
		profit, err := strconv.ParseInt(strings.TrimSpace(row[1]), 10, 64)
		switch {
		case err != nil || profit < unknownProfit:
			return 0, false, fmt.Errorf("%s:%d: the optimum %q is not a whole number, or -1 for unknown", path, line, message.Clip(row[1]))
		case best != unknownProfit && best != profit:
			return 0, false, fmt.Errorf("%s:%d: a second optimum for %s", path, line, row[0])
		}
		best, found = profit, true
	}
}
