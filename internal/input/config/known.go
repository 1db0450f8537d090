package config

import (
	"cmp"
	"errors"
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/schedbench/schedbench/internal/decimal"
	"github.com/schedbench/schedbench/internal/input/grid"
	"github.com/schedbench/schedbench/internal/instance"
	"github.com/schedbench/schedbench/internal/message"
	"github.com/schedbench/schedbench/internal/textfile"
	"github.com/schedbench/schedbench/problems"
)

// Known is a row of a table of best known values. A number is empty or a plain decimal.
type Known struct {
	Instance   string `json:"instance"`
	Value      string `json:"value,omitempty"`
	LowerBound string `json:"lower_bound,omitempty"`
}

type knownRow struct {
	Known
	// place names the file and the row.
	place   string
	matched bool
}

// knownTable is the file of a best_known key.
type knownTable struct {
	path   string
	rows   []*knownRow
	byName map[string]*knownRow
}

// readKnown reads each file once, so that entries may share one.
func (l *loader) readKnown(to **knownTable) reader {
	return scalar(to, parser[*knownTable]{textShape, func(path string) (*knownTable, error) {
		if !filepath.IsAbs(path) {
			path = filepath.Join(l.exp.Dir, path)
		}
		if i := slices.IndexFunc(l.tables, func(t *knownTable) bool { return t.path == path }); i >= 0 {
			return l.tables[i], nil
		}
		data, err := textfile.Load(path)
		if err != nil {
			return nil, err
		}
		t := &knownTable{path: path, byName: map[string]*knownRow{}}
		if err := t.parse(data); err != nil {
			return nil, fmt.Errorf("%s: %w", filepath.Base(path), err)
		}
		l.tables = append(l.tables, t)
		return t, nil
	}})
}

var notInHeaders = strings.NewReplacer(" ", "", "_", "", "-", "")

// knownHeader returns the header's row, or -1, and the columns of instance, value and lower_bound.
func knownHeader(g *grid.Grid) (row int, columns [3]int) {
	for row, cells := range g.Rows {
		for i, name := range []string{"instance", "value", "lowerbound"} {
			columns[i] = slices.IndexFunc(cells, func(cell string) bool { return strings.EqualFold(notInHeaders.Replace(cell), name) })
		}
		if columns[0] >= 0 && columns[1] >= 0 {
			return row, columns
		}
	}
	return -1, columns
}

func (t *knownTable) parse(data []byte) error {
	text, err := textfile.Decode(data)
	if err != nil {
		return fmt.Errorf("%w; save the table as CSV", err)
	}
	g, err := grid.ReadCSV(text, []rune{',', ';', '\t', ' '}, func(g *grid.Grid) int {
		row, _ := knownHeader(g)
		return min(row+1, 1)
	})
	if err != nil {
		return err
	}
	header, columns := knownHeader(g)
	if header < 0 {
		return errors.New("no header names the columns instance and value (lower_bound is optional)")
	}
	for r := header + 1; r < len(g.Rows); r++ {
		row := &knownRow{place: filepath.Base(t.path) + ": " + g.RowName(r)}
		// A report writes an apostrophe before a name that would pass for a formula.
		if row.Instance = g.At(r, columns[0]); len(row.Instance) > 1 && row.Instance[0] == '\'' && strings.ContainsAny(row.Instance[1:2], "=+-@") {
			row.Instance = row.Instance[1:]
		}
		for i, to := range []*string{&row.Value, &row.LowerBound} {
			if c := columns[i+1]; c >= 0 {
				if *to, err = parseKnown(g.At(r, c), g.Separator); err != nil {
					return fmt.Errorf("%s: %w", g.CellName(r, c), err)
				}
			}
		}
		switch first, width := t.byName[row.Instance], len(g.Rows[header]); {
		case len(g.Rows[r]) > width && strings.Join(g.Rows[r][width:], "") != "":
			return fmt.Errorf("%s has more cells than the header; a number or name with %q in it needs quotes", g.RowName(r), g.Separator)
		case row.Value == "" && row.LowerBound == "":
		case row.Instance == "":
			return fmt.Errorf("%s names no instance", g.RowName(r))
		case first == nil:
			t.rows, t.byName[row.Instance] = append(t.rows, row), row
		case first.Known != row.Known:
			return fmt.Errorf("%s gives %q other values than %s", g.RowName(r), row.Instance, first.place)
		}
	}
	return nil
}

var (
	commaThousands = regexp.MustCompile(`^[1-9]\d{0,2}(,\d{3})+(\.\d+)?$`)
	pointThousands = regexp.MustCompile(`^[1-9]\d{0,2}(\.\d{3})+(,\d+)?$`)
	spaceThousands = strings.NewReplacer(" ", "", "\u00a0", "", "\u202f", "", "'", "")
)

