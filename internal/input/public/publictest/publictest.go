// Package publictest finds the public benchmark files for tests and benchmarks.
// They are other people's, so they are not part of the repository.
package publictest

import (
	"os"
	"path"
	"path/filepath"
	"testing"

	"github.com/schedbench/schedbench/internal/input"
	"github.com/schedbench/schedbench/internal/input/public/sets"
	"github.com/schedbench/schedbench/internal/instance"
	"github.com/schedbench/schedbench/problems"
)

// shared returns ../shared/public beside the checkout, whether or not it exists.
func shared() string {
	dir, _ := os.Getwd() // without one, no file is found
	for ; dir != filepath.Dir(dir); dir = filepath.Dir(dir) {
		if _, err := os.Stat(filepath.Join(dir, "go.mod")); err == nil {
			break
		}
	}
	return filepath.Join(dir, "..", "shared", "public")
}

// Folder returns ../shared/public, for a test that needs more than fetch stores,
// such as the lists of values. Without it the test is skipped.
func Folder(tb testing.TB) string {
	tb.Helper()
	folder := shared()
	if _, err := os.Stat(folder); err != nil {
		tb.Skip("the public benchmark files are not in", folder)
	}
	return folder
}

// Data returns a folder for --data that has the named sets: ../shared/public, or
// the user's cache. Without one the test is skipped.
func Data(tb testing.TB, names ...string) string {
	tb.Helper()
	if _, err := os.Stat(shared()); err == nil {
		return shared()
	}
	cache, err := sets.Folder("")
	if err != nil {
		tb.Skip(err)
	}
	for _, name := range names {
		found, err := sets.Find(name)
		if err != nil {
			tb.Fatal(err)
		}
		for _, set := range found {
			if len(sets.Stored(cache, set.Name+"/*")) < len(set.Files) {
				tb.Skipf("there is no %s, and 'schedbench fetch %s' has not been run", shared(), name)
			}
		}
	}
	return cache
}

// Glob returns the files that match a pattern such as "orlib/wt*.txt" in
// ../shared/public, or else among those that fetch has stored in the user's cache.
// Without any the test is skipped.
func Glob(tb testing.TB, pattern string) []string {
	tb.Helper()
	paths, err := filepath.Glob(filepath.Join(shared(), filepath.FromSlash(pattern)))
	if err != nil {
		tb.Fatal(err)
	}
	if len(paths) > 0 {
		return paths
	}
	if _, err := os.Stat(filepath.Join(shared(), path.Dir(pattern))); err == nil {
		tb.Fatalf("no file in %s matches %s", shared(), pattern)
	}
	if cache, err := sets.Folder(""); err == nil {
		paths = sets.Stored(cache, pattern)
	}
	if len(paths) == 0 {
		tb.Skipf("%s is not in %s, and 'schedbench fetch' has not stored it", pattern, shared())
	}
	return paths
}

// File is Glob for one file.
func File(tb testing.TB, name string) string {
	tb.Helper()
	return Glob(tb, name)[0]
}

// Load reads the files that Glob finds, with their published values. An empty
// problem is the format's default. Instances are chosen by name or number.
func Load(tb testing.TB, pattern string, problem problems.Kind, instances ...string) (all []instance.Item) {
	tb.Helper()
	var opts input.Options
	set := func(key, value string) {
		if err := opts.Set(key, value); err != nil {
			tb.Fatal(err)
		}
	}
	if problem != "" {
		set("problem", string(problem))
	}
	for _, wanted := range instances {
		set("instance", wanted)
	}
	for _, file := range Glob(tb, pattern) {
		items, err := input.ReadFile(file, opts)
		if err != nil {
			tb.Fatal(err)
		}
		all = append(all, items...)
	}
	return all
}

// Target returns the cost at or below which a schedule reaches the published value.
func Target(tb testing.TB, item instance.Item) int64 {
	tb.Helper()
	if item.Optimum != nil {
		return *item.Optimum
	}
	if item.BestKnown == nil {
		tb.Fatalf("%s has no published value", item.Name)
	}
	return *item.BestKnown
}
