// Package instjson reads and writes instances as JSON.
package instjson

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/schedbench/schedbench/internal/decimal"
	"github.com/schedbench/schedbench/internal/instance"
	"github.com/schedbench/schedbench/internal/instance/schema"
	"github.com/schedbench/schedbench/internal/jsonwalk"
	"github.com/schedbench/schedbench/internal/message"
	"github.com/schedbench/schedbench/internal/textfile"
	"github.com/schedbench/schedbench/problems"
)

// reader reads one instance. It keeps the first fault and then reads zeros.
type reader struct {
	problem     *schema.Problem
	in          problems.Instance
	familyIndex map[string]int
	// openFamilies lets jobs name families that no list declares.
	openFamilies bool
	err          error
}

func (r *reader) fail(err error) {
	if r.err == nil {
		r.err = err
	}
}

// Read returns the file's one instance, which must be of the problem asked, if any.
func Read(src textfile.File, asked problems.Kind) ([]instance.Item, error) {
	root, err := jsonwalk.Parse(src.Name, src.Text)
	if err != nil {
		return nil, err
	}
	if err := root.Expect("an instance", jsonwalk.Object); err != nil {
		return nil, err
	}
	kind, err := problemOf(root, asked)
	if err != nil {
		return nil, err
	}
	p := instance.Describe(kind)
	r := &reader{problem: p, in: instance.New(p), familyIndex: map[string]int{}}
	keys := append(keysOf(p.Whole), "problem", "name", "optimum", "jobs")
	if p.Families != nil {
		keys = append(keys, "families")
	}
	if p.Matrix != nil {
		keys = append(keys, schema.MatrixKey)
	}
	values := make([]jsonwalk.Value, len(keys))
	if err := root.Fields(keys, values, jsonwalk.UnknownKey(keys)); err != nil {
		return nil, err
	}
	get := func(key string) jsonwalk.Value {
		if i := slices.Index(keys, key); i >= 0 {
			return values[i]
		}
		return jsonwalk.Value{}
	}

	item := instance.Item{Instance: r.in}
	r.set(root, "the instance", 0, p.Whole, values)
	if name := get("name"); name.Kind() != jsonwalk.Absent {
		item.Name = r.label("name", name)
	}
	if optimum := get("optimum"); optimum.Kind() != jsonwalk.Absent {
		item.Optimum = new(r.integer("optimum", optimum, false))
	}
	r.openFamilies = len(p.FamilyValues()) == 0 && get("families").Kind() == jsonwalk.Absent
	if p.Families != nil && !r.openFamilies && (!p.OwnFamilies || get("families").Kind() != jsonwalk.Absent) {
		r.readFamilies(r.list(root, "families", get("families")))
	}
	r.readJobs(r.list(root, "jobs", get("jobs")))
	if matrix := get(schema.MatrixKey); matrix.Kind() != jsonwalk.Absent && r.err == nil {
		r.readMatrix(matrix)
	}
	if r.err != nil {
		return nil, r.err
	}
	if fault, ok := errors.AsType[*problems.FieldError](item.Instance.Validate()); ok {
		return nil, locate(root, fault).Errorf("%w", fault)
	}
	return []instance.Item{item}, nil
}

func problemOf(root jsonwalk.Value, asked problems.Kind) (problems.Kind, error) {
	value := root.Member("problem")
	if value == root || value.Kind() == jsonwalk.Absent {
		if asked == "" {
			return "", root.Errorf(`the instance lacks "problem", which is one of %s`, message.Join(problems.Kinds()))
		}
		return asked, nil
	}
	kind := problems.Kind(value.Text())
	if !slices.Contains(problems.Kinds(), kind) {
		return "", value.Errorf("%w", message.Unknown("problem", string(kind), problems.Kinds()))
	}
	if asked != "" && asked != kind {
		return "", value.Errorf("this is an instance of %s, but --problem asks for %s", kind, asked)
	}
	return kind, nil
}

func keysOf(values []schema.Value) (keys []string) {
	for _, v := range values {
		keys = append(keys, v.Key)
	}
	return keys
}

// list returns the entries of a list that root must have.
func (r *reader) list(root jsonwalk.Value, key string, list jsonwalk.Value) []jsonwalk.Value {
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
	if count > instance.MaxJobs {
		r.fail(list.Errorf("%w", instance.TooMany(key, count)))
		return nil
	}
	entries := make([]jsonwalk.Value, count)
	for i, entry := range list.Elements() {
		entries[i] = entry
	}
	return entries
}

