package main

import (
	"os"
	"path/filepath"
	"testing"
	"testing/fstest"
)

func TestCopyManualTakesWhatIsLinked(t *testing.T) {
	checkout := fstest.MapFS{
		"README.md":            {Data: []byte("[a](docs/problems/a.md#top) [cite](CITATION.cff) [web](https://example.com) [up](#top)")},
		"docs/problems/a.md":   {Data: []byte("[code](../../solvers/a/exact.go) [all](../../configs) [back](../../README.md)")},
		"LICENSE":              {},
		"CITATION.cff":         {},
		"docs/plot.png":        {},
		"examples/jobs.csv":    {},
		"configs/kress.yaml":   {},
		"solvers/a/exact.go":   {},
		"solvers/a/private.go": {},
	}
	dir := t.TempDir()
	if err := copyManual(dir, checkout); err != nil {
		t.Fatal(err)
	}
	for name := range checkout {
		_, err := os.Stat(filepath.Join(dir, name))
		if want := name != "solvers/a/private.go"; (err == nil) != want {
			t.Errorf("%s: want it copied: %v, got %v", name, want, err)
		}
	}
}

func TestCopyManualOfThisCheckout(t *testing.T) {
	if err := copyManual(t.TempDir(), os.DirFS("../../..")); err != nil {
		t.Error(err)
	}
}
