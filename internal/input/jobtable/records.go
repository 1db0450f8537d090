package jobtable

import (
	"regexp"
	"slices"

	"github.com/schedbench/schedbench/internal/input/grid"
	"github.com/schedbench/schedbench/internal/instance"
	"github.com/schedbench/schedbench/internal/instance/schema"
	"github.com/schedbench/schedbench/internal/jsonwalk"
	"github.com/schedbench/schedbench/internal/textfile"
)

var ownStart = regexp.MustCompile(`^\s*\{\s*"problem"`)

// HoldsRecords reports whether JSON is a list of jobs with headers for keys, and not an instance in schedbench's own form.
func HoldsRecords(src textfile.File) bool {
	// A large instance need not be parsed twice.
	if ownStart.Match(src.Text) {
		return false
	}
	document, err := jsonwalk.Parse(src.Name, src.Text)
	if err != nil {
		return false
	}
	list := recordsIn(document)
	if document.Kind() != jsonwalk.Object {
		return list.Kind() == jsonwalk.Array
	}
	for _, own := range []string{problemKey, "families", schema.MatrixKey} {
		if hasMember(document, own) {
			return false
		}
	}
	if list.Kind() == jsonwalk.Absent {
		return false
	}
	for _, record := range list.Elements() {
		for key := range record.Members() {
			if !slices.Contains(keysOf(schema.Fields), key.Text()) && key.Text() != schema.After.Key {
				return true
			}
		}
		break
	}
	return !hasMember(document, "jobs")
}

func hasMember(object jsonwalk.Value, key string) bool { return object.Member(key) != object }

// recordsIn returns the list of objects that a document is, or the one whose keys look most like a header.
func recordsIn(document jsonwalk.Value) (best jsonwalk.Value) {
	lists := []jsonwalk.Value{document}
	if document.Kind() == jsonwalk.Object {
		for _, value := range document.Members() {
			lists = append(lists, value)
		}
	}
	mostFields := 0
	for _, list := range lists {
		if fields := rateHeader(firstKeys(list), Options{}).fields; fields > mostFields {
			best, mostFields = list, fields
		}
	}
	return best
}

// firstKeys returns those of a list's first object, if it has one.
func firstKeys(list jsonwalk.Value) (keys []string) {
	if list.Kind() != jsonwalk.Array {
		return nil
	}
	for _, record := range list.Elements() {
		if record.Kind() == jsonwalk.Object {
			for key := range record.Members() {
				keys = append(keys, key.Text())
			}
		}
		break
	}
	return keys
}

// ReadRecords reads JSON of which HoldsRecords is true.
func ReadRecords(src textfile.File, opts Options) ([]instance.Item, error) {
	document, err := jsonwalk.Parse(src.Name, src.Text)
	if err != nil {
		return nil, err
	}
	list := recordsIn(document)
	if list.Kind() == jsonwalk.Absent {
		return nil, document.Errorf("found no list of records whose keys name a job's values")
	}
	t := &jobTable{name: src.Name, opts: opts, isRecords: true}
	if document.Kind() == jsonwalk.Object {
		for key, value := range document.Members() {
			t.otherNames = append(t.otherNames, key.Text())
			isRemark := value.Kind() == jsonwalk.Absent || value.Kind() == jsonwalk.String && readHeading(key.Text()).rank < rankStrong
			if value != list && !isRemark && !opts.ignores(key.Text()) {
				return nil, key.Errorf("%q stands beside the jobs, where it is not read; put it in each record, or add --ignore %[1]q", key.Text())
			}
		}
	}
	t.grid, err = grid.ReadRecords(list)
	if err != nil {
		return nil, err
	}
	return t.read()
}
