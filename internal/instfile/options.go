package instfile

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/encoding"

	"github.com/schedbench/schedbench/internal/decimal"
	"github.com/schedbench/schedbench/internal/suggest"
	"github.com/schedbench/schedbench/internal/textfile"
	"github.com/schedbench/schedbench/problems"
)

// Options steers the readers. The zero value detects everything.
type Options struct {
	// given lists the keys that were set.
	given []string

	problem  problems.Kind
	format   format
	instance []string
	encoding encoding.Encoding

	sheet   string
	columns map[field]string
	ignore  []string
	// values holds the text of values that stand in for a column.
	values      map[field]string
	decimalMark string
	round       *int
	start       string
	timeUnit    string
	dateOrder   string

	h    []int64
	jobs int
}

// Option describes a key of Options.Set.
type Option struct {
	Key string
	// Help has the value's placeholder in back quotes.
	Help string
	// Repeats allows the key to be set more than once.
	Repeats bool
	// Choices lists the values, if they are few.
	Choices []string

	// formats lists those that the option applies to, or is nil for all.
	formats []format
	set     func(o *Options, value string) error
}

// maxDecimals is the largest power of ten that an int64 holds.
const maxDecimals = 18

var options = []Option{
	{Key: "problem", Help: "read the file as an instance of `PROBLEM`", Choices: names(problems.Kinds()),
		set: func(o *Options, v string) error { o.problem = problems.Kind(v); return nil }},
	{Key: "format", Help: "the file's `FORMAT`, if it is not detected", Choices: names(formats),
		set: func(o *Options, v string) error { o.format = format(v); return nil }},
	{Key: "instance", Help: "the `NUMBER` (from 1) or name of an instance in a file of many", Repeats: true,
		set: func(o *Options, v string) error { o.instance = append(slices.Clip(o.instance), v); return nil }},
	{Key: "encoding", Help: "the `ENCODING` of a text file that is neither Unicode nor Windows-1252",
		set: func(o *Options, v string) (err error) { o.encoding, err = textfile.Lookup(v); return err }},
	{Key: "sheet", Help: "the `NAME` or number of the workbook's sheet", formats: []format{formatXLSX},
		set: func(o *Options, v string) error { o.sheet = v; return nil }},
	{Key: "column", Help: "read a value from a column, as `KEY=HEADER`, such as p=Runtime", Repeats: true, formats: tableFormats,
		set: (*Options).setColumn},
	{Key: "ignore", Help: "leave out the column with this `HEADER`", Repeats: true, formats: tableFormats,
		set: func(o *Options, v string) error { o.ignore = append(slices.Clip(o.ignore), v); return nil }},
	valueOption("setup", fieldSetup, "the setup `TIME` of every batch, family or sublot"),
	valueOption("setup_cost", fieldSetupCost, "the `COST` of a setup in setup-cost"),
	valueOption("delivery_cost", fieldDeliveryCost, "the `COST` of a delivery in batch-delivery"),
	valueOption("delivery_time", fieldDeliveryTime, "the `TIME` that a delivery takes in batch-delivery"),
	valueOption("due", fieldDue, "the due `DATE` that all jobs share"),
	{Key: "start", Help: "the calendar `DATE` at which the machine starts, such as 2026-03-02T08:00", formats: tableFormats,
		set: func(o *Options, v string) error { o.start = v; return nil }},
	{Key: "time_unit", Help: "the `UNIT` of the table's times", Choices: []string{"seconds", "minutes", "hours", "days", "weeks"}, formats: tableFormats,
		set: func(o *Options, v string) error { o.timeUnit = v; return nil }},
	{Key: "date_order", Help: "the `ORDER` of day and month in dates such as 01/02/2026", Choices: []string{"dmy", "mdy"}, formats: tableFormats,
		set: func(o *Options, v string) error { o.dateOrder = v; return nil }},
	{Key: "decimal", Help: "the decimal `MARK` in numbers such as 1,234", Choices: []string{"point", "comma"}, formats: tableFormats,
		set: func(o *Options, v string) error { o.decimalMark = v; return nil }},
	{Key: "round", Help: "round times and costs to `N` decimals", formats: tableFormats,
		set: func(o *Options, v string) error {
			n, err := wholeNumber(v, 0, maxDecimals)
			o.round = &n
			return err
		}},
	{Key: "h", Help: "the due date of an sch file as a `SHARE` of the total time", Repeats: true, formats: []format{formatSch},
		set: (*Options).setShare},
	{Key: "jobs", Help: "the number `N` of jobs in each instance of a wt file", formats: []format{formatWt},
		set: func(o *Options, v string) (err error) { o.jobs, err = wholeNumber(v, 1, MaxJobs); return err }},
}

