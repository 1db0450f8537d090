package grid

import (
	"strings"

	"github.com/schedbench/schedbench/internal/jsonwalk"
)

// ReadRecords returns a JSON list of objects as a row of their keys and a row for
// each. A list within a record becomes one cell, with commas between its entries.
func ReadRecords(list jsonwalk.Value) (*Grid, error) {
	g := &Grid{Rows: [][]string{nil}, Separator: ',', records: true}
	columns := map[string]int{}
	for _, record := range list.Elements() {
		if err := record.Expect("a record", jsonwalk.Object); err != nil {
			return nil, err
		}
		row := make([]string, len(columns))
		seen := map[string]bool{}
		for member, value := range record.Members() {
			key := member.Text()
			if seen[key] {
				return nil, member.Errorf("the key %q is given twice", key)
			}
			seen[key] = true
			if _, known := columns[key]; !known {
				columns[key] = len(columns)
				g.Rows[0] = append(g.Rows[0], trim(key))
				row = append(row, "")
			}
			row[columns[key]] = trim(cellOf(value))
		}
		g.Rows = append(g.Rows, row)
		if len(g.Rows)*len(columns) > MaxCells {
			return nil, errTooLarge
		}
	}
	return g, nil
}

func cellOf(value jsonwalk.Value) string {
	switch value.Kind() {
	case jsonwalk.Absent:
		return ""
	case jsonwalk.Array:
		var entries []string
		for _, entry := range value.Elements() {
			entries = append(entries, entry.Text())
		}
		return strings.Join(entries, ", ")
	}
	return value.Text()
}
