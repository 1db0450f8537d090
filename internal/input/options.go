package input

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/encoding"

	"github.com/schedbench/schedbench/internal/input/jobtable"
	"github.com/schedbench/schedbench/internal/input/public"
	"github.com/schedbench/schedbench/internal/message"
	"github.com/schedbench/schedbench/internal/textfile"
	"github.com/schedbench/schedbench/problems"
)

// Options steers the readers. The zero value detects everything.
type Options struct {
	// Dir is the folder of a file that an option names, if not the current one.
	Dir string
	// given lists the keys that were set.
	given []string

	problem  problems.Kind
	format   format
	instance []string
	encoding encoding.Encoding
	table    jobtable.Options
	public   public.Options
}

// Option describes a key of Options.Set.
type Option struct {
	Key string
	// Help has the value's placeholder in back quotes.
	Help string
	// Repeats allows the key to be set more than once.
	Repeats bool
	// Switch marks a flag that needs no value: it is true or false.
	Switch bool
	// Choices lists the values, if they are few.
	Choices []string

	// formats lists those that the option applies to, or is nil for all.
	formats []format
	set     func(o *Options, value string) error
}

var options = slices.Concat([]Option{
	{Key: "problem", Help: "read the file as an instance of `PROBLEM`", Choices: message.Names(problems.Kinds()),
		set: func(o *Options, v string) error {
			o.problem, o.table.Problem, o.public.Problem = problems.Kind(v), problems.Kind(v), problems.Kind(v)
			return nil
		}},
	{Key: "format", Help: "the file's `FORMAT`, if it is not detected", Choices: message.Names(formats),
		set: func(o *Options, v string) error { o.format = format(v); return nil }},
	{Key: "instance", Help: "the `NUMBER` (from 1) or name of an instance in a file of many", Repeats: true,
		set: func(o *Options, v string) error { o.instance = append(slices.Clip(o.instance), v); return nil }},
	{Key: "encoding", Help: "the `ENCODING` of a text file that is neither Unicode nor Windows-1252",
		set: func(o *Options, v string) (err error) { o.encoding, err = textfile.Lookup(v); return err }},
	{Key: "sheet", Help: "the `NAME` or number of the workbook's sheet", formats: []format{formatXLSX},
		set: func(o *Options, v string) error { o.table.Sheet = v; return nil }},
	{Key: "column", Help: "read a value from a column, as `KEY=HEADER`, such as p=Runtime", Repeats: true, formats: tableFormats,
		set: func(o *Options, v string) error { return o.table.MapColumn(v) }},
	{Key: "columns", Help: "the `KEYS` of a table without a header, such as p,w,d; - skips a column", Repeats: true, formats: tableFormats,
		set: func(o *Options, v string) error { return o.table.SetColumns(v) }},
	{Key: "setup_matrix", Help: "the `FILE` or sheet with the setup times between families or jobs, or none", formats: tableFormats,
		set: func(o *Options, v string) error { o.table.SetupMatrix = v; return nil }},
	{Key: "setup_cost_matrix", Help: "the `FILE` or sheet with the costs of those changeovers, or none", formats: tableFormats,
		set: func(o *Options, v string) error { o.table.SetupCostMatrix = v; return nil }},
	{Key: "products", Help: "the `FILE` or sheet with each product's time per item, rate or setup, or none", formats: tableFormats,
		set: func(o *Options, v string) error { o.table.Products = v; return nil }},
	{Key: "machine", Help: "read only the jobs of the machine with this `NAME`", formats: tableFormats,
		set: func(o *Options, v string) error { o.table.Machine = v; return nil }},
	{Key: "ignore", Help: "leave out the column or sheet with this `HEADER`", Repeats: true, formats: tableFormats,
		set: func(o *Options, v string) error { o.table.Ignore = append(slices.Clip(o.table.Ignore), v); return nil }},
}, valueOptions(), []Option{
	{Key: "start", Help: "the calendar `DATE` at which the machine starts, such as 2026-03-02T08:00", formats: tableFormats,
		set: func(o *Options, v string) error { o.table.Start = v; return nil }},
	{Key: "shifts", Help: "the weekly working `HOURS`, such as \"Mon-Fri 06:00-22:00\"; may be repeated", Repeats: true, formats: tableFormats,
		set: func(o *Options, v string) error {
			o.table.Shifts = append(slices.Clip(o.table.Shifts), v)
			return jobtable.CheckShifts(v)
		}},
	{Key: "closed", Help: "a `DATE` without work, or a range such as 2026-12-24..2026-12-26; may be repeated", Repeats: true, formats: tableFormats,
		set: func(o *Options, v string) error { o.table.Closed = append(slices.Clip(o.table.Closed), v); return nil }},
	{Key: "no_pause", Help: "a job must fit between two downtimes", Switch: true, formats: tableFormats,
		set: func(o *Options, v string) (err error) { o.table.NoPause, err = trueOrFalse(v); return err }},
	{Key: "setup_after_release", Help: "a job's setup cannot begin before its release date", Switch: true, formats: tableFormats,
		set: func(o *Options, v string) (err error) { o.table.SetupAfterRelease, err = trueOrFalse(v); return err }},
	{Key: "time_unit", Help: "the `UNIT` of the table's times", Choices: []string{"seconds", "minutes", "hours", "days", "weeks"}, formats: tableFormats,
		set: func(o *Options, v string) error { o.table.TimeUnit = v; return nil }},
	{Key: "date_order", Help: "the `ORDER` of day and month in dates such as 01/02/2026", Choices: []string{"dmy", "mdy"}, formats: tableFormats,
		set: func(o *Options, v string) error { o.table.DateOrder = v; return nil }},
	{Key: "decimal", Help: "the decimal `MARK` in numbers such as 1,234", Choices: []string{"point", "comma"}, formats: tableFormats,
		set: func(o *Options, v string) error { o.table.DecimalMark = v; return nil }},
	{Key: "round", Help: "round times and costs to `N` decimals", formats: tableFormats,
		set: func(o *Options, v string) error {
			n, err := wholeNumber(v, 0, jobtable.MaxDecimals)
			o.table.Round = &n
			return err
		}},
}, publicOptions())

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
		return message.Unknown("option", key, OptionKeys())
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
			return message.Unknown(strings.ReplaceAll(key, "_", " "), value, option.Choices)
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
			return fmt.Errorf("--%s is for %s files, but this file's format is %s", option.Flag(), message.Join(option.formats), f)
		}
	}
	return nil
}

// Flag returns the option's name on the command line.
func (o Option) Flag() string { return strings.ReplaceAll(o.Key, "_", "-") }

// valueOptions has an option for each field that one can stand in for.
func valueOptions() (list []Option) {
	for _, f := range jobtable.ValueFields() {
		list = append(list, Option{Key: f.Option, Help: f.Help, formats: tableFormats,
			set: func(o *Options, v string) error { return o.table.SetValue(f, v) }})
	}
	return list
}

// publicOptions has those of the public formats.
func publicOptions() (list []Option) {
	for _, p := range public.AllOptions {
		list = append(list, Option{Key: p.Key, Help: p.Help, Repeats: p.Repeats, formats: p.Formats,
			set: func(o *Options, v string) error { return p.Set(&o.public, v) }})
	}
	return list
}

func trueOrFalse(value string) (bool, error) {
	on, err := strconv.ParseBool(value)
	if err != nil {
		return false, fmt.Errorf("%q is neither true nor false", value)
	}
	return on, nil
}

func wholeNumber(value string, least, most int) (int, error) {
	n, err := strconv.Atoi(value)
	if err != nil || n < least || n > most {
		return 0, fmt.Errorf("%q is not a whole number from %d to %d", value, least, most)
	}
	return n, nil
}
