package instjson

import (
	"slices"

	"github.com/schedbench/schedbench/internal/instance"
	"github.com/schedbench/schedbench/internal/instance/schema"
	"github.com/schedbench/schedbench/internal/jsonschema"
	"github.com/schedbench/schedbench/problems"
)

var (
	labelShape  = jsonschema.Of(jsonschema.String, jsonschema.Number)
	amountShape = jsonschema.Between(0, problems.MaxValue)
	flagShape   = jsonschema.Of(jsonschema.Boolean)
)

// JSONSchema describes the keys and types that Read takes. What relates one value
// to another, such as ids and the side of a matrix, is left to Read.
func JSONSchema() jsonschema.Schema {
	root := jsonschema.Having("problem", jsonschema.Choice(problems.Kinds()...).About("the problem that this is an instance of"))
	root.Title = "schedbench instance"
	root.Type = []jsonschema.Type{jsonschema.Object}
	for _, p := range schema.Problems {
		isThis := jsonschema.Having("problem", jsonschema.Choice(p.Name))
		root.AllOf = append(root.AllOf, jsonschema.Schema{If: &isThis, Then: new(problemShape(p))})
	}
	return root
}

func problemShape(p *schema.Problem) jsonschema.Schema {
	in := instance.New(p)
	if !p.OwnFamilies {
		return instanceShape(p, in)
	}
	// The keys of a job depend on whether there are families.
	without := instanceShape(p, in)
	p.Families.Grow(in, 1)
	listsFamilies := jsonschema.Having("families", jsonschema.Schema{Type: []jsonschema.Type{jsonschema.Array}, MinItems: 1})
	return jsonschema.When(listsFamilies, instanceShape(p, in), without)
}

func instanceShape(p *schema.Problem, in problems.Instance) jsonschema.Schema {
	s := valuesShape(p.Whole)
	s.Required = append(s.Required, "jobs")
	s.Properties["problem"] = jsonschema.Schema{}.About("minimises: " + p.Minimises)
	s.Properties["name"] = optional(labelShape, "the instance's name")
	s.Properties["optimum"] = optional(amountShape, "a known least cost, which no answer may contradict")
	s.Properties["jobs"] = jsonschema.ListOf(jobShape(p, in))
	if p.Families != nil {
		family := valuesShape(p.Families.Values)
		family.Properties[schema.ID.Key] = labelShape
		family.Required = append(family.Required, schema.ID.Key)
		s.Properties["families"] = jsonschema.ListOf(family)
		if p.OwnFamilies || len(p.Families.Values) == 0 {
			s.Properties["families"] = optional(jsonschema.ListOf(family), "")
		} else {
			s.Required = append(s.Required, "families")
		}
	}
	if p.Override(schema.Setup) != nil {
		s.Properties[ownSetupsKey] = optional(flagShape, "a job's setup of 0 replaces that of its family")
	}
	for _, matrix := range p.Matrices() {
		s.Properties[matrix.Key] = optional(jsonschema.ListOf(jsonschema.ListOf(amountShape)), matrix.Words+", from each row to each column")
	}
	for _, flag := range p.Flags {
		s.Properties[flag.Key] = optional(flagShape, flag.Words)
	}
	for _, intervals := range p.Intervals {
		pair := jsonschema.ListOf(amountShape)
		pair.MinItems = 2
		pair.MaxItems = 2
		s.Properties[intervals.Key] = optional(jsonschema.ListOf(pair), intervals.Words+", as pairs [start, end]")
	}
	return s
}

func jobShape(p *schema.Problem, in problems.Instance) jsonschema.Schema {
	values := p.JobValues(in)
	if !p.HasFamilies(in) {
		values = slices.DeleteFunc(values, func(v schema.Value) bool { return v.Field == schema.Family })
	}
	s := valuesShape(values)
	s.Properties[schema.ID.Key] = optional(labelShape, "by default the job's position from 1")
	for _, links := range p.Links {
		s.Properties[links.Key] = optional(jsonschema.ListOf(labelShape), links.Words+", by id")
	}
	return s
}

func valuesShape(values []schema.Value) jsonschema.Schema {
	s := jsonschema.Closed(map[string]jsonschema.Schema{})
	for _, v := range values {
		shape := amountShape
		switch {
		case v.Field == schema.Family:
			shape = labelShape
		case v.Signed:
			shape = jsonschema.Between(-problems.MaxValue, problems.MaxValue)
		}
		if v.Optional && v.Field != schema.Family {
			s.Properties[v.Key] = optional(shape, v.Words)
		} else {
			s.Properties[v.Key] = shape.About(v.Words)
			s.Required = append(s.Required, v.Key)
		}
	}
	return s
}

// optional allows null, which Read takes for a key that is left out.
func optional(s jsonschema.Schema, about string) jsonschema.Schema {
	s.Type = append(slices.Clone(s.Type), jsonschema.Null)
	return s.About(about)
}
