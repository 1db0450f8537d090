package jobtable

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/schedbench/schedbench/internal/instance/schema"
	"github.com/schedbench/schedbench/internal/message"
	"github.com/schedbench/schedbench/internal/textfile"
	"github.com/schedbench/schedbench/problems"
)

// MaxDecimals is the largest power of ten that an int64 holds.
const MaxDecimals = 18

// Options holds what the user says about a table; package input documents each.
// Its methods do not change copies of it.
type Options struct {
	Problem                                        problems.Kind
	Sheet, DecimalMark, Start, TimeUnit, DateOrder string
	Ignore                                         []string
	Round                                          *int
	// SetupMatrix names a file or a sheet, or is NoMatrix.
	SetupMatrix string
	// Open returns the file that SetupMatrix names, and Beside one that the table itself does.
	Open, Beside func(name string) (textfile.File, error)
	// order holds the keys of --columns, with "" for a column that is not read.
	order []string
	// columns holds headers, and values the text that stands in for a column.
	columns, values map[field]string
}

// SetValue gives all jobs one value of a field.
func (o *Options) SetValue(f *schema.Field, text string) { o.values = with(o.values, f, text) }

// MapColumn takes KEY=HEADER.
func (o *Options) MapColumn(value string) error {
	key, header, ok := strings.Cut(value, "=")
	key = strings.TrimSpace(key)
	header = strings.TrimSpace(header)
	if !ok || header == "" {
		return fmt.Errorf("%q is not KEY=HEADER, such as p=Runtime", value)
	}
	f := fieldNamed(key)
	if f == nil {
		return message.Unknown("column key", key, keysOf(schema.Fields))
	}
	if _, ok := o.columns[f]; ok {
		return fmt.Errorf("%s is mapped twice", key)
	}
	o.columns = with(o.columns, f, header)
	return nil
}

// SetColumns takes the keys of a table without a header, such as "p,w,-,d".
func (o *Options) SetColumns(list string) error {
	order := slices.Clone(o.order)
	for key := range strings.SplitSeq(list, ",") {
		key = strings.TrimSpace(key)
		switch {
		case key == "-":
			key = ""
		case fieldNamed(key) == nil:
			return message.Unknown("column key", key, append(keysOf(schema.Fields), "-"))
		case slices.Contains(order, key):
			return fmt.Errorf("%s is listed twice", key)
		}
		order = append(order, key)
	}
	o.order = order
	return nil
}

// HasColumns reports whether --columns stands in for the header.
func (o *Options) HasColumns() bool { return o.order != nil }

// with returns a copy of m that has one more entry.
func with(m map[field]string, f field, value string) map[field]string {
	out := map[field]string{f: value}
	maps.Copy(out, m)
	return out
}

type field = *schema.Field

// fieldNamed returns nil for an unknown key.
func fieldNamed(key string) field {
	if i := slices.Index(keysOf(schema.Fields), key); i >= 0 {
		return schema.Fields[i]
	}
	return nil
}

func keysOf(fields []field) (keys []string) {
	for _, f := range fields {
		keys = append(keys, f.Key)
	}
	return keys
}

// flag returns the flag that stands in for the field's column.
func flag(f field) string { return "--" + strings.ReplaceAll(f.Option, "_", "-") }
