package instfile

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/schedbench/schedbench/internal/decimal"
	"github.com/schedbench/schedbench/internal/jsonwalk"
	"github.com/schedbench/schedbench/internal/suggest"
	"github.com/schedbench/schedbench/internal/textfile"
	"github.com/schedbench/schedbench/problems"
)

// jsonReader reads one instance. It keeps the first fault and then reads zeros.
type jsonReader struct {
	flat
	familyIndex map[string]int
	// openFamilies lets jobs name families that no list declares.
	openFamilies bool
	err          error
}

func (r *jsonReader) fail(err error) {
	if r.err == nil {
		r.err = err
	}
}

func readJSON(src source, opts Options) ([]Item, error) {
	root, err := jsonwalk.Parse(src.name, src.text)
	if err != nil {
		return nil, err
	}
	if err := root.Expect("an instance", jsonwalk.Object); err != nil {
		return nil, err
	}
	r := &jsonReader{familyIndex: map[string]int{}}
	if r.kind, err = jsonProblem(root, opts.problem); err != nil {
		return nil, err
	}
	layout := schemas[r.kind]
	keys := append(keysOf(layout.whole), "problem", "name", "optimum", "jobs")
	if layout.family != nil {
		keys = append(keys, "families")
	}
	values := make([]jsonwalk.Value, len(keys))
	if err := root.Fields(keys, values, unknownKey(keys)); err != nil {
		return nil, err
	}
	get := func(key string) jsonwalk.Value {
		if i := slices.Index(keys, key); i >= 0 {
			return values[i]
		}
		return jsonwalk.Value{}
	}

	var item Item
	r.whole = r.record(root, "the instance", layout.whole, values)
	if name := get("name"); name.Kind() != jsonwalk.Absent {
		item.Name = r.label("name", name)
	}
	if optimum := get("optimum"); optimum.Kind() != jsonwalk.Absent {
		item.Optimum = new(r.integer("optimum", optimum))
	}
	r.openFamilies = r.kind == problems.KindSetupCost && get("families").Kind() == jsonwalk.Absent
	if layout.family != nil && !r.openFamilies {
		r.readFamilies(r.list(root, "families", get("families")))
	}
	item.Instance = r.readJobs(r.list(root, "jobs", get("jobs")))
	if r.err != nil {
		return nil, r.err
	}
	if fault, ok := errors.AsType[*problems.FieldError](item.Instance.Validate()); ok {
		return nil, locate(root, fault).Errorf("%w", fault)
	}
	return []Item{item}, nil
}

func jsonProblem(root jsonwalk.Value, asked problems.Kind) (problems.Kind, error) {
	value := member(root, "problem")
	if value == root || value.Kind() == jsonwalk.Absent {
		if asked == "" {
			return "", root.Errorf(`the instance lacks "problem", which is one of %s`, join(problems.Kinds()))
		}
		return asked, nil
	}
	kind := problems.Kind(value.Text())
	if !slices.Contains(problems.Kinds(), kind) {
		return "", value.Errorf("%w", suggest.Unknown("problem", string(kind), problems.Kinds()))
	}
	if asked != "" && asked != kind {
		return "", value.Errorf("this is an instance of %s, but --problem asks for %s", kind, asked)
	}
	return kind, nil
}

func unknownKey(valid []string) func(jsonwalk.Value) error {
	return func(key jsonwalk.Value) error { return key.Errorf("%w", suggest.Unknown("key", key.Text(), valid)) }
}

// list returns the entries of a list that root must have.
func (r *jsonReader) list(root jsonwalk.Value, key string, list jsonwalk.Value) []jsonwalk.Value {
	if list.Kind() == jsonwalk.Absent {
		r.fail(root.Errorf("the instance lacks %q", key))
	} else {
		r.fail(list.Expect(key, jsonwalk.Array))
	}
	if r.err != nil {
		return nil
	}
	count := 0
	for range list.Elements() {
		count++
	}
	if count > MaxJobs {
		r.fail(list.Errorf("%w", tooMany(key, count)))
		return nil
	}
	entries := make([]jsonwalk.Value, count)
	for i, entry := range list.Elements() {
		entries[i] = entry
	}
	return entries
}

