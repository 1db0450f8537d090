// Package shop is a sequencing instance as solvers see it. A job's timing and cost
// are written here once; a hot loop that specialises them has a test that it agrees.
//
// Read this file first, then timing.go and cost.go. features.go says what an
// instance uses, and lets a method declare what it handles.
//
// An order lists job indices in machine order, and costs what its best timing costs.
package shop

import (
	"cmp"
	"slices"

	"github.com/schedbench/schedbench/problems"
)

// First stands for the job before the first one.
const First = -1

// Job is a job of a Shop. Values that the objective lacks are 0, so that
// completion-time is weighted tardiness with all due dates 0.
type Job struct {
	Time, Release, Due, Weight, Earliness int64
	// Family is the job's own index where the instance has no families, and Setup
	// that family's setup.
	Family int
	Setup  int64
}

// Shop is an instance in the form that solvers use. No order costs more than
// problems.MaxValue, nor does any timing that ends by the horizon.
type Shop struct {
	Objective problems.Kind
	Jobs      []Job
	// Matrix, unless nil, is indexed by family. It belongs to the instance.
	Matrix [][]int64
	// Families is the number of families, which is that of the jobs if there are none.
	Families int
	// Horizon is a time by which the best timing of every order ends.
	Horizon int64
	// Features holds those that the instance really uses.
	Features
}

// New takes a validated instance.
func New(in *problems.Sequencing) *Shop {
	s := &Shop{
		Objective: in.Objective,
		Jobs:      make([]Job, len(in.Jobs)),
		Matrix:    in.SetupMatrix,
		Families:  cmp.Or(len(in.Families), len(in.Jobs)),
	}
	for j := range s.Jobs {
		s.Jobs[j] = newJob(in, j)
	}
	s.survey()
	return s
}

func newJob(in *problems.Sequencing, j int) Job {
	given := &in.Jobs[j]
	job := Job{
		Time: given.Time, Release: given.Release, Due: given.Due,
		Weight: given.Weight, Earliness: given.Earliness,
		Family: j, Setup: given.Setup,
	}
	if len(in.Families) > 0 {
		job.Family = given.Family
		job.Setup = in.Families[given.Family].Setup
	}
	return job
}

// Variant returns a shop with the same setups, for another objective or other jobs.
// It keeps the slice. The caller answers for the limit on costs.
func (s *Shop) Variant(objective problems.Kind, jobs []Job) *Shop {
	variant := *s
	variant.Objective = objective
	variant.Jobs = jobs
	variant.survey()
	return &variant
}

// survey derives the horizon and the features from the rest.
func (s *Shop) survey() {
	longest := s.longestChanges()
	s.Features = 0
	var work, wait int64
	for j := range s.Jobs {
		job := &s.Jobs[j]
		var change int64
		if s.Matrix != nil {
			change = longest[job.Family]
		}
		s.Features |= featuresOf(job, change, s.Matrix != nil)
		work += max(job.Setup, change) + job.Time
		wait = max(wait, job.Release)
		if job.Earliness > 0 {
			wait = max(wait, job.Due)
		}
	}
	s.Horizon = wait + work
}

// longestChanges returns the longest entry of the matrix that leads to each family.
func (s *Shop) longestChanges() []int64 {
	longest := make([]int64, len(s.Matrix))
	for from, row := range s.Matrix {
		for to, setup := range row {
			if from != to {
				longest[to] = max(longest[to], setup)
			}
		}
	}
	return longest
}

// FamilySizes counts the jobs of each family.
func (s *Shop) FamilySizes() []int {
	sizes := make([]int, s.Families)
	for j := range s.Jobs {
		sizes[s.Jobs[j].Family]++
	}
	return sizes
}

// All reports whether something holds for every job.
func (s *Shop) All(holds func(*Job) bool) bool {
	for j := range s.Jobs {
		if !holds(&s.Jobs[j]) {
			return false
		}
	}
	return true
}

// Sorted returns the jobs in the order of compare, with ties by index.
func (s *Shop) Sorted(compare func(a, b *Job) int) []int {
	order := make([]int, len(s.Jobs))
	for j := range order {
		order[j] = j
	}
	slices.SortFunc(order, func(i, j int) int {
		return cmp.Or(compare(&s.Jobs[i], &s.Jobs[j]), i-j)
	})
	return order
}

// ByDue compares jobs for Sorted.
func ByDue(a, b *Job) int { return cmp.Compare(a.Due, b.Due) }
