package config

import (
	"errors"
	"fmt"
	"path/filepath"
	"regexp"
	"strings"
	"time"
	"unicode/utf8"

	"go.yaml.in/yaml/v3"

	"github.com/schedbench/schedbench/internal/instance"
	"github.com/schedbench/schedbench/problems"
)

// OwnProblem is a problem that only the user's checker understands.
type OwnProblem struct {
	// Check is the checker's command, with its placeholders.
	Check []string `json:"check"`
	// Watch holds patterns for more files that count as the checker's code.
	Watch []string `json:"watch,omitempty"`
	// Dir is where the checker runs.
	Dir string `json:"dir"`
	// Decimals is how many decimal places of a cost are kept.
	Decimals int `json:"decimals"`
	// Time limits one check.
	Time time.Duration `json:"time_ns"`
}

const (
	defaultOwnDecimals, maxOwnDecimals = 6, 12
	defaultCheckTime                   = 10 * time.Second
)

// hasOwnProblem reports whether the entry's problem is a mapping, and not the name of one of ours.
func (n node) hasOwnProblem() bool {
	for i := 0; n.Kind == yaml.MappingNode && i < len(n.Content); i += 2 {
		if n.Content[i].Value == "problem" {
			return n.child(n.Content[i+1], "").Kind == yaml.MappingNode
		}
	}
	return false
}

// readOwn turns an entry with a problem of the user's own into one group.
func (l *loader) readOwn(n node, common ...field) ([]Group, error) {
	g := Group{Own: &OwnProblem{Dir: l.exp.Dir, Decimals: defaultOwnDecimals, Time: defaultCheckTime}}
	err := n.fields(append(g.ownFields(), common...)...)
	if err != nil {
		return nil, err
	}
	if l.over.InstancesOnly {
		l.notes.add(string(g.Problem), "passed over, since schedbench does not read its files")
		l.passedOver = true
		return nil, nil
	}
	if g.paths, err = l.expand(g.Files); err != nil {
		return nil, n.fail(err)
	}
	if g.Name == "" {
		g.Name = strings.Join(g.Files, " ")
	}
	names := make([]string, len(g.paths))
	for i, path := range g.paths {
		base := filepath.Base(path)
		if ext := filepath.Ext(base); ext != base && !strings.ContainsAny(ext, "0123456789") {
			base = strings.TrimSuffix(base, ext)
		}
		names[i] = base
		for k := 2; l.instanceNames[names[i]]; k++ {
			names[i] = fmt.Sprintf("%s (%d)", base, k)
		}
		l.instanceNames[names[i]] = true
	}
	g.Count, g.Series = len(names), g.Name
	g.instance = func(index int) (instance.Item, error) {
		return instance.Item{Name: names[index], CostDecimals: g.Own.Decimals}, nil
	}
	return []Group{g}, nil
}

func (g *Group) ownFields() []field {
	problem := reader{shapeOf(g.ownProblemFields(), "name", "check"), g.readOwnProblem}
	return []field{filesField(&g.Files), nameField(&g.Name), {"problem", problem, "a problem of your own"}}
}

func (g *Group) ownProblemFields() []field {
	own := g.Own
	readCheck := func(n node) error { return readCommand(n, &own.Check, []string{PlaceInstance, PlaceSolution}) }
	return []field{
		{"name", scalar(&g.Problem, parser[problems.Kind]{textShape, parseOwnName}), "the problem's name in reports"},
		{"check", reader{commandShape, readCheck}, "the checker and its arguments"},
		{"watch", list(&own.Watch, someText), "more files that count as the checker's code"},
		{"decimals", scalar(&own.Decimals, between(0, maxOwnDecimals)), "how many decimal places of a cost are kept"},
		{"time", scalar(&own.Time, parser[time.Duration]{withUnit, ParseTime}), "the limit of one check"},
	}
}

func (g *Group) readOwnProblem(n node) error {
	own := g.Own
	err := n.fields(g.ownProblemFields()...)
	switch {
	case err != nil:
		return err
	case g.Problem == "" || own.Check == nil:
		return n.fail(errors.New(`a problem of your own needs name and check, as in {name: flow-shop, check: [python3, check.py, "{instance}", "{solution}"]}`))
	case !uses(own.Check, PlaceSolution):
		return n.fail(errors.New("check has no {solution}, so it would never see the answer"))
	}
	return nil
}

// ownName is safe in the names of a report's files.
var ownName = regexp.MustCompile(`^[\pL\pN][\pL\pN _.+-]*$`)

// longestOwnName is no part of ownName, which would then take milliseconds to compile at every start.
const longestOwnName = 60

func parseOwnName(name string) (problems.Kind, error) {
	switch {
	case instance.Describe(problems.Kind(name)) != nil:
		return "", fmt.Errorf("%q is a built-in problem; give yours another name", name)
	case !ownName.MatchString(name), utf8.RuneCountInString(name) > longestOwnName:
		return "", fmt.Errorf("%q must start with a letter or digit, and have at most %d of those, spaces and _ . + -", name, longestOwnName)
	}
	return problems.Kind(name), nil
}