// readEntries fills a list, and has name take each entry's id.
func (r *reader) readEntries(what string, list *schema.List, entries []jsonwalk.Value, name func(index int, id string) string) {
	keys := append([]string{schema.ID.Key}, keysOf(list.Values)...)
	values, unknown := make([]jsonwalk.Value, len(keys)), jsonwalk.UnknownKey(keys)
	list.Grow(r.in, len(entries))
	for i := 0; i < len(entries) && r.err == nil; i++ {
		if r.err = entries[i].Expect(what, jsonwalk.Object); r.err == nil {
			r.err = entries[i].Fields(keys, values, unknown)
		}
		var id string
		if r.err == nil && values[0].Kind() != jsonwalk.Absent {
			id = r.label("id", values[0])
		}
		if r.set(entries[i], what, i, list.Values, values[1:]); r.err == nil {
			*list.ID(r.in, i) = name(i, id)
		}
	}
}

func (r *reader) readFamilies(entries []jsonwalk.Value) {
	r.readEntries("this family", r.problem.Families, entries, func(i int, id string) string {
		if entries[i].Member("id") == entries[i] {
			r.fail(entries[i].Errorf(`this family lacks "id"`))
		}
		if other, ok := r.familyIndex[id]; ok {
			r.fail(entries[i].Member("id").Errorf("duplicate id %q, also that of entry %d of the families", id, other+1))
		}
		r.familyIndex[id] = i
		return id
	})
}

func (r *reader) readJobs(entries []jsonwalk.Value) {
	r.readEntries("this job", r.problem.Jobs, entries, func(j int, id string) string { return schema.OwnID(id, j) })
}

// set stores what object gives for the values of one job, family or instance.
func (r *reader) set(object jsonwalk.Value, what string, index int, values []schema.Value, given []jsonwalk.Value) {
	for i := 0; i < len(values) && r.err == nil; i++ {
		switch v, value := &values[i], given[i]; {
		case value.Kind() == jsonwalk.Absent && (v.Optional || v.Field == schema.Family && !r.problem.HasFamilies(r.in)):
			v.Set(r.in, index, v.Default)
		case value.Kind() == jsonwalk.Absent:
			r.fail(object.Errorf("%s lacks %q", what, v.Key))
		case v.Field == schema.Family:
			v.Set(r.in, index, int64(r.family(value)))
		default:
			v.Set(r.in, index, r.integer(v.Key, value, v.Signed))
		}
	}
}

// label reads a name, which scripts often write as a number.
func (r *reader) label(key string, value jsonwalk.Value) string {
	if value.Kind() != jsonwalk.Number {
		r.fail(value.Expect(key, jsonwalk.String))
	}
	return strings.Clone(value.Text())
}

func (r *reader) family(value jsonwalk.Value) int {
	if kind := value.Kind(); kind == jsonwalk.String || kind == jsonwalk.Number {
		if index, ok := r.familyIndex[value.Text()]; ok {
			return index
		}
	}
	id := r.label("family", value)
	if !r.openFamilies && len(r.familyIndex) == 0 {
		r.fail(value.Errorf(`unknown family %q: the instance lists no "families"`, message.Clip(id)))
	} else if !r.openFamilies {
		known := make([]string, len(r.familyIndex))
		for name, i := range r.familyIndex {
			known[i] = name
		}
		r.fail(value.Errorf("%w", message.Unknown("family", id, known)))
	}
	r.familyIndex[id] = r.problem.Families.Add(r.in, id)
	return r.familyIndex[id]
}

func (r *reader) integer(key string, value jsonwalk.Value, signed bool) int64 {
	if err := value.Expect(key, jsonwalk.Number); err != nil {
		r.fail(err)
		return 0
	}
	n, parsed := decimal.Parse(value.Raw())
	x, fits := n.Truncate(0)
	var cause string
	switch {
	case n.Negative() && !signed:
		cause = "is negative"
	case n.Decimals() > 0:
		cause = "is not an integer; scale the data up, or use a job table, which takes decimals"
	case n.Negative() && (!fits || x < -problems.MaxValue):
		cause = fmt.Sprintf("is below the limit %d, past which sums could overflow int64", -problems.MaxValue)
	case !parsed || !fits || x > problems.MaxValue:
		cause = fmt.Sprintf("is above the limit %d, past which sums could overflow int64", problems.MaxValue)
	default:
		return x
	}
	r.fail(value.Errorf("%s: %s %s", key, message.Clip(value.Raw()), cause))
	return 0
}

// locate finds the value that fault names or, if that was left out, its object.
func locate(root jsonwalk.Value, fault *problems.FieldError) jsonwalk.Value {
	object := root
	if list := root.Member(fault.List); list.Kind() == jsonwalk.Array {
		for i, entry := range list.Elements() {
			if i == fault.Index {
				object = entry
			}
		}
	}
	return object.Member(fault.Field)
}
