// Package shop is a sequencing instance as solvers see it. A job's timing and cost
// are written here once; a hot loop that specialises them has a test that it agrees.
//
// Read this file first, then timing.go and cost.go. features.go says what an
// instance uses, and lets a method declare what it handles. piece.go and idle.go
// matter only where earliness costs make waiting pay.
//
// An order lists the jobs that are done, in machine order, and costs what its best
// timing costs.
package shop

import (
	"cmp"
	"slices"

	"github.com/schedbench/schedbench/problems"
)

// First stands for the job before the first one.
const First = -1

// Job is a job of a Shop. Values that the objective lacks are 0, so that
// completion-time is weighted tardiness with all due dates 0, and makespan is
// max-tardiness with them. A job without a due date is due at the horizon.
type Job struct {
	Time, Release, Due, Weight, Earliness int64
	// Family is the job's own index where the instance has no families, and Setup
	// the time to change over to the job, unless a matrix gives it.
	Family int
	Setup  int64
	// LateCost and Holding are those of total-cost.
	LateCost, Holding int64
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
	Calendar Calendar

	// terms and after are nil or have an entry for each job. They stand apart from Jobs,
	// which the hot loops of a plain shop walk.
	terms      []terms
	after      [][]int
	costMatrix [][]int64
	// asked has those of NoPause and SetupAfterRelease that the instance sets.
	asked Features

	bottleneck, countsLateJobs bool
	allRejected                int64
}

// New takes a validated instance.
func New(in *problems.Sequencing) *Shop {
	s := &Shop{
		Objective: in.Objective,
		Jobs:      make([]Job, len(in.Jobs)),
		Matrix:    in.SetupMatrix,
		Families:  cmp.Or(len(in.Families), len(in.Jobs)),
		Calendar:  newCalendar(in.Downtime),

		after:      in.After,
		costMatrix: in.SetupCostMatrix,
		asked:      NoPause.when(in.NoPause) | SetupAfterRelease.when(in.SetupAfterRelease),
	}
	var neverDue []int
	for j := range s.Jobs {
		s.Jobs[j] = newJob(in, j)
		s.setTerms(j, termsOfJob(in, &in.Jobs[j]))
		if in.Jobs[j].NoDue {
			neverDue = append(neverDue, j)
		}
	}
	s.survey()
	for _, j := range neverDue {
		s.Jobs[j].Due = s.Horizon
	}
	return s
}

func newJob(in *problems.Sequencing, j int) Job {
	given := &in.Jobs[j]
	job := Job{
		Time: given.Time, Release: given.Release, Due: given.Due,
		Weight: given.Weight, Earliness: given.Earliness,
		Family: j, Setup: given.Setup,
		LateCost: given.LateCost, Holding: given.Holding,
	}
	if given.NoDue {
		job.Earliness = 0
		job.LateCost = 0
	}
	if len(in.Families) > 0 {
		job.Family = given.Family
		job.Setup = in.Families[given.Family].Setup
	}
	if given.OwnSetup != nil {
		job.Setup = *given.OwnSetup
	}
	return job
}

// Variant returns a shop with the same setups and constraints, for another objective
// or other values of the jobs. It keeps the slice. The caller answers for the limit on costs.
func (s *Shop) Variant(objective problems.Kind, jobs []Job) *Shop {
	variant := *s
	variant.Objective = objective
	variant.Jobs = jobs
	variant.survey()
	return &variant
}

// survey derives the horizon and the features from the rest.
func (s *Shop) survey() {
	s.bottleneck = s.Objective == problems.KindMaxTardiness || s.Objective == problems.KindMakespan
	s.countsLateJobs = s.Objective == problems.KindTardyJobs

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
	s.Features |= OwnSetups.when(s.hasOwnSetups())
	if s.Uses(Releases) && s.Uses(Setups) {
		s.Features |= s.asked & SetupAfterRelease
	}
	s.surveyCalendar(wait, work, longest)
	s.surveyTerms()
}

// hasOwnSetups reports whether two jobs of one family differ in their setups.
func (s *Shop) hasOwnSetups() bool {
	if !s.Uses(Setups) {
		return false
	}
	setups := slices.Repeat([]int64{-1}, s.Families)
	for j := range s.Jobs {
		job := &s.Jobs[j]
		if setups[job.Family] >= 0 && setups[job.Family] != job.Setup {
			return true
		}
		setups[job.Family] = job.Setup
	}
	return false
}

// surveyCalendar moves the horizon past the downtime. From wait on, no job has a reason
// to wait but the calendar, and at most work is left.
func (s *Shop) surveyCalendar(wait, work int64, longestChange []int64) {
	c := &s.Calendar
	if c.opens == nil {
		return
	}
	s.Features |= Downtime | s.asked&NoPause
	s.Horizon = c.Advance(wait, work)
	if !s.Uses(NoPause) {
		return
	}
	var longestSetup, longestTime int64
	for j := range s.Jobs {
		longestSetup = max(longestSetup, s.Jobs[j].Setup)
		longestTime = max(longestTime, s.Jobs[j].Time)
	}
	for _, change := range longestChange {
		longestSetup = max(longestSetup, change)
	}
	// Either every job is as long as the longest, or all wait for the last shift.
	afterAll := max(wait, c.opens[len(c.opens)-1]) + work
	s.Horizon = wait
	for k := 0; k < len(s.Jobs) && s.Horizon < afterAll; k++ {
		ready := min(c.Advance(s.Horizon, longestSetup), afterAll)
		s.Horizon = min(s.endOfWork(ready, longestTime), afterAll)
	}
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
