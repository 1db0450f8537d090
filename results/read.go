package results

import (
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/schedbench/schedbench/internal/jsonl"
	"github.com/schedbench/schedbench/internal/layout"
)

// ReadManifest reads the manifest of a run directory.
func ReadManifest(dir string) (Manifest, error) {
	path := filepath.Join(dir, layout.Manifest)
	data, err := os.ReadFile(path)
	if err != nil {
		return Manifest{}, fmt.Errorf("%s is not a run directory: %w", dir, err)
	}
	var m Manifest
	if err := json.Unmarshal(data, &m); err != nil {
		return Manifest{}, fmt.Errorf("%s: %w", path, err)
	}
	if m.FormatVersion < 1 || m.FormatVersion > FormatVersion {
		return Manifest{}, fmt.Errorf("%s: format version %d; this schedbench reads versions up to %d", path, m.FormatVersion, FormatVersion)
	}
	return m, nil
}

// Scan calls visit once for each finished run of the directory's plan, in no
// particular order. It ignores a last line that a crash left unfinished. A
// record of another plan or build, copied in from elsewhere, is an error.
func Scan(dir string, visit func(Record) error) error {
	files, err := layout.RecordFiles(dir)
	if err != nil {
		return err
	}
	belongs, err := readPlan(dir)
	if err != nil {
		return err
	}
	seen := map[string]struct{}{}
	for _, name := range files {
		path := filepath.Join(dir, name)
		err := jsonl.Each(path, (*Record).UnmarshalJSON, func(line *jsonl.Line[Record]) error {
			r := &line.Value
			if !belongs(r) {
				return fmt.Errorf("%s:%d: this run of %s on %s comes from another config or build than the directory's; 'schedbench run' on the directory says what differs",
					path, line.Number, r.Solver, r.Instance)
			}
			if _, again := seen[r.Key]; again && r.Key != "" {
				return nil
			}
			seen[r.Key] = struct{}{}
			return visit(*r)
		})
		if err != nil {
			return err
		}
	}
	return nil
}

// readPlan returns the test of whether a record is the directory's own. Every
// record passes in a directory that has no list of keys.
func readPlan(dir string) (func(*Record) bool, error) {
	data, err := os.ReadFile(filepath.Join(dir, layout.Plan))
	if errors.Is(err, fs.ErrNotExist) {
		return func(*Record) bool { return true }, nil
	}
	if err != nil {
		return nil, err
	}
	m, err := ReadManifest(dir)
	if err != nil {
		return nil, err
	}
	keys := strings.Fields(string(data))
	return func(r *Record) bool {
		_, planned := slices.BinarySearch(keys, r.Key)
		return planned && slices.Contains(m.RecordBuilds, r.Build)
	}, nil
}
