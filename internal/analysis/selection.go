package analysis

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/schedbench/schedbench/generators"
	"github.com/schedbench/schedbench/results"
)

// JobsKey stands for the number of jobs where no parameter has that name.
const JobsKey = "n"

// Selection chooses runs and says how to group them.
type Selection struct {
	// Filters must all hold.
	Filters []Filter
	// GroupBy names the parameters that tell groups apart. Empty means all.
	GroupBy []string
	// Work measures the runs by their counted work in place of their time.
	Work bool
}

// Filter keeps the runs that have one of the values, or with Not, none of them.
type Filter struct {
	Key    string
	Not    bool
	Values []string
}

// ParseFilter reads KEY=A,B or KEY!=A,B.
func ParseFilter(text string) (Filter, error) {
	key, values, ok := strings.Cut(text, "=")
	key, not := strings.CutSuffix(key, "!")
	if !ok || key == "" || values == "" {
		return Filter{}, fmt.Errorf("filter %q is not of the form KEY=A,B or KEY!=A,B", text)
	}
	f := Filter{Key: strings.TrimSpace(key), Not: not}
	for value := range strings.SplitSeq(values, ",") {
		f.Values = append(f.Values, strings.TrimSpace(value))
	}
	return f, nil
}

func (f Filter) String() string {
	relation := "="
	if f.Not {
		relation = "!="
	}
	return f.Key + relation + strings.Join(f.Values, ",")
}

func (f Filter) keeps(value string) bool {
	return f.Not != slices.ContainsFunc(f.Values, func(v string) bool { return compareValues(v, value) == 0 })
}

// solverPrefix marks a key as a solver's parameter. Users may leave it off unless
// the instances have a key of that name.
const solverPrefix = "solver."

// keepsSolver lets a filter on ε or a parameter pass the solvers that take none,
// since those are what the others are compared with.
func (f Filter) keepsSolver(s *Solver, tuning Tuning) bool {
	switch name, isParam := strings.CutPrefix(f.Key, solverPrefix); {
	case isParam:
		value, ok := tuning.Value(name)
		return !ok || f.keeps(value)
	case f.Key == "solver":
		return f.Not != slices.ContainsFunc(f.Values, func(v string) bool { return v == s.Name || s.Tuning != "" && v == s.Tuning.After(s.Name) })
	case f.Key == "eps":
		return s.Eps == 0 || f.keeps(strconv.FormatFloat(s.Eps, 'g', -1, 64))
	}
	return true
}

func (f Filter) keepsInstance(in *Instance) bool {
	return f.Key == "solver" || f.Key == "eps" || strings.HasPrefix(f.Key, solverPrefix) || f.keeps(in.value(f.Key))
}

// value returns a parameter or another property, empty if the instance has none such.
func (in *Instance) value(key string) string {
	if value, ok := in.Origin.Params[key]; ok {
		return value
	}
	switch key {
	case JobsKey:
		if in.Jobs > 0 {
			return strconv.Itoa(in.Jobs)
		}
	case "problem":
		return string(in.Origin.Problem)
	case "generator":
		return in.Origin.Generator
	case "group":
		return in.Origin.Group
	case "instance":
		return in.Name
	}
	return ""
}

// ParamNames lists the parameters in the generator's order, which starts with the size.
func (o *Origin) ParamNames() []string {
	var order []string
	if g, ok := generators.Find(o.Generator); ok {
		for _, p := range g.Params {
			order = append(order, p.Name)
		}
	}
	return slices.SortedFunc(maps.Keys(o.Params), func(a, b string) int { return compareByList(order, a, b) })
}

// compareParams orders by the size, names[0], last, so that a series stays together.
func compareParams(names []string, a, b results.Params) int {
	for i := range names {
		name := names[(i+1)%len(names)]
		if order := compareValues(a[name], b[name]); order != 0 {
			return order
		}
	}
	return cmp.Compare(len(a), len(b))
}

// Number returns a parameter's value if it is a number.
func Number(value string) (float64, bool) {
	x, err := strconv.ParseFloat(value, 64)
	return x, err == nil && !math.IsNaN(x) && !math.IsInf(x, 0)
}

// compareValues compares numbers as numbers, so that 1e9 is 1000000000.
func compareValues(a, b string) int {
	if a == b {
		return 0
	}
	x, xOK := Number(a)
	y, yOK := Number(b)
	if xOK && yOK {
		return cmp.Compare(x, y)
	}
	return cmp.Compare(a, b)
}