// entryReader returns a function that reads one object of a list.
func (r *jsonReader) entryReader(what string, fields []field) func(jsonwalk.Value) record {
	keys := keysOf(fields)
	values, unknown := make([]jsonwalk.Value, len(keys)), unknownKey(keys)
	return func(entry jsonwalk.Value) record {
		if r.err == nil {
			r.err = entry.Expect(what, jsonwalk.Object)
		}
		if r.err == nil {
			r.err = entry.Fields(keys, values, unknown)
		}
		return r.record(entry, what, fields, values)
	}
}

func (r *jsonReader) readFamilies(entries []jsonwalk.Value) {
	read := r.entryReader("this family", schemas[r.kind].family)
	for i, entry := range entries {
		family := read(entry)
		if r.err != nil {
			return
		}
		if member(entry, "id") == entry {
			r.fail(entry.Errorf(`this family lacks "id"`))
		}
		if other, ok := r.familyIndex[family.id]; ok {
			r.fail(member(entry, "id").Errorf("duplicate id %q, also that of entry %d of the families", family.id, other+1))
		}
		r.familyIndex[family.id] = i
		r.families = append(r.families, family)
	}
}

func (r *jsonReader) readJobs(entries []jsonwalk.Value) problems.Instance {
	read := r.entryReader("this job", schemas[r.kind].job)
	r.jobs = len(entries)
	r.job = func(j int) record { return read(entries[j]) }
	return r.build()
}

// record converts values, which are those of fields in object.
func (r *jsonReader) record(object jsonwalk.Value, what string, fields []field, values []jsonwalk.Value) record {
	var rec record
	for i := 0; i < len(fields) && r.err == nil; i++ {
		switch f, value := fields[i], values[i]; {
		case value.Kind() == jsonwalk.Absent:
			x, optional := defaults[f]
			if !optional && f != fieldID {
				r.fail(object.Errorf("%s lacks %q", what, f))
			}
			rec.numbers[f] = x
		case f == fieldID:
			rec.id = r.label("id", value)
		case f == fieldFamily:
			rec.numbers[f] = int64(r.family(value))
		default:
			rec.numbers[f] = r.integer(f.String(), value)
		}
	}
	return rec
}

// label reads a name, which scripts often write as a number.
func (r *jsonReader) label(key string, value jsonwalk.Value) string {
	if value.Kind() != jsonwalk.Number {
		r.fail(value.Expect(key, jsonwalk.String))
	}
	return strings.Clone(value.Text())
}

func (r *jsonReader) family(value jsonwalk.Value) int {
	if kind := value.Kind(); kind == jsonwalk.String || kind == jsonwalk.Number {
		if index, ok := r.familyIndex[value.Text()]; ok {
			return index
		}
	}
	id := r.label("family", value)
	if !r.openFamilies {
		known := make([]string, len(r.families))
		for i, family := range r.families {
			known[i] = family.id
		}
		r.fail(value.Errorf("%w", suggest.Unknown("family", id, known)))
	}
	r.familyIndex[id] = len(r.families)
	r.families = append(r.families, record{id: id})
	return len(r.families) - 1
}

func (r *jsonReader) integer(key string, value jsonwalk.Value) int64 {
	if err := value.Expect(key, jsonwalk.Number); err != nil {
		r.fail(err)
		return 0
	}
	n, parsed := decimal.Parse(value.Raw())
	x, fits := n.Truncate(0)
	var cause string
	switch {
	case n.Negative():
		cause = "is negative"
	case n.Decimals() > 0:
		cause = "is not an integer; scale the data up, or use a job table, which takes decimals"
	case !parsed || !fits || x > problems.MaxValue:
		cause = fmt.Sprintf("is above the limit %d, past which sums could overflow int64", problems.MaxValue)
	default:
		return x
	}
	r.fail(value.Errorf("%s: %s %s", key, textfile.Clip(value.Raw()), cause))
	return 0
}

// locate finds the value that fault names or, if that was left out, its object.
func locate(root jsonwalk.Value, fault *problems.FieldError) jsonwalk.Value {
	object := root
	if list := member(root, fault.List); list.Kind() == jsonwalk.Array {
		for i, entry := range list.Elements() {
			if i == fault.Index {
				object = entry
			}
		}
	}
	return member(object, fault.Field)
}

// member returns the value of key, or the object itself if it has none.
func member(object jsonwalk.Value, key string) jsonwalk.Value {
	for k, value := range object.Members() {
		if k.Text() == key {
			return value
		}
	}
	return object
}
