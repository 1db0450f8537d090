// Package jsonwalk steps through a JSON document without building a tree, and
// knows the line and column of every value. encoding/json checks the syntax, but
// its decoder keeps no positions and lets a repeated key pass.
package jsonwalk

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"iter"

	"github.com/schedbench/schedbench/internal/message"
	"github.com/schedbench/schedbench/internal/textfile"
)

// Kind is the type of a value, worded for messages.
type Kind string

// The kinds. Absent is that of the zero Value and of null.
const (
	Absent  Kind = "nothing"
	Object  Kind = "an object"
	Array   Kind = "a list"
	String  Kind = "text"
	Number  Kind = "a number"
	Boolean Kind = "true or false"
)

type document struct{ name, text string }

// Value is a part of a document whose syntax is valid.
type Value struct {
	doc        *document
	start, end int
}

// Parse checks the syntax of text, the content of the named file.
func Parse(name string, text []byte) (Value, error) {
	doc := &document{name, string(text)}
	if json.Valid(text) {
		return doc.value(0), nil
	}
	if len(bytes.TrimSpace(text)) == 0 {
		return Value{}, fmt.Errorf("%s: it is empty, where JSON was expected", name)
	}
	err := json.Unmarshal(text, &struct{}{})
	at := Value{doc: doc}
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		at.start = max(int(syntax.Offset)-1, 0)
	}
	return Value{}, at.Errorf("malformed JSON: %w%s", err, hint(text, at.start))
}

// hint names the habits from other languages that JSON forbids.
func hint(text []byte, at int) string {
	switch text[at] {
	case '/', '#':
		return " (JSON has no comments)"
	case '\'':
		return " (JSON needs double quotes)"
	case '}', ']':
		if bytes.HasSuffix(bytes.TrimSpace(text[:at]), []byte(",")) {
			return " (JSON allows no comma after the last entry)"
		}
	}
	return ""
}

// value returns the value that follows offset, past spaces and separators. At
// the end of an object or array it returns the zero Value.
func (d *document) value(offset int) Value {
	text := d.text
	for text[offset] <= ' ' || text[offset] == ',' || text[offset] == ':' {
		offset++
	}
	i := offset
	switch text[i] {
	case '}', ']':
		return Value{}
	case '"':
		i = stringEnd(text, i)
	case '{', '[':
		i++
		for depth := 1; depth > 0; i++ {
			switch text[i] {
			case '"':
				i = stringEnd(text, i) - 1
			case '{', '[':
				depth++
			case '}', ']':
				depth--
			}
		}
	default:
		for i < len(text) && text[i] > ' ' && text[i] != ',' && text[i] != '}' && text[i] != ']' {
			i++
		}
	}
	return Value{d, offset, i}
}

func stringEnd(text string, quote int) int {
	i := quote + 1
	for ; text[i] != '"'; i++ {
		if text[i] == '\\' {
			i++
		}
	}
	return i + 1
}

// Kind returns the value's type.
func (v Value) Kind() Kind {
	if v.doc == nil {
		return Absent
	}
	switch v.doc.text[v.start] {
	case '{':
		return Object
	case '[':
		return Array
	case '"':
		return String
	case 't', 'f':
		return Boolean
	case 'n':
		return Absent
	}
	return Number
}

// Expect returns an error that calls the value what, unless it is of that kind.
func (v Value) Expect(what string, kind Kind) error {
	if v.Kind() == kind {
		return nil
	}
	return v.Errorf("%s must be %s, not %s", what, kind, message.Clip(v.Raw()))
}

// Raw returns the value as written. It shares the document's memory.
func (v Value) Raw() string { return v.doc.text[v.start:v.end] }

// Text returns a string's content, and any other value as written.
func (v Value) Text() string {
	raw := v.Raw()
	if raw[0] != '"' {
		return raw
	}
	for i := range len(raw) {
		if raw[i] == '\\' {
			var s string
			_ = json.Unmarshal([]byte(raw), &s) // Parse has checked it
			return s
		}
	}
	return raw[1 : len(raw)-1]
}

// Elements yields the entries of an array with their indices.
func (v Value) Elements() iter.Seq2[int, Value] {
	return func(yield func(int, Value) bool) {
		for i, e := 0, v.doc.value(v.start+1); e.doc != nil && yield(i, e); i++ {
			e = v.doc.value(e.end)
		}
	}
}

// Members yields the keys and values of an object.
func (v Value) Members() iter.Seq2[Value, Value] {
	return func(yield func(Value, Value) bool) {
		for key := v.doc.value(v.start + 1); key.doc != nil; {
			value := v.doc.value(key.end)
			if !yield(key, value) {
				return
			}
			key = v.doc.value(value.end)
		}
	}
}

// Fields puts the value of keys[i] in values[i], or the zero Value if the object
// lacks it, and passes other keys to unknown. A repeated key is an error.
func (v Value) Fields(keys []string, values []Value, unknown func(key Value) error) error {
	clear(values)
members:
	for key, value := range v.Members() {
		name := key.Text()
		for i := range keys {
			if keys[i] != name {
				continue
			}
			if values[i].doc != nil {
				return key.Errorf("repeated key %q", name)
			}
			values[i] = value
			continue members
		}
		if err := unknown(key); err != nil {
			return err
		}
	}
	return nil
}

// Errorf returns an error that begins with the value's file, line and column.
func (v Value) Errorf(format string, args ...any) error {
	line, column := textfile.Position([]byte(v.doc.text[:v.start]), v.start)
	return fmt.Errorf("%s:%d:%d: %w", v.doc.name, line, column, fmt.Errorf(format, args...))
}

// Member returns the value of key, or the object itself if it has none.
func (v Value) Member(key string) Value {
	for k, value := range v.Members() {
		if k.Text() == key {
			return value
		}
	}
	return v
}

// UnknownKey returns the function by which Fields refuses a key that is not valid.
func UnknownKey(valid []string) func(Value) error {
	return func(key Value) error { return key.Errorf("%w", message.Unknown("key", key.Text(), valid)) }
}
