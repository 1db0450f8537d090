package config

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/schedbench/schedbench/configs"
	"github.com/schedbench/schedbench/internal/input"
	"github.com/schedbench/schedbench/internal/instance"
	"github.com/schedbench/schedbench/problems"
)

// filesEntry is what an entry with files says.
type filesEntry struct {
	patterns []string
	name     string
	opts     input.Options
}

func (e *filesEntry) fields() []field {
	fields := []field{filesField(&e.patterns), nameField(&e.name)}
	for _, option := range input.AllOptions() {
		fields = append(fields, optionField(&e.opts, option))
	}
	return fields
}

func filesField(patterns *[]string) field {
	return field{"files", list(patterns, someText), "paths or patterns, relative to the config"}
}

func nameField(name *string) field {
	return field{"name", scalar(name, someText), "the group's name"}
}

func optionField(opts *input.Options, option input.Option) field {
	read := func(n node) error { return setOption(opts, n) }
	return field{option.Key, reader{optionShape(option), read}, strings.ReplaceAll(option.Help, "`", "")}
}

// readFiles turns a files entry into a group for each problem in its files.
func (l *loader) readFiles(n node, common ...field) ([]Group, error) {
	if n.has("set") {
		if n.has("files") || n.has("generator") {
			return nil, n.fail(errors.New("an entry takes only one of set, files and generator"))
		}
		return l.readSet(n, common...)
	}
	e := filesEntry{opts: input.Options{Dir: l.exp.Dir}}
	if err := n.fields(append(e.fields(), common...)...); err != nil {
		return nil, err
	}
	name := cmp.Or(e.name, strings.Join(e.patterns, " "))
	paths, err := l.expand(e.patterns)
	if err != nil {
		return nil, n.fail(err)
	}
	byProblem := map[problems.Kind][]instance.Item{}
	for _, path := range paths {
		items, err := l.readItems(path, e.opts)
		if err != nil {
			return nil, n.fail(err)
		}
		for _, item := range l.admit(path, items) {
			byProblem[item.Instance.Kind()] = append(byProblem[item.Instance.Kind()], item)
		}
	}

	var groups []Group
	for _, problem := range problems.Kinds() {
		items := byProblem[problem]
		if items == nil {
			continue
		}
		g := Group{
			Name: name, Problem: problem, Files: e.patterns, Count: len(items),
			instance: func(index int) (instance.Item, error) { return items[index], nil },
		}
		// The same files may be read as several problems.
		if len(byProblem) > 1 || n.has("problem") && !n.has("name") {
			g.Name += " " + string(problem)
		}
		g.Series = g.Name
		groups = append(groups, g)
	}
	return groups, nil
}

func setOption(opts *input.Options, n node) error {
	set := func(value node, prefix string) error {
		text, err := value.text()
		if err != nil {
			return err
		}
		return value.fail(opts.Set(n.key, prefix+text))
	}
	if n.Kind != yaml.MappingNode {
		return n.each(func(value node) error { return set(value, "") })
	}
	values, err := n.pairs("key", nil)
	for i := 0; err == nil && i < len(values); i++ {
		err = set(values[i], values[i].key+"=")
	}
	return err
}

// expand returns the files that the patterns match, each once.
func (l *loader) expand(patterns []string) ([]string, error) {
	var paths []string
	seen := map[string]bool{}
	for _, pattern := range patterns {
		matches, err := l.glob(pattern)
		if err != nil {
			return nil, fmt.Errorf("files: %q: %w", pattern, err)
		}
		if len(matches) == 0 {
			return nil, fmt.Errorf("files: no file matches %q in the config's folder %s", pattern, l.exp.Dir)
		}
		for _, path := range matches {
			if !seen[path] {
				seen[path] = true
				paths = append(paths, path)
			}
		}
	}
	return paths, nil
}

var quoteGlob = strings.NewReplacer("*", "[*]", "?", "[?]", "[", "[[]")

func (l *loader) glob(pattern string) ([]string, error) {
	if l.exp.Dir == "" {
		return fs.Glob(configs.FS, pattern)
	}
	literal := pattern
	if !filepath.IsAbs(pattern) {
		literal = filepath.Join(l.exp.Dir, pattern)
		pattern = filepath.Join(quoteGlob.Replace(l.exp.Dir), pattern)
	}
	if info, err := os.Stat(literal); err == nil && !info.IsDir() {
		return []string{literal}, nil
	}
	matches, err := filepath.Glob(pattern)
	return slices.DeleteFunc(matches, l.holdsNoInstance), err
}

// holdsNoInstance picks out what a wildcard catches by accident: folders, hidden
// files, a spreadsheet's lock file, lists of published values, a setup matrix and
// the config itself.
func (l *loader) holdsNoInstance(path string) bool {
	info, err := os.Stat(path)
	name := filepath.Base(path)
	return err == nil && info.IsDir() || strings.HasPrefix(name, ".") || strings.HasPrefix(name, "~$") ||
		name == "optima.csv" || input.IsMatrixFile(path) || path == l.exp.Source ||
		slices.ContainsFunc(l.tables, func(t *knownTable) bool { return t.path == path })
}

// admit gives every instance of a file a name that no other has, and collects its notes.
func (l *loader) admit(path string, items []instance.Item) []instance.Item {
	base := filepath.Base(path)
	stem := base
	if ext := filepath.Ext(base); len(ext) <= len(".xlsx") && !strings.ContainsAny(ext, "0123456789") {
		stem = strings.TrimSuffix(base, ext)
	}
	for i := range items {
		item := &items[i]
		switch {
		case item.Name != "":
		case len(items) == 1:
			item.Name = stem
		default:
			item.Name = fmt.Sprintf("%s_%03d", stem, i+1)
		}
		for given, k := item.Name, 2; l.instanceNames[item.Name]; k++ {
			item.Name = fmt.Sprintf("%s (%d)", given, k)
		}
		l.instanceNames[item.Name] = true
		for _, note := range item.Notes {
			l.notes.add(base, note)
		}
		for _, warning := range item.Warnings {
			l.warnings.add(base, warning)
		}
	}
	return items
}

func (l *loader) readItems(path string, opts input.Options) ([]instance.Item, error) {
	if l.exp.Dir != "" {
		return input.ReadFile(path, opts)
	}
	data, err := configs.FS.ReadFile(path)
	if err != nil {
		return nil, err
	}
	return input.Read(path, data, opts)
}
