package config

import (
	"github.com/schedbench/schedbench/generators"
	"github.com/schedbench/schedbench/internal/input"
	"github.com/schedbench/schedbench/internal/jsonschema"
)

// The names of the schemas of one solver and of one entry of instances.
const (
	solverDefinition = "solver"
	entryDefinition  = "entry"
)

// JSONSchema describes the keys and types that Load takes. It comes from the same
// fields, whose targets are thrown away here. What relates one key to another, and
// the spelling of times, sizes and parameters, is left to Load.
func JSONSchema() jsonschema.Schema {
	l := &loader{exp: &Experiment{}}
	root := shapeOf(l.rootFields(new(node)), "instances")
	root.Title = "schedbench config"
	root.Definitions = map[string]jsonschema.Schema{solverDefinition: solverShape(), entryDefinition: l.entryShape()}
	return root
}

// entryShape tells the kinds of entry apart as readInstances does.
func (l *loader) entryShape() jsonschema.Schema {
	common := l.commonFields(new([]*solverEntry), new(*knownTable))
	entry := func(fields []field, required ...string) jsonschema.Schema {
		return shapeOf(append(fields, common...), required...)
	}
	generated := entry(new(generatedEntry).fields(), "generator")
	for _, g := range generators.All() {
		isThis := jsonschema.Having("generator", jsonschema.Choice(g.Name))
		then := jsonschema.Schema{Properties: map[string]jsonschema.Schema{"params": paramsShape(g)}}
		generated.AllOf = append(generated.AllOf, jsonschema.Schema{If: &isThis, Then: &then})
	}
	own := entry((&Group{Own: &OwnProblem{}}).ownFields(), "files")
	files := jsonschema.When(jsonschema.Having("problem", jsonschema.Of(jsonschema.Object)), own, entry(new(filesEntry).fields()))
	set := entry(new(setEntry).fields())

	has := func(key string) jsonschema.Schema { return jsonschema.Schema{Required: []string{key}} }
	s := jsonschema.When(has("files"), files, jsonschema.When(has("set"), set, generated))
	s.Type = []jsonschema.Type{jsonschema.Object}
	return s
}

func paramsShape(g generators.Generator) jsonschema.Schema {
	properties := map[string]jsonschema.Schema{}
	for _, p := range g.Params {
		properties[p.Name] = oneOrMore(textShape).About(p.Summary + " (" + p.Allowed() + "; default " + p.Default + ")")
	}
	return jsonschema.Closed(properties)
}

// solverShape allows any name with a command, and otherwise those of this build.
func solverShape() jsonschema.Schema {
	entry := new(solverSpec)
	builtIn := shapeOf(entry.fields(), "name")
	names := jsonschema.Choice(solverNames()...)
	builtIn.Properties["name"] = names
	builtIn.Properties["command"] = commandShape // so that an editor offers it
	command := shapeOf(append(entry.fields(), entry.commandFields()...), "name")
	asMapping := jsonschema.When(jsonschema.Schema{Required: []string{"command"}}, command, builtIn)
	return jsonschema.When(jsonschema.Of(jsonschema.Object), asMapping, names)
}

func optionShape(option input.Option) jsonschema.Schema {
	switch {
	case option.Switch:
		return trueOrFalse.shape
	case option.Choices != nil:
		return jsonschema.Choice(option.Choices...)
	case option.Repeats:
		return jsonschema.When(jsonschema.Of(jsonschema.Object), jsonschema.MapOf(textShape), oneOrMore(textShape))
	}
	return textShape
}