// parseKnown reads a number as a spreadsheet saves it, in any country.
func parseKnown(cell string, separator rune) (string, error) {
	text := spaceThousands.Replace(cell)
	oneMark := strings.Count(text, ",")+strings.Count(text, ".") == 1
	switch commas, points := commaThousands.MatchString(text), pointThousands.MatchString(text); {
	case slices.Contains([]string{"", "-", "–", "—", "na", "n/a"}, strings.ToLower(text)):
		return "", nil
	case oneMark && (commas && separator != ',' || points && separator == ';'):
		return "", fmt.Errorf("%q may have thousands or decimals; leave out the mark, or add a fourth decimal", cell)
	case commas:
		text = strings.ReplaceAll(text, ",", "")
	case points && !oneMark:
		text = strings.ReplaceAll(text, ".", "")
	}
	n, ok := decimal.Parse(strings.Replace(text, ",", ".", 1))
	if !ok || n.Negative() {
		return "", fmt.Errorf("%q is not a number from 0", message.Clip(cell))
	}
	return n.String(), nil
}

// units returns the row's numbers in the item's units. A bound is rounded down,
// and a value only as the checker's costs are.
func (row *knownRow) units(item instance.Item, own bool) (value, bound *int64, err error) {
	scale := func(text string, isValue bool) *int64 {
		n, given := decimal.Parse(text)
		if isValue && own {
			n = n.Round(item.CostDecimals)
		}
		x, fits := n.Truncate(item.CostDecimals)
		switch {
		case !given:
			return nil
		case !fits || x > problems.MaxValue:
			err = fmt.Errorf("%s: %s is above any cost of %s", row.place, text, item.Name)
		case isValue && n.Decimals() > item.CostDecimals:
			err = fmt.Errorf("%s: no schedule of %s can cost %s, since its costs have %s", row.place, item.Name, text, message.Count(item.CostDecimals, "decimal"))
		}
		return &x
	}
	value, bound = scale(row.Value, true), scale(row.LowerBound, false)
	if err == nil && value != nil && bound != nil && *bound > *value {
		err = fmt.Errorf("%s: the lower bound %s is above the value %s", row.place, row.LowerBound, row.Value)
	}
	return value, bound, err
}

// label gives the group's instances their values from the first table that has them.
func (l *loader) label(g *Group, tables ...*knownTable) error {
	if tables = slices.DeleteFunc(tables, func(t *knownTable) bool { return t == nil }); len(tables) == 0 {
		return nil
	}
	known := map[int][2]*int64{}
	for index := range g.Count {
		item, err := g.outline(index)
		if err != nil {
			return err
		}
		var first *knownRow
		for _, t := range tables {
			if row := t.byName[item.Name]; row != nil {
				first, row.matched = cmp.Or(first, row), true
			}
		}
		if first == nil {
			continue
		}
		value, bound, err := first.units(item, g.Own != nil)
		if err != nil {
			return err
		}
		known[index] = [2]*int64{value, bound}
	}
	plain := g.instance
	g.instance = func(index int) (instance.Item, error) {
		item, err := plain(index)
		// The set's caveats and tolerance do not hold for a value of the user's own.
		if own := known[index][0]; own != nil && item.BestKnown != nil && *own != *item.BestKnown {
			item.Set, item.Terms.Tolerance = "", 0
		}
		item.BestKnown, item.KnownBound = cmp.Or(known[index][0], item.BestKnown), cmp.Or(known[index][1], item.KnownBound)
		return item, err
	}
	return nil
}

// outline returns an instance's name and units, without generating it.
func (g *Group) outline(index int) (instance.Item, error) {
	if g.Generator != "" {
		return instance.Item{Name: generatedName(g.Name, index)}, nil
	}
	return g.instance(index)
}

func (l *loader) warnOfUnmatched() {
	for _, t := range l.tables {
		rows := slices.DeleteFunc(slices.Clone(t.rows), func(row *knownRow) bool { return row.matched })
		for _, row := range rows {
			l.exp.UnmatchedBestKnown = append(l.exp.UnmatchedBestKnown, row.Known)
		}
		if len(t.rows) == 0 {
			l.warnings.add(filepath.Base(t.path), "the table has no values")
		} else if len(rows) > 0 && len(l.exp.Groups) > 0 {
			example, _ := l.exp.Groups[0].outline(0) // a name is only a hint
			l.warnings.add(filepath.Base(t.path), fmt.Sprintf("no instance matches %d of its %s, such as %q; instances have names such as %q",
				len(rows), message.Count(len(t.rows), "row"), rows[0].Instance, example.Name))
		}
	}
}
