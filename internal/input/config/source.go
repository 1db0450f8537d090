package config

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"strings"

	"github.com/schedbench/schedbench/configs"
	"github.com/schedbench/schedbench/internal/message"
	"github.com/schedbench/schedbench/internal/textfile"
)

const maxConfigBytes = 1 << 20

// BuiltIn is an experiment that is embedded in the program.
type BuiltIn struct {
	Name string `json:"name"`
	// Summary is the comment on the first line.
	Summary string `json:"summary"`
	YAML    string `json:"-"`
}

// BuiltIns returns the embedded experiments, by name.
func BuiltIns() []BuiltIn {
	var all []BuiltIn
	for _, name := range embeddedNames(".") {
		data, _ := configs.FS.ReadFile(name + ".yaml") // just listed
		first, _, _ := strings.Cut(string(data), "\n")
		all = append(all, BuiltIn{Name: name, Summary: strings.TrimSpace(strings.TrimPrefix(first, "#")), YAML: string(data)})
	}
	return all
}

// FindBuiltIn returns the embedded experiment of that name.
func FindBuiltIn(name string) (BuiltIn, error) {
	for _, b := range BuiltIns() {
		if b.Name == name {
			return b, nil
		}
	}
	return BuiltIn{}, message.Unknown("built-in config", name, embeddedNames("."))
}

func embeddedNames(dir string) []string {
	names, _ := fs.Glob(configs.FS, path.Join(dir, "*.yaml")) // the pattern is well formed
	for i, name := range names {
		names[i] = strings.TrimSuffix(path.Base(name), ".yaml")
	}
	return names
}

// open returns a config's text and an experiment that knows its origin. A file
// wins over a built-in config of the same name; a folder does not, since runs
// are often written to one of that name.
func open(nameOrPath string) (*Experiment, []byte, error) {
	info, err := os.Stat(nameOrPath)
	if bare := !strings.ContainsAny(nameOrPath, `./\`); bare && (err != nil || info.IsDir()) {
		b, err := FindBuiltIn(nameOrPath)
		if err != nil {
			return nil, nil, fmt.Errorf("no such file, and %w", err)
		}
		return &Experiment{Name: b.Name, Source: b.Name}, []byte(b.YAML), nil
	}
	data, err := readText(nameOrPath)
	if err != nil {
		return nil, nil, err
	}
	source, err := filepath.Abs(nameOrPath)
	name := strings.TrimSuffix(filepath.Base(source), filepath.Ext(source))
	return &Experiment{Name: name, Source: source, Dir: filepath.Dir(source)}, data, err
}

func readText(path string) ([]byte, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	data, err := io.ReadAll(io.LimitReader(f, maxConfigBytes+1))
	if err = errors.Join(err, f.Close()); err != nil {
		return nil, err
	}
	if len(data) > maxConfigBytes {
		return nil, fmt.Errorf("%s: larger than the limit of 1 MiB for a config", path)
	}
	if data, err = textfile.Decode(data); err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return data, nil
}
