// Package schema is the form in which a problem describes itself. Package
// problems fills it in, and files, hashes, summaries and charts work from it.
// It stands apart so that the descriptions stay out of the public API.
//
// A released problem can gain fields without a change to the hash or the JSON of
// an instance that does not use them:
//
//	a number           Bind(…).AddedLater()
//	a limit            BindLimit(…).AddedLater()
//	a job's override   BindLimit(…).OverFamily()
//	none for a number  OrNone(value, …)
//	anything else      Flags, Intervals, Links or OtherMatrices of its Problem
package schema

import (
	"slices"
	"strconv"
)

// Package problems sets these, in the order of listings and of a table's columns.
var (
	Problems []*Problem
	Fields   []*Field
)

// Instance is a problems.Instance, which cannot be imported here.
type Instance interface{ Len() int }

// Problem describes one problem. Several may share an instance type.
type Problem struct {
	Name string
	// Minimises is the objective as a listing gives it, and Plain in a planner's words.
	Minimises, Plain, Paper string
	// PaperKey names that paper in the bibliography of reports.
	PaperKey string
	// New returns an instance without jobs.
	New func() Instance

	// The order of the values is that of JSON and of the instance's hash, so it
	// must never change, but for those added later. Families is nil for a problem without any.
	Whole          []Value
	Families, Jobs *List
	// OwnFamilies lets an instance have no families. Then each job is its own.
	OwnFamilies bool
	// Matrix, unless nil, points to the setup times between families, which may be nil.
	Matrix func(Instance) *[][]int64
	// The extras: see extra.go.
	Flags         []Flag
	Intervals     []Intervals
	Links         []Links
	OtherMatrices []Matrix

	// Idles says that the machine may wait, so that a solution can choose its times.
	Idles bool
	// ChargesTime says that the cost grows with time, and so has its decimals too.
	ChargesTime bool

	// Mark is the field without which a table is not taken for the problem.
	Mark *Field
	// Later says that job tables were released without the problem, so that it must
	// not change how one of them is read.
	Later bool
	// FamilyBy, unless nil, groups the jobs of a table that has no family column.
	FamilyBy *Field

	// Columns are those of a schedule. Decides is the one that a solution must
	// give beside the order of the jobs: ColBatch, ColItems, or none.
	Columns []Column
	Decides Column
	// Tightest words the schedule by which Feasible shows that a deadline is missed.
	Tightest string
	// Delivery, unless nil, returns the time from a batch's end to its arrival.
	Delivery func(Instance) int64
}

// MatrixKey is the key of Problem.Matrix in JSON.
const MatrixKey = "setup_matrix"

// Column is a column of a schedule, named by its header.
type Column string

// The columns of schedules.
const (
	ColJob       Column = "job"
	ColFamily    Column = "family"
	ColBatch     Column = "batch"
	ColItems     Column = "items"
	ColRelease   Column = "release"
	ColStart     Column = "start"
	ColSetup     Column = "setup"
	ColEnd       Column = "end"
	ColArrival   Column = "arrival"
	ColDue       Column = "due"
	ColDeadline  Column = "deadline"
	ColLate      Column = "late"
	ColLateItems Column = "late items"
	ColCost      Column = "cost"
)

// List is the jobs or the families of a problem.
type List struct {
	Len func(Instance) int
	// Grow adds n entries of zeros.
	Grow func(in Instance, n int)
	ID   func(in Instance, index int) *string
	// Values has a job's family, as an index, and the numbers.
	Values []Value
}

// ListOf describes the slice that list points to.
func ListOf[I Instance, E any](list func(I) *[]E, id func(*E) *string, values ...Value) *List {
	return &List{
		Len:    func(in Instance) int { return len(*list(in.(I))) },
		Grow:   func(in Instance, n int) { *list(in.(I)) = append(*list(in.(I)), make([]E, n)...) },
		ID:     func(in Instance, i int) *string { return id(&(*list(in.(I)))[i]) },
		Values: values,
	}
}

// Add appends an entry of that id, and returns its index.
func (l *List) Add(in Instance, id string) int {
	l.Grow(in, 1)
	*l.ID(in, l.Len(in)-1) = id
	return l.Len(in) - 1
}

// OwnID returns the id of job j, or "" if that is only its position from 1, which
// gives the same instance as none.
func OwnID(id string, j int) string {
	var position [20]byte
	if id != "" && id == string(strconv.AppendInt(position[:0], int64(j+1), 10)) {
		return ""
	}
	return id
}

// Find returns the value of a field, or nil.
func Find(values []Value, f *Field) *Value {
	if i := slices.IndexFunc(values, func(v Value) bool { return v.Field == f }); i >= 0 {
		return &values[i]
	}
	return nil
}

// FamilyValues returns the numbers of a family, if the problem has families.
func (p *Problem) FamilyValues() []Value {
	if p.Families == nil {
		return nil
	}
	return p.Families.Values
}

// Values returns those of a job, of a family and of the whole instance.
func (p *Problem) Values() []Value { return slices.Concat(p.Jobs.Values, p.FamilyValues(), p.Whole) }

// JobValues returns a new list of the values that the instance's jobs can have, one
// for a field. An override needs families, and then hides the job's plain value.
func (p *Problem) JobValues(in Instance) []Value {
	hasFamilies := p.HasFamilies(in)
	return slices.DeleteFunc(slices.Clone(p.Jobs.Values), func(v Value) bool {
		if v.Overrides {
			return !hasFamilies
		}
		return hasFamilies && p.Override(v.Field) != nil
	})
}

// Override returns the value by which a job replaces that field of its family, or nil.
func (p *Problem) Override(f *Field) *Value {
	for i, v := range p.Jobs.Values {
		if v.Overrides && v.Field == f {
			return &p.Jobs.Values[i]
		}
	}
	return nil
}

// HasFamilies reports whether the instance's jobs belong to listed families.
func (p *Problem) HasFamilies(in Instance) bool {
	return p.Families != nil && (!p.OwnFamilies || p.Families.Len(in) > 0)
}

// MatrixOf returns the instance's setup matrix, or nil.
func (p *Problem) MatrixOf(in Instance) [][]int64 {
	if p.Matrix == nil {
		return nil
	}
	return *p.Matrix(in)
}

// FamilyOf returns the index of job j's family, if HasFamilies.
func (p *Problem) FamilyOf(in Instance, j int) int {
	return int(Find(p.Jobs.Values, Family).Get(in, j))
}

// FamilyID names job j's family, if HasFamilies.
func (p *Problem) FamilyID(in Instance, j int) string { return *p.Families.ID(in, p.FamilyOf(in, j)) }
