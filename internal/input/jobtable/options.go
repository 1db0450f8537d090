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
	// Each of these names a file or a sheet, or is None.
	SetupMatrix, SetupCostMatrix, Products string
	// Machine is the only machine whose jobs are read, or "".
	Machine string
	// Shifts has the weekly working hours, and Closed the dates without any.
	Shifts, Closed             []string
	NoPause, SetupAfterRelease bool
	// Open returns a file that an option names, and Beside one that the table itself does.
	Open, Beside func(name string) (textfile.File, error)
	// order holds the keys of --columns, with "" for a column that is not read.
	order []string
	// columns holds headers, and values the text that stands in for a column.
	columns, values map[field]string
	// timeForm is itemTimeField or rateField if the user gave the processing time as that.
	timeForm field
}

// None is the name of a file or sheet that leaves a workbook's own unread.
const None = "none"

// SetValue gives all jobs one value of a field of ValueFields.
func (o *Options) SetValue(f *schema.Field, text string) error {
	f = o.resolve(f)
	if o.gives(f) {
		return fmt.Errorf("another flag gives the %s already", f.Words)
	}
	o.values = with(o.values, f, text)
	return nil
}

// resolve returns the field that f is a form of, and remembers the form.
func (o *Options) resolve(f field) field {
	if f != itemTimeField && f != rateField {
		return f
	}
	o.timeForm = f
	return schema.Processing
}

// gives reports whether an option stands in for the field's column.
func (o *Options) gives(f field) bool {
	_, given := o.values[f]
	return given
}

// maps reports whether --column names the field's column.
func (o *Options) maps(f field) bool {
	_, mapped := o.columns[f]
	return mapped
}

// flag returns the flag by which the user gave a field.
func (o *Options) flag(f field) string {
	if f == schema.Processing && o.timeForm != nil {
		return flag(o.timeForm)
	}
	return flag(f)
}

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
		return message.Unknown("column key", key, keysOf(namedFields))
	}
	f = o.resolve(f)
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
			return message.Unknown("column key", key, append(keysOf(namedFields), "-"))
		default:
			key = o.resolve(fieldNamed(key)).Key
		}
		if key != "" && slices.Contains(order, key) {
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
