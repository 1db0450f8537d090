package results

import (
	"bufio"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
)

// ReadManifest reads the manifest of a run directory.
func ReadManifest(dir string) (Manifest, error) {
	path := filepath.Join(dir, "manifest.json")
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

// Scan calls visit once for each run of the directory's current plan, in no
// particular order. It ignores a last line that a crash left unfinished.
func Scan(dir string, visit func(Record) error) error {
	entries, err := os.ReadDir(dir)
	if err != nil {
		return err
	}
	for _, entry := range entries {
		if name := entry.Name(); strings.HasPrefix(name, "records") && strings.HasSuffix(name, ".jsonl") {
			if err := scanFile(filepath.Join(dir, name), visit); err != nil {
				return err
			}
		}
	}
	return nil
}

func scanFile(path string, visit func(Record) error) error {
	f, err := os.Open(path)
	if err != nil {
		return err
	}
	defer func() { _ = f.Close() }()
	lines := bufio.NewReaderSize(f, 1<<16)
	for number := 1; ; number++ {
		line, err := lines.ReadBytes('\n')
		if errors.Is(err, io.EOF) {
			return nil
		}
		if err != nil {
			return err
		}
		var r Record
		if err := json.Unmarshal(line, &r); err != nil {
			return fmt.Errorf("%s:%d: %w", path, number, err)
		}
		if err := visit(r); err != nil {
			return err
		}
	}
}
