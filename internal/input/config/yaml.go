package config

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"

	"go.yaml.in/yaml/v3"

	"github.com/schedbench/schedbench/internal/message"
)

// node is a YAML value that knows its place, so that every error can name it.
type node struct {
	*yaml.Node
	file string
	// key is the key that the value stands under.
	key string
}

// noBreakSpace finds one in a line's indentation or beside its first colon.
var noBreakSpace = regexp.MustCompile(`(?m)^[ -]*(\w+:?)?\x{A0}`)

func parseYAML(file string, data []byte) (node, error) {
	// Pasted from a web page, these look like spaces and make YAML read another structure.
	if loc := noBreakSpace.FindIndex(data); loc != nil {
		return node{}, fmt.Errorf("%s:%d: a no-break space; YAML needs plain spaces", file, bytes.Count(data[:loc[1]], []byte("\n"))+1)
	}
	docs, err := decodeAll(data)
	if err != nil {
		return node{}, syntaxError(file, data, err)
	}
	switch len(docs) {
	case 0:
		return node{}, fmt.Errorf("%s:1: the config is empty", file)
	case 1:
		return node{docs[0], file, "the config"}, nil
	}
	return node{}, fmt.Errorf("%s:%d: a second YAML document; a config holds one experiment", file, docs[1].Line)
}

func decodeAll(data []byte) ([]*yaml.Node, error) {
	var docs []*yaml.Node
	for decoder := yaml.NewDecoder(bytes.NewReader(data)); ; {
		var doc yaml.Node
		if err := decoder.Decode(&doc); errors.Is(err, io.EOF) {
			return docs, nil
		} else if err != nil {
			return nil, err
		}
		if root := doc.Content[0]; root.Tag != "!!null" {
			docs = append(docs, root)
		}
	}
}

var libraryPlace = regexp.MustCompile(`^yaml: (line \d+: )?`)

// syntaxError names the line after the longest start of the file that parses.
// The library's own number is that of the enclosing block, or one too low, or missing.
func syntaxError(file string, data []byte, err error) error {
	const maxSearched = 64 << 10 // the search is quadratic
	if len(data) > maxSearched {
		return fmt.Errorf("%s: malformed YAML: %w", file, err)
	}
	good := data
	for len(good) > 0 {
		good = good[:bytes.LastIndexByte(good[:len(good)-1], '\n')+1]
		if _, err := decodeAll(good); err == nil {
			break
		}
	}
	cause := libraryPlace.ReplaceAllString(err.Error(), "")
	line, _, _ := bytes.Cut(data[len(good):], []byte("\n"))
	if indent := len(line) - len(bytes.TrimLeft(line, " \t")); bytes.ContainsRune(line[:indent], '\t') {
		cause = "a tab in the indentation; YAML needs spaces"
	}
	return fmt.Errorf("%s:%d: malformed YAML: %s", file, bytes.Count(good, []byte("\n"))+1, cause)
}

// fail places err at the node.
func (n node) fail(err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("%s:%d: %w", n.file, n.Line, err)
}

func (n node) child(y *yaml.Node, key string) node {
	if y.Kind == yaml.AliasNode {
		y = y.Alias
	}
	return node{y, n.file, key}
}

// pairs returns a mapping's values in order. With valid keys given, it refuses others.
func (n node) pairs(what string, valid []string) ([]node, error) {
	if n.Kind != yaml.MappingNode {
		return nil, n.fail(fmt.Errorf("%s must be a mapping of keys to values", n.key))
	}
	var values []node
	lines := map[string]int{}
	for i := 0; i < len(n.Content); i += 2 {
		key := n.child(n.Content[i], "")
		if valid != nil && !slices.Contains(valid, key.Value) {
			return nil, key.fail(message.Unknown(what, key.Value, valid))
		}
		if line, ok := lines[key.Value]; ok {
			return nil, key.fail(fmt.Errorf("%s %q repeats line %d", what, key.Value, line))
		}
		lines[key.Value] = key.Line
		values = append(values, n.child(n.Content[i+1], key.Value))
	}
	return values, nil
}

// has reports whether n is a mapping with the key.
func (n node) has(key string) bool {
	for i := 0; n.Kind == yaml.MappingNode && i < len(n.Content); i += 2 {
		if n.Content[i].Value == key {
			return true
		}
	}
	return false
}

// each visits the elements of a list, or a lone value as a list of one.
func (n node) each(visit func(node) error) error {
	if n.Kind != yaml.SequenceNode && n.Tag != "!!null" {
		return visit(n)
	}
	if len(n.Content) == 0 {
		return n.fail(fmt.Errorf("%s is empty", n.key))
	}
	for _, y := range n.Content {
		if err := visit(n.child(y, n.key)); err != nil {
			return err
		}
	}
	return nil
}

func (n node) text() (string, error) {
	if n.Kind != yaml.ScalarNode {
		return "", n.fail(fmt.Errorf("%s must be a single value, not a list or a mapping (quote text that starts with { or [)", n.key))
	}
	if n.Tag == "!!null" {
		return "", n.fail(fmt.Errorf("%s has no value", n.key))
	}
	return n.Value, nil
}
