package shop

import (
	"math"
	"slices"

	"github.com/schedbench/schedbench/problems"
)

// NoDeadline is the deadline of a job that has none.
const NoDeadline = math.MaxInt64

// terms are the values of a job that few instances have.
type terms struct {
	deadline, rejectCost                 int64
	setupCost, closingSetup, closingCost int64
}

var plainTerms = terms{deadline: NoDeadline, rejectCost: Infeasible}

// setTerms leaves the list nil while all are plain.
func (s *Shop) setTerms(j int, own terms) {
	if s.terms == nil {
		if own == plainTerms && s.costMatrix == nil {
			return
		}
		s.terms = slices.Repeat([]terms{plainTerms}, len(s.Jobs))
	}
	s.terms[j] = own
}

func termsOfJob(in *problems.Sequencing, job *problems.SequencingJob) terms {
	own := plainTerms
	if job.Deadline != nil {
		own.deadline = *job.Deadline
	}
	if job.RejectCost != nil {
		own.rejectCost = *job.RejectCost
	}
	own.setupCost, own.closingSetup, own.closingCost = job.SetupCost, job.ClosingSetup, job.ClosingCost
	if len(in.Families) > 0 {
		family := &in.Families[job.Family]
		own.setupCost, own.closingSetup, own.closingCost = family.SetupCost, family.ClosingSetup, family.ClosingCost
	}
	if in.Objective != problems.KindMakespan {
		own.closingSetup = 0
	}
	return own
}

// surveyTerms needs the horizon.
func (s *Shop) surveyTerms() {
	s.allRejected = 0
	for j, own := range s.terms {
		s.Features |= Deadlines.when(own.deadline < s.Horizon)
		s.Features |= ClosingSetups.when(own.closingSetup > 0)
		s.Features |= SetupCosts.when(own.setupCost > 0 || own.closingCost > 0)
		if s.IsOptional(j) {
			s.Features |= OptionalJobs
			s.allRejected += own.rejectCost
		}
	}
	for from, row := range s.costMatrix {
		for to, cost := range row {
			s.Features |= SetupCosts.when(from != to && cost > 0)
		}
	}
	if !s.Uses(SetupCosts) {
		s.costMatrix = nil
	}
	for _, earlier := range s.after {
		s.Features |= Precedences.when(len(earlier) > 0)
	}
}

func (s *Shop) termsOf(j int) *terms {
	if s.terms == nil {
		return &plainTerms
	}
	return &s.terms[j]
}

// Deadline is the latest end of job j, or NoDeadline.
func (s *Shop) Deadline(j int) int64 { return s.termsOf(j).deadline }

// IsOptional reports whether job j has a price for being left out. It must still be done
// if a job that comes after it is.
func (s *Shop) IsOptional(j int) bool { return s.RejectCost(j) != Infeasible }

// RejectCost is that price, or Infeasible.
func (s *Shop) RejectCost(j int) int64 { return s.termsOf(j).rejectCost }

// ClosingSetup follows job j if it is the last. It is 0 but in makespan.
func (s *Shop) ClosingSetup(j int) int64 { return s.termsOf(j).closingSetup }

// After lists the jobs that must come before job j. The list belongs to the instance.
func (s *Shop) After(j int) []int {
	if s.after == nil {
		return nil
	}
	return s.after[j]
}

// IsComplete reports whether an order has every job that is not optional.
func (s *Shop) IsComplete(order []int) bool {
	if !s.Uses(OptionalJobs) {
		return len(order) == len(s.Jobs)
	}
	missing := 0
	for j := range s.Jobs {
		if !s.IsOptional(j) {
			missing++
		}
	}
	for _, j := range order {
		if !s.IsOptional(j) {
			missing--
		}
	}
	return missing == 0
}
