// Package published sets computed figures beside a paper's. The paper's figures
// are data, in configs/published.
package published

import (
	"bytes"
	"fmt"
	"io/fs"

	"go.yaml.in/yaml/v3"

	"github.com/schedbench/schedbench/configs"
	"github.com/schedbench/schedbench/internal/analysis"
	"github.com/schedbench/schedbench/internal/table"
)

// Set is one file of published figures. Each part is optional.
type Set struct {
	Title    string
	Testbed  *Testbed
	Examples []Example
	Ratios   []Ratio
}

// Comparison is what a report shows of a set.
type Comparison struct {
	// Verdicts are sentences.
	Verdicts []table.Cell
	// Main is short enough for a terminal.
	Main, Details []table.Table
	Curves        []Curve
}

// The verdicts on a figure.
var (
	consistent    = table.Text("consistent").With(table.Good)
	differs       = table.Text("differs").With(table.Bad)
	notComparable = table.Text("not comparable")
)

// Load reads the built-in set of that name.
func Load(name string) (*Set, error) {
	data, err := fs.ReadFile(configs.FS, "published/"+name+".yaml")
	if err != nil {
		return nil, fmt.Errorf("this schedbench has no published figures named %q", name)
	}
	set, err := parse(data)
	if err != nil {
		return nil, fmt.Errorf("published figures %s: %w", name, err)
	}
	return set, nil
}

func parse(data []byte) (*Set, error) {
	decoder := yaml.NewDecoder(bytes.NewReader(data))
	decoder.KnownFields(true)
	set := new(Set)
	if err := decoder.Decode(set); err != nil {
		return nil, err
	}
	if set.Testbed != nil {
		return set, set.Testbed.check()
	}
	return set, nil
}

// Compare sets the dataset's figures beside the published ones.
func (s *Set) Compare(d *analysis.Dataset) Comparison {
	var c Comparison
	if s.Testbed != nil {
		s.Testbed.compare(&c, s.Title, d)
	}
	if len(s.Examples) > 0 {
		s.compareExamples(&c, d)
	}
	if len(s.Ratios) > 0 {
		s.compareRatios(&c, d)
	}
	return c
}

func (c *Comparison) say(tone table.Tone, format string, args ...any) {
	c.Verdicts = append(c.Verdicts, table.Text(fmt.Sprintf(format, args...)).With(tone))
}
