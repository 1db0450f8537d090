// Package generators makes seeded testbeds. An instance depends only on the
// seed, the generator, its parameters and the index, on every platform and Go
// version.
package generators

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"github.com/schedbench/schedbench/problems"
)

// maxJobs keeps a typing error from exhausting memory.
const maxJobs = 5_000_000

var catalogue = []Generator{
	kress, eddWorst, threePartition,
	familyTardy,
	batchDelivery,
	lateItems, partition, mooreWorst,
	biasedTardiness, sptWorst, mprTight, mprWorst,
	weightedTardiness, earlinessTardiness, tardyJobs, maxTardiness, completionTime,
	makespan, totalCost, week,
}

// Generator is one family of instances.
type Generator struct {
	Name string
	// Problem is that of the instances at the default parameters. See ProblemOf.
	Problem problems.Kind
	Summary string
	// Params lists the parameters. The first one sets the size.
	Params []Param

	// check, unless nil, refuses values that are valid one by one but not together.
	check func(values) error
	build func(*source, values) problems.Instance
}

// All returns every generator, grouped by problem.
func All() []Generator { return slices.Clone(catalogue) }

// Find returns the generator of that name.
func Find(name string) (Generator, bool) {
	for _, g := range catalogue {
		if g.Name == name {
			return g, true
		}
	}
	return Generator{}, false
}

// Resolve checks params and returns them in their one spelling, with the
// defaults filled in, but for parameters that the generator gained after its first
// release. It makes no instance, so it is quick at any size.
func (g Generator) Resolve(params map[string]string) (map[string]string, error) {
	v, err := g.parse(params)
	if err != nil {
		return nil, err
	}
	resolved := make(map[string]string, len(g.Params))
	for _, p := range g.Params {
		if _, given := params[p.Name]; given || !p.later {
			resolved[p.Name] = p.format(v[p.Name])
		}
	}
	return resolved, nil
}

// problemParam is the parameter of a generator that serves several problems.
const problemParam = "problem"

// ProblemOf returns the problem of the instances, for parameters from Resolve.
func (g Generator) ProblemOf(resolved map[string]string) problems.Kind {
	return cmp.Or(problems.Kind(resolved[problemParam]), g.Problem)
}

// Generate returns instance index, from 0, of the group that params describes.
func (g Generator) Generate(seed uint64, params map[string]string, index int) (problems.Instance, error) {
	v, err := g.parse(params)
	if err != nil {
		return nil, err
	}
	// Defaults stay out of the stream's name, so that a parameter added later
	// changes no existing instance.
	stream := fmt.Sprintf("%d %s %d", seed, g.Name, index)
	for _, p := range g.Params {
		if text := p.format(v[p.Name]); text != p.Default {
			stream += " " + p.Name + "=" + text
		}
	}
	in := g.build(newSource(stream), v)
	if err := in.Validate(); err != nil {
		return nil, fmt.Errorf("generator %s: %w", g.Name, err)
	}
	return in, nil
}

func (g Generator) parse(params map[string]string) (values, error) {
	v := make(values, len(g.Params))
	for _, p := range g.Params {
		text, ok := params[p.Name]
		if !ok {
			text = p.Default
		}
		var err error
		if v[p.Name], err = p.parse(text); err != nil {
			return nil, err
		}
	}
	for _, name := range slices.Sorted(maps.Keys(params)) {
		if _, ok := v[name]; !ok {
			return nil, fmt.Errorf("generator %s has no parameter %q", g.Name, name)
		}
	}
	if g.check != nil {
		return v, g.check(v)
	}
	return v, nil
}
