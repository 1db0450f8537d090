package instfile

import (
	"bufio"
	"encoding/json"
	"io"
	"strconv"

	"github.com/schedbench/schedbench/problems"
)

// WriteJSON writes the item's instance, a job a line, in the integers that it
// holds: the JSON format has no decimals.
func WriteJSON(w io.Writer, item Item) error {
	f := flatten(item.Instance)
	layout := schemas[f.kind]
	out := bufio.NewWriter(w)
	line := appendString([]byte(`{"problem":`), string(f.kind))
	if item.Name != "" {
		line = appendString(append(line, `,"name":`...), item.Name)
	}
	if item.Optimum != nil {
		line = strconv.AppendInt(append(line, `,"optimum":`...), *item.Optimum, 10)
	}
	line = f.appendFields(line, layout.whole, f.whole)
	list := func(key string, count int, fields []field, entry func(int) record) {
		line = append(appendKey(line, key), '[')
		for i := range count {
			if i > 0 {
				line = append(line, ',')
			}
			line = append(f.appendFields(append(line, "\n{"...), fields, entry(i)), '}')
			_, _ = out.Write(line) // Flush reports it
			line = line[:0]
		}
		line = append(line, "\n]"...)
	}
	if f.kind == problems.KindFamilyTardy || !f.jobsImplyFamilies() {
		list("families", len(f.families), layout.family, func(i int) record { return f.families[i] })
	}
	list("jobs", f.jobs, layout.job, f.job)
	_, _ = out.Write(append(line, "}\n"...))
	return out.Flush()
}

// jobsImplyFamilies reports whether the jobs name every family, first in the
// order of the list. Solvers break ties by that order, so it must survive.
func (f *flat) jobsImplyFamilies() bool {
	next := int64(0)
	for j := 0; j < f.jobs && next < int64(len(f.families)); j++ {
		switch family := f.job(j).numbers[fieldFamily]; {
		case family > next:
			return false
		case family == next:
			next++
		}
	}
	return next == int64(len(f.families))
}

func (f *flat) appendFields(b []byte, fields []field, r record) []byte {
	for _, field := range fields {
		switch x := r.numbers[field]; {
		case field == fieldID:
			b = appendString(appendKey(b, "id"), r.id)
		case field == fieldFamily:
			b = appendString(appendKey(b, "family"), f.families[x].id)
		case field != fieldMaxTardy || x != noLimit:
			b = strconv.AppendInt(appendKey(b, field.String()), x, 10)
		}
	}
	return b
}

// appendKey begins a member of the object that b ends in.
func appendKey(b []byte, key string) []byte {
	if b[len(b)-1] != '{' {
		b = append(b, ',')
	}
	return append(appendString(b, key), ':')
}

func appendString(b []byte, s string) []byte {
	for i := range len(s) {
		if c := s[i]; c < ' ' || c > '~' || c == '"' || c == '\\' {
			quoted, _ := json.Marshal(s) // a string always marshals
			return append(b, quoted...)
		}
	}
	return append(append(append(b, '"'), s...), '"')
}
