package config

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/schedbench/schedbench/internal/jsonschema"
)

// reader reads a value, and describes it for JSONSchema. So no key can be in the
// parser and not in the schema.
type reader struct {
	shape jsonschema.Schema
	read  func(node) error
}

// field is a key of a mapping. An editor shows its help.
type field struct {
	key string
	reader
	help string
}

// fields reads a mapping in the order of the arguments, whatever the file's.
func (n node) fields(fields ...field) error {
	keys := make([]string, len(fields))
	for i, f := range fields {
		keys[i] = f.key
	}
	values, err := n.pairs("key", keys)
	if err != nil {
		return err
	}
	for _, f := range fields {
		if i := slices.IndexFunc(values, func(v node) bool { return v.key == f.key }); i >= 0 {
			if err := f.read(values[i]); err != nil {
				return err
			}
		}
	}
	return nil
}

// mapping returns a reader of those fields.
func mapping(fields ...field) reader {
	return reader{shapeOf(fields), func(n node) error { return n.fields(fields...) }}
}

func shapeOf(fields []field, required ...string) jsonschema.Schema {
	properties := map[string]jsonschema.Schema{}
	for _, f := range fields {
		properties[f.key] = f.shape.About(f.help)
	}
	return jsonschema.Closed(properties, required...)
}

// parser turns a single value into a T.
type parser[T any] struct {
	shape jsonschema.Schema
	parse func(string) (T, error)
}

// scalar returns a reader that parses a single value into *to.
func scalar[T any](to *T, p parser[T]) reader {
	return reader{p.shape, func(n node) error {
		text, err := n.text()
		if err != nil {
			return err
		}
		if *to, err = p.parse(text); err != nil {
			return n.fail(fmt.Errorf("%s: %w", n.key, err))
		}
		return nil
	}}
}

// list returns a reader that appends a value or a list of values to *to.
func list[T any](to *[]T, p parser[T]) reader {
	return reader{oneOrMore(p.shape), func(n node) error {
		return n.each(func(element node) error {
			var value T
			err := scalar(&value, p).read(element)
			*to = append(*to, value)
			return err
		})
	}}
}

// oneOrMore describes what node.each visits.
func oneOrMore(item jsonschema.Schema) jsonschema.Schema {
	return jsonschema.When(jsonschema.Of(jsonschema.Array), filledList(item), item)
}

func filledList(item jsonschema.Schema) jsonschema.Schema {
	s := jsonschema.ListOf(item)
	s.MinItems = 1
	return s
}

// textShape has every type that YAML gives to a word without quotes.
var textShape = jsonschema.Of(jsonschema.String, jsonschema.Number, jsonschema.Boolean)

var someText = parser[string]{textShape, func(s string) (string, error) {
	if strings.TrimSpace(s) == "" {
		return "", errors.New("must not be empty")
	}
	return s, nil
}}

var trueOrFalse = parser[bool]{jsonschema.Of(jsonschema.Boolean), func(s string) (bool, error) {
	switch strings.ToLower(s) {
	case "true", "yes":
		return true, nil
	case "false", "no":
		return false, nil
	}
	return false, fmt.Errorf("%q is neither true nor false", s)
}}

func between[T int | int64](least, most T) parser[T] {
	return parser[T]{jsonschema.Between(int64(least), int64(most)), func(s string) (T, error) {
		x, err := strconv.ParseInt(strings.ReplaceAll(s, "_", ""), 10, 64)
		if err != nil || x < int64(least) || x > int64(most) {
			return 0, fmt.Errorf("%q is not an integer from %d to the limit of %d", s, least, most)
		}
		return T(x), nil
	}}
}
