// Package jsonschema writes JSON Schemas, in draft 7 because most editors know that
// one. The parsers of configs and instances describe their values with it.
package jsonschema

import (
	"encoding/json"
	"io"
)

// Type is one of JSON's.
type Type string

// The types.
const (
	Array   Type = "array"
	Boolean Type = "boolean"
	Integer Type = "integer"
	Null    Type = "null"
	Number  Type = "number"
	Object  Type = "object"
	String  Type = "string"
)

// Schema holds the keywords that schedbench uses. The zero value allows everything.
type Schema struct {
	Dialect     string `json:"$schema,omitempty"`
	Ref         string `json:"$ref,omitempty"`
	Title       string `json:"title,omitempty"`
	Description string `json:"description,omitempty"`

	Type []Type   `json:"type,omitempty"`
	Enum []string `json:"enum,omitempty"`
	// Examples are offered by an editor, but other values pass too.
	Examples []string `json:"examples,omitempty"`
	Pattern  string   `json:"pattern,omitempty"`

	Minimum *int64 `json:"minimum,omitempty"`
	Maximum *int64 `json:"maximum,omitempty"`
	Above   *int64 `json:"exclusiveMinimum,omitempty"`

	Items    *Schema `json:"items,omitempty"`
	MinItems int     `json:"minItems,omitempty"`
	MaxItems int     `json:"maxItems,omitempty"`

	Required   []string          `json:"required,omitempty"`
	Properties map[string]Schema `json:"properties,omitempty"`
	// Others is the schema of the values whose keys are not in Properties.
	Others *Schema `json:"additionalProperties,omitempty"`

	AllOf []Schema `json:"allOf,omitempty"`
	AnyOf []Schema `json:"anyOf,omitempty"`
	If    *Schema  `json:"if,omitempty"`
	Then  *Schema  `json:"then,omitempty"`
	Else  *Schema  `json:"else,omitempty"`

	Definitions map[string]Schema `json:"definitions,omitempty"`

	// nothing marks the schema that no value passes, which is spelled false.
	nothing bool
}

// Of allows any value of those types.
func Of(types ...Type) Schema { return Schema{Type: types} }

// Between allows the integers from least to most.
func Between(least, most int64) Schema {
	return Schema{Type: []Type{Integer}, Minimum: &least, Maximum: &most}
}

// Choice allows only those words.
func Choice[S ~string](words ...S) Schema {
	var s Schema
	for _, word := range words {
		s.Enum = append(s.Enum, string(word))
	}
	return s
}

// ListOf allows a list of such items.
func ListOf(item Schema) Schema { return Schema{Type: []Type{Array}, Items: &item} }

// MapOf allows an object with any keys and such values.
func MapOf(value Schema) Schema { return Schema{Type: []Type{Object}, Others: &value} }

// Closed allows an object with no other keys than these.
func Closed(properties map[string]Schema, required ...string) Schema {
	return Schema{Type: []Type{Object}, Properties: properties, Required: required, Others: &Schema{nothing: true}}
}

// Having allows an object that has the key, with such a value.
func Having(key string, value Schema) Schema {
	return Schema{Required: []string{key}, Properties: map[string]Schema{key: value}}
}

// When holds a value to then if it passes the condition, and to otherwise if not.
// Unlike with AnyOf, a validator can say which key of the one that applies is wrong.
func When(condition, then, otherwise Schema) Schema {
	return Schema{If: &condition, Then: &then, Else: &otherwise}
}

// Defined refers to an entry of the outermost schema's Definitions.
func Defined(name string) Schema {
	// Draft 7 ignores what stands beside a reference, such as a description.
	return Schema{AllOf: []Schema{{Ref: "#/definitions/" + name}}}
}

// About returns the schema with the text that an editor shows for it.
func (s Schema) About(text string) Schema {
	s.Description = text
	return s
}

// MarshalJSON implements json.Marshaler.
func (s Schema) MarshalJSON() ([]byte, error) {
	if s.nothing {
		return []byte("false"), nil
	}
	type keywords Schema
	return json.Marshal(keywords(s))
}

// Write prints the schema as a document.
func (s Schema) Write(out io.Writer) error {
	s.Dialect = "http://json-schema.org/draft-07/schema#"
	encoder := json.NewEncoder(out)
	encoder.SetIndent("", "  ")
	return encoder.Encode(s)
}
