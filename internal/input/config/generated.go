package config

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/schedbench/schedbench/generators"
	"github.com/schedbench/schedbench/internal/instance"
	"github.com/schedbench/schedbench/internal/jsonschema"
	"github.com/schedbench/schedbench/internal/message"
)

// generatedEntry is what an entry with a generator says.
type generatedEntry struct {
	generator    generators.Generator
	combinations []map[string]string
	count        int
}

func (e *generatedEntry) fields() []field {
	generator := parser[generators.Generator]{jsonschema.Choice(generatorNames()...), FindGenerator}
	return []field{
		{"generator", scalar(&e.generator, generator), "the generator of the instances"},
		{"params", reader{jsonschema.Of(jsonschema.Object), e.readParams}, "its parameters; each combination of listed values is one group"},
		{"count", scalar(&e.count, between(1, maxRuns)), "instances in each group"},
	}
}

func (e *generatedEntry) readParams(n node) (err error) {
	params := e.generator.Params
	names := make([]string, len(params))
	for i, p := range params {
		names[i] = p.Name
	}
	check := func(name, text string) error { return params[slices.Index(names, name)].Check(text) }
	e.combinations, err = multiplyOut(n, names, check, maxGroups, errManyGroups)
	return err
}

// readGenerated turns a generator entry into a group for each combination of
// its parameters' values.
func (l *loader) readGenerated(n node, common ...field) ([]Group, error) {
	e := generatedEntry{combinations: []map[string]string{{}}, count: 1}
	if err := n.fields(append(e.fields(), common...)...); err != nil {
		return nil, err
	}
	g := e.generator
	count := cmp.Or(l.over.Count, e.count)
	groups := make([]Group, len(e.combinations))
	for i, given := range e.combinations {
		params, err := g.Resolve(given)
		if err != nil {
			return nil, n.fail(fmt.Errorf("%s: %w", strings.Join(describe(g, given), " "), err))
		}
		groups[i] = generatedGroup(g, l.exp.Seed, params, count)
	}
	return groups, nil
}

// FindGenerator returns the generator of that name, or an error with the nearest one.
func FindGenerator(name string) (generators.Generator, error) {
	g, ok := generators.Find(name)
	if ok {
		return g, nil
	}
	return g, message.Unknown("generator", name, generatorNames())
}

func generatorNames() (names []string) {
	for _, g := range generators.All() {
		names = append(names, g.Name)
	}
	return names
}

var errManyGroups = fmt.Errorf("the lists multiply out to more than the limit of %d groups", maxGroups)

// multiplyOut varies the last parameter fastest. With names given, it refuses others.
func multiplyOut(n node, names []string, check func(name, text string) error, most int, tooMany error) ([]map[string]string, error) {
	lists, err := n.pairs("parameter", names)
	if err != nil {
		return nil, err
	}
	combinations := []map[string]string{{}}
	for _, values := range lists {
		if len(combinations)*len(values.Content) > most {
			return nil, values.fail(tooMany)
		}
		var texts []string
		err := values.each(func(value node) error {
			text, err := value.text()
			if err != nil {
				return err
			}
			texts = append(texts, text)
			return value.fail(check(values.key, text))
		})
		if err != nil {
			return nil, err
		}
		var next []map[string]string
		for _, params := range combinations {
			for _, text := range texts {
				extended := maps.Clone(params)
				extended[values.key] = text
				next = append(next, extended)
			}
		}
		combinations = next
	}
	return combinations, nil
}

// describe returns the generator's name, its size and the other parameters that
// are not at their defaults. So a group's name does not depend on how the
// config spells or orders it.
func describe(g generators.Generator, params map[string]string) []string {
	words := []string{g.Name}
	for i, p := range g.Params {
		if value, ok := params[p.Name]; ok && (i == 0 || value != p.Default) {
			words = append(words, p.Name+"="+value)
		}
	}
	return words
}

func generatedGroup(g generators.Generator, seed uint64, params map[string]string, count int) Group {
	words := describe(g, params)
	// Resolve has checked that the size is an integer.
	size, _ := between(0, 1<<31-1).parse(params[g.Params[0].Name])
	name := strings.Join(words, " ")
	return Group{
		Name:      name,
		Problem:   g.ProblemOf(params),
		Generator: g.Name,
		Params:    params,
		Count:     count,
		Series:    g.Name + " " + strings.Join(words[2:], " "),
		Size:      size,
		instance: func(index int) (instance.Item, error) {
			in, err := g.Generate(seed, params, index)
			return instance.Item{Name: generatedName(name, index), Instance: in}, err
		},
	}
}

func generatedName(group string, index int) string {
	return fmt.Sprintf("%s_%03d", strings.ReplaceAll(group, " ", "_"), index+1)
}