// AllOptions returns the reader options, for making flags of them.
func AllOptions() []Option { return slices.Clone(options) }

// OptionKeys returns the keys that Set takes.
func OptionKeys() []string {
	keys := make([]string, len(options))
	for i, option := range options {
		keys[i] = option.Key
	}
	return keys
}

// Set gives an option its value, or one more value if it takes several. It does
// not change copies of o. The error does not repeat a known key.
func (o *Options) Set(key, value string) error {
	i := slices.IndexFunc(options, func(option Option) bool { return option.Key == key })
	if i < 0 {
		return suggest.Unknown("option", key, OptionKeys())
	}
	option := options[i]
	switch value = strings.TrimSpace(value); {
	case value == "":
		return errors.New("the value is empty")
	case !option.Repeats && slices.Contains(o.given, key):
		return errors.New("it takes only one value")
	case option.Choices != nil:
		choice := strings.ToLower(value)
		if key == "time_unit" && !strings.HasSuffix(choice, "s") {
			choice += "s"
		}
		if !slices.Contains(option.Choices, choice) {
			return suggest.Unknown(strings.ReplaceAll(key, "_", " "), value, option.Choices)
		}
		value = choice
	}
	if err := option.set(o, value); err != nil {
		return err
	}
	o.given = append(slices.Clip(o.given), key)
	return nil
}

// checkApplies refuses an option that the format would have to ignore.
func (o *Options) checkApplies(f format) error {
	for _, option := range options {
		if option.formats != nil && !slices.Contains(option.formats, f) && slices.Contains(o.given, option.Key) {
			return fmt.Errorf("--%s is for %s files, but this file's format is %s", option.Flag(), join(option.formats), f)
		}
	}
	return nil
}

// Flag returns the option's name on the command line.
func (o Option) Flag() string { return strings.ReplaceAll(o.Key, "_", "-") }

func valueOption(key string, f field, help string) Option {
	return Option{Key: key, Help: help, formats: tableFormats, set: func(o *Options, v string) error {
		o.values = with(o.values, f, v)
		return nil
	}}
}

func (o *Options) setColumn(value string) error {
	key, header, ok := strings.Cut(value, "=")
	key, header = strings.TrimSpace(key), strings.TrimSpace(header)
	if !ok || header == "" {
		return fmt.Errorf("%q is not KEY=HEADER, such as p=Runtime", value)
	}
	f, ok := fieldNamed(key)
	if !ok {
		return suggest.Unknown("column key", key, fieldKeys[:])
	}
	if _, ok := o.columns[f]; ok {
		return fmt.Errorf("%s is mapped twice", key)
	}
	o.columns = with(o.columns, f, header)
	return nil
}

func (o *Options) setShare(value string) error {
	n, ok := decimal.Parse(value)
	h, fits := n.Truncate(shareDecimals)
	if !ok || !fits || n.Decimals() > shareDecimals || h < 0 || h > shareScale {
		return fmt.Errorf("%q is not a number from 0 to 1 with at most %d decimals", value, shareDecimals)
	}
	if !slices.Contains(o.h, h) {
		o.h = append(slices.Clip(o.h), h)
	}
	return nil
}

// with returns a copy of m that has one more entry.
func with(m map[field]string, f field, value string) map[field]string {
	out := map[field]string{f: value}
	maps.Copy(out, m)
	return out
}

func wholeNumber(value string, least, most int) (int, error) {
	n, err := strconv.Atoi(value)
	if err != nil || n < least || n > most {
		return 0, fmt.Errorf("%q is not a whole number from %d to %d", value, least, most)
	}
	return n, nil
}

func names[T ~string](list []T) []string {
	out := make([]string, len(list))
	for i, name := range list {
		out[i] = string(name)
	}
	return out
}

func join[T ~string](list []T) string { return strings.Join(names(list), ", ") }
