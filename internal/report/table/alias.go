// Package table has moved to internal/table.
package table

import "github.com/schedbench/schedbench/internal/table"

// The names that jobtable still imports from here.
type (
	Cell  = table.Cell
	Table = table.Table
)

// Text is table.Text.
var Text = table.Text

// Int is table.Int.
func Int[T int | int64](x T) Cell { return table.Int(x) }
