package schema

import "slices"

// The extras are the fields that are not single numbers. All are optional, and the
// zero of their Go field is their default.

// The most entries of a list of intervals, and the most links of all jobs together.
const (
	MaxIntervals = 100_000
	MaxLinks     = 1_000_000
)

// Flag is true or false for the whole instance. A field's Default of 1 means true.
type Flag struct {
	*Field
	// Flipped points to whether the flag differs from its default.
	Flipped func(Instance) *bool
}

// BindFlag ties a field to a Go field that says the opposite of its default.
func BindFlag[I Instance](f *Field, flipped func(I) *bool) Flag {
	return Flag{f, func(in Instance) *bool { return flipped(in.(I)) }}
}

// Get returns the flag as files have it.
func (f Flag) Get(in Instance) bool { return *f.Flipped(in) != (f.Default == 1) }

// Set takes the flag as files have it.
func (f Flag) Set(in Instance, x bool) { *f.Flipped(in) = x != (f.Default == 1) }

// Interval holds the times t with Start ≤ t < End.
type Interval struct{ Start, End int64 }

// Intervals is a list of intervals of the whole instance.
type Intervals struct {
	*Field
	Get func(Instance) []Interval
	Set func(Instance, []Interval)
}

// BindIntervals ties a field to the slice that at points to.
func BindIntervals[I Instance, E ~struct{ Start, End int64 }](f *Field, at func(I) *[]E) Intervals {
	get := func(in Instance) (list []Interval) {
		for _, own := range *at(in.(I)) {
			list = append(list, Interval(own))
		}
		return list
	}
	set := func(in Instance, list []Interval) {
		var own []E
		for _, interval := range list {
			own = append(own, E(interval))
		}
		*at(in.(I)) = own
	}
	return Intervals{f, get, set}
}

// Links gives each job a list of jobs, which files name by id. The instance keeps
// the lists, as indices, because a slice in a job would make jobs incomparable.
type Links struct {
	*Field
	lists func(Instance) *[][]int
}

// BindLinks ties a field to a slice that is nil or has a list for each job.
func BindLinks[I Instance](f *Field, at func(I) *[][]int) Links {
	return Links{f, func(in Instance) *[][]int { return at(in.(I)) }}
}

// Get returns the list of job j.
func (l Links) Get(in Instance, j int) []int {
	lists := *l.lists(in)
	if j >= len(lists) {
		return nil
	}
	return lists[j]
}

// Add appends other to the list of job j. The instance must have all its jobs.
func (l Links) Add(in Instance, j, other int) {
	lists := l.lists(in)
	if *lists == nil {
		*lists = make([][]int, in.Len())
	}
	(*lists)[j] = append((*lists)[j], other)
}

// Used reports whether any job has a list.
func (l Links) Used(in Instance) bool {
	return slices.ContainsFunc(*l.lists(in), func(list []int) bool { return len(list) > 0 })
}

// Matrix has a row and a column for each family, or for each job if there are none.
type Matrix struct {
	*Field
	// Rows points to nil if the instance has no such matrix.
	Rows func(Instance) *[][]int64
}

// BindMatrix ties a field to the rows that at points to.
func BindMatrix[I Instance](f *Field, at func(I) *[][]int64) Matrix {
	return Matrix{f, func(in Instance) *[][]int64 { return at(in.(I)) }}
}

var setupMatrix = &Field{Key: MatrixKey, Words: "setup matrix", Unit: Time}

// Matrices returns the matrix of setup times, if the problem has one, and then the others.
func (p *Problem) Matrices() []Matrix {
	if p.Matrix == nil {
		return p.OtherMatrices
	}
	return append([]Matrix{{setupMatrix, p.Matrix}}, p.OtherMatrices...)
}

// ExtrasIn returns the keys of the extras that are not at their defaults in the
// instance. Whatever cannot carry one of them must refuse it, or say so.
func (p *Problem) ExtrasIn(in Instance) (keys []string) {
	for _, flag := range p.Flags {
		if *flag.Flipped(in) {
			keys = append(keys, flag.Key)
		}
	}
	for _, intervals := range p.Intervals {
		if len(intervals.Get(in)) > 0 {
			keys = append(keys, intervals.Key)
		}
	}
	for _, links := range p.Links {
		if links.Used(in) {
			keys = append(keys, links.Key)
		}
	}
	for _, matrix := range p.OtherMatrices {
		if *matrix.Rows(in) != nil {
			keys = append(keys, matrix.Key)
		}
	}
	return keys
}

// LaterKeysIn returns the keys of all that the instance uses and its problem was
// released without: values, None for a value, and extras.
func (p *Problem) LaterKeysIn(in Instance) (keys []string) {
	collect := func(values []Value, owners int) {
		for i := range values {
			v := &values[i]
			for index := 0; (v.Later || v.NoneLater) && index < owners; index++ {
				if v.IsNew(v.Get(in, index)) {
					keys = append(keys, v.Key)
					break
				}
			}
		}
	}
	collect(p.Whole, 1)
	if p.Families != nil {
		collect(p.Families.Values, p.Families.Len(in))
	}
	collect(p.Jobs.Values, in.Len())
	return append(keys, p.ExtrasIn(in)...)
}
