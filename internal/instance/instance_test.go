package instance

import (
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/schedbench/schedbench/internal/instance/schema"
	"github.com/schedbench/schedbench/problems"
)

func TestDescriptionsAreWhole(t *testing.T) {
	for _, kind := range problems.Kinds() {
		p := Describe(kind)
		if New(p).Kind() != kind || p.Minimises == "" || p.Plain == "" || len(p.Columns) == 0 {
			t.Errorf("%s: %+v", kind, p)
		}
		for _, v := range p.Values() {
			if !slices.Contains(schema.Fields, v.Field) {
				t.Errorf("%s: the field %s is not in the list of fields", kind, v.Key)
			}
		}
	}
}

// Everything else works from the descriptions.
func TestOnlyPublicFormatsAndInferenceNameAProblem(t *testing.T) {
	exempt := []string{
		"/testdata/", "/schematest/", "/input/public/", "/tools/references/", "/input/jobtable/problem.go",
		// A clash is found in one problem's terms, and a certificate is a proof about one.
		"/clash/relax.go", "../certificate/", "/instance/certificate.go",
	}
	var names []string
	for _, kind := range problems.Kinds() {
		names = append(names, `"`+string(kind)+`"`, "problems.Kind"+strings.ReplaceAll(string(kind), "-", ""), "problems."+strings.ReplaceAll(string(kind), "-", ""))
	}
	err := filepath.WalkDir("..", func(path string, _ fs.DirEntry, err error) error {
		path = filepath.ToSlash(path)
		isSource := strings.HasSuffix(path, ".go") && !strings.HasSuffix(path, "_test.go")
		if err != nil || !isSource || slices.ContainsFunc(exempt, func(part string) bool { return strings.Contains(path, part) }) {
			return err
		}
		source, err := os.ReadFile(path)
		for _, name := range names {
			if strings.Contains(strings.ToLower(string(source)), strings.ToLower(name)) {
				t.Errorf("%s names %s", path, name)
			}
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
}
