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

// expect reports whether the value is of that kind, and all is well so far.
func (r *reader) expect(value jsonwalk.Value, what string, kind jsonwalk.Kind) bool {
	r.fail(value.Expect(what, kind))
	return r.err == nil
}

// members holds what one object gives for the keys that it may have.
type members struct {
	object jsonwalk.Value
	keys   []string
	values []jsonwalk.Value
	refuse func(key jsonwalk.Value) error
}

func newMembers(keys []string) members {
	return members{keys: keys, values: make([]jsonwalk.Value, len(keys)), refuse: jsonwalk.UnknownKey(keys)}
}

// load takes the members of an object, which is called what.
func (m *members) load(object jsonwalk.Value, what string) error {
	if err := object.Expect(what, jsonwalk.Object); err != nil {
		return err
	}
	m.object = object
	return object.Fields(m.keys, m.values, m.refuse)
}

func (m *members) get(key string) jsonwalk.Value {
	if i := slices.Index(m.keys, key); i >= 0 {
		return m.values[i]
	}
	return jsonwalk.Value{}
}

func (m *members) has(key string) bool { return m.get(key).Kind() != jsonwalk.Absent }

// Read returns the file's one instance, which must be of the problem asked, if any.
func Read(src textfile.File, asked problems.Kind) ([]instance.Item, error) {
	document, err := jsonwalk.Parse(src.Name, src.Text)
	if err != nil {
		return nil, err
	}
	if err := document.Expect("an instance", jsonwalk.Object); err != nil {
		return nil, err
	}
	kind, err := problemOf(document, asked)
	if err != nil {
		return nil, err
	}
	p := instance.Describe(kind)
	root := newMembers(instanceKeys(p))
	if err := root.load(document, "an instance"); err != nil {
		return nil, err
	}
	r := &reader{problem: p, in: instance.New(p), familyIndex: map[string]int{}}
	item := r.readItem(&root)
	if r.err != nil {
		return nil, r.err
	}
	if fault, ok := errors.AsType[*problems.FieldError](item.Instance.Validate()); ok {
		return nil, locate(document, fault).Errorf("%w", fault)
	}
	return []instance.Item{item}, nil
}

// instanceKeys lists the keys of the outermost object.
func instanceKeys(p *schema.Problem) []string {
	keys := append(keysOf(p.Whole), "problem", "name", "optimum", "jobs")
	if p.Families != nil {
		keys = append(keys, "families")
	}
	if p.Override(schema.Setup) != nil {
		keys = append(keys, ownSetupsKey)
	}
	for _, matrix := range p.Matrices() {
		keys = append(keys, matrix.Key)
	}
	for _, flag := range p.Flags {
		keys = append(keys, flag.Key)
	}
	for _, intervals := range p.Intervals {
		keys = append(keys, intervals.Key)
	}
	return keys
}

func (r *reader) readItem(root *members) instance.Item {
	item := instance.Item{Instance: r.in}
	r.set(root, "the instance", 0, r.problem.Whole)
	if root.has("name") {
		item.Name = r.label("name", root.get("name"))
	}
	if root.has("optimum") {
		item.Optimum = new(r.integer("optimum", root.get("optimum"), false))
	}
	r.openFamilies = len(r.problem.FamilyValues()) == 0 && !root.has("families")
	needsFamilies := !r.openFamilies && !r.problem.OwnFamilies
	if needsFamilies || root.has("families") {
		r.readFamilies(r.list(root.object, "families", root.get("families")))
	}
	r.readJobs(r.list(root.object, "jobs", root.get("jobs")))
	r.readExtras(root)
	r.settleZeroSetups(&item, root.get(ownSetupsKey))
	return item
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

// entryKeys lists the keys of a job or family that has those values.
func entryKeys(values []schema.Value) []string {
	return append([]string{schema.ID.Key}, keysOf(values)...)
}

// readEntry stores the values of a job or family, and returns its id, if it has one.
func (r *reader) readEntry(entry *members, object jsonwalk.Value, what string, index int, values []schema.Value) (id string) {
	r.fail(entry.load(object, what))
	if r.err == nil && entry.has(schema.ID.Key) {
		id = r.label(schema.ID.Key, entry.get(schema.ID.Key))
	}
	r.set(entry, what, index, values)
	return id
}

func (r *reader) readFamilies(objects []jsonwalk.Value) {
	families := r.problem.Families
	families.Grow(r.in, len(objects))
	entry := newMembers(entryKeys(families.Values))
	for f, object := range objects {
		id := r.readEntry(&entry, object, "this family", f, families.Values)
		if r.err != nil {
			return
		}
		if object.Member("id") == object {
			r.fail(object.Errorf(`this family lacks "id"`))
		}
		if other, ok := r.familyIndex[id]; ok {
			r.fail(object.Member("id").Errorf("duplicate id %q, also that of entry %d of the families", id, other+1))
		}
		r.familyIndex[id] = f
		*families.ID(r.in, f) = id
	}
}

func (r *reader) readJobs(objects []jsonwalk.Value) {
	jobs := r.problem.Jobs
	jobs.Grow(r.in, len(objects))
	values := r.problem.JobValues(r.in)
	keys := entryKeys(values)
	for _, links := range r.problem.Links {
		keys = append(keys, links.Key)
	}
	entry := newMembers(keys)
	var pending []pendingLinks
	for j, object := range objects {
		id := r.readEntry(&entry, object, "this job", j, values)
		if r.err != nil {
			return
		}
		*jobs.ID(r.in, j) = schema.OwnID(id, j)
		for _, links := range r.problem.Links {
			if entry.has(links.Key) {
				pending = append(pending, pendingLinks{links, j, entry.get(links.Key)})
			}
		}
	}
	r.resolveLinks(pending)
}

// set stores what an object gives for the values of one job, family or instance.
func (r *reader) set(given *members, what string, index int, values []schema.Value) {
	for i := 0; i < len(values) && r.err == nil; i++ {
		v := &values[i]
		value := given.get(v.Key)
		absent := value.Kind() == jsonwalk.Absent
		switch {
		case absent && v.Later: // its default is the zero that is there already
		case absent && r.mayLack(v):
			v.Set(r.in, index, v.Default)
		case absent:
			r.fail(given.object.Errorf("%s lacks %q", what, v.Key))
		case v.Field == schema.Family:
			v.Set(r.in, index, int64(r.family(value)))
		default:
			v.Set(r.in, index, r.integer(v.Key, value, v.Signed))
		}
	}
}

func (r *reader) mayLack(v *schema.Value) bool {
	if v.Field == schema.Family {
		return !r.problem.HasFamilies(r.in)
	}
	return v.Optional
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
	if object.Kind() != jsonwalk.Object {
		return object // an interval
	}
	return object.Member(fault.Field)
}
